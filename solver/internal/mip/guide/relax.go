package guide

import (
	"math"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
)

// Relax returns the problem without its integrality.
func (p *Problem) Relax() *fsimplex.Problem {
	n, entries := len(p.Lower), 0
	for i := range p.Rows {
		entries += len(p.Rows[i].Index)
	}
	lp := &fsimplex.Problem{
		Columns: n,
		Cost:    make([]float64, n),
		Lower:   append(make([]float64, 0, n+len(p.Rows)), p.Lower...),
		Upper:   append(make([]float64, 0, n+len(p.Rows)), p.Upper...),
		Index:   make([]int32, 0, entries),
		Value:   make([]float64, 0, entries),
		Start:   make([]int32, 1, len(p.Rows)+1),
	}
	for k, j := range p.Objective.Index {
		lp.Cost[j] = p.Objective.Value[k]
	}
	for i := range p.Rows {
		row := &p.Rows[i]
		lp.Index, lp.Value = append(lp.Index, row.Index...), append(lp.Value, row.Value...)
		lp.Lower, lp.Upper = append(lp.Lower, row.Lower), append(lp.Upper, row.Upper)
		lp.Start = append(lp.Start, int32(len(lp.Index)))
	}
	return lp
}

// Weigh turns the duals of rows, which are positive at a lower bound, into
// weights. They include the objective if it was being minimised.
func Weigh(rows []Row, duals []float64, objective bool) []Weight {
	usable := func(i int) bool {
		return duals[i] > 1e-13 && !math.IsInf(rows[i].Lower, 0) || duals[i] < -1e-13 && !math.IsInf(rows[i].Upper, 0)
	}
	count := 1
	for i := range duals {
		if usable(i) {
			count++
		}
	}
	weights := make([]Weight, 0, count)
	if objective {
		weights = append(weights, Weight{ObjectiveID, 1})
	}
	for i, dual := range duals {
		if usable(i) {
			weights = append(weights, Weight{rows[i].ID, -dual})
		}
	}
	return weights
}
