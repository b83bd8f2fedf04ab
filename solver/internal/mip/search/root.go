package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/cuts"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A rootLP is an optimal solution of a relaxation, kept to fix columns by their reduced costs.
type rootLP struct {
	objective float64
	x, costs  []float64
	weights   []guide.Weight
}

const (
	maxRestarts  = 6
	maxCutRounds = 60
	maxCutAge    = 3 // the rounds for which a cut may be slack
)

// run searches to the end, and starts again whenever the root has fixed many columns.
func (s *search) run() *guide.Node {
	for restarts := 0; !s.stopped; restarts++ {
		if conflict := s.presolve(); conflict != nil {
			return &guide.Node{Weights: conflict}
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
		if tree, done := s.branchAndBound(mayRestart); done {
			return tree
		}
	}
	return nil
}

// improveRoot looks for points and cuts by turns.
func (s *search) improveRoot(first, mayRestart bool) (leaf *guide.Node, open bool) {
	var steps []func()
	if first {
		steps = append(steps, func() { s.diveFromRoot(2) })
	}
	steps = append(steps, func() { s.cutRounds(mayRestart) }, func() { s.diveFromRoot(diveRules) }, s.searchAroundRoot)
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
		s.root = rootLP{s.lp.Objective(), append(s.root.x[:0], s.x...), append(s.root.costs[:0], s.duals...), weights}
		s.host.Report(0, s.root.objective+s.m.offset)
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

// cutRounds adds cuts for as long as they raise the bound, and leaves those that are tight.
func (s *search) cutRounds(mayRestart bool) {
	rounds := maxCutRounds
	if s.depth > 0 {
		rounds = 5
	}
	ages := make([]int, len(s.m.Rows))
	start, stalled := s.root.objective, 0
	size := s.m.nonzeros()
	for round := 0; round < rounds && stalled < 3 && len(s.fractional) > 0 && s.root.objective < s.tieLevel(); round++ {
		before := s.root.objective
		if s.separate(size) == 0 {
			break
		}
		if _, open := s.solveRoot(); !open {
			return
		}
		ages = s.dropSlackCuts(ages, maxCutAge)
		if gain := s.root.objective - before; gain > 0.005*(s.root.objective-start)+guide.Tolerance(before) {
			stalled = 0
		} else {
			stalled++
		}
		if mayRestart && s.worthRestarting() {
			break
		}
	}
	s.dropSlackCuts(ages, 0)
}

// separate adds one round of cuts to the LP, and returns their number.
func (s *search) separate(size int64) int {
	view := s.m.Problem
	view.Lower, view.Upper = s.dom.lower, s.dom.upper
	separator := cuts.New(&view, s.x)
	budget := 100*size + 200_000
	separator.MIR(s.m.base, budget)

	nearness := func(j int32) float64 { return math.Abs(s.x[j] - math.Floor(s.x[j]) - 0.5) }
	slices.SortStableFunc(s.fractional, func(a, b int32) int { return cmp.Compare(nearness(a), nearness(b)) })
	var rows []int32
	var weights []float64
	deadline := separator.Work + budget
	for _, j := range s.fractional[:min(len(s.fractional), 200)] {
		if s.lp.State(int(j)) == fsimplex.Basic && separator.Work < deadline {
			rows, weights = s.lp.InverseRow(int(j), rows, weights)
			separator.Gomory(rows, weights)
		}
	}
	room := 2*size + 5000 - s.m.cutNonzeros()
	count := separator.Select(200, func(cut *guide.Cut) bool {
		if length := int64(len(cut.Index)); length > 10 && length > room || !s.admit(cut) {
			return false
		}
		room -= int64(len(cut.Index))
		s.m.Rows = append(s.m.Rows, cut.Row)
		s.lp.AddRow(cut.Index, cut.Value, cut.Lower, cut.Upper)
		return true
	})
	s.spend(separator.Work)
	return count
}

// dropSlackCuts ages the cuts that are slack, removes those older than limit, and returns the ages of the rest.
func (s *search) dropSlackCuts(ages []int, limit int) []int {
	rows := s.m.Rows
	ages = append(ages, make([]int, len(rows)-len(ages))...)
	drop, kept := make([]bool, len(rows)), s.m.base
	for i := s.m.base; i < len(rows); i++ {
		age := 0
		if s.lp.State(len(s.m.Lower)+i) == fsimplex.Basic {
			age = ages[i] + 1
		}
		if drop[i] = age > limit; !drop[i] {
			rows[kept], ages[kept] = rows[i], age
			kept++
		}
	}
	if kept < len(rows) {
		s.m.Rows = rows[:kept]
		s.lp.DeleteRows(drop)
		s.solve(0)
	}
	return ages[:kept]
}
