// Package lattice branches along a reduced lattice basis, in the manner of
// Lenstra's algorithm: it finds the integer directions in which the relaxation
// is thinnest, and enumerates the slices across them from the middle outwards.
//
// The search runs in floating point, over exact changes of coordinates. A point
// counts once it has been evaluated exactly, and a closed tree once every leaf
// has been confirmed exactly.
package lattice

import (
	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/linear"
)

// MaxColumns is the most columns that a problem may have: the method is dense.
const MaxColumns = 256

const (
	firstFence = 1 << 12
	lastFence  = 1e130
)

// Cost estimates the work that Decide needs before it can answer at all.
func Cost(p *derive.Problem) int64 {
	n := len(p.Columns)
	if n > MaxColumns || p.CoefficientBits() > 256 {
		return linear.Unlimited
	}
	return flops(8*n*n*p.Len()) + 1000
}

// Decide decides p, or gives up at the deadline. Once the search
// has closed its tree, confirming it may take as long again as was allowed.
func Decide(p *derive.Problem, deadline int64) derive.Result {
	if Cost(p) == linear.Unlimited {
		return derive.Result{}
	}
	grace := p.Env.Deadline(2 * (deadline - p.Env.Work))
	s := &search{Problem: p}
	f := newFrame(p)
	if conflict := s.begin(f, deadline); conflict != nil {
		return derive.Refuted(conflict)
	}
	tree := s.run(f, deadline)
	p.Env.Stats.Add("lattice.nodes", s.nodes)
	p.Env.Stats.Add("lattice.reductions", s.reductions)
	p.Env.Progress.Nodes.Add(s.nodes)
	switch {
	case s.point != nil:
		return derive.Solved(s.point)
	case tree == nil:
		return derive.Result{}
	}
	return newReplay(p, f, grace).confirm(tree)
}

// run searches the whole problem. While a fence may hide the directions that
// are really thin, the search is brief and then the fence is moved out.
func (s *search) run(f *frame, deadline int64) *node {
	a := anchors{s.margins, f.origin, f.unit}
	for {
		if !s.shape(f, a, deadline) {
			return nil
		}
		limit := deadline
		if s.fence < lastFence && f.fenceMatters() {
			limit = min(limit, s.Env.Deadline(min(s.shapeCost, Cost(s.Problem))/2))
		}
		if tree := s.enter(f, limit); tree != nil || s.point != nil || limit == deadline {
			return tree
		}
		s.fence = min(s.fence*s.fence, lastFence)
		f.setFence(s.fence)
	}
}
