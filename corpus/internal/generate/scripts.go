package generate

import (
	"fmt"
	"strings"
)

// JobShop asks for a schedule of jobs that each visit every one of as many machines, within a
// time close to the shortest. The sort is Int or Real.
func JobShop(seed uint64, jobs int, sort string) string {
	d := newDraft(seed)
	type task struct {
		start  string
		length int
	}
	const longest = 20
	deadline := jobs * longest * d.between(70, 85) / 100
	machines := make([][]task, jobs)
	for job := range jobs {
		starts, ready := d.declare(fmt.Sprintf("start%d_", job), jobs, sort), "0"
		for i, machine := range d.chance.Perm(jobs) {
			this := task{starts[i], d.between(1, longest)}
			d.line("(assert (>= %s %s))", this.start, ready)
			ready = fmt.Sprintf("(+ %s %d)", this.start, this.length)
			for _, other := range machines[machine] {
				d.line("(assert (or (>= (- %s %s) %d) (>= (- %[2]s %[1]s) %[4]d)))", this.start, other.start, other.length, this.length)
			}
			machines[machine] = append(machines[machine], this)
		}
		d.line("(assert (<= %s %d))", ready, deadline)
	}
	return d.question()
}

// Dense has 2n random inequalities over all of n variables, after Monniaux. The sort is Int or Real.
func Dense(seed uint64, n int, sort string) string {
	d := newDraft(seed)
	names := d.declare("x", n, sort)
	for range 2 * n {
		d.line("(assert (<= %s %s))", d.row(names, 100), numeral(d.between(-1000, 1000)))
	}
	return d.question()
}

// Slabs bounds n random rows over n integers tightly on both sides. Branching on single
// variables does badly on the thin, tilted body that results.
func Slabs(seed uint64, n int) string {
	d := newDraft(seed)
	names := d.declare("x", n, "Int")
	for range n {
		low := d.between(-500, 500)
		d.line("(assert (<= %s %s %s))", numeral(low), d.row(names, 30), numeral(low+d.between(5, 60)))
	}
	return d.question()
}

// Rhombus is a long thin rhombus in the plane, after Christ and Hoenicke, with coefficients of
// about the given number of digits. The sort of its second variable is Int or Real.
func Rhombus(seed uint64, digits int, sort string) string {
	d := newDraft(seed)
	scale := 1
	for range min(digits, 6) {
		scale *= 10
	}
	a, b := d.between(200, 299)*scale, d.between(200, 299)*scale
	d.line("(declare-fun x () Int)\n(declare-fun y () Int)\n(declare-fun z () %s)", sort)
	d.line("(assert (<= 0 (- (* %d x) (* %d z)) %d))", a, b+1, scale-1)
	d.line("(assert (<= 1 (- (* %d x) (* %d z)) %d))", a+1, b, scale)
	d.line("(assert (<= 0 (* %d (- z y)) 1))", a)
	return d.question()
}

// Pigeons puts one pigeon more than there are holes into holes of their own, by 0-1 rows.
func Pigeons(holes int) string {
	d := newDraft(0)
	tenants := make([][]string, holes)
	for pigeon := range holes + 1 {
		places := d.declare(fmt.Sprintf("in%d_", pigeon), holes, "Int")
		for hole, place := range places {
			d.line("(assert (<= 0 %s 1))", place)
			tenants[hole] = append(tenants[hole], place)
		}
		d.line("(assert (>= (+ 0 %s) 1))", strings.Join(places, " "))
	}
	for _, places := range tenants {
		d.line("(assert (<= (+ %s) 1))", strings.Join(places, " "))
	}
	return d.question()
}

