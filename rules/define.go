package rules

import (
	"slices"

	"github.com/linproof/linproof/format"
)

// define requires one of the facts, which are comparisons that hold, to entail a literal of the step's clause.
func (j *Judge) define(s *Step, facts ...format.Term) {
	for _, assumed := range slices.Backward(j.assumed) {
		if slices.ContainsFunc(facts, func(fact format.Term) bool { return j.entails(format.Pos(fact), assumed.Not()) }) {
			return
		}
	}
	j.refuse("the conclusion does not follow from the definition of %s", s.Args[0].Term())
}

func (j *Judge) entails(a, b format.Lit) bool {
	return j.isAtom(a) && j.isAtom(b) && j.normal(a).entails(j.normal(b))
}

func checkIteDef(j *Judge, s *Step) {
	t := s.Args[0].Term()
	args := j.terms.Args(t)
	condition, branch := j.terms.Lit(args[0]), args[1]
	if !j.holds(condition) {
		j.require(j.holds(condition.Not()), "the step does not decide the condition %s", condition)
		branch = args[2]
	}
	j.define(s, j.term(format.OpEq, t, branch))
}

func checkAbs(j *Judge, s *Step) {
	t := s.Args[0].Term()
	fact := func(value format.Term) format.Term {
		notNegative := format.Pos(j.term(format.OpGe, value, j.terms.Number(format.Number{})))
		if slices.ContainsFunc(j.assumed, func(l format.Lit) bool { return j.entails(l, notNegative) }) {
			return j.term(format.OpEq, t, value)
		}
		return j.term(format.OpGe, t, value)
	}
	a := j.terms.Args(t)[0]
	j.define(s, fact(a), fact(j.term(format.OpSub, a)))
}

// remainder returns a - k*(div a k), for the arguments a and k of the step's term.
func (j *Judge) remainder(s *Step) format.Term {
	args := j.terms.Args(s.Args[0].Term())
	return j.term(format.OpSub, args[0], j.term(format.OpMul, args[1], j.term(format.OpDiv, args...)))
}

func checkDiv(j *Judge, s *Step) {
	rest, k := j.remainder(s), j.terms.Args(s.Args[0].Term())[1]
	j.define(s, j.term(format.OpGe, rest, j.terms.Number(format.Number{})), j.term(format.OpLt, rest, j.term(format.OpAbs, k)))
}

func checkMod(j *Judge, s *Step) { j.define(s, j.term(format.OpEq, s.Args[0].Term(), j.remainder(s))) }

func checkToInt(j *Judge, s *Step) {
	t := s.Args[0].Term()
	a := j.terms.Args(t)[0]
	j.define(s, j.term(format.OpLe, t, a), j.term(format.OpLt, a, j.term(format.OpAdd, t, j.terms.Number(one()))))
}
