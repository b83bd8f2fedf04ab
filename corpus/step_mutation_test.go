package corpus

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
)

// tightSteps have no slack, and their counterexamples after a small change lie on the oracle's
// grid. Each is an SMT-LIB list of lists: hypotheses, conclusions, arguments, numbers and premises.
var tightSteps = []struct {
	rule format.Rule
	text string
}{
	{format.RuleFarkas, "((< r x) (<= x 1)) ((< r 1)) () (1 1 1)"},
	{format.RuleTrichotomy, "((<= r 1) (>= r 1)) ((= r 1)) () ()"},
	{format.RuleGomory, "((<= (+ x y) 1) (<= (- x y) 0)) ((<= x 0)) () (1 1)"},
	{format.RuleGomory, "((= (+ x y) 0) (<= (- x y) -1)) ((<= x -1)) () (1 1)"},
	{format.RuleGomory, "((<= (+ (* 2 x) y) 1) (>= y 0)) ((<= x 0)) () (1 1)"},
	{format.RuleMIR, "((<= (+ (* 2 x) y) 1) (>= y 0)) ((<= x 0)) () (1/2 1/2)"},
	{format.RuleMIR, "((<= (- x r) 0.5) (>= r 0)) ((<= (- x (* 2 r)) 0)) () (1 -1)"},
	{format.RuleMIR, "((<= (+ x r) 0.5) (>= r 0)) ((<= x 0)) () (1 1)"},
	{format.RuleMIR, "((<= (+ (* 3 x) y) 1) (>= y 0)) ((<= x 0)) () (1/3 1/3)"},
	{format.RuleMIR, "((<= (- (* 3 x) y) 1) (>= y 0)) ((<= (- (* 2 x) y) 0)) () (1/3 -1/3)"},
	{format.RuleBranch, "((<= x 1) (>= x 0)) (p) ((<= x 0) (>= x 1)) () ((not (<= x 0)) (not (>= x 0)) p) ((not (>= x 1)) p)"},
	{format.RuleBranch, "() ((= x 0) (= x 1)) ((<= x 0) (>= x 1)) () ((not (<= x 0)) (= x 0)) ((not (>= x 1)) (= x 1))"},
	{format.RuleRealShadow, "((< r (* 2 x)) (<= x 1)) ((< r 2)) () (1 2)"},
	{format.RuleDarkShadow, "((>= x 0) (<= y 0)) ((<= x 0) (>= (- x y) 1)) () (2 2)"},
	{format.RuleDarkShadow, "((>= x 0) (<= y 0)) ((<= x -1) (>= (- x y) 0)) () (1 1)"},
	{format.RuleDarkShadow, "((>= x 0) (<= y 0)) ((<= x 0) (>= (- (* 2 x) (* 3 y)) 2)) () (2 3)"},
	{format.RuleDarkShadow, "((>= x 0) (<= y 0)) ((<= x 1) (>= (- (* 2 x) (* 5 y)) 4)) () (2 5)"},
	{format.RuleDarkShadow, "((<= y (* 3 x)) (<= (* 2 x) y)) ((<= (- (* 3 x) y) 0) (>= y 2)) () (2 3)"},
	{format.RuleGrayShadow, "((>= x -1) (<= x 2)) ((<= x -1) (= x 0) (>= x 1)) () ()"},
	{format.RuleIteCases, "((= (ite (= x 1) 2 (ite (= x 2) 0 x)) 2)) ((= x 1)) ((= (ite (= x 1) 2 (ite (= x 2) 0 x)) 2)) ()"},
	{format.RuleIteCases, "((> (ite (not (= x 1)) 0 (ite (= x 2) 3 x)) 1)) () ((> (ite (not (= x 1)) 0 (ite (= x 2) 3 x)) 1)) ()"},
	{format.RuleIteCases, "((= (ite (not (= x 2)) x 0) 2)) () ((= (ite (not (= x 2)) x 0) 2)) ()"},
	{format.RuleIteCases, "((< (ite p r (ite (<= x 0) 1 x)) 1) (<= 1 r) (>= x 1)) () ((< (ite p r (ite (<= x 0) 1 x)) 1)) ()"},
	{format.RuleIteCases, "((< (ite (= x 0) y (ite p y y)) y)) () ((< (ite (= x 0) y (ite p y y)) y)) ()"},
}

// TestMutatedStepsStaySound changes the meaning of single steps. A change to the text of a whole
// certificate seldom gets as far as a cut or a shadow, and seldom keeps its parts in step.
func TestMutatedStepsStaySound(t *testing.T) {
	random := rand.New(rand.NewPCG(*firstSeed, 1))
	for _, tight := range tightSteps {
		m := &stepMutator{random: random, terms: format.NewTerms()}
		original := m.read(t, tight.rule, tight.text)
		judge, r := rules.NewJudge(m.terms, nil), &referee{terms: m.terms, judged: map[string]bool{}}
		if err := judge.Check(original); err != nil {
			t.Fatalf("%s %s: %v", tight.rule, tight.text, err)
		}
		for range 15 * *seedCount {
			s := original
			for range 1 + random.IntN(3) {
				s = m.mutate(s)
			}
			if judge.Check(s) != nil {
				continue
			}
			if r.judgeStep(s); r.verdict != "" {
				t.Fatalf("%s: %s", r.verdict, m.describe(s))
			}
		}
		if len(r.judged) < 5 {
			t.Errorf("%s %s: only %d mutants were accepted", tight.rule, tight.text, len(r.judged))
		}
	}
}

