package lattice

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/branch"
	"github.com/linproof/linproof/solver/internal/linear"
)

// walk is the search in one frame. y holds the coordinates that are fixed.
// Each of its steps returns nil if it has found a point or has given up.
type walk struct {
	*Search
	frame    *frame
	lp       *tableau
	y        []float64
	lastLeaf *node // the leaf that the tableau's conflict explains

	// What outlasts a deadline: the closed slices across the last coordinate,
	// and the walk in the next one if that has a frame of its own.
	top   cover
	inner *walk
}

// enter shapes a frame and returns its walk, or nil if that fails or the centre rounds to a solution.
func (s *Search) enter(f *frame, a anchors, deadline int64) *walk {
	start := s.Env.Work
	shaped := f.shape(a, deadline)
	s.shapeCost, s.reductions = s.Env.Work-start, s.reductions+1
	w := &walk{Search: s, frame: f, y: make([]float64, len(f.basis)), top: newCover()}
	if !shaped || w.roundCentre() {
		return nil
	}
	w.lp = newTableau(f)
	return w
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
		w.point = branch.FitReals(w.Problem, point, w.Env.Deadline(1000*w.Size()*int64(w.frame.reals)))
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
	if w.inner == nil {
		patience := 3 * min(w.shapeCost, 4*Cost(w.Problem))
		tree := w.explore(free, min(deadline, w.Env.Deadline(patience)))
		if tree != nil || w.point != nil || w.Env.Exhausted(deadline) {
			return tree
		}
		if free <= w.frame.reals+1 || w.lp.solve() != linear.Feasible {
			return w.explore(free, deadline)
		}
		if w.inner = w.reshape(free, deadline); w.inner == nil {
			return nil
		}
	}
	tree := w.inner.explore(free, deadline)
	if tree != nil {
		w.inner = nil
	}
	return tree
}

// reshape gives the current slice a frame of its own, which starts at the tableau's point.
func (w *walk) reshape(free int, deadline int64) *walk {
	if !w.follow(free) {
		return nil
	}
	below, above := w.frame.distances(w.y)
	g := w.frame.slice(free, w.y)
	g.surround(below, above, w.margins, w.fence)
	return w.enter(g, anchors{w.margins, g.origin, g.unit}, deadline)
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

// enumerate closes the slices across coordinate k, nearest to the middle first.
func (w *walk) enumerate(k int, deadline int64) *node {
	defer w.lp.release(k)
	own := newCover()
	closed, search := &own, w.explore
	if k == w.frame.free-1 {
		closed, search = &w.top, w.slice
	}
	for aim := w.frame.aim(k, w.y); closed.doubts < mostDoubts; {
		y, open := closed.next(aim)
		if !open {
			return closed.join(k, direction{w.frame.dual[k], w.frame.origin, w.frame.unit})
		}
		if w.Env.Exhausted(deadline) || !(math.Abs(y) < exactLimit) {
			return nil
		}
		w.y[k] = y
		w.lp.hold(k, y)
		child := search(k, deadline)
		if child == nil || !child.uses.has(side(k, false)) && !child.uses.has(side(k, true)) {
			return child
		}
		closed.add(k, y, w.spare(child, k), child)
		w.Env.Work += int64(len(closed.between) + 10)
	}
	return w.doubt(k + 1)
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
