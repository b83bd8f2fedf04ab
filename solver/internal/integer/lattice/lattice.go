// Package lattice branches along a reduced lattice basis, in the manner of
// Lenstra's algorithm: it finds the integer directions in which the relaxation
// is thinnest, and enumerates the slices across them from the middle outwards.
//
// The search runs in floating point, over exact changes of coordinates. A point
// counts once it has been evaluated exactly, and a closed tree once every leaf
// has been confirmed exactly.
package lattice

import (
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/num"
)

// MaxColumns is the most columns that a problem may have: the method is dense.
const MaxColumns = 256

const (
	firstFence = 1 << 12
	lastFence  = 1e130

	// replayFactor is how many times the work of finding a tree its confirmation
	// may run past the deadline, since it cannot be taken up again.
	replayFactor = 8
)

// Cost estimates the work that a search needs before it can answer at all.
func Cost(p *derive.Problem) int64 {
	n := len(p.Columns)
	if n > MaxColumns || p.CoefficientBits() > 256 {
		return engine.Unlimited
	}
	return flops(8*n*n*p.Len()) + 1000
}

// Search decides one problem, in as many instalments as it is given.
type Search struct {
	*derive.Problem
	root    *frame // once it has its first point
	anchors anchors
	margins []float64
	fence   float64
	walk    *walk // once root has its shape for this fence

	// What floating point has found; a tree is still to be confirmed.
	point []num.Rat
	tree  *node

	searched          int64 // the work of floating point so far
	shapeCost         int64 // the work of the last reduction
	nodes, reductions int64
}

// New returns a search that has not started.
func New(p *derive.Problem) *Search { return &Search{Problem: p} }

// Run goes on until it has a verdict or the deadline comes. If it gives up
// early, it would do so again.
func (s *Search) Run(deadline int64) derive.Result {
	if Cost(s.Problem) == engine.Unlimited {
		return derive.Result{}
	}
	start := s.Env.Work
	if s.root == nil {
		if conflict := s.begin(deadline); conflict != nil {
			return derive.Refuted(conflict)
		}
	}
	if s.root != nil && s.tree == nil {
		s.tree = s.explore(deadline)
		s.Env.Stats.Add("lattice.nodes", s.nodes)
		s.Env.Stats.Add("lattice.reductions", s.reductions)
		s.Env.Progress.Nodes.Add(s.nodes)
		s.nodes, s.reductions, s.searched = 0, 0, s.searched+s.Env.Work-start
	}
	switch {
	case s.point != nil:
		return derive.Solved(s.point)
	case s.tree == nil:
		return derive.Result{}
	}
	return newReplay(s.Problem, s.root, deadline+replayFactor*s.searched).confirm(s.tree)
}

// explore searches the whole problem. While a fence may hide the directions that
// are really thin, the search is brief and then the fence is moved out.
func (s *Search) explore(deadline int64) *node {
	for f := s.root; s.walk == nil; f.setFence(s.fence) {
		w := s.enter(f, s.anchors, deadline)
		if w == nil {
			return nil
		}
		if s.fence == lastFence || !f.fenceMatters() {
			s.walk = w
			break
		}
		brief := s.Env.Deadline(min(s.shapeCost, Cost(s.Problem)) / 2)
		if tree := w.explore(f.free, min(brief, deadline)); tree != nil || s.point != nil {
			return tree
		}
		s.fence = min(s.fence*s.fence, lastFence)
	}
	return s.walk.explore(s.root.free, deadline)
}
