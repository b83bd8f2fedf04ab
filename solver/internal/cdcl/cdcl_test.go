package cdcl

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
)

// certify answers a script with a log that frees every step that is not kept,
// has the checker verify the answers, and returns them with the steps by rule.
func certify(t testing.TB, script string, options engine.Options) (answers string, rules map[string]int) {
	t.Helper()
	return certifyIn(t, script, &engine.Env{Options: options})
}

// certifyIn is certify for a test that looks at the work or the statistics.
func certifyIn(t testing.TB, script string, env *engine.Env) (answers string, rules map[string]int) {
	t.Helper()
	var certificate bytes.Buffer
	terms := format.NewTerms()
	log := proofs.NewLog(&certificate, terms, "smt2", "utf-8", "test")
	log.Stress()
	log.Text([]byte(script))
	env.Terms, env.Log = terms, log
	solver := New(env)
	reader := format.NewReader(terms, strings.NewReader(script), "test")
	var marks []int
	for {
		c, err := reader.Next()
		if err == io.EOF {
			break
		} else if err != nil {
			t.Fatalf("%v\n%s", err, script)
		}
		switch c.Kind {
		case format.CommandAssert:
			log.Assert(c.Term)
			solver.Assert(c.Term)
		case format.CommandPush:
			solver.Push()
			log.Push()
			marks = append(marks, terms.Len())
		case format.CommandPop:
			solver.Pop(1)
			log.Pop(1)
			terms.Truncate(max(c.Keep, marks[len(marks)-1]))
			marks = marks[:len(marks)-1]
		case format.CommandCheckSat:
			log.Question(c.Terms)
			status := solver.Check(c.Terms)
			answers += " " + enginetest.Claim(env, status, solver, reader.Symbols(), solver.Refutation()).String()
		}
	}
	if err := log.Close(); err != nil {
		t.Fatalf("%v\n%s", err, script)
	}
	result, err := checker.Verify(&certificate, checker.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, script)
	}
	return strings.TrimSpace(answers), result.Rules
}

const declarations = `(declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
(declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const u Real) (declare-const v Real)
`

func TestScripts(t *testing.T) {
	for _, test := range []struct{ name, script, want, rule string }{
		{"false as a conjunct", "(push) (assert (and false p)) (check-sat) (pop) (check-sat)", "unsat sat", ""},
		{"true as a denied disjunct", "(push) (assert (not (or true p))) (check-sat)", "unsat", ""},
		{"opposite assumptions", "(check-sat-assuming (p (not p))) (check-sat-assuming ((< x 1) (> x 0)))", "unsat unsat", ""},
		{"a constant condition", "(assert (= z (- 2))) (assert (< (ite false 6 1) (div z (- 3)))) (check-sat)", "unsat", ""},
		{"equal branches", "(assert (< (ite q (ite q u v) u) u)) (check-sat)", "unsat", ""},
		{"an equation with no whole solution", "(assert (= (* 2 x) (+ (* 4 y) 1))) (check-sat)", "unsat", ""},
		{"a real solved by integers", "(assert (= u (* 2 x))) (assert (< 0.5 u 1.5)) (check-sat)", "unsat", ""},
		{"a symbol defined by an ite over itself", "(assert (= x (ite p (+ x 1) (- x 1)))) (check-sat)", "unsat", ""},
		{"a shared summand", "(assert (<= 1 (- (ite p (+ x 64) (ite q x (- x 128))) x (* 64 y)) 63)) (check-sat)", "unsat", "ite-def"},
		{"a switch", "(assert (= 7 (ite (= x 1) 2 (ite (= x 2) (ite p 3 x) (ite (not (= x 7)) x 4))))) (check-sat)", "unsat", "ite-cases"},
		{"a truth table", `(assert (=> (and p q) (= u 5))) (assert (=> (and p (not q)) (= u 2))) (assert (=> (and (not p) q) (= u 3)))
			(assert (or p q (= u 0))) (check-sat-assuming ((> u 5))) (check-sat-assuming ((< 2 u 5)))`, "unsat sat", "ite-def"},
		{"an atom first needed in a scope", "(assert (< u 0)) (assert (or p (< u 1))) (check-sat) (push) (assert (>= u 1)) (check-sat) (pop) (check-sat)", "sat unsat sat", ""},
	} {
		t.Run(test.name, func(t *testing.T) {
			got, rules := certify(t, declarations+test.script, engine.Options{})
			if got != test.want || test.rule != "" && rules[test.rule] == 0 {
				t.Errorf("got %s by %v, want %s by %s", got, rules, test.want, test.rule)
			}
		})
	}
}

// Each sum uses the one before it three times, and is one symbol longer.
func TestLongSharedSumsAreNotStored(t *testing.T) {
	const n = 20_000
	var script strings.Builder
	script.WriteString("(define-const s0 Real 0.0)")
	for i := range n {
		fmt.Fprintf(&script, "(declare-const x%[1]d Real) (assert (> x%[1]d 0)) (define-const s%d Real (- (+ s%[1]d x%[1]d s%[1]d) s%[1]d))\n", i, i+1)
	}
	fmt.Fprintf(&script, "(assert (< s%d 0)) (check-sat)", n)
	if got, _ := certify(t, script.String(), engine.Options{}); got != "unsat" {
		t.Errorf("got %s", got)
	}
}
