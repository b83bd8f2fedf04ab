package lattice

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/integer/exact"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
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

type search struct {
	*derive.Problem
	margins []float64
	fence   float64
	point   []num.Rat // the solution, once found

	shapeCost         int64 // the work of the last reduction
	nodes, reductions int64
}

// walk is the search in one frame. y holds the coordinates that are fixed.
type walk struct {
	*search
	frame *frame
	lp    *tableau
	y     []float64

	lastLeaf *node // the leaf that the tableau's conflict explains
}

func (s *search) shape(f *frame, a anchors, deadline int64) bool {
	start := s.Env.Work
	ok := f.shape(a, deadline)
	s.shapeCost, s.reductions = s.Env.Work-start, s.reductions+1
	return ok
}

// enter searches a frame that has its shape. Like every step of the search it
// returns nil if it has found a point or has given up.
func (s *search) enter(f *frame, deadline int64) *node {
	w := &walk{search: s, frame: f, y: make([]float64, len(f.basis))}
	if w.roundCentre() {
		return nil
	}
	w.lp = newTableau(f)
	return w.explore(f.free, deadline)
}

// roundCentre tries the lattice point that Babai's rounding finds near the centre.
func (w *walk) roundCentre() bool {
	f := w.frame
	for k := f.free - 1; k >= 0; k-- {
		w.y[k] = math.Round(f.aim(k, w.y))
	}
	if !w.follow(0) {
		return false
	}
	below, above := f.distances(w.y)
	return min(slices.Min(below), slices.Min(above)) >= 0 && w.accept()
}

// follow sets the first coordinates of y to the tableau's, and reports whether they are in range.
func (w *walk) follow(free int) bool {
	for j := range free {
		w.y[j] = w.lp.coordinate(j)
	}
	return !slices.ContainsFunc(w.y, func(y float64) bool { return !(math.Abs(y) < exactLimit) })
}

// accept reports whether the integer coordinates in y extend to a solution.
func (w *walk) accept() bool {
	point := w.frame.columnsAt(w.y)
	w.Env.Work += 3 * w.Size()
	if w.Satisfied(point) {
		w.point = point
	} else if w.frame.reals > 0 {
		w.point = exact.FitReals(w.Problem, point, w.Env.Deadline(1000*w.Size()*int64(w.frame.reals)))
	}
	return w.point != nil
}

// explore searches the slice in which the coordinates from free on are fixed.
func (w *walk) explore(free int, deadline int64) *node {
	w.nodes++
	f := w.frame
	switch status := w.lp.solve(); {
	case status == linear.Infeasible:
		return w.leaf()
	case status == linear.Unknown:
		return w.doubt(free)
	case free == f.reals:
		if w.follow(free) && w.accept() {
			return nil
		}
		return w.doubt(free)
	}
	return w.enumerate(free-1, deadline)
}

// slice searches one slice across the frame's last coordinate. The frame's
// basis gets a few times as long as a new one would cost.
func (w *walk) slice(free int, deadline int64) *node {
	patience := 3 * min(w.shapeCost, 4*Cost(w.Problem))
	tree := w.explore(free, min(deadline, w.Env.Deadline(patience)))
	if tree != nil || w.point != nil || w.Env.Exhausted(deadline) {
		return tree
	}
	if free <= w.frame.reals+1 || w.lp.solve() != linear.Feasible {
		return w.explore(free, deadline)
	}
	return w.reshape(free, deadline)
}

// reshape searches the current slice in a frame of its own, which starts at the tableau's point.
func (w *walk) reshape(free int, deadline int64) *node {
	f := w.frame
	if !w.follow(free) {
		return nil
	}
	below, above := f.distances(w.y)
	g := f.slice(free, w.y)
	g.surround(below, above, w.margins, w.fence)
	if !w.shape(g, anchors{w.margins, g.origin, g.unit}, deadline) {
		return nil
	}
	return w.enter(g, deadline)
}

