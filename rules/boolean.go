package rules

import (
	"errors"

	"github.com/linproof/linproof/format"
)

// isConjunction reports whether l is an and, a negated or, or a negated implication.
func (j *Judge) isConjunction(l format.Lit) bool {
	op := j.terms.Op(l.Term())
	if l.Negated() {
		return op == format.OpOr || op == format.OpImplies
	}
	return op == format.OpAnd
}

// conjunct returns what the conjunction l says about its argument i.
func (j *Judge) conjunct(l format.Lit, i int) format.Lit {
	args := j.terms.Args(l.Term())
	isAntecedent := j.terms.Op(l.Term()) == format.OpImplies && i < len(args)-1
	if l.Negated() && !isAntecedent {
		return j.terms.Lit(args[i]).Not()
	}
	return j.terms.Lit(args[i])
}

// conjuncts lists root and its nested conjuncts, once each, without looking inside a literal that
// has the flag stop. The list is valid until the next call.
func (j *Judge) conjuncts(root format.Lit, stop flag) []format.Lit {
	list, edges := append(j.walk[:0], root), 0
	for at := 0; at < len(list); at++ {
		if l := list[at]; j.flags[l]&stop == 0 && j.isConjunction(l) {
			for i := range j.terms.Args(l.Term()) {
				if part := j.conjunct(l, i); j.flags[part]&visited == 0 {
					j.flags[part] |= visited
					list = append(list, part)
				}
				edges++
			}
		}
	}
	j.walk = j.unset(list, visited)
	j.meter.spend(visitCost * edges)
	return list
}

// refute demands that l be false, or a disjunction of refuted literals.
func (j *Judge) refute(l format.Lit) error {
	for _, part := range j.conjuncts(l.Not(), holds) {
		if !j.holds(part) && !j.isConjunction(part) {
			return j.errorf("the step does not cover the case %v", part.Not())
		}
	}
	return nil
}

// principal returns the step's and, or, or implication, as a conjunction.
func (j *Judge) principal(s *Step) format.Lit {
	if j.isConjunction(s.Args[0]) {
		return s.Args[0]
	}
	return s.Args[0].Not()
}

func checkGiven(j *Judge, s *Step) error {
	if j.flags[s.Args[0]]&given == 0 {
		return j.errorf("%v is not asserted outside every push", s.Args[0])
	}
	return j.refute(s.Args[0])
}

// checkDisjunction judges or-elim, implies-elim and and-intro.
func checkDisjunction(j *Judge, s *Step) error {
	l := j.principal(s).Not()
	if !j.holds(l) {
		return j.errorf("the step does not assume %v", l)
	}
	return j.refute(l)
}

// checkConjunction judges and-elim, or-intro and implies-intro.
func checkConjunction(j *Judge, s *Step) error {
	l := j.principal(s)
	if !j.holds(l) {
		return j.errorf("the step does not assume %v", l)
	}
	for _, position := range s.Numbers {
		if !j.isConjunction(l) {
			return j.errorf("%v is not a conjunction", l)
		}
		i, d, small := position.Small()
		if !small || d != 1 || i < 1 || i > int64(len(j.terms.Args(l.Term()))) {
			return j.errorf("%v has no argument %v", l.Term(), position)
		}
		l = j.conjunct(l, int(i-1))
	}
	return j.refute(l)
}

func checkNot(j *Judge, _ *Step) error {
	if !j.clash {
		return errors.New("the step assumes no literal both ways")
	}
	return nil
}

// agree reports whether a and b both hold, or are both false.
func (j *Judge) agree(a, b format.Lit) bool {
	return j.holds(a) && j.holds(b) || j.holds(a.Not()) && j.holds(b.Not())
}

// checkParity judges iff and xor. No literal on an arithmetic term ever holds.
func checkParity(j *Judge, s *Step) error {
	t := s.Args[0].Term()
	args := j.terms.Args(t)
	if len(args) != 2 {
		return j.errorf("%v has more than two arguments", t)
	}
	same, a, b := format.Pos(t), j.terms.Lit(args[0]), j.terms.Lit(args[1])
	if s.Rule == format.RuleXor {
		same = same.Not()
	}
	if j.holds(same) && j.agree(a, b.Not()) || j.holds(same.Not()) && j.agree(a, b) {
		return nil
	}
	return j.errorf("the step is no defining clause of %v", t)
}

func checkIte(j *Judge, s *Step) error {
	t := s.Args[0].Term()
	args := j.terms.Args(t)
	condition := j.terms.Lit(args[0])
	thenDiffers := j.agree(format.Pos(t), j.terms.Lit(args[1]).Not())
	elseDiffers := j.agree(format.Pos(t), j.terms.Lit(args[2]).Not())
	if j.holds(condition) && thenDiffers || j.holds(condition.Not()) && elseDiffers || thenDiffers && elseDiffers {
		return nil
	}
	return j.errorf("the step is no defining clause of %v", t)
}

// maxDistinct limits the arguments of a distinct that is unfolded, into a term for each pair.
const maxDistinct = 4096

func checkUnfold(j *Judge, s *Step) error {
	t := s.Args[0].Term()
	size := len(j.terms.Args(t))
	if j.terms.Op(t) == format.OpDistinct {
		if size > maxDistinct {
			return j.errorf("a distinct to unfold is over the limit of %d arguments", maxDistinct)
		}
		size *= size
	}
	j.meter.spend(size * keepCost)
	definition := Unfold(j.terms, t)
	if definition == 0 {
		return j.errorf("%v does not unfold", t)
	}
	j.flags = grown(j.flags, 2*j.terms.Len())
	if !j.agree(format.Pos(t), j.terms.Lit(definition).Not()) {
		return j.errorf("the step does not set %v against %v", t, definition)
	}
	return nil
}

func checkResolve(j *Judge, s *Step) error {
	if j.clash || len(s.Implied) > 0 && s.Implied[len(s.Implied)-1] == 0 {
		return nil
	}
	return errors.New("the premises lead to no contradiction")
}
