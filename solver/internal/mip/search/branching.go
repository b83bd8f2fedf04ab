package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// Reliability branching, after Achterberg, Koch and Martin.
const (
	reliable  = 2 // the observations after which a column's history is trusted
	lookahead = 4 // the trials in a row that may fail to find a better column
)

type mean struct{ sum, count float64 }

func (m *mean) add(x float64) { m.sum, m.count = m.sum+x, m.count+1 }

func (m mean) or(fallback float64) float64 {
	if m.count == 0 {
		return fallback
	}
	return m.sum / m.count
}

// history is what branching on a column has brought, down and up.
type history struct {
	gain      [2]mean // in the objective, for each unit that the column moved
	implied   [2]mean // bounds, by propagation
	conflicts float64 // the clauses that it has been in, with more weight on the later ones
}

// addDifference adds what a copy has learned since it was as before.
func (h *history) addDifference(copied, before *history) {
	add := func(to *mean, now, then mean) {
		to.sum, to.count = to.sum+(now.sum-then.sum), to.count+(now.count-then.count)
	}
	for way := range 2 {
		add(&h.gain[way], copied.gain[way], before.gain[way])
		add(&h.implied[way], copied.implied[way], before.implied[way])
	}
}

func direction(up bool) int {
	if up {
		return 1
	}
	return 0
}

// learn records the gain from tightening a slot. A short move often gains as much as a long one,
// so it counts as half a unit; otherwise a few such would swamp a column's history.
func (s *search) learn(slot int32, gain, moved float64) {
	if moved > wholeTolerance {
		way, rate := slot&1^1, max(gain, 0)/max(moved, 0.5)
		s.history[s.m.columns[slot/2]].gain[way].add(rate)
		s.average[way].add(rate)
		s.typicalGain.add(rate * moved)
	}
}

// noteConflict credits the columns of a learned clause.
func (s *search) noteConflict(literals []literal) {
	for _, l := range literals {
		s.history[s.m.columns[l/2]].conflicts += s.conflictWeight
	}
	if s.conflictWeight *= 1.02; s.conflictWeight > 1e50 {
		for j := range s.history {
			s.history[j].conflicts /= s.conflictWeight
		}
		s.conflictWeight = 1
	}
}

// distance returns how far a column must move from x to be whole.
func distance(x float64, up bool) float64 {
	if up {
		return math.Floor(x) + 1 - x
	}
	return x - math.Floor(x)
}

func (s *search) expectedGain(j int32, up bool) float64 {
	way := direction(up)
	return distance(s.x[j], up) * s.history[s.m.columns[j]].gain[way].or(s.average[way].or(0))
}

// score rates a branch by its gains. Where the objective says nothing, it goes by what
// the branch implies, and by the conflicts that the column has been in.
func (s *search) score(j int32, down, up float64) float64 {
	least := 0.01*s.typicalGain.or(0) + 1e-9
	implied := &s.history[s.m.columns[j]].implied
	activity := implied[0].or(1) * implied[1].or(1) * distance(s.x[j], false) * distance(s.x[j], true)
	conflicts := 1 + 10*s.history[s.m.columns[j]].conflicts/s.conflictWeight
	activity *= conflicts * conflicts
	return max(down, least) * max(up, least) * (1 + 0.01*math.Log1p(activity))
}

func (s *search) historyScore(j int32) float64 {
	return s.score(j, s.expectedGain(j, false), s.expectedGain(j, true))
}

func (s *search) bestByHistory() int32 {
	return slices.MaxFunc(s.fractional, func(a, b int32) int { return cmp.Compare(s.historyScore(a), s.historyScore(b)) })
}

// prefersUp tells which child to plunge into: the way that the column has moved since the root. Until there
// is a point, a binary column goes up, which tends to decide many others and so to end the plunge soon.
func (s *search) prefersUp(j int32) bool {
	if math.IsInf(s.best, 1) && s.dom.twoValued[j] {
		return true
	}
	if drift := s.x[j] - s.root.x[j]; math.Abs(drift) > 0.4 {
		return drift > 0
	}
	return distance(s.x[j], true) < 0.7
}

