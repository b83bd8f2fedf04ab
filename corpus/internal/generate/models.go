package generate

import (
	"fmt"
	"math"
	"strings"
)

// Knapsack is an LP file: choose among the items, under five capacities.
func Knapsack(seed uint64, items int) string {
	d := newDraft(seed)
	sum := func() (text string) {
		for item := range items {
			text += fmt.Sprintf(" + %d x%d", d.between(10, 99), item)
		}
		return text
	}
	d.line("Maximize\n worth:%s\nSubject To", sum())
	for capacity := range 5 {
		d.line(" room%d:%s <= %d", capacity, sum(), 22*items)
	}
	d.line("Binary")
	for item := range items {
		d.line(" x%d", item)
	}
	d.line("End")
	return d.String()
}

// Facilities is an MPS file: open some of the sites and ship from them, with losses, to three
// times as many customers. Unless integer, a site may be opened in part, which makes it an LP.
func Facilities(seed uint64, sites int, integer bool) string {
	d := newDraft(seed)
	customers := 3 * sites
	d.line("NAME facilities\nROWS\n N cost")
	for site := range sites {
		d.line(" L supply%d", site)
	}
	for customer := range customers {
		d.line(" G demand%d", customer)
	}
	d.line("COLUMNS")
	for site := range sites {
		for customer := range customers {
			d.line(" ship%d_%d cost %d.%d supply%[1]d 1", site, customer, d.between(1, 20), d.between(0, 9))
			d.line(" ship%d_%d demand%[2]d 0.%d", site, customer, d.between(80, 99))
		}
	}
	if integer {
		d.line(" first 'MARKER' 'INTORG'")
	}
	for site := range sites {
		d.line(" open%d cost %d supply%[1]d -%[3]d", site, d.between(200, 500), d.between(120, 240))
	}
	if integer {
		d.line(" last 'MARKER' 'INTEND'")
	}
	d.line("RHS")
	for customer := range customers {
		d.line(" rhs demand%d %d", customer, d.between(5, 30))
	}
	d.line("BOUNDS")
	for site := range sites {
		d.line(" UP bound open%d 1", site)
	}
	d.line("ENDATA")
	return d.String()
}

// Cover is an OPB file: choose cheap sets so that each of twice as many elements is in one.
func Cover(seed uint64, sets int) string {
	d := newDraft(seed)
	d.WriteString("min:")
	for set := range sets {
		fmt.Fprintf(d, " +%d x%d", d.between(1, 9), set+1)
	}
	d.line(" ;")
	for range 2 * sets {
		for _, set := range d.chance.Perm(sets)[:min(4, sets)] {
			fmt.Fprintf(d, "+1 x%d ", set+1)
		}
		d.line(">= 1 ;")
	}
	return d.String()
}

// SmallProgram returns an LP file over a few boxed integers, and its answer by brute force.
func SmallProgram(seed uint64) (text, answer string) {
	d := newDraft(seed)
	n := d.between(1, 4)
	sum := func() (*expr, string) {
		e, spelled := apply("+"), ""
		for i := range n {
			coefficient, name := d.between(-9, 9), fmt.Sprint("x", i)
			e.args = append(e.args, apply("*", integer(coefficient), apply(name)))
			spelled += fmt.Sprintf(" %+d %s", coefficient, name)
		}
		return e, spelled
	}
	sign := pick(d, int64(1), -1)
	objective, spelled := sum()
	d.line("%s\n goal:%s\nSubject To", map[int64]string{1: "Minimize", -1: "Maximize"}[sign], spelled)
	var f Formula
	for row := range d.between(1, 4) {
		left, spelled := sum()
		relation, right := pick(d, "<=", "<=", ">=", ">=", "="), d.between(-12, 12)
		f.assertions = append(f.assertions, apply(relation, left, integer(right)))
		d.line(" r%d:%s %s %d", row, spelled, relation, right)
	}
	d.line("Bounds")
	for i := range n {
		f.ints = append(f.ints, fmt.Sprint("x", i))
		d.line(" %d <= x%d <= %d", -box, i, box)
	}
	d.line("General\n %s\nEnd", strings.Join(f.ints, " "))

	best := int64(math.MaxInt64)
	for at := range f.models {
		best = min(best, sign*objective.eval(at).Num().Int64())
	}
	if best == math.MaxInt64 {
		return d.String(), "infeasible"
	}
	return d.String(), fmt.Sprint("optimal ", sign*best)
}

// MixedProgram is a sparse LP file with every kind of column, bound and row, built around a point
// that it mostly admits. Any answer is likely.
func MixedProgram(seed uint64, columns int) string {
	d := newDraft(seed)
	hidden, integerShare := make([]int, columns), pick(d, 0, 0, 2, 4)
	for i := range hidden {
		hidden[i] = d.between(-3, 9)
	}
	// sum returns some columns with coefficients in tenths, and their value at the point.
	sum := func(length int) (text string, tenths int) {
		for _, i := range d.chance.Perm(columns)[:min(length, columns)] {
			coefficient := d.nonzero(pick(d, 1, 1, 9)) * pick(d, 10, 10, 10, 1, 1000)
			text += fmt.Sprintf(" %+de-1 x%d", coefficient, i)
			tenths += coefficient * hidden[i]
		}
		return text, tenths
	}
	objective, _ := sum(d.between(1, columns))
	d.line("%s\n goal:%s + %d\nSubject To", pick(d, "Minimize", "Maximize"), objective, d.between(0, 2))
	for row := range d.between(1, 2*columns) {
		text, value := sum(d.between(1, 4))
		slack := pick(d, 0, 0, 5, 10, 70)
		if d.oneIn(4 * columns) {
			slack = -pick(d, 1, 100)
		}
		switch d.between(0, 4) {
		case 0:
			d.line(" r%d:%s = %de-1", row, text, value+min(slack, 0))
		case 1, 2:
			d.line(" r%d:%s <= %de-1", row, text, value+slack)
		default:
			d.line(" r%d:%s >= %de-1", row, text, value-slack)
		}
	}
	d.line("Bounds")
	integers := ""
	for i, value := range hidden {
		low, high := fmt.Sprint(value-d.between(0, 5)), fmt.Sprint(value+d.between(0, 5))
		d.line(" %s <= x%d <= %s", pick(d, low, low, low, "-inf"), i, pick(d, high, high, high, "inf"))
		if d.between(1, 4) <= integerShare {
			integers += fmt.Sprint(" x", i)
		}
	}
	d.line("General\n%s\nEnd", integers)
	return d.String()
}
