package plan_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// A world gives values to p0..p4 and to x0..x2, which run from -1 to 2.
type world int

const worlds = 1 << 11

// An expression is a term with its meaning. False is 0 and true is 1, and every value is a multiple of 1/4.
type expression struct {
	text string
	at   func(world) float64
}

func constant(x float64) expression {
	text := fmt.Sprint(math.Abs(x))
	if x < 0 {
		text = "(- " + text + ")"
	}
	return expression{text, func(world) float64 { return x }}
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func combine(op string, a, b expression, meaning func(a, b float64) float64) expression {
	return expression{"(" + op + " " + a.text + " " + b.text + ")", func(w world) float64 { return meaning(a.at(w), b.at(w)) }}
}

func plus(a, b expression) expression {
	return combine("+", a, b, func(a, b float64) float64 { return a + b })
}

func times(a, b expression) expression {
	return combine("*", a, b, func(a, b float64) float64 { return a * b })
}

func ite(c, a, b expression) expression {
	return expression{"(ite " + c.text + " " + a.text + " " + b.text + ")", func(w world) float64 {
		return c.at(w)*a.at(w) + (1-c.at(w))*b.at(w)
	}}
}

// A poser writes a script, and keeps the worlds that its assertions allow.
type poser struct {
	*rand.Rand
	strings.Builder
	allowed     []world
	assumptions string
	goals       []aim
}

// An aim is an objective as brute force sees it.
type aim struct {
	cost     func(world) float64 // the least in each world, negated for a maximum
	open     func(world) bool    // whether that is only approached; may be nil
	maximize bool
}

func newPoser(seed uint64) *poser {
	p := &poser{Rand: rand.New(rand.NewPCG(seed, 14))}
	for w := range world(worlds) {
		p.allowed = append(p.allowed, w)
	}
	p.WriteString("(set-option :produce-unsat-cores true)\n")
	for i := range 5 {
		fmt.Fprintf(p, "(declare-const p%d Bool)\n", i)
	}
	for i := range 3 {
		fmt.Fprintf(p, "(declare-const x%[1]d Int) (assert (<= (- 1) x%[1]d 2))\n", i)
	}
	for i := range p.IntN(6) {
		c := combine("or", p.literal(), p.condition(), math.Max)
		p.allowed = slices.DeleteFunc(p.allowed, func(w world) bool { return c.at(w) == 0 })
		switch p.IntN(8) {
		case 0:
			p.assumptions += " " + c.text
		case 1:
			fmt.Fprintf(p, "(assert (! %s :named a%d))\n", c.text, i)
		case 2:
			p.WriteString("(push)")
			fallthrough
		default:
			fmt.Fprintf(p, "(assert %s)\n", c.text)
		}
	}
	return p
}

func (p *poser) integer() expression {
	i := p.IntN(3)
	return expression{fmt.Sprint("x", i), func(w world) float64 { return float64(w>>(5+2*i)&3 - 1) }}
}

func (p *poser) weight() expression {
	return constant(float64(p.IntN(12)-2) / [...]float64{1, 1, 1, 1, 2}[p.IntN(5)])
}

func (p *poser) literal() expression {
	i := p.IntN(5)
	e := expression{fmt.Sprint("p", i), func(w world) float64 { return float64(w >> i & 1) }}
	switch p.IntN(30) {
	case 0:
		return expression{"true", constant(1).at}
	case 1:
		return expression{"false", constant(0).at}
	case 2, 3, 4, 5, 6, 7, 8, 9:
		e = combine("<=", plus(p.integer(), constant(float64(p.IntN(3)))), p.integer(), func(a, b float64) float64 { return truth(a <= b) })
	case 10, 11, 12:
		e = combine("=", p.integer(), constant(float64(p.IntN(3))), func(a, b float64) float64 { return truth(a == b) })
	}
	if p.IntN(2) == 0 {
		return e
	}
	return expression{"(not " + e.text + ")", func(w world) float64 { return 1 - e.at(w) }}
}

func (p *poser) condition() expression {
	if p.IntN(3) == 0 {
		return combine("and", p.literal(), p.literal(), math.Min)
	}
	return p.literal()
}

// choices returns a sum of the things that count as choices.
func (p *poser) choices(most int) expression {
	sum := p.weight()
	for range p.IntN(most + 1) {
		part := ite(p.condition(), p.weight(), constant(0))
		switch p.IntN(6) {
		case 0:
			part = times(p.weight(), p.integer())
		case 1:
			part = ite(p.condition(), p.weight(), ite(p.literal(), p.weight(), p.weight()))
		case 2:
			part = times(p.weight(), ite(p.literal(), constant(1), constant(0)))
		}
		sum = plus(sum, part)
	}
	return sum
}

func (p *poser) softs() {
	total := constant(0)
	for range 1 + p.IntN(20) {
		wish, weight := p.condition(), p.weight()
		fmt.Fprintf(p, "(assert-soft %s :weight %s :id g%d)\n", wish.text, weight.text, len(p.goals))
		total = plus(total, ite(wish, constant(0), weight))
	}
	p.goals = append(p.goals, aim{cost: total.at})
}

func (p *poser) optimize(text string, cost func(world) float64, open func(world) bool) {
	maximize := p.IntN(2) == 0
	if maximize {
		fmt.Fprintf(p, "(maximize (- %s))\n", text)
	} else {
		fmt.Fprintf(p, "(minimize %s)\n", text)
	}
	p.goals = append(p.goals, aim{cost, open, maximize})
}

func (p *poser) sum() {
	e := p.choices(16)
	if p.IntN(2) == 0 {
		fmt.Fprintf(p, "(declare-const c%[1]d Real) (assert (%s c%[1]d %[3]s))\n", len(p.goals), [...]string{"=", ">="}[p.IntN(2)], e.text)
		e.text = fmt.Sprint("c", len(p.goals))
	}
	p.optimize(e.text, e.at, nil)
}

// peak minimises a real that must reach one sum and exceed another.
func (p *poser) peak() {
	reached, exceeded := p.choices(4), p.choices(4)
	name := fmt.Sprint("u", len(p.goals))
	fmt.Fprintf(p, "(declare-const %[1]s Real) (assert (>= %[1]s %s)) (assert (> %[1]s %[3]s))\n", name, reached.text, exceeded.text)
	p.optimize(name, func(w world) float64 { return max(reached.at(w), exceeded.at(w)) }, func(w world) bool { return exceeded.at(w) >= reached.at(w) })
}

func (p *poser) ask() string { return p.String() + "(check-sat-assuming (" + p.assumptions + "))\n" }

// best returns the best value of a goal, and the worlds that attain it.
func (p *poser) best(goal aim) (value float64, attaining []world) {
	least := math.Inf(1)
	for _, w := range p.allowed {
		cost := goal.cost(w)
		if cost < least {
			least, attaining = cost, nil
		}
		if cost == least && (goal.open == nil || !goal.open(w)) {
			attaining = append(attaining, w)
		}
	}
	if goal.maximize {
		return -least, attaining
	}
	return least, attaining
}