// chooseBranch returns the column to branch on, or -1 if a trial has tightened the node instead.
func (s *search) chooseBranch(node *guide.Node, objective float64) int32 {
	if slices.ContainsFunc(s.fractional, func(j int32) bool { return !s.m.Implied[j] }) {
		s.fractional = slices.DeleteFunc(s.fractional, func(j int32) bool { return s.m.Implied[j] })
	}
	if len(s.fractional) == 1 {
		return s.fractional[0]
	}
	type rated struct {
		column int32
		score  float64
	}
	best := rated{score: -1}
	var unproven []rated
	trusted := float64(reliable)
	if s.effort.strong > s.effort.nodes/2+s.strongAllowance() {
		trusted = 0
	} else if s.aside {
		trusted = 1
	}
	for _, j := range s.fractional {
		r, gain := rated{j, s.historyScore(j)}, &s.history[s.m.columns[j]].gain
		if min(gain[0].count, gain[1].count) < trusted {
			unproven = append(unproven, r)
		} else if r.score > best.score {
			best = r
		}
	}
	s.dom.work += 4 * int64(len(s.fractional))
	if len(unproven) == 0 {
		return best.column
	}
	slices.SortStableFunc(unproven, func(a, b rated) int { return cmp.Compare(b.score, a.score) })
	s.synchronize()
	s.lp.Save(&s.trial)
	defer func(start int64) { s.effort.strong += s.work - start }(s.work)
	futile := 0
	for _, r := range unproven[:min(len(unproven), 40)] {
		down, open := s.tryBranch(node, r.column, false, objective)
		if !open {
			return -1
		}
		up, open := s.tryBranch(node, r.column, true, objective)
		if !open {
			return -1
		}
		if r.score = s.score(r.column, down, up); r.score > best.score {
			best, futile = r, 0
		} else if futile++; futile >= lookahead || s.stopped {
			break
		}
	}
	return best.column
}

// strongAllowance is the work that trials may take before the nodes have earned any.
func (s *search) strongAllowance() int64 {
	allowance := 800*s.m.nonzeros() + 2_000_000
	if s.aside || len(s.m.Objective.Index) == 0 {
		return allowance / 20
	}
	// Where the relaxation has many optimal vertices, few trials gain anything.
	return int64(float64(allowance) * (0.05 + s.gainful.or(1)))
}

// tryBranch solves one child roughly and returns its gain. If that refutes the child, the node gets the opposite bound.
func (s *search) tryBranch(node *guide.Node, j int32, up bool, objective float64) (gain float64, open bool) {
	d := s.dom
	slot, value, opposite := slotOf(j, !up), math.Floor(s.x[j]), math.Floor(s.x[j])+1
	if up {
		value, opposite = opposite, value
	}
	mark := len(d.trail)
	d.tighten(slot, value, decided)
	var why guide.Node
	open = d.propagate()
	s.history[s.m.columns[j]].implied[direction(up)].add(float64(len(d.trail) - mark))
	if open {
		status := s.solve(int(min(max(2*s.effort.nodeIterations/(s.nodes+1), 10), 40)))
		if status != fsimplex.Infeasible && status != fsimplex.Failed {
			gain = s.lp.Objective() - objective
			s.learn(slot, gain, distance(s.x[j], up))
			s.gainful.add(float64(direction(gain > 100*guide.Tolerance(objective))))
		}
		if open = !refuted(status); !open {
			why.Weights = s.weights(status)
			s.explain(&why, mark)
			s.learnFromLP(status, mark, func() []guide.Weight { return why.Weights })
		}
		s.lp.Restore(&s.trial)
	} else {
		why = *s.explainConflict(mark)
		s.learnFromPropagation(mark)
	}
	d.undo(mark)
	if !open {
		s.infer(node, slot^1, opposite, why)
	}
	return gain, open
}
