package generate

import (
	"fmt"
	"slices"
	"strings"
)

// A Spelling is a problem as the text of a file.
type Spelling struct{ File, Text string }

// Spellings returns the problem as OPB, LP and MPS, and as scripts over integers and over Booleans.
func (b Binary) Spellings() []Spelling {
	return []Spelling{
		{"model.opb", b.opb()}, {"model.lp", b.lp()}, {"model.mps", b.mps()},
		{"integers.smt2", b.script("(declare-const x%[1]d Int)(assert (<= 0 x%[1]d 1))", "(* %s x%d)", false)},
		{"booleans.smt2", b.script("(declare-const x%d Bool)", "(ite x%[2]d %[1]s 0)", true)},
	}
}

// summands spells each coefficient that is not 0, with the number of its column, which counts from 1.
func summands(coefs []int, spell func(coef, column int) string) string {
	var parts []string
	for j, c := range coefs {
		if c != 0 {
			parts = append(parts, spell(c, j+1))
		}
	}
	return strings.Join(parts, " ")
}

func signedSum(coefs []int) string {
	return summands(coefs, func(coef, column int) string { return fmt.Sprintf("%+d x%d", coef, column) })
}

func (r binaryRow) relation() string {
	if r.equal {
		return "="
	}
	return ">="
}

func (b Binary) opb() string {
	var d draft
	d.line("* #variable= %d #constraint= %d\nmin: %s ;", len(b.costs), len(b.rows), signedSum(b.costs))
	for _, r := range b.rows {
		d.line("%s %s %d ;", signedSum(r.coefs), r.relation(), r.limit)
	}
	return d.String()
}

func (b Binary) lp() string {
	var d draft
	d.line("Minimize\n cost: %s\nSubject To", signedSum(b.costs))
	for i, r := range b.rows {
		d.line(" r%d: %s %s %d", i, signedSum(r.coefs), r.relation(), r.limit)
	}
	d.line("Binary")
	for j := range b.costs {
		d.line(" x%d", j+1)
	}
	d.line("End")
	return d.String()
}

func (b Binary) mps() string {
	var d draft
	d.line("NAME binary\nROWS\n N cost")
	for i, r := range b.rows {
		d.line(" %s r%d", map[bool]string{false: "G", true: "E"}[r.equal], i)
	}
	d.line("COLUMNS")
	for j, cost := range b.costs {
		d.line(" x%d cost %d", j+1, cost)
		for i, r := range b.rows {
			if r.coefs[j] != 0 {
				d.line(" x%d r%d %d", j+1, i, r.coefs[j])
			}
		}
	}
	d.line("RHS")
	for i, r := range b.rows {
		d.line(" limits r%d %d", i, r.limit)
	}
	d.line("BOUNDS")
	for j := range b.costs {
		d.line(" BV bounds x%d", j+1)
	}
	d.line("ENDATA")
	return d.String()
}

// script declares each column and spells each summand by a pattern. With clauses, a row that is one is an or.
func (b Binary) script(declaration, summand string, clauses bool) string {
	var d draft
	sum := func(coefs []int) string {
		return "(+ 0 0 " + summands(coefs, func(coef, column int) string { return fmt.Sprintf(summand, numeral(coef), column) }) + ")"
	}
	for j := range b.costs {
		d.line(declaration, j+1)
	}
	for _, r := range b.rows {
		if clauses && r.isClause() {
			d.line("(assert (or false %s))", summands(r.coefs, func(coef, column int) string {
				return fmt.Sprintf(map[int]string{1: "x%d", -1: "(not x%d)"}[coef], column)
			}))
		} else {
			d.line("(assert (%s %s %s))", r.relation(), sum(r.coefs), numeral(r.limit))
		}
	}
	d.line("(minimize %s)", sum(b.costs))
	return d.question() + "(get-objectives)\n"
}

func (r binaryRow) isClause() bool {
	least := 0
	for _, c := range r.coefs {
		least += min(c, 0)
	}
	return !r.equal && r.limit == least+1 && slices.Min(r.coefs) >= -1 && slices.Max(r.coefs) <= 1
}
