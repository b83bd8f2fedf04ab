package rules

import (
	"slices"

	"github.com/linproof/linproof/format"
)

// classes is a union-find over terms that are equal wherever all that holds is true. A term whose
// parent is 0 leads its class; joined lists the others.
type classes struct {
	parent, joined []format.Term
	leaders        []format.Term
}

// class returns the leader of t's class. A Boolean term that has a value is in that value's, and a clash joins those two.
func (j *Judge) class(t format.Term) format.Term {
	if l := j.terms.Lit(t); j.holds(l) || j.clash && j.holds(l.Not()) {
		t = format.True
	} else if j.holds(l.Not()) {
		t = format.False
	}
	for parent := j.classes.parent; parent[t] != 0; t = parent[t] {
		if j.spend(1); parent[parent[t]] != 0 {
			parent[t] = parent[parent[t]]
		}
	}
	return t
}

func (j *Judge) join(a, b format.Term) {
	if a, b = j.class(a), j.class(b); a != b {
		j.classes.parent[a], j.classes.joined = b, append(j.classes.joined, a)
	}
}

// sides returns the arguments of l's term, if that is an equality of two.
func (j *Judge) sides(l format.Lit) (a, b format.Term, ok bool) {
	if args := j.terms.Args(l.Term()); j.terms.Op(l.Term()) == format.OpEq && len(args) == 2 {
		return args[0], args[1], true
	}
	return 0, 0, false
}

// separates reports whether l keeps two terms of one class apart.
func (j *Judge) separates(l format.Lit) bool {
	if a, b, ok := j.sides(l); ok {
		return l.Negated() && j.class(a) == j.class(b)
	}
	if l.Negated() || j.terms.Op(l.Term()) != format.OpDistinct {
		return false
	}
	args, leaders := j.terms.Args(l.Term()), j.classes.leaders[:0]
	j.spend(16 * len(args))
	for _, arg := range args {
		leaders = append(leaders, j.class(arg))
	}
	slices.Sort(leaders)
	j.classes.leaders = leaders
	return len(slices.Compact(leaders)) < len(args)
}

func checkCongruence(j *Judge, s *Step) {
	j.require(len(s.Args) > 0 && len(s.Args)%2 == 0, "the rule takes pairs of applications")
	checkTransitivity(j, s)
}

// checkTransitivity joins the sides of each equality that holds, and then any pairs of applications.
func checkTransitivity(j *Judge, s *Step) {
	c := &j.classes
	for _, t := range c.joined {
		c.parent[t] = 0
	}
	c.parent, c.joined = grown(c.parent, j.terms.Len()), c.joined[:0]
	for _, l := range j.trail {
		if a, b, ok := j.sides(l); ok && !l.Negated() {
			j.join(a, b)
		}
	}
	for pair := range slices.Chunk(s.Args, 2) {
		a, b := pair[0].Term(), pair[len(pair)-1].Term()
		left, right := j.terms.Args(a), j.terms.Args(b)
		j.require(j.terms.Op(a) == format.OpApply && j.terms.Op(b) == format.OpApply && left[0] == right[0] && len(left) == len(right),
			"%s and %s do not apply one function", a, b)
		j.spend(len(left))
		for i := 1; i < min(len(left), len(right)); i++ {
			j.require(j.class(left[i]) == j.class(right[i]), "the step does not make %s equal to %s", left[i], right[i])
		}
		j.join(a, b)
	}
	j.require(j.class(format.True) == j.class(format.False) || slices.ContainsFunc(j.trail, j.separates),
		"the equalities lead to no contradiction")
}
