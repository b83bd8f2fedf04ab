package symmetry

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A colouring has a digest for each column. A symmetry can only map a column to one of its colour.
type colouring []uint64

func mix(a, b uint64) uint64 {
	h := (a ^ a>>31 + b*0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9
	return (h ^ h>>29) * 0x94d049bb133111eb
}

func digest(x num.Rat) uint64 { return mix(x.Num().Hash(), x.Den().Hash()) }

func digestOfRange(r linear.Range) (h uint64) {
	for _, b := range [...]linear.Bound{r.Lower, r.Upper} {
		switch {
		case !b.Present():
			h = mix(h, 1)
		case b.Strict:
			h = mix(h+2, digest(b.Value))
		default:
			h = mix(h+3, digest(b.Value))
		}
	}
	return h
}

// firstColours tells columns apart by their sorts, bounds and costs.
func firstColours(sys *linear.System, objective linear.Form) colouring {
	colours := make(colouring, len(sys.Columns))
	for j, c := range sys.Columns {
		if colours[j] = digestOfRange(c.Range); c.Integer {
			colours[j]++
		}
	}
	for _, e := range objective {
		colours[e.Var] = mix(colours[e.Var], e.Coef.Hash())
	}
	return colours
}

func (c colouring) ofRow(r *linear.Row) uint64 {
	var sum uint64
	for _, e := range r.Form {
		sum += mix(c[e.Var], e.Coef.Hash())
	}
	return mix(sum, digestOfRange(r.Range))
}

// refinements is how many rows away a difference between columns is felt.
const refinements = 4

// refine returns colours that also tell columns apart by the rows that they are in.
func (f *finder) refine(colours colouring) colouring {
	for range refinements {
		next := slices.Clone(colours)
		for i := range f.rows {
			own := colours.ofRow(&f.rows[i])
			for _, e := range f.rows[i].Form {
				next[e.Var] += mix(own, e.Coef.Hash())
			}
			f.env.Work += int64(len(f.rows[i].Form) + 2)
		}
		colours = next
	}
	return colours
}

// sorted returns the columns by colour, and those of one colour in their own order.
func (c colouring) sorted() []linear.Var {
	order := make([]linear.Var, len(c))
	for j := range order {
		order[j] = linear.Var(j)
	}
	slices.SortFunc(order, func(a, b linear.Var) int { return cmp.Or(cmp.Compare(c[a], c[b]), cmp.Compare(a, b)) })
	return order
}

// A move takes the value of one column to another.
type move struct{ from, to linear.Var }

// extend returns a symmetry of the rows that exchanges the two columns of each pair, or nil. It marks
// the pairs both ways round, and matches the columns that then look alike, without searching.
func (f *finder) extend(pairs []move) []move {
	before, after := slices.Clone(f.colours), slices.Clone(f.colours)
	for k, pair := range pairs {
		before[pair.from], before[pair.to] = mix(uint64(k), 1), mix(uint64(k), 2)
		after[pair.from], after[pair.to] = before[pair.to], before[pair.from]
	}
	sources, targets := f.refine(before).sorted(), f.refine(after).sorted()
	f.env.Work += int64(20 * len(sources))
	var moves []move
	for k, from := range sources {
		if f.colours[from] != f.colours[targets[k]] {
			return nil
		}
		if before[from], after[targets[k]] = mix(uint64(k), 3), mix(uint64(k), 3); from != targets[k] {
			moves = append(moves, move{from, targets[k]})
		}
	}
	// With a colour to each column, the rows have the same digests both ways only if they are the same.
	var difference uint64
	for i := range f.rows {
		difference += before.ofRow(&f.rows[i]) - after.ofRow(&f.rows[i])
	}
	if difference != 0 {
		return nil
	}
	return moves
}
