package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// The rules by which a dive picks the next column to round.
const (
	byLocks = iota
	byRowsSettled
	byHistory
	byFraction
	byIncumbent
	diveRules
)

// roundPoint offers the LP's point, if each fractional column can be rounded without harm to any row.
func (s *search) roundPoint() bool {
	free := func(j int32, up bool) bool { return s.dom.locks(j, up) == 0 }
	if slices.ContainsFunc(s.fractional, func(j int32) bool { return !free(j, false) && !free(j, true) }) {
		return false
	}
	point := slices.Clone(s.x[:len(s.m.Lower)])
	for _, j := range s.fractional {
		if point[j] = math.Floor(point[j]); !free(j, false) || free(j, true) && s.lp.Cost(int(j)) < 0 {
			point[j]++
		}
	}
	return s.offer(point)
}

// ownRules are those by which the main search dives from the root.
const ownRules = 2

// diveFromRoot dives by each of a range of rules, with a budget for one dive and twice that for all.
func (s *search) diveFromRoot(first, end int, budget int64) {
	deadline := s.work + 2*budget
	for rule := first; rule < end && len(s.fractional) > 0 && !s.stopped && s.work < deadline && s.root.objective < s.tieLevel(); rule++ {
		s.dive(rule, budget)
		s.listen()
	}
}

// heuristicShare returns the work that a heuristic may have had by now, given its record.
func (s *search) heuristicShare(successes, count int64, base float64) int64 {
	if s.incumbent == nil {
		base *= 3
	} else {
		// The longer the best point has stood, the likelier it is optimal.
		base *= max(0.15, min(1, 3*float64(s.foundAt+3_000_000)/float64(s.work)))
	}
	return int64(float64(s.effort.nodes+s.effort.strong) * (base + 0.5*float64(successes)/float64(count+2)))
}

// excursionDue reports whether the second core should look for points. It is not the main search's, so the share is large.
func (s *search) excursionDue() bool {
	e := &s.effort
	if e.searchCount > 20*(e.searchSuccesses+1) && 2*e.neighbourhoods > s.work {
		return false // there may be no point to find
	}
	return e.neighbourhoods <= s.heuristicShare(e.searchSuccesses, e.searchCount, 0.7)+s.work/10
}

// heuristics spends a share of the work on looking for points. It reports whether the node's LP must be solved again.
func (s *search) heuristics() bool {
	e := &s.effort
	before := s.best
	if s.nodes%8 == 0 && e.dives < s.heuristicShare(e.diveSuccesses, e.diveCount, 0.03) {
		start := s.work
		s.dive(int(e.diveCount%diveRules), (e.nodes+e.strong)/4+300_000)
		e.dives += s.work - start
	}
	if !s.aside && s.excursion == nil && s.excursionDue() {
		if budget := (e.nodes+e.strong)/5 + s.work/10 + 1_000_000; s.incumbent == nil && e.searchCount%2 == 1 {
			s.diveAside(budget)
		} else {
			s.searchAround(s.incumbent != nil && e.searchCount%4 != 3, budget)
		}
	}
	return s.best < before
}

// dive rounds one column after another, and turns back only from the last. It leaves the search as it found it.
func (s *search) dive(rule int, budget int64) {
	d := s.dom
	s.synchronize()
	s.lp.Save(&s.trial)
	mark, x, fractional, before := len(d.trail), s.x, s.fractional, s.best
	s.x, s.fractional = slices.Clone(x), slices.Clone(fractional)
	start, solves := s.work, int64(0)
	for careful := false; len(s.fractional) > 0 && s.work < start+budget && !s.stopped; solves++ {
		// Where a solve for each column would outrun the budget, several are rounded at once.
		count := 1
		if solves > 2 && !careful {
			count += int(int64(len(s.fractional)) * (s.work - start) / solves / (2*(start+budget-s.work) + 1))
		}
		level := len(d.trail)
		j, up := s.pickRounding(rule)
		ok := s.round(j, up) && s.roundMore(rule, count-1) && s.stillPromising(level)
		if !ok && count > 1 {
			d.undo(level)
			careful = true
			continue
		} else if !ok {
			if d.undo(level); !s.round(j, !up) || !s.stillPromising(level) {
				break
			}
		}
		careful = false
		s.readPoint()
		s.roundPoint()
	}
	d.undo(mark)
	s.lp.Restore(&s.trial)
	s.x, s.fractional = x, fractional
	if s.effort.diveCount++; s.best < before {
		s.effort.diveSuccesses++
	}
}

