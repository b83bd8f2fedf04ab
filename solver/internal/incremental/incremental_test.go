package incremental

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/plan"
)

var seeds = flag.Uint64("seeds", 100, "how many dialogues to try under each policy")

// policies make new solvers far sooner than the usual one, so that small scripts reach every path.
var policies = map[string]policy{
	"at once":   {leastWork: 1},
	"when hard": {fewestTerms: 1 << 30, fewestTermsAgain: 1 << 30, leastWork: 1},
	"in turns":  {fewestTerms: 1 << 30, fewestTermsAgain: 1 << 30, leastWork: 40},
}

// A trial plays a script. (echo "stop") ends the context of the next push.
type trial struct {
	*testing.T
	policy        policy
	unproved      bool // no certificate is kept
	stats         *engine.Stats
	interruptions int
}

// play returns the answers. It has the checker verify them, and decides each core by itself.
func (t *trial) play(script string) string {
	t.Helper()
	var certificate bytes.Buffer
	env := &engine.Env{Terms: format.NewTerms()}
	if !t.unproved {
		env.Log = proofs.NewLog(&certificate, env.Terms, "smt2", "utf-8", "test")
	}
	log, s := env.Log, New(env)
	s.policy, t.stats = t.policy, &env.Stats
	log.Stress()
	log.Text([]byte(script))
	reader := format.NewReader(env.Terms, strings.NewReader(script), "test")
	var answers []string
	var marks []int
	for ctx := t.Context(); ; {
		c, err := reader.Next()
		if err == io.EOF {
			break
		} else if err != nil {
			t.Fatalf("%v\n%s", err, script)
		}
		switch c.Kind {
		case format.CommandAssert:
			if log.Assert(c.Term); c.Name != "" {
				s.AssertTracked(c.Term)
			} else {
				s.Assert(c.Term)
			}
		case format.CommandEcho:
			stopped, cancel := context.WithCancel(ctx)
			cancel()
			ctx = stopped
		case format.CommandPush:
			s.Push(ctx)
			log.Push()
			marks, ctx = append(marks, env.Terms.Len()), t.Context()
		case format.CommandPop:
			depth := len(marks) - c.Count
			s.Pop(c.Count)
			log.Pop(c.Count)
			env.Terms.Truncate(max(c.Keep, marks[depth]))
			marks = marks[:depth]
		case format.CommandCheckSat:
			log.Question(c.Terms)
			result := s.Search(plan.Question{Assumptions: c.Terms}).End()
			answers = append(answers, enginetest.Claim(env, result.Status, s, reader.Symbols(), result.Step).String())
			if result.Status == linear.Infeasible && !coreIsUnsatisfiable(s, c.Terms) {
				t.Fatalf("the core of question %d is satisfiable\n%s", len(answers), script)
			}
		}
	}
	t.interruptions = env.Interruptions
	if err := log.Close(); err != nil {
		t.Fatalf("%v\n%s", err, script)
	}
	if !t.unproved {
		if _, err := checker.Verify(&certificate, checker.Options{}); err != nil {
			t.Fatalf("%v\n%s", err, script)
		}
	}
	return strings.Join(answers, " ")
}

func coreIsUnsatisfiable(s *Solver, assumptions []format.Term) bool {
	alone := plan.New(&engine.Env{Terms: s.env.Terms})
	inForce := slices.Clone(s.assertions)
	for _, t := range assumptions {
		inForce = append(inForce, assertion{t, true})
	}
	for _, a := range inForce {
		if !a.tracked || slices.Contains(s.Core(), s.env.Terms.Lit(a.term)) {
			alone.Assert(a.term)
		}
	}
	inquiry := alone.Ask(plan.Question{})
	inquiry.Search()
	return inquiry.End().Status == linear.Infeasible
}

const declarations = `(declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
(declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const u Real) (declare-const v Real)
`

type writer struct{ *rand.Rand }

func (w writer) pick(choices ...string) string { return choices[w.IntN(len(choices))] }
func (w writer) variable() string              { return w.pick("x", "y", "z", "u", "v") }
func (w writer) literal() string               { return w.pick("p", "q", "r", "(not p)", "(not q)") }

func (w writer) number() string {
	k := w.IntN(5)
	return w.pick(w.variable(), w.variable(), fmt.Sprint(k), fmt.Sprintf("(+ %s %d)", w.variable(), k),
		fmt.Sprintf("(* %d %s)", k, w.variable()), fmt.Sprintf("(ite %s (+ x 4) (+ x %d))", w.literal(), 2*k))
}

