// Package fsimplex is a floating-point simplex solver for linear programs with
// bounds, built for solving again after small changes. Its answers are hints: the
// exact engines confirm whatever they take from it.
//
// It minimises. With n columns, variable j < n is column j and variable n+i is the
// activity of row i. The dual method follows Koberstein's thesis (2005): steepest
// edge pricing, a long-step ratio test with Harris's tolerance, cost perturbation
// and shifting, and a first phase by artificial bounds. A primal method with Devex
// pricing cleans up, and takes over after a change of the objective.
package fsimplex

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

// Problem is a linear program. A missing bound is an infinity.
type Problem struct {
	Columns int
	// Cost may stop short of the last variable; the rest cost nothing.
	Cost []float64
	// Lower and Upper bound the columns and then the rows.
	Lower, Upper []float64
	// Row i has the entries from Start[i] up to Start[i+1], no column twice.
	Start, Index []int32
	Value        []float64
}

// Status tells how a solve ended.
type Status uint8

// The ways a solve can end.
const (
	Optimal    Status = iota
	Infeasible        // see Farkas
	Unbounded         // the point is feasible; see Ray
	Cutoff            // the objective cannot get below Solver.Cutoff
	Limit             // Solver.IterationLimit or Solver.Stop ended the solve
	Failed            // rounding errors defeated the method
)

func (s Status) String() string {
	return [...]string{"optimal", "infeasible", "unbounded", "cutoff", "limit", "failed"}[s]
}

// State is a variable's role in a basis.
type State = linear.Position

// The roles. Only a variable without bounds rests AtZero.
const (
	Basic   = linear.Basic
	AtLower = linear.AtLower
	AtUpper = linear.AtUpper
	AtZero  = linear.AtZero
)

// iterate is all that a solve changes, by variable and in scaled units.
//
// A nonbasic variable's value is the bound that its state names, except while it
// waits in Solver.moved. Within a solve, low, high and price may differ from the
// problem's bounds and costs; between solves they do not.
type iterate struct {
	lower, upper []float64 // the problem's bounds
	low, high    []float64 // the working bounds
	value        []float64
	reduced      []float64 // reduced cost; zero if basic
	weight       []float64 // squared norm of a basic variable's row of the inverse
	state        []State
	freedom      []int8  // how it may move: up, down, either, or 0 if basic or fixed
	place        []int32 // the row of a basic variable
	head         []int32 // the basic variable of each row
	moved        []int32 // variables whose bounds changed since the last solve

	factored    bool    // the factors and head match state
	primalKnown bool    // the basic values match the nonbasic ones
	dualKnown   bool    // reduced matches price
	dualSound   bool    // reduced has the right signs, except perhaps on moved
	drift       int     // updates to the basic values since they were computed
	objective   float64 // of value under price
}

const (
	up     int8 = 1
	down   int8 = -1
	either int8 = 2
)

// Solver holds a linear program and a basis of it.
//
// Inside, each row reads activity - Σ a·x = 0, so that the row variables form an
// identity matrix, and a variable's true value is its scale times the inner one.
type Solver struct {
	// IterationLimit bounds the pivots of one Solve, unless it is zero.
	IterationLimit int
	// Cutoff ends the dual method once the objective is known to exceed it.
	Cutoff float64
	// Tolerance is how far a scaled value or reduced cost may be on the wrong side.
	Tolerance float64
	// Stop, if set, is polled during a solve.
	Stop func() bool
	// Work and Iterations are running totals. A unit of work is about 10 ns.
	Work, Iterations int64

	n, m      int
	rows      sparse.Lists[sparse.Entry]
	columns   sparse.Lists[sparse.Entry] // of all variables
	scale     []float64
	costScale float64 // the true objective over the inner one
	cost      []float64
	price     []float64 // the working costs

	iterate
	lu        sparse.LU
	threshold float64 // for pivots of the factorisation; rises after trouble
	blocks    []block

	run
	inverseRow, column, edge, shift sparse.Vector // by row
	pivotRow                        sparse.Vector // by variable
	breakpoints                     []breakpoint
	flips, candidates               []int32
	reference                       []float64 // Devex weights
	random                          uint64
}

// New returns a solver for a copy of p, with all rows basic.
func New(p *Problem) *Solver {
	n, m := p.Columns, max(len(p.Start)-1, 0)
	s := &Solver{Cutoff: math.Inf(1), Tolerance: 1e-8, n: n, m: m, threshold: 0.02}
	s.scale = scaleFactors(p, n, m)
	s.costScale = costScale(p.Cost, s.scale)
	s.rows.Reset(m)
	s.rows.Expect(len(p.Index))
	for i := range m {
		index, value := p.row(i)
		s.loadRow(i, index, value)
	}
	s.loadColumns()

	floats := func() []float64 { return make([]float64, n+m) }
	s.cost, s.lower, s.upper, s.value, s.reduced = floats(), floats(), floats(), floats(), floats()
	s.weight = sparse.Filled(s.weight, n+m, 1)
	s.state, s.freedom, s.place = make([]State, n+m), make([]int8, n+m), make([]int32, n+m)
	for v, c := range p.Cost {
		s.cost[v] = c * s.scale[v] / s.costScale
	}
	for v, scale := range s.scale {
		s.lower[v], s.upper[v] = p.Lower[v]/scale, p.Upper[v]/scale
	}
	s.price, s.low, s.high = slices.Clone(s.cost), slices.Clone(s.lower), slices.Clone(s.upper)
	for v := range int32(n) {
		s.rest(v, s.nearestBound(v))
	}
	return s
}

// Columns returns the number of columns.
func (s *Solver) Columns() int { return s.n }

// Rows returns the number of rows.
func (s *Solver) Rows() int { return s.m }

func (p *Problem) row(i int) (index []int32, value []float64) {
	start, end := p.Start[i], p.Start[i+1]
	return p.Index[start:end:end], p.Value[start:end:end]
}

// Bounds returns the bounds of variable v.
func (s *Solver) Bounds(v int) (lower, upper float64) {
	return s.lower[v] * s.scale[v], s.upper[v] * s.scale[v]
}

// SetBounds changes the bounds of variable v. Crossed bounds make the problem
// infeasible, with a zero Farkas combination.
func (s *Solver) SetBounds(v int, lower, upper float64) {
	s.setScaledBounds(v, lower/s.scale[v], upper/s.scale[v])
}

func (s *Solver) setScaledBounds(v int, lower, upper float64) {
	if lower == s.lower[v] && upper == s.upper[v] {
		return
	}
	s.lower[v], s.upper[v], s.low[v], s.high[v] = lower, upper, lower, upper
	if len(s.moved) > 2*len(s.state) {
		s.moved, s.primalKnown, s.dualSound = s.moved[:0], false, false
	}
	s.moved = append(s.moved, int32(v))
}

// Cost returns the cost of variable v.
func (s *Solver) Cost(v int) float64 { return s.cost[v] * s.costScale / s.scale[v] }

// SetCost changes the cost of variable v, which may be a row.
func (s *Solver) SetCost(v int, cost float64) {
	if cost *= s.scale[v] / s.costScale; cost != s.cost[v] {
		s.cost[v], s.price[v] = cost, cost
		s.dualKnown, s.dualSound = false, false
	}
}