type stepMutator struct {
	random *rand.Rand
	terms  *format.Terms
}

func (m *stepMutator) read(t *testing.T, rule format.Rule, text string) *rules.Step {
	script, depth := "(declare-const p Bool) (declare-const x Int) (declare-const y Int) (declare-const r Real)", 0
	for _, c := range text {
		switch {
		case c == '(' && depth == 0:
			script += "(get-value ("
		case c == ')' && depth == 1:
			script += "))"
		default:
			script += string(c)
		}
		depth += map[rune]int{'(': 1, ')': -1}[c]
	}
	var lists [][]format.Lit
	reader := format.NewReader(m.terms, strings.NewReader(script), "step")
	for command, err := reader.Next(); err == nil; command, err = reader.Next() {
		if command.Kind == format.CommandFailed {
			t.Fatal(command.Err)
		} else if command.Kind == format.CommandGetValue {
			lists = append(lists, (&referee{terms: m.terms}).lits(command.Terms))
		}
	}
	s := &rules.Step{Rule: rule, Hypotheses: lists[0], Conclusions: lists[1], Args: lists[2], Premises: lists[4:]}
	for _, l := range lists[3] {
		x, _ := m.terms.Constant(l.Term())
		s.Numbers = append(s.Numbers, x)
	}
	return s
}

// mutate returns a copy of s with one change: to a number, to a literal in one place, or to a term
// wherever it occurs.
func (m *stepMutator) mutate(s *rules.Step) *rules.Step {
	mutant := &rules.Step{Rule: s.Rule, Hypotheses: slices.Clone(s.Hypotheses), Conclusions: slices.Clone(s.Conclusions),
		Args: slices.Clone(s.Args), Numbers: slices.Clone(s.Numbers)}
	lists := []*[]format.Lit{&mutant.Hypotheses, &mutant.Conclusions, &mutant.Args}
	mutant.Premises = make([][]format.Lit, len(s.Premises))
	for i, premise := range s.Premises {
		mutant.Premises[i], lists = slices.Clone(premise), append(lists, &mutant.Premises[i])
	}
	list, kind := lists[m.random.IntN(len(lists))], m.random.IntN(10)
	if kind < 2 && len(s.Numbers) > 0 {
		x := &mutant.Numbers[m.random.IntN(len(s.Numbers))]
		*x = m.near(*x)
		return mutant
	}
	if len(*list) == 0 {
		return mutant
	}
	at := m.random.IntN(len(*list))
	switch old := (*list)[at].Term(); kind {
	case 2:
		*list = slices.Delete(*list, at, at+1)
	case 3:
		(*list)[at] = (*list)[at].Not()
	default:
		for len(m.terms.Args(old)) > 0 && m.random.IntN(3) == 0 {
			old = m.terms.Args(old)[m.random.IntN(len(m.terms.Args(old)))]
		}
		changed := m.change(old)
		for _, other := range lists {
			for i, l := range *other {
				if kind > 4 || other == list && i == at {
					(*other)[i] = m.terms.Lit(m.replace(l.Term(), old, changed)) ^ l&1
				}
			}
		}
	}
	return mutant
}

func (m *stepMutator) near(x format.Number) format.Number {
	one, half := format.Integer(1), format.Fraction(1, 2)
	return []format.Number{x.Add(one), x.Sub(one), x.Add(one), x.Sub(one), x.Add(half), x.Sub(half), x.Neg(), x.Mul(half)}[m.random.IntN(8)]
}

// change returns a term much like t: a nearby number, a Real for an Int, another relation, or the
// same operator with a changed argument.
func (m *stepMutator) change(t format.Term) format.Term {
	relations := []format.Op{format.OpLe, format.OpLt, format.OpGe, format.OpGt, format.OpEq}
	op, args := m.terms.Op(t), slices.Clone(m.terms.Args(t))
	switch x, constant := m.terms.Constant(t); {
	case constant:
		return m.terms.Number(m.near(x))
	case op == format.OpSymbol && m.terms.Sort(t) == format.Bool:
		return format.False
	case op == format.OpSymbol:
		return m.terms.Symbol("real-"+m.terms.Name(t), format.Real)
	case len(args) == 0:
		return t
	case slices.Contains(relations, op) && m.random.IntN(3) == 0:
		op = relations[m.random.IntN(len(relations))]
	default:
		i := max(m.random.IntN(len(args)), m.random.IntN(len(args))) // bounds are on the right
		args[i] = m.change(args[i])
	}
	changed, _ := m.terms.Apply(op, args...)
	return changed
}

func (m *stepMutator) replace(t, old, changed format.Term) format.Term {
	args := slices.Clone(m.terms.Args(t))
	if t == old {
		return changed
	} else if len(args) == 0 {
		return t
	}
	for i, arg := range args {
		args[i] = m.replace(arg, old, changed)
	}
	t, _ = m.terms.Apply(m.terms.Op(t), args...)
	return t
}

func (m *stepMutator) describe(s *rules.Step) string {
	text := fmt.Sprint(s.Numbers)
	for _, list := range append([][]format.Lit{s.Hypotheses, s.Conclusions, s.Args}, s.Premises...) {
		text += " ["
		for _, l := range list {
			text += m.terms.Message(" %s", l)
		}
		text += " ]"
	}
	return text
}
