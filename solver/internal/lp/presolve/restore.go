package presolve

import (
	"math"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

type kind uint8

const (
	fixedColumn      kind = iota // its bounds were equal; entries are its own
	fixedAtSide                  // likewise, put at the bound on side
	eliminatedColumn             // by the equation row; entries are its other ones
	slackColumn                  // absorbed in the bounds of row
	forcingRow                   // at its bound on side; entries are its own
	impliedBounds                // column took over the bounds of partner through row
)

// step is one reduction, with the numbers of that moment which undoing it needs.
// column and partner are variables with their coefficients in row.
type step struct {
	kind                   kind
	side                   fsimplex.State
	tightLower, tightUpper bool
	row                    int32
	start, end             int32 // of its entries in Reduction.saved
	column, partner        sparse.Entry
	cost                   float64
}

// record adds a step, and returns its copy of entries.
func (r *Reduction) record(s step, entries []sparse.Entry) []sparse.Entry {
	s.start, s.end = int32(len(r.saved)), int32(len(r.saved)+len(entries))
	r.steps, r.saved = append(r.steps, s), append(r.saved, entries...)
	return r.saved[s.start:s.end]
}

// across returns the opposite side if factor is positive, and else the same.
func across(side fsimplex.State, factor float64) fsimplex.State {
	if factor > 0 {
		return fsimplex.AtLower + fsimplex.AtUpper - side
	}
	return side
}

// drawnOn returns the side that a multiplier asks for, or fallback if it is zero.
func drawnOn(multiplier float64, fallback fsimplex.State) fsimplex.State {
	switch {
	case multiplier > 0:
		return fsimplex.AtLower
	case multiplier < 0:
		return fsimplex.AtUpper
	}
	return fallback
}

// Basis returns a basis of the original problem, which is optimal if the given
// basis of Problem, with these reduced costs, is.
func (r *Reduction) Basis(basis []fsimplex.State, reducedCosts []float64) []fsimplex.State {
	return r.restore(basis, reducedCosts, 1).state
}

// Farkas turns a proof that Problem is infeasible, in the form of
// fsimplex.Solver.Farkas, into one for the original problem.
func (r *Reduction) Farkas(basis []fsimplex.State, multipliers []float64) ([]fsimplex.State, []float64) {
	// The basic variable that has a multiplier counts as resting on its bound. In
	// the end any variable that has one can take its place.
	resting := make([]fsimplex.State, len(basis))
	for v, state := range basis {
		resting[v] = drawnOn(multipliers[v], state)
	}
	d, largest := r.restore(resting, multipliers, 0), 0
	for v, f := range d.multiplier {
		if math.Abs(f) > math.Abs(d.multiplier[largest]) {
			largest = v
		}
	}
	d.state[largest] = fsimplex.Basic
	return d.state, d.multiplier
}

// dual is a basis with multipliers that sum to weight times the objective. Rows that
// are still removed are basic and have none.
type dual struct {
	n          int32
	state      []fsimplex.State
	multiplier []float64
	weight     float64
}

func (r *Reduction) restore(basis []fsimplex.State, multipliers []float64, weight float64) *dual {
	d := &dual{int32(r.n), make([]fsimplex.State, r.size), make([]float64, r.size), weight}
	for k, v := range r.original {
		d.state[v], d.multiplier[v] = basis[k], multipliers[k]
		if basis[k] != fsimplex.Basic && r.Problem.Lower[k] == r.Problem.Upper[k] {
			d.state[v] = drawnOn(multipliers[k], basis[k])
		}
	}
	for k := len(r.steps) - 1; k >= 0; k-- {
		s := &r.steps[k]
		d.undo(s, r.saved[s.start:s.end])
	}
	return d
}

func (d *dual) undo(s *step, entries []sparse.Entry) {
	j, row := s.column.Index, d.n+s.row
	reducedCost := func() float64 { return difference(d.weight*s.cost, sparse.Dot(d.multiplier[d.n:], entries)) }
	switch s.kind {
	case fixedColumn:
		d.multiplier[j] = reducedCost()
		d.state[j] = drawnOn(d.multiplier[j], s.side)
	case fixedAtSide:
		d.state[j], d.multiplier[j] = s.side, reducedCost()
	case eliminatedColumn:
		d.state[j], d.state[row], d.multiplier[row] = fsimplex.Basic, fsimplex.AtLower, reducedCost()/s.column.Value
	case slackColumn:
		if d.state[row] != fsimplex.Basic {
			d.state[j], d.multiplier[j] = across(d.state[row], s.column.Value), -s.column.Value*d.multiplier[row]
		}
		d.state[row] = fsimplex.AtLower
		d.multiplier[row] += reducedCost() / s.column.Value
	case forcingRow:
		d.undoForcing(row, s.side, entries)
	case impliedBounds:
		if side := d.state[j]; side == fsimplex.AtLower && s.tightLower || side == fsimplex.AtUpper && s.tightUpper {
			share := d.multiplier[j] / s.column.Value
			d.state[j], d.multiplier[j] = fsimplex.Basic, 0
			d.multiplier[row] += share
			d.state[s.partner.Index], d.multiplier[s.partner.Index] = across(side, s.column.Value*s.partner.Value), -s.partner.Value*share
		}
	}
}

// undoForcing gives the row the least multiplier that mends the signs of its
// columns' multipliers. The column that needs all of it becomes basic.
func (d *dual) undoForcing(row int32, side fsimplex.State, entries []sparse.Entry) {
	share, tight := 0.0, int32(-1)
	for _, e := range entries {
		if needed := d.multiplier[e.Index] / e.Value; drawnOn(needed-share, fsimplex.Basic) == side {
			share, tight = needed, e.Index
		}
	}
	if tight >= 0 {
		sparse.Scatter(d.multiplier, -share, entries)
		d.state[row], d.multiplier[row] = side, share
		d.state[tight], d.multiplier[tight] = fsimplex.Basic, 0
	}
}
