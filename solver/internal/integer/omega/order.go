package omega

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
)

// occurrences describes the bounds that a variable is in.
type occurrences struct {
	count [2]int // on each side
	bits  [2]int // the length of the largest coefficient on each side
}

// inexactness is 0 if projecting the variable is exact, which it is if one
// side has only unit coefficients, and grows with the width of its gray ranges.
func (o occurrences) inexactness() int { return max(min(o.bits[upper], o.bits[lower])-1, 0) }

func (o occurrences) shadows() int { return o.count[upper] * o.count[lower] }

// chooseOrder has real variables projected first, and then, as Pugh does, those
// whose projection is exact or nearly so, and casts few shadows.
func (s *Solver) chooseOrder() {
	seen := make([]occurrences, len(s.order))
	for _, r := range s.rows {
		for side, f := range r.bounds {
			if f == nil || r.dead {
				continue
			}
			for _, e := range r.form {
				o, on := &seen[e.Var], sideOf(e, side)
				o.count[on]++
				o.bits[on] = max(o.bits[on], e.Coef.BitLen())
			}
		}
		s.env.Work += int64(2 * len(r.form))
	}
	cost := func(v linear.Var) int {
		if !s.columns[v].Integer {
			return -1
		}
		return seen[v].inexactness()
	}
	slices.SortStableFunc(s.order, func(v, w linear.Var) int {
		return cmp.Or(cmp.Compare(cost(w), cost(v)), cmp.Compare(seen[w].shadows(), seen[v].shadows()))
	})
	for rank, v := range s.order {
		s.rank[v] = rank
		s.buckets[v] = slices.Delete(s.buckets[v], 0, len(s.buckets[v]))
	}
	for _, r := range s.rows {
		s.file(r)
	}
	s.env.Work += int64(16 * len(s.order))
	s.ordered, s.assigned = true, 0
}
