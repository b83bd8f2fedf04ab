package plan_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/linproof/linproof/solver"
)

// responses returns what a script prints, once the checker has verified each answer.
func responses(t *testing.T, script, engine string) string {
	t.Helper()
	var output strings.Builder
	if err := solver.Run(t.Context(), "test.smt2", strings.NewReader(script), &output, solver.Options{Check: true, Engine: engine}); err != nil {
		t.Fatalf("%v in\n%s", err, script)
	}
	return output.String()
}

// oneMachine returns a script in which no two tasks overlap, with each choice spelled by apart.
func oneMachine(seed uint64, sort string, apart func(pair int, firstLate, secondLate string) string) string {
	const tasks = 6
	random := rand.New(rand.NewPCG(seed, 0))
	script, lengths := fmt.Sprintf("(declare-const end %s)(assert (<= end 40))\n", sort), make([]int, tasks)
	for i := range lengths {
		lengths[i] = 1 + random.IntN(9)
		script += fmt.Sprintf("(declare-const s%[1]d %[2]s)(assert (<= %[3]d s%[1]d (- end %[4]d)))\n", i, sort, random.IntN(20), lengths[i])
		for j := range i {
			overrun := func(a, b int) string { return fmt.Sprintf("(- (+ s%d %d) s%d)", a, lengths[a], b) }
			script += apart(i*tasks+j, overrun(i, j), overrun(j, i)) + "\n"
		}
	}
	return script + "(check-sat)(minimize end)(check-sat)(get-objectives)\n"
}

func TestSwitchedRowsMeanTheirDisjunction(t *testing.T) {
	const binary = "(declare-const y%[1]d Int)(assert (<= 0 y%[1]d 1))"
	for seed := range uint64(8) {
		for _, sort := range []string{"Int", "Real"} {
			for plain, switched := range map[string]string{
				"(assert (or (<= %[2]s 0) (<= %[3]s 0)))": "(assert (<= %[2]s (* 50 y%[1]d)))(assert (not (> (* 2 %[3]s) (- 100 (* 100 y%[1]d)))))",
				"(assert (or (< %[2]s 0) (< %[3]s 0)))":   "(assert (> (* 50 y%[1]d) %[2]s))(assert (not (>= %[3]s (* 50 (- 1 y%[1]d)))))",
			} {
				by := func(pattern string) string {
					return oneMachine(seed, sort, func(pair int, first, second string) string { return fmt.Sprintf(pattern, pair, first, second) })
				}
				want := responses(t, by(plain), "auto")
				if got := responses(t, by(binary+switched), "auto"); got != want {
					t.Errorf("seed %d: got %q, want %q for\n%s", seed, got, want, by(binary+switched))
				}
			}
		}
	}
}

// A script that branch and cut answers must keep its models, cores and later questions.
func TestDerivedRowsServeADialogue(t *testing.T) {
	const script = `(set-option :produce-unsat-cores true)
(declare-const p Bool)(declare-const q Bool)(declare-const s Bool)(declare-const x Real)(declare-const unused Int)
(assert (<= 0 x 10))(assert (=> (not p) (<= x 0)))(assert (or (not p) q s))
(maximize (- x (ite p 2 0) (ite q 3 0) (ite s 4 0)))(check-sat)(get-objectives)(get-value (p q s x unused))
(push)(assert (! (not q) :named no))(check-sat)(get-objectives)
(assert (! (not s) :named neither))(assert (! (> x 1) :named some))(check-sat)(get-unsat-core)(pop)
(assert (< x 4))(check-sat)(get-objectives)
`
	want := responses(t, script, "branch")
	if got := responses(t, script, "mip"); got != want || !strings.Contains(got, "(no neither some)") {
		t.Errorf("got %q, want %q", got, want)
	}
}
