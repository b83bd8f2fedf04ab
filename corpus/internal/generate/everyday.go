package generate

import (
	"fmt"
)

// These families are written as people write them by hand, which the public benchmarks are not.

// Chain orders many reals by differences, and has one row of another form.
func Chain(seed uint64, links int) string {
	d := newDraft(seed)
	names, length := d.declare("t", links+1, "Real"), 0
	for i := range links {
		gap := d.between(1, 9)
		d.line("(assert (<= %d (- %s %s) %d))", gap, names[i+1], names[i], gap+d.between(1, 9))
		length += gap
	}
	d.line("(assert (>= t0 0))\n(assert (>= (+ %s (* 2 %s) (* (- 3) t0)) %d))", names[links/2], names[links], 3*length)
	return d.question()
}

// Timetable gives exams one of the slots, with a disequation for each two that share a student.
// The busiest student has about as many exams as there are slots.
func Timetable(seed uint64, slots int) string {
	d := newDraft(seed)
	exams := d.declare("exam", 3*slots, "Int")
	for _, exam := range exams {
		d.line("(assert (<= 1 %s %d))", exam, slots)
	}
	for student := range slots {
		taken := d.chance.Perm(len(exams))[:min(4, slots)]
		if student == 0 {
			taken = d.chance.Perm(len(exams))[:slots+int(seed%2)]
		}
		for i, a := range taken {
			for _, b := range taken[:i] {
				d.line("(assert (not (= %s %s)))", exams[a], exams[b])
			}
		}
	}
	return d.question()
}

// Queens completes a board on which one of n queens stands.
func Queens(seed uint64, n int) string {
	d := newDraft(seed)
	queens := d.declare("q", n, "Int")
	for _, queen := range queens {
		d.line("(assert (<= 1 %s %d))", queen, n)
	}
	for slope := -1; slope <= 1; slope++ {
		lines := apply("distinct")
		for row, queen := range queens {
			lines.args = append(lines.args, apply("+", apply(queen), integer(slope*row)))
		}
		d.line("(assert %s)", lines)
	}
	d.line("(assert (= %s %d))", pick(d, queens...), d.between(1, n))
	return d.question()
}

// LineFit minimises the sum of the absolute errors of a linear model, each written as an ite.
func LineFit(seed uint64, samples int) string {
	d := newDraft(seed)
	weights, errors := d.declare("w", 5, "Real"), apply("+")
	d.line("(define-fun size ((e Real)) Real (ite (>= e 0) e (- e)))")
	for range samples + 1 {
		errors.args = append(errors.args, apply(fmt.Sprintf("(size (- %s %d))", d.row(weights, 20), d.between(0, 200))))
	}
	d.line("(minimize %s)", errors)
	return d.question()
}

// BigMJobShop is an LP file for the shortest schedule of jobs that each visit every one of as many
// machines. A 0-1 column orders each two tasks of a machine.
func BigMJobShop(seed uint64, jobs int) string {
	d := newDraft(seed)
	type task struct {
		start  string
		length int
	}
	const longest = 50
	machines, switches, m := make([][]task, jobs), "", jobs*jobs*longest
	d.line("Minimize\n makespan\nSubject To")
	for job := range jobs {
		for i, machine := range d.chance.Perm(jobs) {
			this, next := task{fmt.Sprintf("s%d_%d", job, i), d.between(1, longest)}, fmt.Sprintf("s%d_%d", job, i+1)
			if i == jobs-1 {
				next = "makespan"
			}
			d.line(" %s - %s >= %d", next, this.start, this.length)
			for _, other := range machines[machine] {
				first := this.start + "_before_" + other.start
				d.line(" %s - %s - %d %s >= %d", other.start, this.start, m, first, this.length-m)
				d.line(" %s - %s + %d %s >= %d", this.start, other.start, m, first, other.length)
				switches += " " + first
			}
			machines[machine] = append(machines[machine], this)
		}
	}
	d.line("Binary\n%s\nEnd", switches)
	return d.String()
}

// LotSizing is an LP file that meets a demand in each period from stock or by production. An
// indicator row charges for starting the machine, and nothing bounds what it makes.
func LotSizing(seed uint64, periods int) string {
	d := newDraft(seed)
	d.line("Minimize")
	for t := range periods {
		d.line(" + %d run%d + %d make%[2]d + %[4]d keep%[2]d", d.between(100, 400), t, d.between(1, 5), d.between(1, 3))
	}
	d.line("Subject To")
	stock, switches := "", ""
	for t := range periods {
		d.line(" demand%d: %smake%[1]d - keep%[1]d = %[3]d", t, stock, d.between(10, 90))
		d.line(" idle%d: run%[1]d = 0 -> make%[1]d <= 0", t)
		stock, switches = fmt.Sprintf("keep%d + ", t), switches+fmt.Sprint(" run", t)
	}
	d.line("Binary\n%s\nEnd", switches)
	return d.String()
}

// OrderedBins is an LP file that packs items into the fewest bins, the fullest first.
func OrderedBins(seed uint64, items int) string {
	d := newDraft(seed)
	bins, weights, used, switches := 3*items/4+1, make([]int, items), "", ""
	for i := range weights {
		weights[i] = d.between(3500, 6500)
	}
	load := func(bin int, sign string) (text string) {
		for i, weight := range weights {
			text += fmt.Sprintf(" %s %de-1 put%d_%d", sign, weight, i, bin)
		}
		return text
	}
	for bin := range bins {
		used, switches = used+fmt.Sprint(" + use", bin), switches+fmt.Sprint(" use", bin)
	}
	d.line("Minimize\n%s\nSubject To", used)
	for bin := range bins {
		if d.line("%s - 1000 use%d <= 0", load(bin, "+"), bin); bin > 0 {
			d.line("%s%s >= 0", load(bin-1, "+"), load(bin, "-"))
		}
	}
	for i := range items {
		for bin := range bins {
			fmt.Fprintf(d, " + put%d_%d", i, bin)
			switches += fmt.Sprintf(" put%d_%d", i, bin)
		}
		d.line(" = 1")
	}
	d.line("Binary\n%s\nEnd", switches)
	return d.String()
}
