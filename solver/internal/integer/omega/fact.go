package omega

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// rule is how a fact came to hold.
type rule uint8

const (
	given        rule = iota // a bound of the system
	substitution             // a fact with a variable replaced, by one side of an equality
	realShadow               // the projection of a lower and an upper bound
	darkShadow               // assumed: the two bounds are so far apart that an integer fits
	nearHalf                 // assumed: the half of a range that is next to its first bound
	otherCase                // the gray range or the far half, once the assumed case is refuted
)

// fact says that a form is at most value, or less if strict, and why.
//
// The form is not stored. Unless the fact is given, it is the primitive part of
// the sum of the parents' forms times the weights. That holds over the current
// variables and over the columns alike, as the two differ by a unimodular change
// of basis. So a change of variables needs no new fact and no proof step.
//
// A bound on an integer form is whole and not strict. A conflict is a false
// fact on the empty form.
type fact struct {
	value   num.Rat
	parents [2]*fact
	weights [2]num.Int
	input   *input   // if given
	refuted *refuted // if otherCase
	level   int      // the last level that the fact depends on
	serial  uint64   // greater than that of every fact it rests on
	visit   uint64
	rule    rule
	strict  bool
}

// input is a bound of the system, with its form over the columns.
type input struct {
	lit  format.Lit
	form linear.Form
}

// refuted is the refutation of the first case of a split.
type refuted struct {
	assumed *fact
	cone    []*fact // what followed from the assumption, in order, up to the conflict
	needs   []*fact // the facts of earlier levels that the split and the cone use
}

// constraint is a fact with its form over the current variables.
type constraint struct {
	form linear.Form
	*fact
}

func (s *Solver) newFact(f fact) *fact {
	s.serial++
	f.serial = s.serial
	s.held += f.size()
	s.env.Work += 16
	return &f
}

// premises returns the facts that imply f, which is neither given nor assumed.
func (f *fact) premises() []*fact {
	if f.refuted != nil {
		return f.refuted.needs
	}
	return f.parents[:]
}

// combine returns a*p + b*q with margin taken off its bound, in normal form.
func (s *Solver) combine(r rule, a num.Int, p constraint, b num.Int, q constraint, margin num.Int) constraint {
	form, divisor := linear.Combine(a, p.form, b, q.form).Primitive()
	value := p.value.MulInt(a).Add(q.value.MulInt(b)).Sub(margin.Rat()).Quo(divisor.Rat())
	strict := p.strict || q.strict
	if len(form) > 0 && s.integral(form) {
		if strict {
			value, strict = value.Ceil().Sub(num.NewInt(1)).Rat(), false
		} else {
			value = value.Floor().Rat()
		}
	}
	s.env.Work += 8 + 4*(effort(p.form)+effort(q.form))
	return constraint{form, s.newFact(fact{
		rule: r, value: value, strict: strict, level: max(p.level, q.level),
		parents: [2]*fact{p.fact, q.fact}, weights: [2]num.Int{a, b},
	})}
}

// project returns the sum of p and q that cancels a variable, whose
// coefficients in them have opposite signs.
func (s *Solver) project(r rule, v linear.Var, p, q constraint) constraint {
	a, b := q.form.Coef(v).Abs(), p.form.Coef(v).Abs()
	common := a.GCD(b)
	return s.combine(r, a.Quo(common), p, b.Quo(common), q, num.Int{})
}

func (s *Solver) integral(form linear.Form) bool {
	return !slices.ContainsFunc(form, func(e linear.Entry) bool { return !s.columns[e.Var].Integer })
}

// walk returns the facts that can be reached from the roots, oldest first.
// next appends the facts that one leads to.
func (s *Solver) walk(roots []*fact, next func(stack []*fact, f *fact) []*fact) []*fact {
	s.visit++
	var reached []*fact
	for stack := roots; len(stack) > 0; {
		f := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if f.visit != s.visit {
			f.visit = s.visit
			reached = append(reached, f)
			stack = next(stack, f)
		}
	}
	slices.SortFunc(reached, func(a, b *fact) int { return cmp.Compare(a.serial, b.serial) })
	return reached
}

// trace follows the premises of the roots for as long as they are inner. It
// returns the inner facts, oldest first, and the others at which it stopped.
func (s *Solver) trace(roots []*fact, inner func(*fact) bool) (cone, frontier []*fact) {
	reached := s.walk(roots, func(stack []*fact, f *fact) []*fact {
		if inner(f) {
			s.env.Work += int64(8 + len(f.premises()))
			stack = append(stack, f.premises()...)
		}
		return stack
	})
	for _, f := range reached {
		if inner(f) {
			cone = append(cone, f)
		} else {
			frontier = append(frontier, f)
		}
	}
	return cone, frontier
}

// ancestry returns the roots and every fact behind them, those of refuted
// cases included, oldest first.
func (s *Solver) ancestry(roots []*fact) []*fact {
	return s.walk(roots, func(stack []*fact, f *fact) []*fact {
		if f.rule == given {
			return stack
		}
		if f.refuted != nil {
			stack = append(append(stack, f.refuted.assumed), f.refuted.cone...)
		}
		return append(stack, f.premises()...)
	})
}
