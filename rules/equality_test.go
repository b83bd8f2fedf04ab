package rules

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
)

func TestTableTransitivity(t *testing.T) {
	runTable(t, `
		(= a b) (= b c) |- (= c a) by transitivity
		|- (= a a) by transitivity
		|- (= a c) by transitivity from [(= a b)] [(= c b)]
		(= p q) p |- q by transitivity
		(= p (not q)) p q |- by transitivity
		p q |- (= p q) by transitivity
		p |- p by transitivity
		(distinct a b c) (= c a) |- by transitivity
		(distinct x y x) |- by transitivity
		(= a b) |- (= a c) by transitivity !! no contradiction
		(= a b) (= b c) (= a c) |- by transitivity !! no contradiction
		~(= a b) (= b c) |- (= a c) by transitivity !! no contradiction
		(= a b) |- (= a b c) by transitivity !! no contradiction
		(<= x y) |- (= x y) by transitivity !! no contradiction
		(= x y) |- (< x y) by transitivity !! no contradiction
		(= x y) (<= x y) |- by transitivity !! no contradiction
		(= a b) |- (distinct a b) by transitivity !! no contradiction
		(distinct a b c) (= a (f b)) |- by transitivity !! no contradiction
		(= x 1) (= x 1.0) |- by transitivity !! no contradiction
		(= a b) |- (= (f a) (f b)) by transitivity !! no contradiction
		(= a b) |- (= (f a) (f b)) by transitivity (f a) (f b) !! takes 0 terms
	`)
}

func TestTableCongruence(t *testing.T) {
	runTable(t, `
		(= a b) |- (= (f a) (f b)) by congruence (f a) (f b)
		(= a (f a)) |- (= a (f (f a))) by congruence (f a) (f (f a))
		(= a b) |- (= (f (f a)) (f (f b))) by congruence (f a) (f b) (f (f a)) (f (f b))
		(= x r) |- (= (h x) (h r)) by congruence (h x) (h r)
		p ~q (g a p) |- (g a (not q)) by congruence (g a p) (g a (not q))
		~p ~q (g a p) |- (g a q) by congruence ~(g a p) (g a q)
		p ~q u |- u by congruence (g a p) (g a q)
		(= a b) |- (= (f (f a)) (f (f b))) by congruence (f (f a)) (f (f b)) (f a) (f b) !! does not make (f a) equal to (f b)
		|- (= (f a) (f b)) by congruence (f a) (f b) !! does not make a equal to b
		p ~q (g a p) |- (g a q) by congruence (g a p) (g a q) !! does not make p equal to q
		(g a p) |- (g b p) by congruence (g a p) (g b p) !! does not make a equal to b
		|- (= (f a) (e a)) by congruence (f a) (e a) !! do not apply one function
		(= a b) |- (= (f a) (f c)) by congruence (f a) (f b) !! no contradiction
		|- (= a a) by congruence !! takes pairs
		|- (= a a) by congruence (f a) !! takes pairs
		|- (= x y) by congruence x y !! do not apply one function
	`)
}

// A term record can build what no script can: one symbol at two arities, or as an operand.
func TestTableCongruenceOfLookalikes(t *testing.T) {
	w := newWorld()
	apply := func(op format.Op, args ...format.Term) format.Term {
		term, err := w.terms.Apply(op, args...)
		if err != nil {
			t.Fatal(err)
		}
		return term
	}
	x, y := w.term("x"), w.term("y")
	one := apply(format.OpApply, x, y)
	for _, other := range []format.Term{apply(format.OpApply, x, y, y), apply(format.OpAdd, x, y)} {
		for _, pair := range [][]format.Lit{{format.Pos(one), format.Pos(other)}, {format.Pos(other), format.Pos(one)}} {
			s := &Step{Rule: format.RuleCongruence, Args: pair, Conclusions: []format.Lit{format.Pos(apply(format.OpEq, one, other))}}
			if NewJudge(w.terms, nil).Check(s) == nil {
				t.Errorf("%s equals %s", w.terms.Text(one, 50), w.terms.Text(other, 50))
			}
		}
	}
}

