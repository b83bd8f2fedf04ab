package generate

import (
	"fmt"
	"slices"
	"strings"
)

// Dialogue is a random incremental script. Each question is followed by get-unsat-core and
// get-unsat-assumptions, so it gets three lines of response; nothing else gets any.
type Dialogue struct {
	Text      string
	Questions []Question
}

// Question is what is in force at one check-sat.
type Question struct {
	Unnamed     string   // the declarations and the assertions without a name
	Named       []Named  // the assertions that a core may name
	Assumptions []string // literals
}

// Named is an assertion with a name.
type Named struct{ Name, Term string }

// Afresh returns a script that asks the question by itself, with just those named assertions
// and assumptions that keep accepts.
func (q Question) Afresh(keep func(nameOrLiteral string) bool) string {
	text := q.Unnamed
	for _, assertion := range q.Named {
		if keep(assertion.Name) {
			text += "(assert " + assertion.Term + ")\n"
		}
	}
	for _, literal := range q.Assumptions {
		if keep(literal) {
			text += "(assert " + literal + ")\n"
		}
	}
	return text + "(check-sat)\n"
}

// scope is the state that a pop returns to.
type scope struct {
	vocabulary
	Question
}

// NewDialogue makes a dialogue of about the given number of commands.
func NewDialogue(seed uint64, domain Domain, commands int) Dialogue {
	d := newDraft(seed)
	var questions []Question
	var outer []scope
	var now scope
	state := func(text string) {
		d.WriteString(text)
		now.Unnamed += text
	}
	begin := func() {
		d.line("(set-option :produce-unsat-cores true)")
		outer, now = nil, scope{vocabulary: vocabulary{draft: d, domain: domain}}
		for i, name := range []string{"p", "q", "x", "y"} {
			state(now.declareOne(name, i < 2))
		}
	}
	begin()
	for n := range commands {
		switch choice := d.between(0, 99); {
		case choice < 7:
			// The name recurs in later scopes, perhaps with another sort.
			state(now.declareOne(fmt.Sprint("v", len(now.bools)+len(now.ints)+len(now.reals)), d.oneIn(2)))
		case choice < 35 && len(outer) == 0 && !d.oneIn(3):
			// Assertions outside every push are kept few, since a conflict among them lasts.
		case choice < 20:
			state("(assert " + now.boolean(d.between(0, 2)).String() + ")\n")
		case choice < 35:
			named := Named{fmt.Sprint("a", n), now.boolean(d.between(0, 2)).String()}
			d.line("(assert (! %s :named %s))", named.Term, named.Name)
			now.Named = append(slices.Clip(now.Named), named)
		case choice < 52:
			levels := pick(d, 1, 1, 1, 2)
			d.line("(push %d)", levels)
			outer = append(outer, slices.Repeat([]scope{now}, levels)...)
		case choice < 67 && len(outer) > 0:
			levels := d.between(1, min(2, len(outer)))
			d.line("(pop %d)", levels)
			now, outer = outer[len(outer)-levels], outer[:len(outer)-levels]
		case choice == 99:
			d.line(pick(d, "(reset)", "(reset-assertions)"))
			begin()
		default:
			questions = append(questions, now.ask())
		}
	}
	questions = append(questions, now.ask())
	return Dialogue{d.String(), questions}
}

func (s *scope) ask() Question {
	question := s.Question
	for range pick(s.draft, 0, 0, 1, 2, 3) {
		name := pick(s.draft, s.bools...)
		question.Assumptions = append(question.Assumptions, pick(s.draft, name, "(not "+name+")"))
	}
	if len(question.Assumptions) == 0 {
		s.line("(check-sat)")
	} else {
		s.line("(check-sat-assuming (%s))", strings.Join(question.Assumptions, " "))
	}
	s.line("(get-unsat-core)\n(get-unsat-assumptions)")
	return question
}