// ProgramCounter unrolls a random control-flow graph for the given number of steps. The counter
// is a tree of ite terms with constant leaves, as software model checkers write it.
func ProgramCounter(seed uint64, steps int) string {
	d := newDraft(seed)
	const blocks = 24
	var successors [blocks][2]int
	for block := range successors {
		successors[block] = [2]int{(block + 1) % blocks, d.between(0, min(block+2, blocks-1))}
	}
	inputs := d.declare("input", steps, "Int")
	d.line("(define-fun pc0 () Int 0)\n(define-fun count0 () Int 0)")
	for step, input := range inputs {
		next := "0"
		for block, to := range successors {
			next = fmt.Sprintf("(ite (= pc%d %d) (ite (> %s count%[1]d) %[4]d %d) %s)", step, block, input, to[0], to[1], next)
		}
		d.line("(define-fun pc%d () Int %s)", step+1, next)
		d.line("(define-fun count%d () Int (ite (= pc%d 3) (+ count%[2]d 1) count%[2]d))", step+1, step)
	}
	d.line("(assert (and (= pc%d %d) (> count%[1]d %[3]d)))", steps, blocks-1, d.between(0, steps/8))
	return d.question()
}

// Clauses has random clauses of three comparisons, each over two or three of n variables, at a
// density where either answer is likely. The sort is Int or Real.
func Clauses(seed uint64, n int, sort string) string {
	d := newDraft(seed)
	names := d.declare("x", n, sort)
	atoms := make([]string, 4*n)
	for i := range atoms {
		some := []string{pick(d, names...), pick(d, names...), pick(d, names...)}[:d.between(2, 3)]
		atoms[i] = fmt.Sprintf("(%s %s %s)", pick(d, "<=", "<=", "<", "<", "="), d.row(some, 4), numeral(d.between(-20, 20)))
	}
	literal := func() string { return fmt.Sprintf(pick(d, "%s", "(not %s)"), pick(d, atoms...)) }
	for range 11 * n {
		d.line("(assert (or %s %s %s))", literal(), literal(), literal())
	}
	return d.question()
}

// Circuit defines each of n integers from earlier ones, in the styles that simplification looks
// for: equations, ites as terms or as pairs of clauses, tables of constants, and weighted bits.
// It then asks several questions about them, in scopes and outside.
func Circuit(seed uint64, n int) string {
	d := newDraft(seed)
	switches, values := d.declare("on", 2+n/3, "Bool"), d.declare("bit", 2+n/3, "Int")
	for _, bit := range values {
		d.line("(assert (<= 0 %s %d))", bit, pick(d, 1, 1, 1, 7))
	}
	recent := func() string { return values[len(values)-1-d.chance.IntN(min(len(values), pick(d, 3, n+2)))] }
	constant := func() string { return numeral(d.between(-2, 6)) }
	operand := func() string {
		return pick(d, recent(), recent(), constant(), "(+ "+recent()+" "+constant()+")", d.row([]string{recent(), recent()}, 4))
	}
	condition := func() string {
		relation := fmt.Sprintf("(%s %s %s)", pick(d, "=", "=", "<=", ">"), recent(), pick(d, constant(), constant(), operand()))
		return fmt.Sprintf(pick(d, "%s", "%s", "(not %s)"), pick(d, pick(d, switches...), relation))
	}
	for i := range n {
		name, term := fmt.Sprint("v", i), operand()
		for range pick(d, 0, 1, 1, 2, 5) {
			term = fmt.Sprintf("(ite %s %s %s)", condition(), pick(d, constant(), constant(), operand()), term)
		}
		switch d.between(0, 3) {
		case 0:
			d.line("(define-fun %s () Int %s)", name, term)
		case 1:
			d.line("(declare-fun %s () Int)\n(assert (or (not %s) (= %[1]s %[3]s)))\n(assert (or %[2]s (= %[1]s %[4]s)))",
				name, condition(), term, operand())
		default:
			d.line("(declare-fun %s () Int)\n(assert (= (* %d %[1]s) %[3]s))", name, pick(d, 1, 1, 1, 1, 1, 1, -1, 2), term)
		}
		values = append(values, name)
		if d.oneIn(n/2 + 1) {
			d.line("(push 1)\n(assert %s)\n(assert %s)\n(check-sat)\n(pop 1)", condition(), condition())
		}
	}
	for range d.between(1, 4) {
		d.line("(assert (or %s %s))", condition(), pick(d, "false", condition()))
	}
	return d.question()
}
