package main

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/job"
	"github.com/linproof/linproof/solver/internal/num"
	"github.com/linproof/linproof/solver/internal/session"
)

// A report puts an answer in CBC's words, which its clients match.
type report struct {
	job.Result
	reading         format.Reading
	values          []format.Number // of the columns; nil if there is no point
	objective       *format.Number  // at them
	status, outcome string          // for the solution file, and for the log
}

func newReport(result job.Result, reading format.Reading) *report {
	a := result.Last
	r := &report{Result: result, reading: reading, objective: a.Best}
	switch limit := map[bool]string{false: "time", true: "ctrl-c"}[a.Reason == session.ErrInterrupted]; {
	case a.Kind == format.Optimal:
		r.objective, r.status, r.outcome = &a.Optima[0].Value, "Optimal", "Optimal solution found"
	case a.Kind == format.Infeasible:
		r.status, r.outcome = "Infeasible", "Problem proven infeasible"
	case a.Kind == format.Unbounded:
		r.status, r.outcome = "Unbounded", "Linear relaxation unbounded"
	case a.Reason == nil:
		r.status, r.outcome = "Optimal (within gap tolerance)", "Optimal solution found (within gap tolerance)"
	case a.Best == nil:
		r.status, r.outcome = "Stopped on "+limit+" (no integer solution - continuous used)", "Stopped on "+limit+" limit"
	default:
		r.status, r.outcome = "Stopped on "+limit, "Stopped on "+limit+" limit"
	}
	for _, column := range a.Point {
		value, _ := format.ParseNumber([]byte(column.Value))
		r.values = append(r.values, value)
	}
	return r
}

// decimal spells the double that is nearest to x.
func decimal(x format.Number) string {
	nearest, _ := new(big.Rat).SetFrac(x.Big()).Float64()
	if math.Abs(nearest) >= 1e-4 && math.Abs(nearest) < 1e17 {
		return strconv.FormatFloat(nearest, 'f', -1, 64)
	}
	return strconv.FormatFloat(nearest, 'g', -1, 64)
}

// log is what goes to standard output. Pyomo reads the sense, the sizes and the bounds from it.
func (r *report) log() string {
	var text strings.Builder
	line := func(pattern string, args ...any) { fmt.Fprintf(&text, pattern+"\n", args...) }
	a := r.Last
	if m := a.Model; m != nil {
		if m.Maximize {
			line("Maximising, which CBC reports as: CoinLpIO::readLp(): Maximization problem reformulated as minimization")
		}
		entries := 0
		for _, row := range m.Rows {
			entries += len(m.Terms.Args(row.Term)) / 2
		}
		line("Problem has %d rows, %d columns (%d with objective) and %d elements", len(m.Rows), len(m.Columns), len(m.Terms.Args(m.Objective))/2, entries)
	}
	if a.Best != nil && a.Bound != nil {
		line("Cbc0005I Partial search - best objective %s (best possible %s), took 0 iterations and %d nodes", decimal(*a.Best), decimal(*a.Bound), r.Nodes)
	}
	line("\nResult - %s\n", r.outcome)
	if r.objective != nil {
		line("Objective value:                %s", decimal(*r.objective))
	}
	if a.Best != nil && a.Bound != nil && !a.Bound.IsZero() {
		line("Gap:                            %s", decimal(a.Best.Sub(*a.Bound).Quo(*a.Bound).Abs()))
	}
	line("Enumerated nodes:               %d", r.Nodes)
	line("Time (Wallclock Seconds):       %.2f\n", r.Elapsed.Seconds())
	if !r.reading.Tolerance.IsZero() {
		line("As written the model is infeasible, but only by rounding. This answer is for its rows widened by %s.", decimal(r.reading.Tolerance))
	}
	if line("%s answer: %.200s", map[bool]string{false: "Exact", true: "Verified"}[r.Checked], a); r.Certificate != "" {
		line("To verify it: check %s%s", r.checkFlags(), format.Printable(r.Certificate))
	}
	return text.String()
}

func (r *report) checkFlags() (flags string) {
	if r.reading.Maximize {
		flags += "--maximize "
	}
	if r.reading.Relax {
		flags += "--relax "
	}
	if !r.reading.Tolerance.IsZero() {
		flags += "--tolerance " + decimal(r.reading.Tolerance) + " "
	}
	return flags
}

// solution is the text of a solution file: the status, any rows with their activities and duals, and the
// columns with their values and reduced costs. Pyomo tells the two lists apart by their order alone.
func (r *report) solution(printing string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s - objective value %s\n", r.status, decimal(*cmp.Or(r.objective, new(format.Number))))
	if r.values == nil {
		return text.String()
	}
	entry := func(i int, name string, value format.Number, prices []num.Rat) {
		var price format.Number
		if prices != nil {
			price = prices[i].Number()
		}
		fmt.Fprintf(&text, "%7d %-22s %23s %23s\n", i, name, decimal(value), decimal(price))
	}
	m := r.Last.Model
	for i := 0; i < len(m.Rows) && (printing == "all" || printing == "rows"); i++ {
		var activity format.Number
		for pair := range slices.Chunk(m.Terms.Args(m.Rows[i].Term), 2) {
			coefficient, _ := m.Terms.Constant(pair[0])
			activity = activity.Add(coefficient.Mul(r.values[m.ColumnOf(pair[1])]))
		}
		entry(i, m.Rows[i].Name, activity, r.Last.Duals)
	}
	for j, column := range m.Columns {
		if printing == "all" || !r.values[j].IsZero() && (printing != "integer" || column.Integer) {
			entry(j, column.Name, r.values[j], r.Last.ReducedCosts)
		}
	}
	return text.String()
}
