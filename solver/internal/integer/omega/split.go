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
	for _, l := range []limit{near, far} {
		if opposite := l.row.bounds[1-l.side]; opposite != nil {
			if width := l.fact().value.Add(opposite.value); width.Cmp(gray) <= 0 {
				s.halve(l, width.Num())
				return
			}
		}
	}
	s.counts.dark++
	p := near.constraint()
	dark := s.combine(darkShadow, a, p, b, far.constraint(), gap.Add(num.NewInt(1)))
	s.assume(dark, alternative{p.form.Neg(), -1, gray.Sub(p.value)})
}

// halve splits the range of a row, which is no wider than a gray range, and
// tries the half next to l. A range of one value is an equality.
func (s *Solver) halve(l limit, width num.Int) {
	s.counts.gray++
	p, q := l.constraint(), l.row.constraint(1-l.side)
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
