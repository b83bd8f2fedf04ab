package rules

import "github.com/linproof/linproof/format"

// isConjunction reports whether l is an and, a negated or, or a negated implication.
func (j *Judge) isConjunction(l format.Lit) bool {
	op := j.terms.Op(l.Term())
	return op == format.OpAnd && !l.Negated() || (op == format.OpOr || op == format.OpImplies) && l.Negated()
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
	list := append(j.walk[:0], root)
	for at := 0; at < len(list); at++ {
		if l := list[at]; j.flags[l]&stop == 0 && j.isConjunction(l) {
			j.meter.Spend(4 * len(j.terms.Args(l.Term()))) // if it runs out, the next spend refuses
			for i := range j.terms.Args(l.Term()) {
				if part := j.conjunct(l, i); j.flags[part]&visited == 0 {
					j.flags[part] |= visited
					list = append(list, part)
				}
			}
		}
	}
	j.walk = j.unset(list, visited)
	return list
}

// refute requires l to be false, or a disjunction of refuted literals.
func (j *Judge) refute(l format.Lit) {
	for _, part := range j.conjuncts(l.Not(), holds) {
		j.require(j.holds(part) || j.isConjunction(part), "the step does not cover the case %s", part.Not())
	}
	j.spend(1)
}

// principal returns the step's and, or, or implication, as a conjunction.
func (j *Judge) principal(s *Step) format.Lit {
	if j.isConjunction(s.Args[0]) {
		return s.Args[0]
	}
	return s.Args[0].Not()
}

func checkGiven(j *Judge, s *Step) {
	j.require(j.flags[s.Args[0]]&given != 0, "%s is not asserted outside every push", s.Args[0])
	j.refute(s.Args[0])
}

// checkDisjunction judges or-elim, implies-elim and and-intro.
func checkDisjunction(j *Judge, s *Step) {
	l := j.principal(s).Not()
	j.require(j.holds(l), "the step does not assume %s", l)
	j.refute(l)
}

// checkConjunction judges and-elim, or-intro and implies-intro.
func checkConjunction(j *Judge, s *Step) {
	l := j.principal(s)
	j.require(j.holds(l), "the step does not assume %s", l)
	for _, position := range s.Numbers {
		j.require(j.isConjunction(l), "%s is not a conjunction", l)
		i, d, _ := position.Small() // i is 0 for a large number
		j.require(d == 1 && i >= 1 && i <= int64(len(j.terms.Args(l.Term()))), "%s has no argument %s", l.Term(), position)
		l = j.conjunct(l, int(i-1))
	}
	j.refute(l)
}

func checkNot(j *Judge, _ *Step) { j.require(j.clash, "the step assumes no literal both ways") }

func checkResolve(j *Judge, s *Step) {
	j.require(j.clash || len(s.Implied) > 0 && s.Implied[len(s.Implied)-1] == 0, "the premises lead to no contradiction")
}

// agree reports whether a and b both hold, or are both false. No arithmetic term does either.
func (j *Judge) agree(a, b format.Lit) bool {
	return j.holds(a) && j.holds(b) || j.holds(a.Not()) && j.holds(b.Not())
}

// checkParity judges iff and xor.
func checkParity(j *Judge, s *Step) {
	t := s.Args[0].Term()
	args := j.terms.Args(t)
	j.require(len(args) == 2, "%s has more than two arguments", t)
	same, a, b := format.Pos(t), j.terms.Lit(args[0]), j.terms.Lit(args[1])
	if s.Rule == format.RuleXor {
		same = same.Not()
	}
	j.require(j.holds(same) && j.agree(a, b.Not()) || j.holds(same.Not()) && j.agree(a, b),
		"the step is no defining clause of %s", t)
}

func checkIte(j *Judge, s *Step) {
	t := s.Args[0].Term()
	args := j.terms.Args(t)
	condition := j.terms.Lit(args[0])
	thenDiffers := j.agree(format.Pos(t), j.terms.Lit(args[1]).Not())
	elseDiffers := j.agree(format.Pos(t), j.terms.Lit(args[2]).Not())
	j.require(j.holds(condition) && thenDiffers || j.holds(condition.Not()) && elseDiffers || thenDiffers && elseDiffers,
		"the step is no defining clause of %s", t)
}

// maxUnfolded limits the terms that all unfolding makes, since a distinct has two for each pair.
const maxUnfolded = 1 << 23

func checkUnfold(j *Judge, s *Step) {
	t := s.Args[0].Term()
	size, before := len(j.terms.Args(t)), j.terms.Len()
	if j.terms.Op(t) == format.OpDistinct {
		size = min(size, 1<<13) * min(size, 1<<13)
	}
	j.require(j.unfolded+size <= maxUnfolded, "unfolding is over the limit of %s terms", maxUnfolded)
	j.spend(32 * size)
	definition := j.unfold(t)
	j.require(definition != 0, "%s does not unfold", t)
	j.flags, j.unfolded = grown(j.flags, 2*j.terms.Len()), j.unfolded+j.terms.Len()-before
	j.require(j.agree(format.Pos(t), j.terms.Lit(definition).Not()), "the step does not set %s against %s", t, definition)
}

// Unfold returns the term that defines a chained comparison, a distinct, a xor of three or more,
// an is_int or a divisible. For any other term, or when terms is full, it returns 0.
func Unfold(terms *format.Terms, t format.Term) format.Term {
	defer catchRefusal(new(error))
	return (&guard{terms: terms}).unfold(t)
}

func (g *guard) unfold(t format.Term) format.Term {
	op, args := g.terms.Op(t), g.terms.Args(t)
	var parts []format.Term
	switch {
	case op == format.OpIsInt:
		return g.term(format.OpEq, args[0], g.term(format.OpToInt, args[0]))
	case op == format.OpDivisible:
		return g.term(format.OpEq, g.term(format.OpMod, args[1], args[0]), g.terms.Number(format.Number{}))
	case op == format.OpXor && len(args) > 2:
		nested := args[0]
		for _, a := range args[1:] {
			nested = g.term(op, nested, a)
		}
		return nested
	case op == format.OpDistinct:
		for i, a := range args {
			for _, b := range args[i+1:] {
				parts = append(parts, g.term(format.OpNot, g.term(format.OpEq, a, b)))
			}
		}
	case isComparison(op) && len(args) > 2:
		for i := range args[1:] {
			parts = append(parts, g.term(op, args[i], args[i+1]))
		}
	default:
		return 0
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return g.term(format.OpAnd, parts...)
}
