package simplex

import (
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

const (
	// suspectWindow is how many violated rows compete to be repaired next.
	suspectWindow = 24
	wakeBatch     = 16
)

// Check looks for values within all bounds. It returns Feasible, Infeasible
// (see Conflict), or Unknown once it has done more than budget work.
//
// It repairs the shortest violated row first, which keeps the tableau sparse
// but may cycle. If that takes long it lowers the sum of infeasibilities, and
// last it follows Bland's rule, which is certain to end.
func (s *Simplex) Check(budget int64) linear.Status {
	if len(s.suspects)+len(s.moved)+len(s.unchecked) == 0 {
		return linear.Feasible
	}
	s.steps, s.greedySteps = 0, 100+2*(len(s.suspects)+len(s.unchecked))+len(s.trail)/4
	return s.Resume(budget)
}

// Resume goes on with a Check that returned Unknown, under the rule it had reached.
func (s *Simplex) Resume(budget int64) linear.Status {
	for deadline := s.Work + budget; s.Work <= deadline; s.steps++ {
		s.mayNap = s.steps < s.greedySteps
		var status linear.Status
		switch {
		case s.mayNap:
			status = s.stepGreedily()
		case s.steps < 4*s.greedySteps:
			status = s.stepDownhill()
		default:
			status = s.stepByBland()
		}
		if status != linear.Unknown {
			return status
		}
	}
	return linear.Unknown
}

// violation is a basic variable that is out of bounds on a side.
type violation struct {
	v    Var
	side Side
}

// eachViolation visits at most limit violations, newest first, and forgets the
// suspects that it finds innocent.
func (s *Simplex) eachViolation(limit int, visit func(violation)) {
	for i := len(s.suspects) - 1; i >= 0 && limit > 0; i-- {
		v := s.suspects[i]
		s.Work++
		if s.vars[v].row >= 0 {
			if side, out := s.violated(v); out {
				visit(violation{v, side})
				limit--
				continue
			}
		}
		s.vars[v].suspect = false
		s.suspects[i] = s.suspects[len(s.suspects)-1]
		s.suspects = s.suspects[:len(s.suspects)-1]
	}
}

func (s *Simplex) stepGreedily() linear.Status {
	best, shortest := violation{v: -1}, 0
	s.eachViolation(suspectWindow, func(found violation) {
		if length := len(s.rows[s.vars[found.v].row].cells); best.v < 0 || length < shortest {
			best, shortest = found, length
		}
	})
	return s.repair(best, false)
}

func (s *Simplex) stepByBland() linear.Status {
	best := violation{v: -1}
	s.eachViolation(len(s.suspects), func(found violation) {
		if best.v < 0 || found.v < best.v {
			best = found
		}
	})
	return s.repair(best, true)
}

// repair pivots a violated variable to its bound. With none, it looks among the sleepers.
func (s *Simplex) repair(out violation, bland bool) linear.Status {
	if out.v < 0 {
		if s.wakeViolated(wakeBatch) {
			return linear.Unknown
		}
		return linear.Feasible
	}
	index := s.vars[out.v].row
	entering := s.chooseEntering(&s.rows[index], out.side, bland)
	if entering < 0 {
		s.blameRow(out)
		return linear.Infeasible
	}
	s.pivot(index, entering, s.trail[s.vars[out.v].bound[out.side]].Value)
	return linear.Unknown
}

// obstacle returns the side of a cell's variable whose bound stands in the way
// of repairing a violation of the row's given side.
func obstacle(violated Side, coef int64) Side { return violated.Other() ^ Side(uint64(coef)>>63) }

// blocked reports whether the nonbasic v stands at its bound on a side.
func (s *Simplex) blocked(v Var, side Side) bool {
	place := s.vars[v].bound[side&1]
	return place != 0 && s.values[v].Cmp(&s.trail[place].Value) == 0
}

// lopsidedness returns by how many bits a coefficient is far from 1, or 0 if it is not. A pivot on
// one such as 2^256 brings numbers of that size into every row that it touches.
func (r *row) lopsidedness(i int) int {
	const far = 100
	if r.wide == nil {
		return 0
	}
	if gap := r.wide.coefs[i].BitLen() - r.wide.den.BitLen(); max(gap, -gap) >= far {
		return max(gap, -gap)
	}
	return 0
}

// chooseEntering returns the cell that can repair r with the least fill, or -1.
func (s *Simplex) chooseEntering(r *row, side Side, bland bool) int {
	best, least := -1, 0
	for i, c := range r.cells {
		cost := int(c.v)
		if !bland {
			cost = 2 * len(s.columns[c.v])
			if s.vars[c.v].bound != [2]int32{} {
				cost += 3 // it may leave its own bounds, and need a pivot in turn
			}
			cost += r.lopsidedness(i)
		}
		if (best < 0 || cost < least) && !s.blocked(c.v, obstacle(side, c.coef)) {
			best, least = i, cost
		}
	}
	s.Work += int64(len(r.cells))/2 + 1
	return best
}

func (s *Simplex) blame(v Var, side Side, multiplier num.Int) {
	s.blamed = append(s.blamed, s.trail[s.vars[v].bound[side&1]].Tag)
	s.multipliers = append(s.multipliers, multiplier.Abs())
}

func (s *Simplex) blameRow(out violation) {
	r := &s.rows[s.vars[out.v].row]
	s.blamed, s.multipliers = s.blamed[:0], s.multipliers[:0]
	s.blame(out.v, out.side, r.denominator())
	for i, c := range r.cells {
		s.blame(c.v, obstacle(out.side, c.coef), r.coef(i))
	}
}

// pivot makes the variable of a row's cell basic, and leaves the row's old
// basic variable at the given value.
func (s *Simplex) pivot(index int32, cell int, value Value) {
	s.Pivots++
	r := &s.rows[index]
	leaving, entering := r.basic, r.cells[cell].v

	// shift is how far the entering variable moves, times its new denominator.
	var shift Value
	sign := min(max(r.cells[cell].coef, -1), 1)
	if r.wide == nil {
		shift = combine(sign*r.den, &value, -sign, &r.sum)
	} else {
		shift = combineInts(r.denominator().Mul(num.NewInt(sign)), &value, num.NewInt(-sign), &r.sum)
	}
	s.exchange(index, cell)
	r.sum = combineInts(num.NewInt(1), &shift, r.denominator(), &s.values[entering])
	s.values[leaving] = value
	s.vars[leaving].row, s.vars[entering].row = nonbasic, index
	s.markMoved(leaving)
	s.markChanged(entering)

	s.targets = append(s.targets[:0], s.columns[entering]...)
	s.spread(r)
	for _, at := range s.targets {
		basic := s.rows[at.row].basic
		if state := &s.vars[basic]; s.mayNap && state.slack && (state.napper && !state.suspect || state.bound == [2]int32{}) {
			s.sleep(basic)
			continue
		}
		s.Work += s.substitute(at, r, &shift)
		s.markChanged(basic)
	}
	s.gather(r)
	s.Work += int64(len(r.cells)) + 5
}