// round rounds a column, and reports whether propagation finds no conflict.
func (s *search) round(j int32, up bool) bool {
	level, value := len(s.dom.trail), math.Floor(s.x[j])+float64(direction(up))
	if !s.dom.tighten(slotOf(j, !up), value, decided) {
		return false
	}
	consistent := s.dom.propagate()
	if !consistent {
		s.learnFromPropagation(level)
	}
	return consistent
}

// roundMore rounds up to count more columns, each either way, and reports whether it could.
func (s *search) roundMore(rule, count int) bool {
	d := s.dom
	if count == 0 {
		return true
	}
	cost := func(j int32) float64 {
		cost, _ := s.rateRounding(rule, j)
		return cost
	}
	slices.SortStableFunc(s.fractional, func(a, b int32) int { return cmp.Compare(cost(a), cost(b)) })
	d.work += 40 * int64(len(s.fractional))
	for _, j := range s.fractional[:min(count, len(s.fractional))] {
		if s.x[j] < d.lower[j] || s.x[j] > d.upper[j] {
			continue
		}
		level := len(d.trail)
		if _, up := s.rateRounding(rule, j); !s.round(j, up) {
			if d.undo(level); !s.round(j, !up) {
				return false
			}
		}
	}
	return true
}

// stillPromising solves the LP, and reports whether it leaves room for a better point.
func (s *search) stillPromising(level int) bool {
	status := s.solve(0)
	if refuted(status) {
		s.readDuals(status)
		s.learnFromLP(status, level, func() []guide.Weight { return s.weighDuals(status) })
	}
	return status == fsimplex.Optimal && s.lp.Objective() < s.tieLevel()
}

func (s *search) pickRounding(rule int) (column int32, up bool) {
	least := math.Inf(1)
	column = s.fractional[0]
	for _, j := range s.fractional {
		cost, way := s.rateRounding(rule, j)
		if s.dom.upper[j]-s.dom.lower[j] > 1 {
			cost = (cost + 1) * 1000
		}
		if cost < least {
			least, column, up = cost, j, way
		}
	}
	s.dom.work += 2 * int64(len(s.fractional))
	return column, up
}

// rateRounding returns the way to round a column, and a cost that is low for those to round first.
func (s *search) rateRounding(rule int, j int32) (cost float64, up bool) {
	x := s.x[j]
	downLocks, upLocks := s.dom.locks(j, false), s.dom.locks(j, true)
	up = distance(x, true) < 0.5
	switch {
	case rule == byLocks:
		if downLocks != upLocks {
			up = upLocks < downLocks
		}
		locks := min(downLocks, upLocks)
		if locks == 0 {
			// Rounding will see to this column at the end, unless it is better pushed the other way.
			return 1e3 + distance(x, !up), !up
		}
		return float64(locks) + distance(x, up), up
	case rule == byRowsSettled:
		price := s.lp.Cost(int(j))
		up = price >= 0
		return distance(x, up) * (math.Abs(price) + 1e-6) / float64(downLocks+upLocks+1), up
	case rule == byHistory:
		if fraction := distance(x, false); fraction > 0.3 && fraction < 0.7 {
			up = s.expectedGain(j, true) < s.expectedGain(j, false)
		}
		return math.Sqrt(distance(x, up)) * (s.expectedGain(j, up) + 1e-6) / (s.expectedGain(j, !up) + 1e-6), up
	case rule == byIncumbent && s.incumbent != nil:
		up = s.incumbent[s.m.columns[j]] > x
	case rule == byIncumbent:
		up = true
	}
	return distance(x, up), up
}
