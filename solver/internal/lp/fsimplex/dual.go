package fsimplex

import "math"

// reachDualFeasibility makes all reduced costs have the right sign: by bound flips,
// then by a first phase if that is allowed, and by shifting the costs that remain.
func (s *Solver) reachDualFeasibility(allowFirstPhase bool) Status {
	if s.Iterations == 0 {
		// Far from the optimum, a coarser change saves more pivots than undoing it takes.
		s.perturbCosts(10 * perturbation)
	}
	if allowFirstPhase && s.needsFirstPhase() {
		if status := s.dualFirstPhase(); status == Limit {
			return Limit
		}
	}
	s.correctDual()
	s.computeObjective()
	return Optimal
}

func (s *Solver) needsFirstPhase() bool {
	for v := range int32(len(s.state)) {
		if s.dualViolation(v) > s.Tolerance && !finite(s.high[v]-s.low[v]) {
			return true
		}
	}
	return false
}

// dualFirstPhase minimises the sum of dual infeasibilities, which is the same
// problem with small boxes around zero in place of the bounds.
func (s *Solver) dualFirstPhase() Status {
	const freeBox = 1000
	for i := range s.state {
		v := int32(i)
		switch hasLow, hasHigh := finite(s.low[v]), finite(s.high[v]); {
		case hasLow && hasHigh:
			s.low[v], s.high[v] = 0, 0
		case hasLow:
			s.low[v], s.high[v] = 0, 1
		case hasHigh:
			s.low[v], s.high[v] = -1, 0
		default:
			s.low[v], s.high[v] = -freeBox, freeBox
		}
		if s.state[v] != Basic {
			s.rest(v, s.cheapestBound(v))
		}
	}
	s.boundsChanged, s.firstPhase = true, true
	s.computePrimal()
	status := s.dual()
	s.firstPhase = false
	s.restoreBounds()
	return status
}

// correctDual removes dual infeasibilities, by a bound flip where there is a
// second bound and otherwise by shifting the cost.
func (s *Solver) correctDual() {
	for v := range int32(len(s.state)) {
		switch {
		case s.dualViolation(v) <= s.Tolerance:
		case finite(s.high[v] - s.low[v]):
			s.move(v, s.cheapestBound(v))
		case s.freedom[v] == either:
			s.shiftCost(v, 0)
		default:
			s.shiftCost(v, float64(s.freedom[v])*perturbation*s.jitter())
		}
	}
	s.applyShift()
	s.dualSound = true
	s.operations += int64(len(s.state))
}

// shiftCost changes the working cost of nonbasic v to give it that reduced cost.
func (s *Solver) shiftCost(v int32, reduced float64) {
	change := reduced - s.reduced[v]
	s.reduced[v] = reduced
	if math.Abs(change) > 1e-12 {
		s.price[v] += change
		s.objective += change * s.value[v]
		s.costsChanged = true
	}
}

// perturbation is the relative size of the changes that break ties.
const perturbation = 5e-7

// perturbCosts breaks ties in the ratio test. It only moves nonbasic costs, and
// away from infeasibility, so the dual solution stays as it is.
func (s *Solver) perturbCosts(size float64) {
	for v, freedom := range s.freedom {
		if freedom == up || freedom == down {
			change := float64(freedom) * size * (1 + math.Abs(s.cost[v])) * s.jitter()
			s.shiftCost(int32(v), s.reduced[v]+change)
		}
	}
	s.perturbed = true
	s.operations += int64(4 * len(s.state))
}

// dual runs the dual simplex method on the working problem.
func (s *Solver) dual() Status {
	const patience = 12 // degenerate pivots in a row before costs are perturbed
	stalled := 0
	cutoff := s.Cutoff / s.costScale
	for {
		if s.lu.Worn() {
			s.refreshDual()
		}
		row := s.chooseLeaving()
		if row < 0 {
			if !finite(s.objective) {
				return Failed
			}
			if s.drift < maxDrift {
				return Optimal
			}
			s.computePrimal()
			continue
		}
		if s.objective > cutoff && !s.firstPhase {
			bound := s.dualBound()
			if bound > s.Cutoff/s.costScale {
				return Cutoff
			}
			// Do not look again before there is real progress.
			cutoff = s.objective + 1e-4*(1+math.Abs(s.objective))
		}
		if status, stop := s.interrupted(); stop {
			return status
		}
		before := s.objective
		if !s.dualPivot(row) {
			return Infeasible
		}
		if stalled++; s.objective > before+1e-11 {
			stalled = 0
		} else if stalled > patience && !s.perturbed || stalled > 40*patience {
			s.perturbCosts(perturbation)
			stalled = 0
		}
	}
}

