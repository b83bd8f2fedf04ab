package rules

import (
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
)

// model returns an evaluator for text such as "x=3 r=1/2+2", where a slope follows the plus.
func (w *world) model(denominator int64, text string) *Evaluator {
	points := map[format.Term]Point{}
	for _, field := range strings.Fields(text) {
		name, point, _ := strings.Cut(field, "=")
		value, slope, _ := strings.Cut(point+"+0", "+")
		points[w.term(name)] = Point{number(value), number(strings.TrimSuffix(slope, "+0"))}
	}
	e := NewEvaluator(w.terms, nil)
	e.Start(format.Integer(denominator), func(symbol format.Term) (Point, bool) {
		p, ok := points[symbol]
		return p, ok
	})
	return e
}

func TestTableEvaluate(t *testing.T) {
	const fixed, scaled, moving = "p=1 q=0 x=-7 y=2 r=-5/2", "p=1 q=0 x=-42 y=12 r=-15", "x=5+-2 y=0+3 r=1/2+1 s=0+1/2"
	values := map[string]string{
		"true": "1", "false": "0", "(not p)": "0", "(and p q)": "0", "(and p p)": "1", "(or q q)": "0", "(or q p)": "1",
		"(=> p p q)": "0", "(=> p q q)": "1", "(=> p p p)": "1", "(xor p p p)": "1", "(xor p q p)": "0",
		"(= p p q)": "0", "(= q q)": "1", "(distinct p q)": "1", "(distinct p q p)": "0", "(ite q q p)": "1", "(ite p q p)": "0",
		"(< x r y)": "1", "(< x y r)": "0", "(< x x)": "0", "(<= x x y)": "1", "(<= y x)": "0", "(> y x)": "1", "(> x x)": "0",
		"(> x y)": "0", "(>= x x)": "1", "(>= x y)": "0", "(= y 2.0 2)": "1", "(= x y)": "0", "(= y x)": "0",
		"(distinct x y r)": "1", "(distinct y x 2)": "0",
		"(+ x y r 1)": "-13/2", "(- x)": "7", "(- x y 1)": "-10", "(* 2 r 3)": "-15", "(/ x 2 7)": "-1/2", "(to_real x)": "-7",
		"(div x 2)": "-4", "(div x -2)": "4", "(mod x 2)": "1", "(mod x -2)": "1", "(abs r)": "5/2", "(abs y)": "2",
		"(to_int r)": "-3", "(is_int r)": "0", "(is_int (* 2 r))": "1", "((_ divisible 7) x)": "1", "((_ divisible 2) x)": "0",
		"(ite p x y)": "-7", "(ite q x 0.5)": "1/2", "3.5": "7/2", "(+ s 1)": "s has no value",
	}
	check := func(w *world, e *Evaluator, table map[string]string) {
		for term, want := range table {
			p, err := e.Evaluate(w.term(term))
			got := p.Value.String()
			if err != nil {
				got = err.Error()
			} else if !p.Slope.IsZero() {
				got += "+" + p.Slope.String()
			}
			if got != want {
				t.Errorf("%s is %s, want %s", term, got, want)
			}
		}
	}
	w := newWorld()
	check(w, w.model(1, fixed), values)
	check(w, w.model(6, scaled), values)
	check(w, w.model(1, moving), map[string]string{
		"(> x 0)": "0", "(< y 1000)": "0", "(= (+ (* 3 x) (* 2 y)) 15)": "1", "(= y 0)": "0", "(abs x)": "-5+2",
		"(div x 2)": "2+-1", "(mod x 2)": "1", "(to_int r)": "0+1", "(is_int r)": "0", "(ite (> x y) x y)": "0+3",
		"(mod y 2)":  "the ray must move y by a multiple of what divides it",
		"(is_int s)": "the ray must move s by a multiple of what divides it",
	})
	check(w, w.model(2, "x=1 y=2+1"), map[string]string{
		"x": "x is an Int, but has the value 1/2",
		"y": "y is an Int, but the ray moves it by 1/2",
	})
}
