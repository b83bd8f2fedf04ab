package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// stepDownhill lowers the sum of infeasibilities. Floats choose the step, and
// the step itself is exact, so a bad choice costs only time.
func (s *Simplex) stepDownhill() linear.Status {
	s.wakeViolated(len(s.vars))
	var violations []violation
	s.eachViolation(len(s.suspects), func(found violation) { violations = append(violations, found) })
	if len(violations) == 0 {
		return linear.Feasible
	}
	for _, out := range violations {
		if s.chooseEntering(&s.rows[s.vars[out.v].row], out.side, true) < 0 {
			s.blameRow(out)
			return linear.Infeasible
		}
	}
	entering, slope := s.steepest(violations)
	if entering >= 0 && s.descend(entering, slope) {
		return linear.Unknown
	}
	if s.blameSum(violations) {
		return linear.Infeasible
	}
	return s.stepByBland()
}

// rate returns how fast the basic variable moves with that of cell i.
func (r *row) rate(i int) float64 {
	if r.wide == nil {
		return float64(r.cells[i].coef) / float64(r.den)
	}
	return num.Quotient(num.IntFromBig(&r.wide.coefs[i]), num.IntFromBig(&r.wide.den))
}

// steepest returns a nonbasic variable that is free to lower the sum, or -1,
// and how fast the sum falls as that variable rises.
func (s *Simplex) steepest(violations []violation) (best Var, slope float64) {
	s.gradient = grow.To(s.gradient, len(s.vars))
	for _, out := range violations {
		r := &s.rows[s.vars[out.v].row]
		for i, c := range r.cells {
			s.gradient[c.v] += r.rate(i) * float64(1-2*int(out.side))
		}
		s.Work += int64(len(r.cells))
	}
	best, bestScore := -1, 0.0
	for _, out := range violations {
		for _, c := range s.rows[s.vars[out.v].row].cells {
			g := s.gradient[c.v]
			s.gradient[c.v] = 0
			score := math.Abs(g) / math.Sqrt(float64(len(s.columns[c.v])))
			if math.Abs(g) > 1e-11 && score > bestScore && !s.blocked(c.v, sideAhead(g)) {
				best, slope, bestScore = c.v, g, score
			}
		}
	}
	return best, slope
}

// sideAhead returns the side that a variable approaches when it moves with the given sign.
func sideAhead(direction float64) Side {
	if direction > 0 {
		return Upper
	}
	return Lower
}

// breakpoint is where a basic variable meets a bound as the entering one moves.
type breakpoint struct {
	distance, rate float64
	at             location
	bound          int32
}

// descend moves the entering variable to the breakpoint after which the sum
// stops falling, or to its own bound. It returns false if it finds neither.
func (s *Simplex) descend(entering Var, slope float64) bool {
	direction := math.Copysign(1, slope)
	var points []breakpoint
	for _, at := range s.columns[entering] {
		r := &s.rows[at.row]
		rate, value := r.rate(int(at.cell))*direction, r.value()
		ahead := sideAhead(rate)
		for side, place := range s.vars[r.basic].bound {
			if place == 0 {
				continue
			}
			// A bound ahead matters until it is passed, and one behind until it is reached.
			if bound := &s.trail[place].Value; beyond(&value, Side(side), bound) != (Side(side) == ahead) {
				distance := max(0, (bound.Float64()-value.Float64())/rate)
				points = append(points, breakpoint{distance, math.Abs(rate), at, place})
			}
		}
	}
	s.Work += 4 * int64(len(s.columns[entering]))
	if len(points) == 0 {
		return false
	}
	slices.SortStableFunc(points, func(a, b breakpoint) int { return cmp.Compare(a.distance, b.distance) })
	stop, remaining := points[0], math.Abs(slope)
	for _, stop = range points {
		if remaining -= stop.rate; remaining <= 1e-11 {
			break
		}
	}
	if place := s.vars[entering].bound[sideAhead(slope)]; place != 0 {
		if own := s.trail[place].Value; math.Abs(own.Float64()-s.values[entering].Float64()) <= stop.distance {
			s.move(entering, own)
			return true
		}
	}
	s.pivot(stop.at.row, int(stop.at.cell), s.trail[stop.bound].Value)
	return true
}

// blameSum sets Conflict, and returns true, if the exact sum of the violated
// rows has no variable that is free to lower it.
func (s *Simplex) blameSum(violations []violation) bool {
	common := num.NewInt(1)
	for _, out := range violations {
		common = common.LCM(s.rows[s.vars[out.v].row].denominator())
	}
	var entries []linear.Entry
	for _, out := range violations {
		r := &s.rows[s.vars[out.v].row]
		weight := common.Quo(r.denominator()).Mul(num.NewInt(1 - 2*int64(out.side)))
		for i, c := range r.cells {
			entries = append(entries, linear.Entry{Var: c.v, Coef: r.coef(i).Mul(weight)})
		}
	}
	s.Work += 10 * int64(len(entries))
	sum := linear.NewForm(entries)
	for _, e := range sum {
		if !s.blocked(e.Var, sideAhead(float64(e.Coef.Sign()))) {
			return false
		}
	}
	s.blamed, s.multipliers = s.blamed[:0], s.multipliers[:0]
	for _, out := range violations {
		s.blame(out.v, out.side, common)
	}
	for _, e := range sum {
		s.blame(e.Var, sideAhead(float64(e.Coef.Sign())), e.Coef)
	}
	return true
}