// No accepted step has a counterexample among all models of three elements.
func TestCongruenceIsSound(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	w := newWorld()
	j := NewJudge(w.terms, nil)
	var g grid
	for table := range int64(27) {
		for _, e := range w.grid(strings.Fields("a 0"), strings.Fields("b 0 1"), strings.Fields("c 0 1 2")) {
			e.Functions = func(_ format.Term, args []Point) (Point, bool) {
				at, _, _ := args[0].Value.Small()
				return Point{Value: format.Integer(table / []int64{1, 3, 9}[at] % 3)}, true
			}
			g = append(g, e)
		}
	}
	const elements, applications = "a b c (f a) (f b) (f (f a))", "(f a) (f b) (f c) (f (f a))"
	accepted := 0
	for range 6000 {
		var hypotheses []string
		for range 4 {
			hypotheses = append(hypotheses, fmt.Sprintf("%s(%s %s %s)",
				pick(random, "~ ~~ ~~"), pick(random, "= = = distinct"), pick(random, elements), pick(random, elements)))
		}
		text := fmt.Sprintf("%s |- by congruence %s %s", strings.Join(slices.Compact(hypotheses), " "), pick(random, applications), pick(random, applications))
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

func TestTableApplications(t *testing.T) {
	for _, c := range []struct {
		term, value, slope string // the last two are the function's, everywhere
		near               bool
		want               string
	}{
		{"(+ (h r) 1)", "4", "2", false, "{5 2}"},
		{"(g a p)", "1", "0", false, "{1 0}"},
		{"(h r)", "", "", false, "(h r) has no value"},
		{"(h r)", "1/2", "0", false, "is an Int, but has the value 1/2"},
		{"(h r)", "1", "1/2", false, "the ray moves it by 1/2"},
		{"(h r)", "1", "1", true, "the ray moves it by 1"},
		{"(g a p)", "2", "0", false, "must stay 0 or 1"},
		{"(g a p)", "1", "1", false, "must stay 0 or 1"},
	} {
		w := newWorld()
		e := w.model(6, "r=3 a=0 p=1")
		e.Near = c.near
		e.Functions = func(function format.Term, args []Point) (Point, bool) {
			if want := map[string]string{"h": "[{1/2 0}]", "g": "[{0 0} {1 0}]"}[w.terms.Name(function)]; fmt.Sprint(args) != want {
				t.Errorf("%s is looked up at %v", c.term, args)
			}
			if c.value == "" {
				return Point{}, false
			}
			return Point{number(c.value), number(c.slope)}, true
		}
		p, err := e.Evaluate(w.term(c.term))
		if got := fmt.Sprint(p, err); !strings.Contains(got, c.want) {
			t.Errorf("%s gives %s, want %s", c.term, got, c.want)
		}
	}
}

// Just past the values, a term is what it is at a very small distance from them.
func TestTableNearTheValues(t *testing.T) {
	w := newWorld()
	small := number("1/1000")
	for _, text := range words("(to_int r) (is_int r) (abs r) (< r 1) (<= r 1) (= r 1) (distinct r 1 0) (mod (to_int (* 2 r)) -3) (ite (> r 0) r 7)") {
		for _, value := range words("-1 -1/2 0 1/3 1") {
			for _, slope := range words("-2 0 1/2") {
				at := func(near bool, r Point) Point {
					e := NewEvaluator(w.terms, nil)
					e.Near = near
					e.Start(number("3"), func(format.Term) (Point, bool) { return e.times(r, number("3")), true })
					p, err := e.Evaluate(w.term(text))
					if err != nil {
						t.Fatal(err)
					}
					return p
				}
				moved := func(p Point) format.Number { return p.Value.Add(p.Slope.Mul(small)) }
				r := Point{number(value), number(slope)}
				if got, want := moved(at(true, r)), at(false, Point{Value: moved(r)}).Value; !got.Equal(want) {
					t.Errorf("%s at %v is %s, want %s", text, r, got, want)
				}
			}
		}
	}
}