func (s *Solver) refreshDual() {
	s.refresh()
	s.correctDual()
}

// dualBound returns the lower bound on the true objective that the basis proves.
func (s *Solver) dualBound() float64 {
	if !s.costsChanged {
		s.computeObjective()
		return s.objective
	}
	s.price, s.cost = s.cost, s.price
	s.computeDual()
	bound := 0.0
	for v, d := range s.reduced {
		bound += s.leastTerm(int32(v), d)
	}
	s.price, s.cost = s.cost, s.price
	s.computeDual()
	return bound
}

// dualPivot tries to bring the basic variable of row to its violated bound. It
// returns false if the row proves that impossible.
func (s *Solver) dualPivot(row int32) bool {
	leaving := s.head[row]
	rest, bound, sign := AtUpper, s.high[leaving], 1.0
	if s.value[leaving] < s.low[leaving] {
		rest, bound, sign = AtLower, s.low[leaving], -1.0
	}
	s.lu.InverseRow(row, &s.inverseRow)
	s.suspect(row)
	guess := s.weight[leaving]
	if s.weight[leaving] = s.inverseRow.SquaredNorm(); s.weight[leaving] > 4*guess {
		return true // the row only seemed steep
	}
	s.priceRow()
	entering := s.chooseEntering(sign, math.Abs(s.value[leaving]-bound))
	if entering < 0 {
		return !s.provesInfeasible(row, sign)
	}
	s.loadColumn(entering)
	s.edge.Assign(&s.inverseRow)
	s.lu.SolvePair(&s.column, &s.edge)
	if !s.pivotAgrees(row, entering) {
		if s.lu.Updates() == 0 {
			s.weight[leaving] *= 1e6 // so that other rows go first
		}
		s.distrust()
		s.refreshDual()
		return true
	}
	for _, v := range s.flips {
		s.move(v, AtLower+AtUpper-s.state[v])
	}
	s.applyShift()
	if s.dualViolation(entering) > 0 {
		s.shiftCost(entering, 0)
	}
	s.updateWeights(row, entering)
	s.exchange(row, entering, (s.value[leaving]-bound)/s.column.Value[row], rest)
	return true
}

// updateWeights carries the steepest-edge weights over a pivot, as Forrest and Goldfarb do.
// edge is the inverse times inverseRow.
func (s *Solver) updateWeights(row, entering int32) {
	const least = 1e-4
	pivot := s.column.Value[row]
	entered, cross := s.weight[s.head[row]]/(pivot*pivot), -2/pivot
	for _, i := range s.column.Index {
		alpha, weight := s.column.Value[i], &s.weight[s.head[i]]
		if *weight += alpha * (entered*alpha + cross*s.edge.Value[i]); !(*weight > least) {
			*weight = least
		}
	}
	s.weight[entering] = max(entered, least)
	s.operations += int64(2*len(s.column.Index) + 3*len(s.inverseRow.Index))
}

// provesInfeasible judges a pivot row that has no entering variable, from the
// bounds alone. If the row is not convincing, it makes sure that the next attempt
// differs.
func (s *Solver) provesInfeasible(row int32, sign float64) bool {
	leaving := s.head[row]
	var gap, size, noise float64
	for _, v := range s.pivotRow.Index {
		f := -sign * s.pivotRow.Value[v]
		bound := s.high[v]
		if f > 0 {
			bound = s.low[v]
		}
		if s.state[v] == Basic && v != leaving || !finite(bound) {
			noise = max(noise, math.Abs(f))
		} else {
			gap += f * bound
			size += math.Abs(f * bound)
		}
	}
	s.operations += int64(4 * len(s.pivotRow.Index))
	fresh := s.lu.Updates() == 0 && s.drift == 0
	if gap > s.Tolerance/2+1e-13*size && (fresh || noise < 1e-10) {
		s.farkasSign, s.farkasVariable = -sign, leaving
		return true
	}
	if fresh {
		// The violation is within the rounding error of the row: tolerate it.
		s.low[leaving], s.high[leaving] = min(s.low[leaving], s.value[leaving]), max(s.high[leaving], s.value[leaving])
		s.boundsChanged = true
		s.troubles++
	} else {
		s.refreshDual()
	}
	return false
}
