package generate

import (
	"fmt"
	"slices"
)

// A Binary is a problem over 0-1 columns, which can be spelled in every format.
type Binary struct {
	costs []int // by column; to be minimised
	rows  []binaryRow
}

// A binaryRow says that a sum is at least a limit, or equal to it.
type binaryRow struct {
	coefs []int // by column
	equal bool
	limit int
}

// BinaryKinds makes a problem of each kind from a seed and a size.
func BinaryKinds() []BinaryKind {
	return []BinaryKind{
		{"rows", 9, 26, randomRows},
		{"covering", 10, 70, covering},
		{"rails", 5, 110, rails},
		{"pigeons", 3, 24, func(_ uint64, holes int) Binary { return packing(slices.Repeat([]int{60}, holes+1), holes, false) }},
		{"ordered-bins", 3, 14, orderedBins},
	}
}

// A BinaryKind is a family of Binary problems.
type BinaryKind struct {
	Name   string
	Small  int // a size that brute force can take
	Medium int // a size that only the right engine solves at once
	Make   func(seed uint64, size int) Binary
}

// atLeast adds a row, and returns its coefficients to be filled in.
func (b *Binary) atLeast(limit int) []int {
	b.rows = append(b.rows, binaryRow{coefs: make([]int, len(b.costs)), limit: limit})
	return b.rows[len(b.rows)-1].coefs
}

func (d *draft) costs(columns, low, high int) Binary {
	b := Binary{costs: make([]int, columns)}
	for j := range b.costs {
		b.costs[j] = d.between(low, high)
	}
	return b
}

// randomRows has short rows of every sort, which pass near the middle of the cube.
func randomRows(seed uint64, columns int) Binary {
	d := newDraft(seed)
	b := d.costs(columns, -9, 9)
	for range columns {
		coefs, largest, sum := b.atLeast(0), pick(d, 1, 1, 3, 40), 0
		for _, j := range d.chance.Perm(columns)[:d.between(2, 7)] {
			coefs[j] = d.nonzero(largest)
			sum += coefs[j]
		}
		row := &b.rows[len(b.rows)-1]
		row.limit, row.equal = sum/2-d.between(0, largest), largest == 1 && d.oneIn(8)
	}
	return b
}

func covering(seed uint64, sets int) Binary {
	d := newDraft(seed)
	b := d.costs(sets, 1, 5)
	for range 2 * sets {
		coefs := b.atLeast(1)
		for range 4 {
			coefs[d.chance.IntN(sets)] = 1
		}
	}
	return b
}

// rails asks for the fewest literals that satisfy random clauses, with a column for each literal.
func rails(seed uint64, variables int) Binary {
	d := newDraft(seed)
	b := d.costs(2*variables, 1, 1)
	for v := range variables {
		coefs := b.atLeast(-1)
		coefs[2*v], coefs[2*v+1] = -1, -1
	}
	for range 9 * variables / 2 {
		coefs := b.atLeast(1)
		for _, v := range d.chance.Perm(variables)[:3] {
			coefs[2*v+d.chance.IntN(2)] = 1
		}
	}
	return b
}

func orderedBins(seed uint64, items int) Binary {
	d, weights := newDraft(seed), make([]int, items)
	for i := range weights {
		weights[i] = d.between(35, 65)
	}
	return packing(weights, 3*items/4+1, true)
}

// packing puts items in the fewest bins of 100, perhaps with each bin as full as the next.
func packing(weights []int, bins int, ordered bool) Binary {
	block := len(weights) + 1 // a bin's items, and then whether it is used
	b := Binary{costs: make([]int, bins*block)}
	for item := range weights {
		coefs := b.atLeast(1)
		for bin := range bins {
			coefs[bin*block+item] = 1
		}
		b.rows[item].equal = true
	}
	for at := 0; at < bins*block; at += block {
		room := b.atLeast(0)
		room[at+block-1], b.costs[at+block-1] = 100, 1
		for item, weight := range weights {
			room[at+item] = -weight
		}
		if ordered && at > 0 {
			order := b.atLeast(0)
			for item, weight := range weights {
				order[at-block+item], order[at+item] = weight, -weight
			}
		}
	}
	return b
}

// BruteForce returns "infeasible", or "optimal" and the least cost.
func (b Binary) BruteForce() string {
	var costs []int
	for chosen := range 1 << len(b.costs) {
		value := func(coefs []int) (sum int) {
			for j, c := range coefs {
				sum += c * (chosen >> j & 1)
			}
			return sum
		}
		if !slices.ContainsFunc(b.rows, func(r binaryRow) bool { return value(r.coefs) < r.limit || r.equal && value(r.coefs) > r.limit }) {
			costs = append(costs, value(b.costs))
		}
	}
	if costs == nil {
		return "infeasible"
	}
	return fmt.Sprint("optimal ", slices.Min(costs))
}
