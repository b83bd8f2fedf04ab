package core

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// A program is part of a model, ready to be written as MPS or LP. Columns and rows keep the model's order.
type program struct {
	columns   []*variable
	rows      []*variable
	objective variable
	constant  format.Number
	maximize  bool
}

// A variable is a column, or the activity of a row. A row has one finite side, or two that are equal.
type variable struct {
	name         string
	integer      bool
	lower, upper *format.Number
	entries      []entry // of a row: its columns; of a column: its rows
}

type entry struct {
	other *variable
	coef  format.Number
}

func (p Problem) program(legal func(string) bool) *program {
	model := p.Certificate.Model
	g := &program{maximize: model.Maximize}
	roots := []format.Term{}
	if p.Claim.Unbeaten() != nil {
		roots = append(roots, model.Objective)
	}
	for _, a := range p.Assertions {
		roots = append(roots, a.Term)
	}
	columnNames, rowNames, columns := nameSet{}, nameSet{}, map[format.Term]*variable{}
	for _, t := range symbolsOf(model.Terms, roots) {
		column := &model.Columns[model.ColumnOf(t)]
		columns[t] = &variable{name: columnNames.claim(column.Name, legal), integer: column.Integer}
		g.columns = append(g.columns, columns[t])
	}
	fill := func(row *variable, sum format.Term) format.Number {
		form, constant := p.Certificate.Linear(sum)
		for _, e := range form {
			column := columns[e.Leaf]
			row.entries, column.entries = append(row.entries, entry{column, e.Coef}), append(column.entries, entry{row, e.Coef})
		}
		return constant
	}
	if p.Claim.Unbeaten() != nil {
		g.constant = fill(&g.objective, model.Objective)
	}
	for i, a := range p.Assertions {
		if a.Origin == derivation.ColumnBound {
			column := &model.Columns[a.Index]
			columns[column.Term].bound(a.Upper, column.Lower, column.Upper)
			continue
		}
		row := &model.Rows[a.Index]
		completes := i > 0 && p.Assertions[i-1].Origin == a.Origin && p.Assertions[i-1].Index == a.Index
		if !completes || !row.Lower.Value.Equal(row.Upper.Value) {
			g.rows = append(g.rows, &variable{name: rowNames.claim(row.Name, legal)})
			fill(g.rows[len(g.rows)-1], row.Term)
		}
		g.rows[len(g.rows)-1].bound(a.Upper, row.Lower, row.Upper)
	}
	g.objective.name = rowNames.claim("objective", legal)
	return g
}

func (v *variable) bound(isUpper bool, lower, upper format.Bound) {
	if isUpper {
		v.upper = &upper.Value
	} else {
		v.lower = &lower.Value
	}
}

// side returns a row's kind in MPS, its relation in LP, and its right-hand side.
func (v *variable) side() (kind, relation string, value format.Number) {
	switch {
	case v.lower == nil:
		return "L", "<=", *v.upper
	case v.upper == nil:
		return "G", ">=", *v.lower
	}
	return "E", "=", *v.lower
}

func isMPSName(name string) bool {
	return name != "" && !strings.ContainsAny(name[:1], "*$'") && !strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r > '~' })
}

func (g *program) mps() []byte {
	out := []byte("NAME core\n")
	if g.maximize {
		out = append(out, "OBJSENSE\n    MAX\n"...)
	}
	out = fmt.Appendf(out, "ROWS\n N %s\n", g.objective.name)
	for _, row := range g.rows {
		kind, _, _ := row.side()
		out = fmt.Appendf(out, " %s %s\n", kind, row.name)
	}
	out = append(out, "COLUMNS\n"...)
	for _, column := range g.columns {
		if column.integer {
			out = append(out, " MARKER 'MARKER' 'INTORG'\n"...)
		}
		if len(column.entries) == 0 {
			out = fmt.Appendf(out, " %s %s 0\n", column.name, g.objective.name)
		}
		for _, e := range column.entries {
			out = fmt.Appendf(out, " %s %s %s\n", column.name, e.other.name, decimal(e.coef))
		}
		if column.integer {
			out = append(out, " MARKER 'MARKER' 'INTEND'\n"...)
		}
	}
	out = append(out, "RHS\n"...)
	if !g.constant.IsZero() {
		out = fmt.Appendf(out, " RHS %s %s\n", g.objective.name, decimal(g.constant.Neg()))
	}
	for _, row := range g.rows {
		_, _, value := row.side()
		out = fmt.Appendf(out, " RHS %s %s\n", row.name, decimal(value))
	}
	out = append(out, "BOUNDS\n"...)
	for _, column := range g.columns {
		// Both sides are stated, since readers differ on the defaults.
		out = appendMPSBound(out, column.name, column.lower, "LO", "MI")
		out = appendMPSBound(out, column.name, column.upper, "UP", "PL")
	}
	return append(out, "ENDATA\n"...)
}

