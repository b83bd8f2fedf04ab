package fsimplex

import "math"

// breakpoint is a dual step length at which a reduced cost changes its sign.
type breakpoint struct {
	ratio    float64
	alpha    float64 // magnitude of the tableau entry
	variable int32
}

// pivotTolerance returns the least acceptable pivot, which grows with the error
// that the factors may have gathered.
func (s *Solver) pivotTolerance() float64 {
	switch updates := s.lu.Updates(); {
	case updates == 0:
		return s.leastPivot
	case updates < 20:
		return max(s.leastPivot, 1e-8)
	}
	return max(s.leastPivot, 1e-7)
}

// chooseEntering is the long-step dual ratio test on sign times pivotRow. It passes
// breakpoints while flipping their variables leaves some of the violation, then
// takes a large pivot near that point. It fills flips, and returns -1 if no step
// removes the violation.
func (s *Solver) chooseEntering(sign, violation float64) int32 {
	all := s.collectBreakpoints(sign, violation)
	s.flips = s.flips[:0]
	if len(all) == 0 {
		return -1
	}
	// all[:ahead] is a heap of those not passed; the rest is in descending order.
	ahead := len(all)
	for i := ahead/2 - 1; i >= 0; i-- {
		siftDown(all, i)
	}
	largestPassed := 0.0
	for {
		next := all[0]
		violation -= next.alpha * (s.high[next.variable] - s.low[next.variable])
		if violation <= s.Tolerance {
			break
		}
		if ahead--; ahead == 0 {
			return -1
		}
		largestPassed = max(largestPassed, next.alpha)
		all[0], all[ahead] = all[ahead], next
		siftDown(all[:ahead], 0)
	}
	s.operations += int64(8*len(all) + 30*(len(all)-ahead))

	chosen := s.harris(all[:ahead])
	acceptable := min(largestPassed/10, 1)
	for _, b := range all[ahead:] {
		tied := (chosen.ratio-b.ratio)*b.alpha <= s.Tolerance
		if b.alpha > chosen.alpha && (tied || chosen.alpha < acceptable) {
			chosen = b
		}
	}
	for _, b := range all[ahead:] {
		if (chosen.ratio-b.ratio)*b.alpha > s.Tolerance {
			s.flips = append(s.flips, b.variable)
		}
	}
	return chosen.variable
}

// collectBreakpoints lists the variables that can reduce the violation, leaving
// out many that lie beyond one whose flip alone would overshoot.
func (s *Solver) collectBreakpoints(sign, violation float64) []breakpoint {
	all := s.breakpoints[:0]
	least, tolerance, reach := s.pivotTolerance(), s.Tolerance, 1e200
	row, freedom, reduced := s.pivotRow.Value, s.freedom, s.reduced
	for _, v := range s.pivotRow.Index {
		direction := float64(freedom[v])
		if freedom[v] == either {
			direction = math.Copysign(1, sign*row[v])
		}
		alpha, slack := sign*row[v]*direction, reduced[v]*direction
		// The first test is the predictable one: it fails for few of either sign.
		if slack >= reach*alpha || !(alpha > least) {
			continue
		}
		all = append(all, breakpoint{slack / alpha, alpha, v})
		if slack+tolerance < reach*alpha && alpha*(s.high[v]-s.low[v]) > violation {
			reach = max(slack+tolerance, 0) / alpha
		}
	}
	s.operations += int64(4 * len(s.pivotRow.Index))
	s.breakpoints = all
	kept := all[:0]
	for _, b := range all {
		if b.ratio <= reach {
			kept = append(kept, b)
		}
	}
	return kept
}

// harris returns the breakpoint with the largest pivot among those that can be
// reached without passing any other by more than the tolerance.
func (s *Solver) harris(heap []breakpoint) breakpoint {
	reach := math.Inf(1)
	for _, b := range heap {
		if b.ratio < reach {
			reach = min(reach, b.ratio+s.Tolerance/b.alpha)
		}
	}
	reach = max(reach, 0)
	best := heap[0]
	for _, b := range heap {
		if b.ratio <= reach && b.alpha > best.alpha {
			best = b
		}
	}
	return best
}

func siftDown(heap []breakpoint, i int) {
	for {
		child := 2*i + 1
		if child+1 < len(heap) && heap[child+1].ratio < heap[child].ratio {
			child++
		}
		if child >= len(heap) || heap[i].ratio <= heap[child].ratio {
			return
		}
		heap[i], heap[child] = heap[child], heap[i]
		i = child
	}
}
