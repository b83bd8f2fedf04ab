package cdcl

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
)

// workshop writes a schedule of tasks in pairs, of which the first precedes the second.
// It leaves the end open, and returns the sum of the durations.
func workshop(w *writer, sort, origin string, tasks, machines int) (work int) {
	fmt.Fprintf(w, "(declare-const end %[1]s) (declare-const origin %[1]s) (declare-const on Bool) (assert on)\n", sort)
	durations := make([]int, tasks)
	for i := range durations {
		durations[i] = 2 + w.IntN(3)
		work += durations[i]
		fmt.Fprintf(w, "(declare-const s%d %s) (declare-const m%[1]d Int)\n", i, sort)
		w.assert(fmt.Sprintf("(and (<= %s s%d (- end %d)) (<= 1 m%[2]d %[4]d))", origin, i, durations[i], machines))
		before := func(a, b int) string {
			return fmt.Sprintf(w.pick("(<= (+ s%d %d) s%d)", "(not (> (- (* 2 s%[1]d) (* 2 s%[3]d)) (* %[2]d -2)))"), a, durations[a], b)
		}
		for j := range i {
			switch {
			case j == i-1 && i%2 == 1:
				w.assert(before(j, i))
			case machines == 1 || w.IntN(30) == 0:
				w.assert(w.pick("(or _ _)", "(=> on (or _ _))"), before(i, j), before(j, i))
			default:
				w.assert("(=> _ (or _ _))", fmt.Sprintf(w.pick("(= m%d m%d)", "(= m%[2]d m%[1]d)"), i, j), before(i, j), before(j, i))
			}
		}
	}
	return work
}

func TestOverloadedMachinesAreRefutedByTheirLoad(t *testing.T) {
	for seed := range *seeds / 12 {
		w, env := &writer{Rand: rand.New(rand.NewPCG(seed, 11))}, &engine.Env{}
		sort, origin, machines := [...]string{"Int", "Real"}[seed%2], [...]string{"0", "origin"}[seed/2%2], 1+int(seed%3)
		work := workshop(w, sort, origin, 16+w.IntN(4), machines)
		deadline := func(length int) string { return fmt.Sprintf("(<= end (+ %s %d))", origin, length) }
		want := "unsat sat"
		if short := deadline((work - 1) / machines); (machines == 1 || sort == "Int") && w.IntN(2) == 0 {
			fmt.Fprintf(w, "(check-sat-assuming (%s)) (check-sat-assuming (%s))", short, deadline(work))
		} else {
			fmt.Fprintf(w, "(assert %s) (check-sat)", short)
			want = "unsat"
		}
		if got, _ := certifyIn(t, w.String(), env); got != want || env.Stats.Count("resource.bounds") == 0 {
			t.Errorf("seed %d: got %s with %d bounds", seed, got, env.Stats.Count("resource.bounds"))
		}
	}
}