func (w writer) formula(depth int) string {
	if depth == 0 {
		atom := fmt.Sprintf("(%s %s %s)", w.pick("=", "<", "<=", "distinct"), w.variable(), w.number())
		return w.pick(atom, atom, atom, atom, atom, w.pick("true", "false", "p", "p", "r"), w.literal())
	}
	a, b := w.formula(w.IntN(depth)), w.formula(w.IntN(depth))
	switch w.IntN(8) {
	case 0:
		return fmt.Sprintf("(%s %s %s)", w.pick("=>", "=>", "or", "="), w.literal(), a)
	case 1: // deeper than a step spells a path
		for i := range 20 + w.IntN(60) {
			a = fmt.Sprintf(w.pick("(and (< x %d) %s)", "(not (or (> y %d) (not %s)))", "(not (=> %[2]s (> z %[1]d)))"), 90+i, a)
		}
		return a
	}
	return fmt.Sprintf(w.pick("(or %s %s)", "(or %s %s)", "(or %s %s)", "(and %s %s)", "(not (=> %s %s))", "(xor %s %s)"), a, b)
}

func (w writer) dialogue() string {
	script, depth := declarations, 0
	for i := range 40 {
		switch choice := w.IntN(20); {
		case choice < 4:
			script, depth = script+"(push 1)\n", depth+1
		case choice < 6 && depth > 0:
			n := 1 + w.IntN(min(depth, 2))
			script, depth = script+fmt.Sprintf("(pop %d)\n", n), depth-n
		case choice == 6 && i > 10:
			script += fmt.Sprintf("(assert (! %s :named a%d))\n", w.formula(w.IntN(3)), i)
		case choice < 14:
			script += fmt.Sprintf("(assert %s)\n", w.formula(min(depth+1, w.IntN(4))))
		case choice < 17:
			script += fmt.Sprintf("(check-sat-assuming (%s %s))\n", w.literal(), w.pick("", w.formula(0)))
		default:
			script += "(check-sat)\n"
		}
	}
	return script + "(check-sat)"
}

func TestRandomDialoguesAreCertified(t *testing.T) {
	for name, policy := range policies {
		t.Run(name, func(t *testing.T) {
			var all string
			var made int64
			for seed := range *seeds {
				script := writer{rand.New(rand.NewPCG(seed, 11))}.dialogue()
				proved, unproved := trial{T: t, policy: policy}, trial{T: t, policy: policy, unproved: true}
				answers := proved.play(script)
				if seed%4 == 0 && unproved.play(script) != answers {
					t.Fatalf("the answers differ without a certificate\n%s", script)
				}
				all, made = all+" "+answers, made+proved.stats.Count("incremental.solvers")
			}
			if !strings.Contains(all, " sat") || !strings.Contains(all, " unsat") || made < int64(*seeds) {
				t.Errorf("the dialogues are too plain: only %d solvers were made", made)
			}
		})
	}
}

// chain asserts, with each assertion put in a frame, that 5,000 variables ascend.
func chain(frame string) string {
	var script strings.Builder
	script.WriteString("(declare-const c0 Real)")
	for i := range 5000 {
		fmt.Fprintf(&script, "(declare-const c%d Real) (assert %s)\n", i+1, fmt.Sprintf(frame, fmt.Sprintf("(= c%d (+ c%d 1))", i+1, i)))
	}
	return script.String()
}

// A solver that has the equations as facts solves them, and has nothing to search.
func TestLargeHypothesesAreFacts(t *testing.T) {
	const refute = "(assert (< c5000 c0))"
	for name, script := range map[string]string{
		"in a scope":           "(push 1)" + chain("%s") + refute + "(check-sat)",
		"in a nested scope":    "(push 1)(assert p)(push 1)(push 1)" + chain("%s") + refute + "(check-sat)",
		"below a small scope":  "(push 1)" + chain("%s") + "(push 1)" + refute + "(check-sat)",
		"after a question":     "(assert (< x y))(check-sat)(push 1)" + chain("%s") + refute + "(check-sat)",
		"under a name":         chain("%s") + "(assert (! (< c5000 c0) :named goal))(check-sat)",
		"behind an activation": chain("(=> p %s)") + refute + "(check-sat-assuming (p))",
	} {
		t.Run(name, func(t *testing.T) {
			run := trial{T: t, policy: usualPolicy(), unproved: name != "in a scope"}
			if answers := run.play(declarations + script); !strings.HasSuffix(answers, "unsat") || run.stats.Count("sat.propagations") > 20 {
				t.Errorf("got %s with %v", answers, run.stats.Counters())
			}
		})
	}
}

func TestSmallQuestionsShareOneSolver(t *testing.T) {
	script := declarations + "(assert (< x y))" + strings.Repeat("(push 1)(assert (< y x))(check-sat)(pop 1)(check-sat-assuming (p))", 100)
	run := trial{T: t, policy: usualPolicy()}
	if run.play(script); run.stats.Count("incremental.solvers") != 0 {
		t.Errorf("got %v", run.stats.Counters())
	}
}

func TestAnInterruptedEncodingIsBegunAgain(t *testing.T) {
	run := trial{T: t, policy: usualPolicy()}
	answers := run.play(declarations + chain("%s") + `(echo "stop") (push 1) (assert (< c9 c0)) (check-sat) (pop 1) (check-sat)`)
	if answers != "unsat sat" || run.interruptions != 1 {
		t.Errorf("got %s after %d interruptions", answers, run.interruptions)
	}
}
