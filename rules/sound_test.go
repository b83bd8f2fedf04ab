package rules

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
)

// grid holds an evaluator for each of a set of models.
type grid []*Evaluator

func (w *world) grid(axes ...[]string) (g grid) {
	models := []string{""}
	for _, axis := range axes {
		var longer []string
		for _, model := range models {
			for _, value := range axis[1:] {
				longer = append(longer, model+" "+axis[0]+"="+value)
			}
		}
		models = longer
	}
	for _, model := range models {
		g = append(g, w.model(1, model))
	}
	return g
}

// refutes reports whether some model makes the hypotheses of s true and its conclusions false.
func (g grid) refutes(s *Step) bool {
	return slices.ContainsFunc(g, func(e *Evaluator) bool {
		holds := func(l format.Lit) bool {
			p, err := e.Evaluate(l.Term())
			if err != nil {
				panic(err)
			}
			return p.Value.IsZero() == l.Negated()
		}
		return !slices.ContainsFunc(s.Conclusions, holds) &&
			!slices.ContainsFunc(s.Hypotheses, func(l format.Lit) bool { return !holds(l) })
	})
}

// Every clause over a connective and its arguments is accepted by some rule exactly if it is valid.
func TestBooleanRulesAreSoundAndComplete(t *testing.T) {
	w := newWorld()
	j := NewJudge(w.terms, nil)
	g := w.grid(strings.Fields("p 0 1"), strings.Fields("q 0 1"), strings.Fields("u 0 1"))
	for _, term := range words("(and p (not q) u) (or p (not q) u) (=> p q u) (= p (not q)) (xor p q) (ite (not p) q u)") {
		atoms := []string{term, "p", "q", "u"}
		for choice := range 81 {
			hypotheses := ""
			for _, atom := range atoms {
				hypotheses += []string{"", atom + " ", "~" + atom + " "}[choice%3]
				choice /= 3
			}
			accepted := false
			for _, rule := range strings.Fields("or-elim implies-elim and-intro and-elim or-intro implies-intro iff xor ite") {
				for _, path := range []string{"", " 1", " 2", " 3"} {
					accepted = accepted || j.Check(w.step(hypotheses+"|- by "+rule+" "+term+path)) == nil
				}
			}
			if valid := !g.refutes(w.step(hypotheses + "|- by not")); accepted != valid {
				t.Errorf("%s|- is accepted: %t, and valid: %t", hypotheses, accepted, valid)
			}
		}
	}
}

func TestIteCasesIsSound(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	w := newWorld()
	j := NewJudge(w.terms, nil)
	g := w.grid(strings.Fields("x -1 0 1 2 3"), strings.Fields("r -1 0 1/2 1 3/2 2 3"), strings.Fields("p 0 1"))
	condition := func() string {
		sides := []string{pick(random, "x x r"), pick(random, "0 1 2")}
		first := random.IntN(2)
		text := fmt.Sprintf("(%s %s %s)", pick(random, "= = = = < <= > >="), sides[first], sides[1-first])
		return pick(random, fmt.Sprintf("p %s %[1]s %[1]s (not %[1]s) (not %[1]s)", text))
	}
	var tree func(depth int) string
	tree = func(depth int) string {
		if depth < 3 && (depth == 0 || random.IntN(2) == 0) {
			return pick(random, "0 1 2 x x r")
		}
		return fmt.Sprintf("(ite %s %s %s)", condition(), tree(depth-1), tree(depth-1))
	}
	accepted := 0
	for range 6000 {
		goal := fmt.Sprintf("%s(%s %s %s)", pick(random, "~ ~~"), pick(random, "= = < <= > >="), tree(3), pick(random, "0 1 2 x"))
		text := fmt.Sprintf("%s %s %s |- by ite-cases %[1]s", goal, condition(), condition())
		if s := w.step(text); j.Check(s) == nil {
			if accepted++; g.refutes(s) {
				t.Fatalf("accepted with a counterexample: %s", text)
			}
		}
	}
	if accepted < 500 {
		t.Errorf("only %d steps were accepted", accepted)
	}
}

func pick(random *rand.Rand, choices string) string {
	list := words(choices)
	return list[random.IntN(len(list))]
}

// Random arithmetic steps are small enough that many are accepted. None of those may have a
// counterexample.
func TestArithmeticRulesAreSound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	w := newWorld()
	j := NewJudge(w.terms, nil)
	g := w.grid(strings.Fields("x -3 -2 -1 0 1 2 3"), strings.Fields("y -2 -1 0 1 2 3"), strings.Fields("r -3/2 -1 -1/2 -1/4 0 1/3 1/2 1 2"))
	atoms := func(count int, sums string) (list []format.Lit) {
		for range count {
			list = append(list, w.lit(fmt.Sprintf("%s(%s %s %s)",
				pick(random, "~ ~~ ~~"), pick(random, "<= < >= > ="), pick(random, sums), pick(random, "-1 0 0 0.5 1 2"))))
		}
		return list
	}
	const whole, mixed = "x (* -2 x) y (+ x y) (- x y) (- (* 2 x) y)", "x r (- x r) (+ x r) (- x (* 2 r)) (+ x (* 2 r))"
	for _, c := range []struct {
		justification, sums, numbers string
		hypotheses, conclusions      int
	}{
		{"farkas", mixed, "-1 0 1 1 2", 2, 1},
		{"trichotomy", "x (* -2 x) r", "", 2, 1},
		{"gomory", whole, "-1 1/2 1 1 2", 2, 1},
		{"mir", mixed, "-1 -1/2 1/2 1 1", 2, 1},
		{"mir", whole, "-1/2 -1/3 1/3 1/2 2/3", 2, 1},
		{"real-shadow", mixed, "1 2", 2, 1},
		{"dark-shadow", "x (- x y) y", "1 2 3", 2, 2},
		{"gray-shadow", "x (* -2 x)", "", 2, 2},
		{"abs (abs r)", "r (+ (abs r) r) (- r (abs r))", "", 1, 1},
		{"div (div x -2)", "(+ x (* 2 (div x -2))) (- x (* 2 (div x -2)))", "", 0, 1},
		{"mod (mod x 3)", "(- x (mod x 3) (* 3 (div x 3))) (mod x 3)", "", 0, 1},
		{"to_int (to_int r)", "(- r (to_int r)) (- (to_int r) r)", "", 0, 1},
		{"ite-def (ite (< x 0) y r)", "x (- (ite (< x 0) y r) y) (- (ite (< x 0) y r) r)", "", 1, 1},
	} {
		s, accepted := w.step("|- by "+c.justification), 0
		pool := atoms(400, c.sums)
		for try := 0; try < 40_000 && accepted < 300; try++ {
			lits := make([]format.Lit, c.hypotheses+c.conclusions)
			for i := range lits {
				lits[i] = pool[random.IntN(len(pool))]
			}
			s.Hypotheses, s.Conclusions, s.Numbers = lits[:c.hypotheses], lits[c.hypotheses:], nil
			for i := 0; c.numbers != "" && (i < c.hypotheses || s.Rule == format.RuleFarkas && i < len(lits)); i++ {
				s.Numbers = append(s.Numbers, number(pick(random, c.numbers)))
			}
			if j.Check(s) != nil {
				continue
			}
			if accepted++; g.refutes(s) {
				text := fmt.Sprint(c.justification, s.Numbers)
				for _, l := range lits {
					text += w.terms.Message(" %s", l)
				}
				t.Fatalf("accepted with a counterexample: %s", text)
			}
		}
		if accepted < 20 {
			t.Errorf("%s: only %d steps were accepted", c.justification, accepted)
		}
	}
}
