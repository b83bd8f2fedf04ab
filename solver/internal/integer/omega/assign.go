package omega

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// limit is one side of a row with values in place of all variables but the top
// one, x: it says coef*x <= room if it limits x from above, and -coef*x <= room
// if from below. coef is positive.
type limit struct {
	row  *row
	side int
	coef num.Int
	room num.Rat
}

func (l limit) fact() *fact            { return l.row.bounds[l.side] }
func (l limit) constraint() constraint { return l.row.constraint(l.side) }
func (l limit) reach() num.Rat         { return l.room.Quo(l.coef.Rat()) }

// tighter orders the limits on one side of a variable, the tightest first.
func tighter(l, m limit) int {
	if order := l.room.MulInt(m.coef).Cmp(m.room.MulInt(l.coef)); order != 0 {
		return order
	}
	switch {
	case l.fact().strict == m.fact().strict:
		return cmp.Compare(l.fact().level, m.fact().level)
	case l.fact().strict:
		return -1
	}
	return 1
}

// tighterWhenRounded orders the limits on one side of an integer variable by
// the integers that they admit, and then by the width of their gray ranges.
func tighterWhenRounded(l, m limit) int {
	return cmp.Or(l.room.Num().FloorDiv(l.coef).Cmp(m.room.Num().FloorDiv(m.coef)), l.coef.Cmp(m.coef))
}

// sideOf returns from which side a bound on a side of a form limits the
// variable of its summand e.
func sideOf(e linear.Entry, side int) int {
	if e.Coef.Sign() < 0 {
		return 1 - side
	}
	return side
}

// extend gives the next variable a value, or else adds a shadow that rules out
// the values of the earlier ones.
func (s *Solver) extend() {
	v := s.order[s.assigned]
	s.collectLimits(v)
	var span linear.Range
	var tightest [2]limit
	for side, bound := range []*linear.Bound{upper: &span.Upper, lower: &span.Lower} {
		if len(s.limits[side]) > 0 {
			tightest[side] = slices.MinFunc(s.limits[side], tighter)
			*bound = linear.Bound{Value: tightest[side].reach(), Strict: tightest[side].fact().strict, Lit: anyLit}
		}
	}
	span.Lower.Value = span.Lower.Value.Neg()
	if span.Contains(s.values[v]) {
		s.assigned++
		return
	}
	inside := middle(span)
	switch {
	case !span.Contains(inside):
		s.counts.real++
		s.add(s.project(realShadow, v, tightest[lower].constraint(), tightest[upper].constraint()))
	case s.columns[v].Integer && !span.Contains(inside.Round().Rat()):
		s.split(slices.MinFunc(s.limits[lower], tighterWhenRounded), slices.MinFunc(s.limits[upper], tighterWhenRounded))
	default:
		s.values[v] = simplify(inside, span)
		s.assigned++
	}
}

// anyLit marks a bound as present in a range that is never used in a proof.
const anyLit = 1

// collectLimits evaluates the bucket of v into s.limits.
func (s *Solver) collectLimits(v linear.Var) {
	s.limits[upper], s.limits[lower] = s.limits[upper][:0], s.limits[lower][:0]
	value := s.values[v]
	s.values[v] = num.Rat{}
	for _, r := range s.buckets[v] {
		if r.dead {
			continue
		}
		rest := r.form.Eval(s.values)
		s.env.Work += 2*r.effort + 10*productEffort(rest.Num())
		for side, f := range r.bounds {
			if f != nil {
				on := sideOf(r.top, side)
				s.limits[on] = append(s.limits[on], limit{r, side, r.top.Coef.Abs(), f.value.Sub(rest)})
			}
			rest = rest.Neg()
		}
	}
	s.values[v] = value
	s.env.Work += int64(8 + len(s.buckets[v])/4)
}

// middle returns a point well inside a range that has a bound, if there is any
// point: that leaves the most room for the later variables. If the range holds
// an integer, it holds the one nearest to this point.
func middle(span linear.Range) num.Rat {
	switch {
	case !span.Upper.Present():
		return span.Lower.Value.Add(num.Whole(1))
	case !span.Lower.Present():
		return span.Upper.Value.Sub(num.Whole(1))
	}
	return span.Lower.Value.Add(span.Upper.Value).Mul(num.NewRat(1, 2))
}

// simplify returns the first rounding of x to a binary fraction that is in the
// range, so that denominators do not pile up. x is the middle of the range.
func simplify(x num.Rat, span linear.Range) num.Rat {
	if span.Fixed() {
		return x
	}
	for scale := num.NewInt(1); ; scale = scale.Mul(scale.Add(scale)) {
		if rounded := num.Ratio(x.MulInt(scale).Round(), scale); span.Contains(rounded) {
			return rounded
		}
	}
}
