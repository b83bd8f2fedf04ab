package plan_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
	"github.com/linproof/linproof/solver/internal/plan"
)

// posed reads a problem with one objective, and asks its question. Publish writes the point of the result.
func posed(t *testing.T, env *engine.Env, syntax format.Syntax, text string) (q *plan.Inquiry, maximize bool, publish func(plan.Result)) {
	log := env.Log
	log.Text([]byte(text))
	if syntax != format.SMTLIB {
		m, err := format.ReadModel(env.Terms, strings.NewReader(text), syntax, "test")
		if err != nil {
			t.Fatal(err)
		}
		log.Model(m)
		log.Question(nil)
		return plan.AskModel(env, m, num.Rat{}), m.Maximize, func(r plan.Result) {
			for j, x := range r.ByColumn(m).Point() {
				log.Value(m.Columns[j].Term, x.Number())
			}
		}
	}
	s, reader := plan.New(env), format.NewReader(env.Terms, strings.NewReader(text), "test")
	var goal format.Objective
	for c, err := reader.Next(); err != io.EOF; c, err = reader.Next() {
		switch {
		case err != nil:
			t.Fatal(err)
		case c.Kind == format.CommandCheckSat:
			goal = c.Objectives[0]
		case c.Kind == format.CommandAssert:
			s.Assert(c.Term)
			fallthrough
		case c.Kind != format.CommandDeclare:
			log.Assert(c.Term)
		}
	}
	log.Question(nil)
	return s.Ask(plan.Question{Objective: goal.Term, Maximize: goal.Maximize}), goal.Maximize, func(plan.Result) {
		for _, symbol := range reader.Symbols() {
			if env.Terms.Sort(symbol) == format.Bool {
				log.Truth(symbol, s.Truth(symbol))
			} else {
				log.Value(symbol, s.Value(symbol).Number())
			}
		}
	}
}

// boundsAfter searches for so much work, and returns the bounds that the checker then verifies.
func boundsAfter(t *testing.T, syntax format.Syntax, text string, work, proving int64) checker.Claim {
	var certificate bytes.Buffer
	env := &engine.Env{Terms: format.NewTerms()}
	env.Log = proofs.NewLog(&certificate, env.Terms, syntax.String(), "utf-8", "test")
	env.Log.Stress()
	q, maximize, publish := posed(t, env, syntax, text)
	if !q.SearchFor(work) {
		q.ProveBound(proving)
	}
	r := q.End()
	var lower, upper *format.Number
	if r.Reached != nil {
		publish(r)
		upper = new(r.Reached.Number())
	}
	if r.Status == linear.Optimal {
		lower = upper
	} else if r.Bound != nil {
		lower = new(r.Bound.Number())
	}
	if maximize {
		lower, upper = upper, lower
	}
	env.Log.ClaimBounds(lower, upper, r.Step)
	if err := env.Log.Close(); err != nil {
		t.Fatal(err)
	}
	result, err := checker.Verify(&certificate, checker.Options{})
	if err != nil {
		t.Fatalf("after %d units of work, and %d for the bound: %v", work, proving, err)
	}
	return result.Claims[0]
}

// wishes has soft assertions over clauses, over differences, and with unbounded reals beside them.
func wishes(random *rand.Rand, kind int) string {
	var text strings.Builder
	const n = 24
	for i := range n {
		fmt.Fprintf(&text, "(declare-const p%[1]d Bool) (declare-const t%[1]d Real) (assert (>= t%[1]d 0))\n", i)
	}
	sum := ""
	for range 6 * n {
		i, j, k := random.IntN(n), random.IntN(n), random.IntN(n)
		wish := fmt.Sprintf("(<= (+ t%d %d) t%d)", i, 1+random.IntN(5), j)
		if kind == 0 {
			wish = fmt.Sprintf("(xor p%d (and p%d p%d))", i, j, k)
		}
		sum += fmt.Sprintf(" (ite %s 0 %d)", wish, 1+random.IntN(9))
	}
	if kind == 2 {
		sum += " t0 t1 t2"
	}
	return text.String() + "(minimize (+" + sum + ")) (check-sat)\n"
}

