package smtlib

import (
	"strings"

	"github.com/linproof/linproof/format/internal/term"
)

// Objective is a term to minimise or maximise.
type Objective struct {
	Term     term.Term
	Maximize bool
	Soft     bool   // Term is the sum of the penalties of one group of soft assertions
	Text     string // Term as written, or the group's :id
}

func (r *Reader) objective(kind CommandKind) {
	r.cmd.Kind = kind
	r.cmd.Term, r.cmd.Text = r.termAndText(r.lex.next())
	if sort := r.sortOf(r.cmd.Term); !fits(sort, realSort) {
		r.fail(r.cmd.Pos, "sort error: an objective must be Int or Real, not %s", r.sortText(sort))
	}
	r.extended = r.extended || len(r.goals) > 0
	r.goals = append(r.goals, Objective{Term: r.cmd.Term, Maximize: kind == CommandMaximize, Text: r.cmd.Text})
}

// assertSoft reads z3's assert-soft as the penalty (ite assertion 0 weight).
func (r *Reader) assertSoft() {
	wish, weight, stated := r.formula(r.lex.next(), "a soft assertion"), r.integer(1), map[string]bool{}
	for token := r.lex.next(); token != closeToken; token = r.lex.next() {
		keyword := strings.Replace(string(r.lex.text()), ":dweight", ":weight", 1)
		switch {
		case stated[keyword]:
			r.fail(r.lex.at, "%s is stated twice", keyword)
		case keyword == ":weight":
			if weight = r.term(r.lex.next()); weight&wrappedTerm != 0 || !r.terms.IsConstant(weight) {
				r.fail(r.lex.at, "a weight must be a constant")
			}
		case keyword == ":id":
			r.cmd.Name = string(r.expectSymbol("the name of a group"))
		default:
			r.unexpected(token, ":weight or :id")
		}
		stated[keyword] = true
	}
	r.site = r.cmd.Pos
	r.cmd.Kind, r.cmd.Term, r.extended = CommandAssertSoft, r.build(term.OpIte, wish, r.integer(0), weight), true
	r.goals = append(r.goals, Objective{Term: r.cmd.Term, Soft: true, Text: r.cmd.Name})
}

// ask gives a question the objectives in force. A group of soft assertions stands where its first does.
func (r *Reader) ask() {
	if r.cmd.Kind = CommandCheckSat; len(r.goals) == 0 {
		return
	}
	groups := map[string][]term.Term{}
	for _, goal := range r.goals {
		if !goal.Soft || groups[goal.Text] == nil {
			r.cmd.Objectives = append(r.cmd.Objectives, goal)
		}
		if goal.Soft {
			groups[goal.Text] = append(groups[goal.Text], goal.Term)
		}
	}
	r.site = r.cmd.Pos
	r.charge(len(r.goals))
	for i := range r.cmd.Objectives {
		if goal := &r.cmd.Objectives[i]; goal.Soft {
			goal.Term = r.applyToAny(term.OpAdd, groups[goal.Text])
		}
	}
	if r.cmd.Box = r.priority == "box"; r.priority == "pareto" && len(r.cmd.Objectives) > 1 {
		r.fail(r.cmd.Pos, "Pareto fronts are not supported: :opt.priority must be lex or box")
	}
}