func appendMPSBound(out []byte, column string, value *format.Number, finite, infinite string) []byte {
	if value == nil {
		return fmt.Appendf(out, " %s BOUND %s\n", infinite, column)
	}
	return fmt.Appendf(out, " %s BOUND %s %s\n", finite, column, decimal(*value))
}

// lpKeywords are the words that some LP reader takes for a section or a bound.
const lpKeywords = "bin binaries binary bound bounds end free gen general generals inf infinity int integer integers " +
	"max maximise maximize maximum min minimise minimize minimum semi semis sos sos1 sos2 st st. s.t s.t. subject such " +
	"gencons pwl pwlobj"

func isLPName(name string) bool {
	return name != "" && !strings.ContainsAny(name[:1], "0123456789.,") && !strings.HasSuffix(name, ",") &&
		strings.Count(name, "(") == strings.Count(name, ")") &&
		!strings.ContainsFunc(name, func(r rune) bool { return !isAlphanumeric(r) && !strings.ContainsRune("_.#(),", r) }) &&
		!slices.Contains(strings.Fields(lpKeywords), strings.ToLower(name))
}

func (g *program) lp() []byte {
	if len(g.columns) == 0 {
		// The format has no way to write an empty sum.
		g.columns = []*variable{{name: "unused"}}
	}
	out := []byte("Minimize\n")
	if g.maximize {
		out = []byte("Maximize\n")
	}
	out = g.appendSum(out, &g.objective)
	if !g.constant.IsZero() {
		out = appendSigned(out, g.constant)
	}
	out = append(out, "\nSubject To\n"...)
	for _, row := range g.rows {
		_, relation, value := row.side()
		out = fmt.Appendf(g.appendSum(out, row), " %s %s\n", relation, decimal(value))
	}
	out = append(out, "Bounds\n"...)
	var integers []byte
	for _, column := range g.columns {
		lower, upper := "-inf", "+inf"
		if column.lower != nil {
			lower = decimal(*column.lower)
		}
		if column.upper != nil {
			upper = decimal(*column.upper)
		}
		out = fmt.Appendf(out, " %s <= %s <= %s\n", lower, column.name, upper)
		if column.integer {
			integers = fmt.Appendf(integers, " %s\n", column.name)
		}
	}
	if integers != nil {
		out = append(append(out, "General\n"...), integers...)
	}
	return append(out, "End\n"...)
}

func (g *program) appendSum(out []byte, row *variable) []byte {
	const entriesPerLine = 8
	out = fmt.Appendf(out, " %s:", row.name)
	if len(row.entries) == 0 {
		return fmt.Appendf(out, " 0 %s", g.columns[0].name)
	}
	for i, e := range row.entries {
		if i > 0 && i%entriesPerLine == 0 {
			out = append(out, "\n  "...)
		}
		out = fmt.Appendf(appendSigned(out, e.coef), " %s", e.other.name)
	}
	return out
}

func appendSigned(out []byte, x format.Number) []byte {
	if x.Sign() < 0 {
		return append(append(out, " - "...), decimal(x.Neg())...)
	}
	return append(append(out, " + "...), decimal(x)...)
}

// decimal writes x as a decimal if that is exact, which other solvers can read, and otherwise as a fraction.
func decimal(x format.Number) string {
	r := new(big.Rat).SetFrac(x.Big())
	if digits, exact := r.FloatPrec(); exact {
		return r.FloatString(digits)
	}
	return x.String()
}
