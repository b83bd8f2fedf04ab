package fsimplex

import (
	"math"
	"slices"
)

const (
	// maxDrift is how many updates an answer's values may have been through.
	maxDrift = 30
	// maxTroubles is how many numerical accidents one solve puts up with.
	maxTroubles = 60
)

// run is the state of one call of Solve, and the evidence that it leaves.
type run struct {
	lastIteration int64 // at which IterationLimit is reached
	giveUp        int64 // the iteration that only a cycling method reaches
	troubles      int
	leastPivot    float64 // rises with trouble
	costsChanged  bool    // price differs from cost
	boundsChanged bool    // low and high differ from lower and upper
	perturbed     bool
	firstPhase    bool
	operations    int64 // not yet added to Work

	farkasSign     float64 // of pivotRow in the proof of infeasibility
	farkasVariable int32
	rayVariable    int32 // with column, the unbounded direction
	raySign        float64
}

func (s *Solver) begin() {
	s.run = run{operations: s.operations, leastPivot: 1e-10, lastIteration: math.MaxInt64}
	s.giveUp = s.Iterations + 10000 + 40*int64(s.n+s.m)
	if s.IterationLimit > 0 {
		s.lastIteration = s.Iterations + int64(s.IterationLimit)
	}
}

// Solve optimises from the current basis.
func (s *Solver) Solve() Status {
	s.begin()
	status := s.optimize()
	s.restoreBounds()
	s.restoreCosts()
	if status != Infeasible {
		s.computeObjective()
	}
	s.account()
	return status
}

// account moves counted operations, of about a nanosecond each, into Work.
func (s *Solver) account() {
	s.Work += (s.operations+s.lu.Operations)/8 + 1
	s.operations, s.lu.Operations = 0, 0
}

// optimize alternates between the methods. Each may bend the problem to stay
// feasible in its own sense, and the other then repairs that.
func (s *Solver) optimize() Status {
	const rounds = 12
	if !s.factored {
		s.factorize()
	}
	if !s.dualKnown {
		s.computeDual()
	}
	cold := !s.dualSound
	if !s.settleMoved() || cold && s.hasCrossedBounds() {
		s.dualSound = false
		return Infeasible
	}
	if !s.primalKnown {
		s.computePrimal()
	}
	for round := range rounds {
		if s.dualSound || !s.primalFeasible() || round == 0 && s.Iterations == 0 && (s.isSlackBasis() || !s.needsFirstPhase()) {
			if !s.dualSound {
				if status := s.reachDualFeasibility(round == 0); status != Optimal {
					return status
				}
			}
			if status := s.dual(); status != Optimal {
				return status
			}
			if s.restoreCosts(); s.dualSound {
				return Optimal
			}
		}
		status := s.primal()
		bent := s.boundsChanged
		s.restoreBounds()
		if status != Optimal && status != Unbounded && status != Failed {
			return status
		}
		if status != Failed && (!bent || s.primalFeasible()) {
			return status
		}
	}
	return Failed
}

// isSlackBasis reports whether all rows are basic. That such a basis is feasible does not make it a good start.
func (s *Solver) isSlackBasis() bool { return !slices.Contains(s.state[:s.n], Basic) }

func (s *Solver) hasCrossedBounds() bool {
	for v, lower := range s.lower {
		if lower > s.upper[v] {
			return true
		}
	}
	return false
}

// settleMoved puts the nonbasic variables whose bounds changed on their new
// bounds. It returns false if it met bounds that cross.
func (s *Solver) settleMoved() bool {
	if len(s.moved) > 0 && !s.factored {
		s.primalKnown = false
	}
	consistent := true
	for _, v := range s.moved {
		if s.lower[v] > s.upper[v] {
			consistent, s.dualSound = false, false
		}
		switch {
		case s.state[v] == Basic:
			if s.factored {
				s.suspect(s.place[v])
			}
		case s.dualSound:
			s.move(v, s.cheapestBound(v))
			s.dualSound = s.dualViolation(v) <= s.Tolerance
		default:
			s.move(v, s.possible(v, s.state[v]))
		}
	}
	s.operations += int64(10 * len(s.moved))
	s.moved = s.moved[:0]
	if !s.primalKnown && !s.dualSound {
		// SetBounds forgets which variables moved when there are too many.
		for v, state := range s.state {
			if state != Basic {
				s.rest(int32(v), s.possible(int32(v), state))
			}
		}
	}
	s.applyShift()
	return consistent
}

// dualViolation returns how much moving v by one would lower the objective.
func (s *Solver) dualViolation(v int32) float64 {
	if s.freedom[v] == either {
		return math.Abs(s.reduced[v])
	}
	return -float64(s.freedom[v]) * s.reduced[v]
}

func (s *Solver) dualFeasible() bool {
	s.operations += int64(len(s.state))
	for v := range int32(len(s.state)) {
		if s.dualViolation(v) > s.Tolerance {
			return false
		}
	}
	return true
}

func (s *Solver) primalFeasible() bool {
	s.operations += int64(2 * s.m)
	for _, v := range s.head {
		if x := s.value[v]; !(x >= s.low[v]-s.Tolerance && x <= s.high[v]+s.Tolerance) {
			return false
		}
	}
	return true
}

// restoreCosts undoes perturbation and shifts.
func (s *Solver) restoreCosts() {
	if s.costsChanged {
		copy(s.price, s.cost)
		s.costsChanged, s.perturbed = false, false
		s.computeDual()
		s.computeObjective()
		s.dualSound = s.dualFeasible()
	}
}

// restoreBounds undoes artificial and shifted bounds.
func (s *Solver) restoreBounds() {
	if !s.boundsChanged {
		return
	}
	copy(s.low, s.lower)
	copy(s.high, s.upper)
	s.boundsChanged = false
	for v, state := range s.state {
		if state != Basic {
			s.rest(int32(v), s.possible(int32(v), state))
		}
	}
	s.computePrimal()
	s.dualSound = s.dualFeasible()
}

// interrupted reports whether the solve has to end before the next pivot, and how.
func (s *Solver) interrupted() (Status, bool) {
	if s.Iterations >= s.lastIteration {
		return Limit, true
	}
	if s.Iterations%16 == 15 {
		if s.account(); s.Stop != nil && s.Stop() {
			return Limit, true
		}
	}
	return Failed, s.troubles > maxTroubles || s.Iterations > s.giveUp
}

// distrust notes a numerical accident, and makes later pivots more careful.
func (s *Solver) distrust() {
	if s.troubles++; s.troubles > 1 {
		s.threshold, s.leastPivot = min(3*s.threshold, 0.5), min(10*s.leastPivot, 1e-5)
	}
}

// refresh factorises again and recomputes the solution.
func (s *Solver) refresh() {
	s.factorize()
	s.computeDual()
	s.computePrimal()
}

// jitter returns the next number in [1, 2) of a fixed pseudo-random sequence.
func (s *Solver) jitter() float64 {
	s.random = s.random*6364136223846793005 + 1442695040888963407
	return 1 + float64(s.random>>11)/(1<<53)
}
