package search

import (
	"math"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A rootLP is an optimal solution of a relaxation, kept to fix columns by their reduced costs.
type rootLP struct {
	objective float64
	x, costs  []float64
	weights   []guide.Weight
	limit     float64 // the objective as the host has it
}

const maxRestarts = 8

// runRoot returns the tree of run or, if the search has ended without one, what the root has proved.
func (s *search) runRoot() *guide.Node {
	tree := s.run(nil)
	if tree == nil && s.root.weights == nil && s.lp != nil && s.host.Allowance() > 0 {
		s.concludeRoot()
	}
	if tree == nil && s.root.weights != nil {
		s.host.Report(0, s.root.limit)
		return &guide.Node{Weights: s.root.weights}
	}
	return tree
}

// concludeRoot takes a bound from a first relaxation that was cut short.
func (s *search) concludeRoot() {
	const roundingMargin = 1e-7
	s.synchronize()
	s.lp.IterationLimit, s.lp.Stop = 0, func() bool { return s.lp.Work > s.host.Allowance() }
	var bound float64
	if s.duals, bound = s.lp.Conclude(roundingMargin, s.duals); bound > math.Inf(-1) {
		s.root.weights, s.root.limit = s.weighDuals(fsimplex.Optimal), bound+s.m.offset
	}
}

// run searches to the end, and starts again whenever the root has fixed many columns.
func (s *search) run(basis []fsimplex.State) *guide.Node {
	for restarts := 0; !s.stopped; restarts++ {
		if restarts > 0 {
			basis = s.lp.Basis(basis)
		}
		if conflict := s.presolve(basis); conflict != nil {
			return &guide.Node{Weights: conflict}
		} else if s.stopped {
			break
		}
		mayRestart := restarts < maxRestarts
		if leaf, open := s.solveRoot(); !open {
			return leaf
		}
		if leaf, open := s.improveRoot(restarts == 0, mayRestart); !open {
			return leaf
		}
		if mayRestart && s.worthRestarting() {
			continue
		}
		var second *rival
		if !s.aside && mayRestart && len(s.m.Objective.Index) > 0 {
			second = s.newRival()
		}
		if s.cutShare() < idleCutShare && (s.incumbent != nil || s.cutGain <= guide.Tolerance(s.root.objective)) {
			s.dropCuts(func(int) bool { return true })
		}
		if tree, done := s.branchAndBound(mayRestart, second); done {
			return tree
		}
	}
	return nil
}

// improveRoot looks for points and cuts by turns.
func (s *search) improveRoot(first, mayRestart bool) (leaf *guide.Node, open bool) {
	dives := func(rules int) func() {
		return func() {
			s.searchAroundRoot()
			s.diveFromRoot(0, rules, s.work/6+300_000)
		}
	}
	steps := []func(){dives(ownRules), func() { s.cutRounds(mayRestart) }, dives(ownRules), s.searchAroundRoot}
	if !first || s.aside {
		steps[2] = dives(1)
		steps = steps[1:]
	}
	for _, step := range steps {
		if s.stopped || mayRestart && s.worthRestarting() {
			break
		}
		step()
		if leaf, open = s.solveRoot(); !open {
			return leaf, false
		}
	}
	return nil, true
}

func (s *search) worthRestarting() bool {
	integers, fixed := 0, 0
	for j, integer := range s.m.Integer {
		if integer {
			integers++
			if s.dom.fixed(j) {
				fixed++
			}
		}
	}
	return fixed > 0 && fixed*5 >= integers
}

// solveRoot solves the root's LP, and infers from it until nothing changes. If the
// root is not open, leaf is all that the guide has to say.
func (s *search) solveRoot() (leaf *guide.Node, open bool) {
	for {
		s.listen()
		if conflict := s.propagate(nil); conflict != nil {
			return &guide.Node{Weights: conflict}, false
		}
		status := s.solve(0)
		if refuted(status) {
			return &guide.Node{Weights: s.weights(status)}, false
		} else if status != fsimplex.Optimal {
			return nil, false
		}
		s.readPoint()
		weights := s.weights(status)
		s.root = rootLP{s.lp.Objective(), append(s.root.x[:0], s.x...), append(s.root.costs[:0], s.duals...), weights, s.lp.Objective() + s.m.offset}
		s.host.Report(0, s.root.limit)
		s.roundPoint()
		if s.root.objective > s.cutoff {
			continue
		}
		mark := len(s.dom.trail)
		s.fixByCost(nil, &s.root)
		if s.improved = false; len(s.dom.trail) == mark {
			return nil, true
		}
	}
}
