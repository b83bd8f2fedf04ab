package omega

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// alternative is the second case of a split: sign*F <= value, where F is the
// form of the assumed fact's first parent.
type alternative struct {
	form  linear.Form // sign*F
	sign  int64
	value num.Rat
}

// split opens a level for a lower and an upper limit on an integer variable that
// have real points between them but no integer.
func (s *Solver) split(near, far limit) {
	// The gray range lies along one of the two, and is about as wide as its coefficient.
	if near.coef.Cmp(far.coef) > 0 {
		near, far = far, near
	}
	a, b := far.coef, near.coef
	gap := a.Mul(b).Sub(a).Sub(b)
	gray := gap.FloorDiv(a).Rat()
	if r, width := s.narrowest(); r != nil && width.Cmp(gray) <= 0 {
		s.halve(r, width.Num())
		return
	}
	s.counts.dark++
	p := near.constraint()
	dark := s.combine(darkShadow, a, p, b, far.constraint(), gap.Add(num.NewInt(1)))
	s.assume(dark, alternative{p.form.Neg(), -1, gray.Sub(p.value)})
}

// narrowest returns the live integer row with the fewest values between its two bounds.
func (s *Solver) narrowest() (best *row, least num.Rat) {
	s.env.Work += int64(len(s.rows))
	for _, r := range s.rows {
		if r.dead || r.bounds[lower] == nil || r.bounds[upper] == nil || !s.columns[r.top.Var].Integer {
			continue
		}
		if width := r.bounds[lower].value.Add(r.bounds[upper].value); best == nil || width.Cmp(least) < 0 {
			best, least = r, width
		}
	}
	return best, least
}

// halve splits the range of a row and tries the lower half. A range of one
// value is an equality.
func (s *Solver) halve(r *row, width num.Int) {
	s.counts.gray++
	p, q := r.constraint(lower), r.constraint(upper)
	cut := width.FloorDiv(num.NewInt(2)).Rat().Sub(p.value)
	near := s.newFact(fact{
		rule: nearHalf, value: cut,
		parents: [2]*fact{p.fact, q.fact}, weights: [2]num.Int{1: num.NewInt(1)},
	})
	s.assume(constraint{q.form, near}, alternative{p.form, 1, cut.Neg().Sub(num.Whole(1))})
}

func (s *Solver) assume(c constraint, other alternative) {
	s.levels = append(s.levels, level{start: len(s.trail), fact: c.fact, other: &other})
	c.level = len(s.levels)
	s.add(c)
}

// backjump closes the last split that the conflict depends on, skipping any
// later ones, and adds its other case as a consequence of earlier levels.
func (s *Solver) backjump() {
	depth := s.conflict.level
	assumed, other := s.levels[depth-1].fact, s.levels[depth-1].other
	roots := []*fact{s.conflict, assumed.parents[0], assumed.parents[1]}
	cone, needs := s.trace(roots, func(f *fact) bool { return f.level == depth && f != assumed })
	needs = slices.DeleteFunc(needs, func(f *fact) bool { return f == assumed })
	f := s.newFact(fact{
		rule: otherCase, value: other.value, refuted: &refuted{assumed, cone, needs},
		parents: assumed.parents, weights: [2]num.Int{0: num.NewInt(other.sign)},
	})
	for _, need := range needs {
		f.level = max(f.level, need.level)
	}
	s.retract(depth-1, true)
	s.add(constraint{other.form, f})
}
