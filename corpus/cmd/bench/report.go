package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"text/tabwriter"
	"time"
)

// shift keeps problems that take next to no time from dominating a geometric mean.
const shift = 10 * time.Millisecond

// mean is the shifted geometric mean of a cost, in seconds. An unsolved problem costs twice the limit.
func (r *race) mean(results []result, cost func(result) time.Duration) float64 {
	logs := 0.0
	for _, result := range results {
		spent := cost(result)
		if result.answer == "" {
			spent = 2 * r.limit
		}
		logs += math.Log((spent + shift).Seconds())
	}
	return math.Exp(logs/float64(len(results))) - shift.Seconds()
}

func mebibytes(n int64) float64 { return float64(n) / (1 << 20) }

// summarise writes a line for each solver.
func (r *race) summarise(w io.Writer) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "solver\tsolved\twall s\tCPU s\tpeak MiB\tcertificates MiB\tcheck/solve")
	for _, e := range r.entrants {
		results := r.of(e.name)
		if len(results) == 0 {
			continue
		}
		var solved int
		var total result
		for _, result := range results {
			total.memory = max(total.memory, result.memory)
			if result.answer != "" {
				solved++
				total.wall += result.wall
				total.checking += result.checking
				total.certificate += result.certificate
			}
		}
		proofs := "-\t-"
		if total.checking > 0 {
			proofs = fmt.Sprintf("%.1f\t%.2f", mebibytes(total.certificate), float64(total.checking)/float64(total.wall-total.checking))
		}
		fmt.Fprintf(table, "%s\t%d of %d\t%.3f\t%.3f\t%.0f\t%s\n", e.name, solved, len(results),
			r.mean(results, func(x result) time.Duration { return x.wall }),
			r.mean(results, func(x result) time.Duration { return x.cpu }), mebibytes(total.memory), proofs)
	}
	table.Flush()
	fmt.Fprintf(w, "Times are geometric means, shifted by %v; an unsolved problem counts as %v.\n", shift, 2*r.limit)
}

// tabulate writes a line for each run.
func (r *race) tabulate(w io.Writer) {
	fmt.Fprintln(w, "problem\tsolver\tanswer\twall_s\tcpu_s\tcheck_s\tpeak_mib\tcertificate_bytes")
	for _, x := range r.results {
		fmt.Fprintf(w, "%s\t%s\t%s\t%.4f\t%.4f\t%.4f\t%.0f\t%d\n", x.path, x.solver, cmp.Or(x.answer, "-"),
			x.wall.Seconds(), x.cpu.Seconds(), x.checking.Seconds(), mebibytes(x.memory), x.certificate)
	}
}
