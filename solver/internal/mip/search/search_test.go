package search

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/mip/spool"
)

const columns = 7

// drawProblem returns a problem over columns from 0 to 2, with whole numbers throughout.
func drawProblem(t *rapid.T) *guide.Problem {
	p := &guide.Problem{
		Lower: make([]float64, columns), Upper: slices.Repeat([]float64{2}, columns), Integer: slices.Repeat([]bool{true}, columns),
	}
	drawRow := func(id int32) guide.Row {
		row := guide.Row{Lower: math.Inf(-1), Upper: math.Inf(1), Unit: 1, Integral: true, ID: id}
		for j := range int32(columns) {
			if a := rapid.IntRange(-15, 15).Draw(t, "coefficient"); a != 0 {
				row.Index, row.Value = append(row.Index, j), append(row.Value, float64(a))
			}
		}
		return row
	}
	p.Objective = drawRow(guide.ObjectiveID)
	for i := range int32(3) {
		row := drawRow(i)
		row.Upper = row.Activity(slices.Repeat([]float64{1}, columns)) + float64(rapid.IntRange(-6, 6).Draw(t, "room"))
		row.Lower = row.Upper - float64(rapid.IntRange(0, 30).Draw(t, "width"))
		p.Rows = append(p.Rows, row)
	}
	return p
}

func satisfies(p *guide.Problem, point []float64) bool {
	return !slices.ContainsFunc(p.Rows, func(row guide.Row) bool {
		activity := row.Activity(point)
		return activity < row.Lower || activity > row.Upper
	})
}

func eachSolution(p *guide.Problem, visit func(point []float64)) {
	point := make([]float64, columns)
	for code := range int(math.Pow(3, columns)) {
		for j := range point {
			point[j], code = float64(code%3), code/3
		}
		if satisfies(p, point) {
			visit(point)
		}
	}
}

// trustingHost checks points and nothing else.
type trustingHost struct {
	problem *guide.Problem
	best    float64
}

func (h *trustingHost) Offer(point []float64) bool {
	for j := range point {
		point[j] = math.Round(point[j])
	}
	better := satisfies(h.problem, point) && h.problem.Objective.Activity(point) < h.best
	if better {
		h.best = h.problem.Objective.Activity(point)
	}
	return better
}

func (h *trustingHost) Best() float64                        { return h.best }
func (h *trustingHost) BestPoint() []float64                 { return nil }
func (h *trustingHost) Infer(guide.Inference)                {}
func (h *trustingHost) AddCut(*guide.Cut) (int32, bool)      { return 0, true }
func (h *trustingHost) Restate(func() []guide.Equation) bool { return false }
func (h *trustingHost) Spend(int64) bool                     { return true }
func (h *trustingHost) Report(int64, float64)                {}
func (h *trustingHost) Spool() *spool.Spool                  { return &spool.Spool{Resident: math.MaxInt} }
func (h *trustingHost) Deputy() guide.Deputy                 { return h }
func (h *trustingHost) TakeWork() int64                      { return 0 }
func (h *trustingHost) HandOver()                            {}
func (h *trustingHost) Allowance() int64                     { return 0 }

// The replay would hide a guide's mistakes, so the guide is tested alone.
func TestFindsOptimumUnaided(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, want := drawProblem(t), math.Inf(1)
		eachSolution(p, func(point []float64) { want = min(want, p.Objective.Activity(point)) })
		host := &trustingHost{p, math.Inf(1)}
		if tree := (Guide{}).Search(p, host); tree == nil || host.best != want {
			t.Fatalf("got %v and the tree %v, want %v", host.best, tree, want)
		}
	})
}

func TestPropagationKeepsSolutionsAndUndoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		d := newDomain(newModel(p))
		before := slices.Clone(d.sides)
		d.tighten(slotOf(0, true), 0, decided)
		d.tighten(slotOf(1, false), 2, decided)
		consistent := d.propagate()
		eachSolution(p, func(point []float64) {
			for j, x := range point {
				if point[0] == 0 && point[1] == 2 && (!consistent || x < d.lower[j] || x > d.upper[j]) {
					t.Fatalf("%v is not within %v and %v", point, d.lower, d.upper)
				}
			}
		})
		d.undo(0)
		if !slices.Equal(d.lower, p.Lower) || !slices.Equal(d.upper, p.Upper) ||
			!slices.EqualFunc(before, d.sides, func(a, b side) bool { return a.least == b.least }) {
			t.Fatalf("undoing left %+v", d)
		}
	})
}