// loads has a real objective that is whole at every optimum.
func loads(random *rand.Rand) string {
	const machines, jobs = 6, 20
	var rows, binaries strings.Builder
	sizes := random.Perm(400)
	for i := range machines {
		for j := range jobs {
			fmt.Fprintf(&rows, " + %d x%d_%d", 100+sizes[j], i, j)
			fmt.Fprintf(&binaries, " x%d_%d", i, j)
		}
		rows.WriteString(" - top <= 0\n")
	}
	for j := range jobs {
		for i := range machines {
			fmt.Fprintf(&rows, " + x%d_%d", i, j)
		}
		rows.WriteString(" = 1\n")
	}
	return "Minimize\n top\nSubject To\n" + rows.String() + "Binary\n" + binaries.String() + "\nEnd\n"
}

// Whichever engines have had turns, and wherever they stand, what they have is a claim.
func TestBoundsAtAnyMomentAreVerified(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 16))
	knapsack, _ := knapsacks(random, 70)
	lots, _ := lotSizing(random, 40)
	for name, c := range map[string]struct {
		syntax format.Syntax
		text   string
	}{
		"clauses": {format.SMTLIB, wishes(random, 0)}, "differences": {format.SMTLIB, wishes(random, 1)}, "reals": {format.SMTLIB, wishes(random, 2)},
		"knapsacks": {format.LP, knapsack}, "lot sizing": {format.LP, lots}, "loads": {format.LP, loads(random)},
	} {
		t.Run(name, func(t *testing.T) {
			var last checker.Claim
			for work := int64(1); work < 5_000_000; work *= 8 {
				boundsAfter(t, c.syntax, c.text, work, 0)
				last = boundsAfter(t, c.syntax, c.text, 2*work, 500_000)
			}
			if last.Lower == nil || last.Upper == nil {
				t.Errorf("in the end there is only %s", last)
			}
		})
	}
}

// covering is a linear program with long duals, a free column, and a pair of columns that mirror each other.
func covering(random *rand.Rand, sense, sign string) string {
	const columns, rows = 300, 200
	var text strings.Builder
	fmt.Fprintf(&text, "%s\n", sense)
	for j := range columns {
		fmt.Fprintf(&text, " %s %d x%d", sign, 1+random.IntN(999), j)
	}
	text.WriteString("\nSubject To\n")
	for i := range rows {
		for _, j := range random.Perm(columns)[:8] {
			fmt.Fprintf(&text, " + %d x%d", 1+random.IntN(999), j)
		}
		fmt.Fprintf(&text, " %s >= %d\n", []string{"+ 3 f", "- 7 f", "+ 3 p - 3 q", "- 7 p + 7 q"}[i%4], 1+random.IntN(999))
	}
	return text.String() + "Bounds\n f free\nEnd\n"
}

func TestLinearProgramsThatAreCutShortHaveBounds(t *testing.T) {
	for _, c := range []struct {
		sense, sign string
		direction   int
	}{{"Minimize", "+", 1}, {"Maximize", "-", -1}} {
		text := covering(rand.New(rand.NewPCG(2, 16)), c.sense, c.sign)
		optimum := boundsAfter(t, format.LP, text, engine.Unlimited, 0).Lower
		var last format.Number
		rises := 0
		for work := int64(10_000); work < 1_000_000; work += work / 2 {
			claim := boundsAfter(t, format.LP, text, work, engine.Unlimited)
			bound := claim.Lower
			if c.direction < 0 {
				bound = claim.Upper
			}
			if bound == nil || bound.Cmp(*optimum) == c.direction {
				t.Fatalf("%s after %d units of work: %s", c.sense, work, claim)
			}
			if bound.Cmp(last) == c.direction {
				last, rises = *bound, rises+1
			}
		}
		if rises < 4 {
			t.Errorf("%s: the bound improved only %d times", c.sense, rises)
		}
	}
}