func (w *walk) leaf() *node {
	n := &node{bounds: make([]int32, 0, len(w.lp.blamed))}
	for _, b := range w.lp.blamed {
		if coordinates := len(w.y); b.variable < coordinates {
			n.uses.add(side(b.variable, b.upper))
		} else {
			n.bounds = append(n.bounds, int32(side(w.lp.variables[b.variable-coordinates], b.upper)))
		}
	}
	w.Env.Work += int64(20 + len(w.lp.blamed))
	w.lastLeaf = n
	return n
}

// doubt returns a leaf that leaves the slice to exact arithmetic.
func (w *walk) doubt(free int) *node {
	n := &node{}
	for s := side(free, false); s < side(len(w.y), false); s++ {
		n.uses.add(s)
	}
	return n
}

// mostDoubts ends an enumeration that floats may never finish: two slices that
// they cannot judge, or many that each narrow the range by too little.
const mostDoubts = 64

// enumerate closes the slices across coordinate k, nearest to the middle first.
// A slice that is empty without one of its two bounds closes all beyond it.
func (w *walk) enumerate(k int, deadline int64) *node {
	defer w.lp.release(k)
	aim := w.frame.aim(k, w.y)
	low, high := part{last: math.Inf(-1)}, part{last: math.Inf(1)} // high.last is its first value
	var between []part
	doubts := 0
	for {
		y := nearestOpen(aim, low.last, between, high.last)
		if y <= low.last || y >= high.last {
			break
		}
		if w.Env.Exhausted(deadline) || !(math.Abs(y) < exactLimit) {
			return nil
		}
		w.y[k] = y
		w.lp.hold(k, y)
		var child *node
		if k == w.frame.free-1 {
			child = w.slice(k, deadline)
		} else {
			child = w.explore(k, deadline)
		}
		if child == nil {
			return nil
		}
		needsLower, needsUpper := child.uses.has(side(k, false)), child.uses.has(side(k, true))
		switch {
		case child.bounds == nil && child.parts == nil:
			doubts += mostDoubts / 2
		case child.parts == nil && needsLower != needsUpper:
			doubts++
		}
		if doubts >= mostDoubts {
			return w.doubt(k + 1)
		}
		switch {
		case needsLower && needsUpper:
			at, _ := slices.BinarySearchFunc(between, y, func(p part, y float64) int { return cmp.Compare(p.last, y) })
			between = slices.Insert(between, at, part{y, child})
		case needsLower:
			high = part{y - w.spare(child, k), child}
		case needsUpper:
			low = part{y + w.spare(child, k), child}
		default:
			return child
		}
		between = slices.DeleteFunc(between, func(p part) bool { return p.last <= low.last || p.last >= high.last })
		w.Env.Work += int64(len(between) + 10)
	}
	n := &node{level: k, along: direction{w.frame.dual[k], w.frame.origin, w.frame.unit}, parts: slices.Concat([]part{low}, between, []part{high})}
	for _, p := range n.parts {
		for i, bits := range p.uses {
			n.uses[i] |= bits
		}
	}
	n.uses.remove(side(k, false))
	n.uses.remove(side(k, true))
	return n
}

// spare returns by how many steps the bound on coordinate k could give way and
// the leaf just made still be a conflict.
func (w *walk) spare(child *node, k int) float64 {
	if child != w.lastLeaf {
		return 0
	}
	for _, b := range w.lp.blamed {
		if b.variable == k {
			return max(0, math.Floor(0.999*(w.lp.excess-strictGap)/(b.weight*w.lp.scale[k])))
		}
	}
	return 0
}

// nearestOpen returns the integer between low and high that is closest to aim
// and not among the sorted parts. If there is none it is not between them.
func nearestOpen(aim, low float64, parts []part, high float64) float64 {
	middle := min(max(math.Round(aim), low+1), high-1)
	down, up := middle, middle
	for _, p := range parts {
		if p.last == up {
			up++
		}
	}
	for _, p := range slices.Backward(parts) {
		if p.last == down {
			down--
		}
	}
	if down <= low || up < high && up-aim < aim-down {
		return up
	}
	return down
}
