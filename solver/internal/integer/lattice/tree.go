package lattice

import (
	"cmp"
	"math"
	"slices"
)

// sides is a set of bounds on coordinates, by the numbers that side gives them.
type sides [2 * MaxColumns / 64]uint64

func side(variable int, upper bool) int {
	if upper {
		return 2*variable + 1
	}
	return 2 * variable
}

func (s *sides) add(side int)      { s[side/64] |= 1 << (side % 64) }
func (s *sides) remove(side int)   { s[side/64] &^= 1 << (side % 64) }
func (s *sides) has(side int) bool { return s[side/64]>>(side%64)&1 != 0 }

// node is a subtree that floating point found empty, given the bounds on
// coordinates in uses. A leaf blames bounds of the problem's variables as well.
// Any other node divides the integers of one coordinate among its parts.
type node struct {
	uses   sides
	bounds []int32 // of a leaf, numbered by side
	level  int
	along  direction
	parts  []part
}

// part covers the values of a coordinate after the previous part's and up to last.
type part struct {
	last float64
	*node
}

// cover holds the closed slices across one coordinate: all up to low.last, the
// single ones between, in order, and all from high.last on.
type cover struct {
	low, high part
	between   []part
	doubts    int
}

// mostDoubts ends an enumeration that floats may never finish: two slices that
// they cannot judge, or many that each narrow the range by too little.
const mostDoubts = 64

func newCover() cover { return cover{low: part{last: math.Inf(-1)}, high: part{last: math.Inf(1)}} }

// next returns the open slice that is closest to aim, if there is one.
func (c *cover) next(aim float64) (y float64, open bool) {
	middle := min(max(math.Round(aim), c.low.last+1), c.high.last-1)
	down, up := middle, middle
	for _, p := range c.between {
		if p.last == up {
			up++
		}
	}
	for _, p := range slices.Backward(c.between) {
		if p.last == down {
			down--
		}
	}
	if y = down; down <= c.low.last || up < c.high.last && up-aim < aim-down {
		y = up
	}
	return y, !(y <= c.low.last || y >= c.high.last)
}

// add closes the slice at y across coordinate k. If it is empty without one of
// its two bounds, all beyond it are closed too, and spare more on this side.
func (c *cover) add(k int, y, spare float64, child *node) {
	switch needsLower, needsUpper := child.uses.has(side(k, false)), child.uses.has(side(k, true)); {
	case needsLower && needsUpper:
		at, _ := slices.BinarySearchFunc(c.between, y, func(p part, y float64) int { return cmp.Compare(p.last, y) })
		c.between = slices.Insert(c.between, at, part{y, child})
		if child.bounds == nil && child.parts == nil {
			c.doubts += mostDoubts / 2
		}
		return
	case needsLower:
		c.high = part{y - spare, child}
	default:
		c.low = part{y + spare, child}
	}
	if child.parts == nil {
		c.doubts++
	}
	c.between = slices.DeleteFunc(c.between, func(p part) bool { return p.last <= c.low.last || p.last >= c.high.last })
}

// join returns the node for a cover that leaves no slice open.
func (c *cover) join(k int, along direction) *node {
	n := &node{level: k, along: along, parts: slices.Concat([]part{c.low}, c.between, []part{c.high})}
	for _, p := range n.parts {
		for i, bits := range p.uses {
			n.uses[i] |= bits
		}
	}
	n.uses.remove(side(k, false))
	n.uses.remove(side(k, true))
	return n
}
