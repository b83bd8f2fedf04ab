package rules

import (
	"slices"

	"github.com/linproof/linproof/format"
)

// define demands that one of the facts, which are comparisons that hold, entail a literal of the
// step's clause.
func (j *Judge) define(s *Step, facts ...format.Term) error {
	for _, assumed := range slices.Backward(j.assumed) {
		goal, ok := j.normal(assumed.Not())
		if ok && slices.ContainsFunc(facts, func(fact format.Term) bool { return j.entails(format.Pos(fact), goal) }) {
			return nil
		}
	}
	return j.errorf("the conclusion does not follow from the definition of %v", s.Args[0].Term())
}

func (j *Judge) entails(l format.Lit, goal constraint) bool {
	c, ok := j.normal(l)
	j.meter.spend(len(goal.columns))
	return ok && c.entails(goal)
}

// term builds a part of a fact. A failure, at a limit, gives 0, which entails nothing.
func (j *Judge) term(op format.Op, args ...format.Term) format.Term {
	return apply(j.terms, op, args...)
}

func checkIteDef(j *Judge, s *Step) error {
	t := s.Args[0].Term()
	args := j.terms.Args(t)
	switch condition := j.terms.Lit(args[0]); {
	case j.holds(condition):
		return j.define(s, j.term(format.OpEq, t, args[1]))
	case j.holds(condition.Not()):
		return j.define(s, j.term(format.OpEq, t, args[2]))
	}
	return j.errorf("the step does not decide the condition %v", args[0])
}

func checkAbs(j *Judge, s *Step) error {
	t := s.Args[0].Term()
	a := j.terms.Args(t)[0]
	var facts []format.Term
	for _, value := range []format.Term{a, j.term(format.OpSub, a)} {
		relation := format.OpGe
		sign, ok := j.normal(format.Pos(j.term(format.OpGe, value, j.terms.Number(format.Number{}))))
		if ok && slices.ContainsFunc(j.assumed, func(l format.Lit) bool { return j.entails(l, sign) }) {
			relation = format.OpEq
		}
		facts = append(facts, j.term(relation, t, value))
	}
	return j.define(s, facts...)
}

// remainder returns a - k*(div a k), for t with the arguments a and k.
func (j *Judge) remainder(t format.Term) format.Term {
	args := j.terms.Args(t)
	return j.term(format.OpSub, args[0], j.term(format.OpMul, args[1], j.term(format.OpDiv, args...)))
}

func checkDiv(j *Judge, s *Step) error {
	t := s.Args[0].Term()
	rest := j.remainder(t)
	return j.define(s, j.term(format.OpGe, rest, j.terms.Number(format.Number{})),
		j.term(format.OpLt, rest, j.term(format.OpAbs, j.terms.Args(t)[1])))
}

func checkMod(j *Judge, s *Step) error {
	t := s.Args[0].Term()
	return j.define(s, j.term(format.OpEq, t, j.remainder(t)))
}

func checkToInt(j *Judge, s *Step) error {
	t := s.Args[0].Term()
	a := j.terms.Args(t)[0]
	return j.define(s, j.term(format.OpLe, t, a), j.term(format.OpLt, a, j.term(format.OpAdd, t, j.terms.Number(one()))))
}
