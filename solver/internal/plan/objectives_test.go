package plan_test

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/session"
)

var objectiveSeeds = flag.Uint64("objective-seeds", 100, "how many scripts of each kind to optimise")

// answersTo runs a script with the checker behind it, and a log that frees every step that is not kept.
func answersTo(t *testing.T, text string, config session.Config) (answers []session.Answer) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
	defer cancel()
	config.Name, config.Check, config.Answered = "test", true, func(a session.Answer) { answers = append(answers, a) }
	script := session.New(config).Script(strings.NewReader(text), format.UTF8)
	script.Env.Log.Stress()
	var err error
	for err == nil {
		err = script.Next(ctx)
	}
	if err == io.EOF {
		err = nil
	}
	if err = cmp.Or(script.Close(err), ctx.Err()); err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return answers
}

func float(x format.Number) float64 {
	n, d := x.Big()
	return float64(n.Int64()) / float64(d.Int64())
}

func TestObjectivesAgreeWithBruteForce(t *testing.T) {
	kinds := []func(*poser){(*poser).softs, (*poser).sum, (*poser).peak}
	seen := map[format.Answer]bool{}
	for seed := range 3 * *objectiveSeeds {
		p, box := newPoser(seed), seed%4 == 0
		if box {
			p.WriteString("(set-option :opt.priority box)\n")
		}
		kinds[seed%3](p)
		for range p.IntN(3) {
			kinds[p.IntN(3)](p)
		}
		answer := answersTo(t, p.ask(), session.Config{})[0]
		if seen[answer.Kind] = true; len(p.allowed) == 0 {
			p.goals = nil
		}
		for i, goal := range p.goals {
			want, attaining := p.best(goal)
			if i >= len(answer.Optima) || float(answer.Optima[i].Value) != want || (answer.Optima[i].Answer == format.Optimal) != (attaining != nil) {
				t.Fatalf("seed %d: got %s, but objective %d is at best %v, in %d worlds of\n%s", seed, answer, i+1, want, len(attaining), p.ask())
			}
			if !box {
				if p.allowed = attaining; attaining == nil {
					break
				}
			}
		}
	}
	if !seen[format.Optimal] || !seen[format.Sat] || !seen[format.Unsat] {
		t.Errorf("the answers were only %v", seen)
	}
}

func TestBoundsEncloseTheBestValueWithinTheGap(t *testing.T) {
	bounded := 0
	for seed := range *objectiveSeeds {
		p, gap := newPoser(seed), [...]float64{0.1, 0.5, 3}[seed%3]
		[...]func(*poser){(*poser).softs, (*poser).sum, (*poser).peak}[p.IntN(3)](p)
		answer := answersTo(t, p.ask(), session.Config{Gap: gap})[0]
		if answer.Kind != format.Bounds {
			continue
		}
		bounded++
		want, _ := p.best(p.goals[0])
		lower, upper := float(*answer.Optima[0].Lower), float(*answer.Optima[0].Upper)
		if lower > want || upper < want || upper-lower > gap*min(math.Abs(lower), math.Abs(upper))+1e-9 || answer.Reason != nil {
			t.Fatalf("seed %d: got %s (%v) for a best value of %v and a gap of %v in\n%s", seed, answer, answer.Reason, want, gap, p.ask())
		}
	}
	if bounded == 0 {
		t.Error("no search stopped at its gap")
	}
}

// Here the checker is the oracle, and the point is that each search ends.
func TestObjectivesOverUnboundedVariablesEnd(t *testing.T) {
	seen := map[format.Answer]bool{}
	for seed := range 2 * *objectiveSeeds {
		random := rand.New(rand.NewPCG(seed, 15))
		pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
		leaves := [][]string{{"u", "v"}, {"u", "v", "m", "n"}, {"u", "m", "(to_int u)", "(abs v)", "(mod n 3)"}, {"u", "v", "(f u)", "(f v)", "(f 0)", "m"}}[seed%4]
		sum := func() string {
			return fmt.Sprintf("(+ (* %s %s) (* %s %s))", pick("1", "2", "(- 1)"), pick(leaves...), pick("0", "1", "(- 1)", "(- 3)"), pick(leaves...))
		}
		atom := func() string {
			return fmt.Sprintf("(%s %s %d)", pick("<", "<=", ">", ">=", "=", "distinct"), sum(), random.IntN(6))
		}
		text := "(declare-const u Real) (declare-const v Real) (declare-const m Int) (declare-const n Int) (declare-fun f (Real) Real)\n"
		for range 2 + random.IntN(5) {
			text += fmt.Sprintf("(assert (or %s %s))\n", atom(), pick("false", atom()))
		}
		text += fmt.Sprintf("(set-option :opt.priority %s) (minimize %s) (maximize %s) (check-sat)", pick("lex", "box"), sum(), sum())
		seen[answersTo(t, text, session.Config{})[0].Kind] = true
	}
	if len(seen) != 4 || seen[format.Unknown] {
		t.Errorf("the answers were %v", seen)
	}
}
