package rules

import (
	"regexp"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
)

// world reads terms over a fixed set of symbols.
type world struct {
	terms  *format.Terms
	script *strings.Reader
	reader *format.Reader
}

const declarations = `(declare-const p Bool) (declare-const q Bool) (declare-const u Bool)
	(declare-const x Int) (declare-const y Int) (declare-const r Real) (declare-const s Real)
	(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U)
	(declare-fun f (U) U) (declare-fun e (U) U) (declare-fun g (U Bool) Bool) (declare-fun h (Real) Int)`

func newWorld() *world {
	w := &world{terms: format.NewTerms(), script: strings.NewReader(declarations)}
	w.reader = format.NewReader(w.terms, w.script, "test")
	for _, err := w.reader.Next(); err == nil; _, err = w.reader.Next() {
	}
	return w
}

func (w *world) term(text string) format.Term {
	w.script.Reset("(eval " + text + ")")
	command, err := w.reader.Next()
	if err != nil {
		panic(err)
	}
	if command.Kind != format.CommandEval {
		panic(command.Err)
	}
	return command.Term
}

func (w *world) lit(text string) format.Lit {
	if rest, negated := strings.CutPrefix(text, "~"); negated {
		return w.lit(rest).Not()
	}
	return w.terms.Lit(w.term(text))
}

func (w *world) lits(text string) (list []format.Lit) {
	for _, word := range words(text) {
		list = append(list, w.lit(word))
	}
	return list
}

// words splits text at the spaces outside parentheses and brackets.
func words(text string) []string {
	depth := 0
	return strings.FieldsFunc(text, func(c rune) bool {
		if c == '(' || c == '[' {
			depth++
		} else if c == ')' || c == ']' {
			depth--
		}
		return c == ' ' && depth == 0
	})
}

func number(text string) format.Number {
	n, err := format.ParseNumber([]byte(text))
	if err != nil {
		panic(err)
	}
	return n
}

var stepSyntax = regexp.MustCompile(`^(.*)\|-(.*) by (\S+)(.*?)(?: from (.*?))?(?: within (.*))?$`)

// step reads a step as a certificate has it, but with terms in SMT-LIB and each premise spelled
// out as a clause in brackets.
func (w *world) step(text string) *Step {
	part := stepSyntax.FindStringSubmatch(text)
	s := &Step{Hypotheses: w.lits(part[1]), Conclusions: w.lits(part[2])}
	for s.Rule.String() != part[3] {
		s.Rule++
	}
	for _, word := range words(part[4]) {
		if n, err := format.ParseNumber([]byte(word)); err == nil {
			s.Numbers = append(s.Numbers, n)
		} else {
			s.Args = append(s.Args, w.lit(word))
		}
	}
	for _, word := range words(part[5]) {
		clause, weight, _ := strings.Cut(word[1:], "]")
		s.Premises = append(s.Premises, w.lits(clause))
		if weight != "" {
			s.Weights = append(append(s.Weights, make([]format.Number, len(s.Premises)-1-len(s.Weights))...), number(weight[1:]))
		}
	}
	if part[6] != "" {
		s.Within = w.lit(part[6])
	}
	return s
}

// runTable checks a step on each line. After "!!" stands a part of the error that it must give.
// A line "give TERM" asserts a term. One judge sees all the lines, twice, so that anything left
// over from an earlier step shows.
func runTable(t *testing.T, table string) {
	t.Helper()
	w := newWorld()
	j := NewJudge(w.terms, nil)
	var given []string
	for line := range strings.Lines(table + table) {
		line = strings.TrimSpace(line)
		if assertion, ok := strings.CutPrefix(line, "give "); ok {
			j.Give(w.lit(assertion))
			given = append(given, assertion)
			continue
		}
		if line == "" || line[0] == ';' {
			continue
		}
		step, cause, rejected := strings.Cut(line, " !! ")
		exportStep(t, given, step)
		switch err := j.Check(w.step(step)); {
		case err == nil && rejected:
			t.Errorf("accepted: %s", step)
		case err != nil && (!rejected || !strings.Contains(err.Error(), cause)):
			t.Errorf("%s\n\tgives: %v", line, err)
		}
	}
}
