package session

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/linproof/linproof/format"
)

// decimal writes a number with up to 15 significant digits.
func decimal(x format.Number) string {
	n, d := x.Big()
	return new(big.Float).SetPrec(80).Quo(new(big.Float).SetInt(n), new(big.Float).SetInt(d)).Text('g', 15)
}

// report is what is printed for a model: the answer, and then its figures as decimals.
func (a Answer) report() string {
	text := a.String()
	if a.Kind == format.Optimal {
		text += "\n" + decimal(a.Optima[0].Value)
	}
	if a.Best != nil {
		text += "\nbest " + decimal(*a.Best)
	}
	if a.Bound != nil {
		text += "\nbound " + decimal(*a.Bound)
	}
	return text
}

// competitionReport is what the pseudo-Boolean competition asks for: the best value, the status, and the point.
func (a Answer) competitionReport() string {
	var text strings.Builder
	best, status := a.Best, "UNKNOWN"
	hasObjective := len(a.Model.Terms.Args(a.Model.Objective)) > 0
	switch {
	case a.Kind == format.Infeasible:
		status = "UNSATISFIABLE"
	case a.Kind == format.Optimal && hasObjective:
		best, status = &a.Optima[0].Value, "OPTIMUM FOUND"
	case a.Kind == format.Optimal || best != nil:
		status = "SATISFIABLE"
	}
	if best != nil && hasObjective {
		text.WriteString("o " + best.String() + "\n")
	}
	text.WriteString("s " + status)
	for i, column := range a.Point {
		const perLine = 16
		if i%perLine == 0 {
			text.WriteString("\nv")
		}
		if text.WriteByte(' '); column.Value == "0" {
			text.WriteByte('-')
		}
		text.WriteString(column.Name)
	}
	return text.String()
}

// marginWarning says that a model is infeasible by so little that rounded data may be the cause.
func marginWarning(file string, margin format.Number) error {
	size, _ := new(big.Rat).SetFrac(margin.Big()).Float64()
	tolerance := "1e-9"
	if size > 1e-10 {
		tolerance = "1e-6"
	}
	return fmt.Errorf("%s: the rows that conflict do so by only %.1e, as rounded data would: --tolerance %s widens every row by enough to cover that",
		format.Printable(file), size, tolerance)
}
