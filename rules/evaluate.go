package rules

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/format"
)

// Point is the number Value + t*Slope, for every large enough whole t, or with
// Evaluator.Near, every small enough t > 0. Without a ray, the Slope is 0. A truth value is a Value of 1 or 0.
type Point struct{ Value, Slope format.Number }

// Evaluator evaluates terms under a model.
//
// The value of a term t in known is points[at[t]]; for any other, at[t] is 0. Numbers are kept
// times the denominator, so that adding up the huge values of an exact solution takes no gcd.
type Evaluator struct {
	// Functions gives the model's functions, if it has any. The denominator plays no part in them.
	Functions func(function format.Term, args []Point) (Point, bool)
	// Near says that the ray is followed for only a little way.
	Near bool

	guard
	denominator  format.Number
	model        func(symbol format.Term) (Point, bool)
	at           []uint32
	points, args []Point
	known, stack []format.Term
	summands     []format.Summand
	sums         format.Accumulator
}

// The places in points that all Boolean terms share.
const atFalse, atTrue = 1, 2

// NewEvaluator returns an evaluator, which needs Start before Evaluate. The meter may be nil.
func NewEvaluator(terms *format.Terms, meter *format.Meter) *Evaluator {
	return &Evaluator{guard: guard{terms, meter}}
}

// Start forgets all values and takes a new model, whose numbers are to be divided by the
// denominator, a positive integer.
func (e *Evaluator) Start(denominator format.Number, model func(symbol format.Term) (Point, bool)) {
	for _, t := range e.known {
		e.at[t] = 0
	}
	e.denominator, e.model, e.known = denominator, model, e.known[:0]
	e.points = append(e.points[:0], Point{}, Point{}, Point{Value: one()})
}

// Evaluate returns the value of t.
func (e *Evaluator) Evaluate(t format.Term) (p Point, err error) {
	defer catchRefusal(&err)
	e.at = grown(e.at, e.terms.Len())
	for e.stack = append(e.stack[:0], t); len(e.stack) > 0; {
		height := len(e.stack)
		top := e.stack[height-1]
		if e.spend(4); !e.isKnown(top) {
			for _, arg := range e.operands(top) {
				if e.spend(4); !e.isKnown(arg) {
					e.stack = append(e.stack, arg)
				}
			}
			if len(e.stack) > height {
				continue
			}
			e.at[top], e.known = e.settle(top), append(e.known, top)
		}
		e.stack = e.stack[:height-1]
	}
	return e.divided(t), nil
}

// divided returns the value of t, which is known, with the denominator divided out.
func (e *Evaluator) divided(t format.Term) Point {
	if e.terms.Sort(t) == format.Bool {
		return e.point(t)
	}
	return e.times(e.point(t), one().Quo(e.denominator))
}

func (e *Evaluator) compare(p, q Point) int {
	if e.Near {
		return cmp.Or(p.Value.Cmp(q.Value), p.Slope.Cmp(q.Slope))
	}
	return cmp.Or(p.Slope.Cmp(q.Slope), p.Value.Cmp(q.Value))
}

// operands returns the arguments of t that have values: a function has none.
func (e *Evaluator) operands(t format.Term) []format.Term {
	if e.terms.Op(t) == format.OpApply {
		return e.terms.Args(t)[1:]
	}
	return e.terms.Args(t)
}

func (e *Evaluator) isKnown(t format.Term) bool { return e.at[t] != 0 || e.terms.IsConstant(t) }

func (e *Evaluator) point(t format.Term) Point {
	if x, constant := e.terms.Constant(t); constant {
		return Point{Value: e.product(x, e.denominator)}
	}
	return e.points[e.at[t]]
}

func (e *Evaluator) times(p Point, x format.Number) Point {
	return Point{e.product(p.Value, x), e.product(p.Slope, x)}
}

// paid returns p, once the work of reducing, keeping or comparing it is spent.
func (e *Evaluator) paid(p Point) Point {
	e.spend(format.Cost(p.Value, p.Value.Denom()) + format.Cost(p.Slope, p.Slope.Denom()))
	return p
}

// settle evaluates t, whose arguments have their values, and returns its place in points.
func (e *Evaluator) settle(t format.Term) uint32 {
	if e.terms.Sort(t) != format.Bool {
		e.points = append(e.points, e.paid(e.number(t)))
		return uint32(len(e.points) - 1)
	}
	if e.truth(t) {
		return atTrue
	}
	return atFalse
}

func (e *Evaluator) symbol(t format.Term) Point {
	p, ok := e.model(t)
	e.require(ok, "%s has no value", t)
	if e.terms.Sort(t) == format.Int {
		e.requireWhole(t, e.times(p, one().Quo(e.denominator)))
	}
	return p
}

func (e *Evaluator) requireWhole(t format.Term, p Point) {
	e.require(p.Value.IsInt(), "%s is an Int, but has the value %s", t, p.Value)
	e.require(p.Slope.IsZero() || p.Slope.IsInt() && !e.Near, "%s is an Int, but the ray moves it by %s", t, p.Slope)
}

// application looks t up in its function's table.
func (e *Evaluator) application(t format.Term) (p Point) {
	e.args = e.args[:0]
	for _, arg := range e.operands(t) {
		x := e.divided(arg)
		e.spend(16 + format.Cost(x.Value, x.Value) + format.Cost(x.Slope, x.Slope))
		e.args = append(e.args, x)
	}
	function, ok := e.terms.Args(t)[0], false
	if e.spend(len(e.terms.Name(function)) / 8); e.Functions != nil {
		p, ok = e.Functions(function, e.args)
	}
	e.require(ok, "%s has no value", t)
	switch e.terms.Sort(t) {
	case format.Bool:
		e.require(p.Slope.IsZero() && (p.Value.IsZero() || p.Value.Equal(one())), "%s is a Bool, so its value must stay 0 or 1", t)
	case format.Int:
		e.requireWhole(t, p)
	}
	return p
}

// chosen returns the value of the branch that an ite takes.
func (e *Evaluator) chosen(args []format.Term) Point {
	if e.at[args[0]] == atTrue {
		return e.point(args[1])
	}
	return e.point(args[2])
}

// divide returns the Euclidean quotient and remainder of a by the divisor.
func (e *Evaluator) divide(a format.Term, divisor format.Number) (quotient, remainder Point) {
	p := e.point(a)
	e.spend(format.Cost(p.Value, divisor) + format.Cost(p.Slope, divisor))
	if e.Near {
		// Only to_int and is_int can have a slope here, and their divisor is positive.
		whole := p.Value.Div(divisor)
		if p.Slope.Sign() < 0 {
			whole = p.Value.Neg().Div(divisor).Neg().Sub(one())
		}
		return e.times(Point{Value: whole}, e.denominator), Point{Value: p.Value.Sub(whole.Mul(divisor)), Slope: p.Slope}
	}
	quotient = Point{p.Value.Div(divisor), p.Slope.Quo(divisor)}
	e.require(quotient.Slope.IsInt(), "the ray must move %s by a multiple of what divides it", a)
	return e.times(quotient, e.denominator), Point{Value: p.Value.Sub(quotient.Value.Mul(divisor))}
}

func (e *Evaluator) number(t format.Term) (p Point) {
	switch args := e.terms.Args(t); e.terms.Op(t) {
	case format.OpSymbol:
		p = e.symbol(t)
	case format.OpApply:
		p = e.times(e.application(t), e.denominator)
	case format.OpIte:
		p = e.chosen(args)
	case format.OpAbs:
		p = e.times(e.point(args[0]), format.Integer(int64(e.compare(e.point(args[0]), Point{}))))
	case format.OpDiv:
		p, _ = e.divide(args[0], e.point(args[1]).Value)
	case format.OpMod:
		_, p = e.divide(args[0], e.point(args[1]).Value)
	case format.OpToInt:
		p, _ = e.divide(args[0], e.denominator)
	default:
		e.sums.Clear()
		e.summands = e.terms.AppendSummands(e.summands[:0], t, e.meter)
		for _, s := range e.summands {
			x := e.point(s.Term)
			e.spend(e.sums.Add(0, s.Factor, x.Value) + e.sums.Add(1, s.Factor, x.Slope))
		}
		p = Point{e.sums.Value(0), e.sums.Value(1)}
	}
	return p
}

func (e *Evaluator) truth(t format.Term) bool {
	args, trues := e.terms.Args(t), 0
	for _, arg := range args {
		if e.at[arg] == atTrue {
			trues++
		}
	}
	switch op := e.terms.Op(t); op {
	case format.OpTrue, format.OpFalse:
		return op == format.OpTrue
	case format.OpSymbol:
		return !e.symbol(t).Value.IsZero()
	case format.OpApply:
		return !e.application(t).Value.IsZero()
	case format.OpIte:
		return !e.chosen(args).Value.IsZero()
	case format.OpNot:
		return trues == 0
	case format.OpAnd:
		return trues == len(args)
	case format.OpOr:
		return trues > 0
	case format.OpXor:
		return trues%2 == 1
	case format.OpImplies:
		return e.at[args[len(args)-1]] == atTrue || trues < len(args)-1
	case format.OpIsInt:
		_, rest := e.divide(args[0], e.denominator)
		return rest.Value.IsZero() && rest.Slope.IsZero()
	case format.OpDivisible:
		_, rest := e.divide(args[1], e.point(args[0]).Value)
		return rest.Value.IsZero()
	}
	return e.chain(e.terms.Op(t), args)
}

// chain reports whether each argument stands in the relation to the next, or for distinct, to all.
func (e *Evaluator) chain(op format.Op, args []format.Term) bool {
	e.args = e.args[:0]
	for _, arg := range args {
		e.args = append(e.args, e.paid(e.point(arg)))
	}
	if op == format.OpDistinct {
		slices.SortFunc(e.args, e.compare)
		op = format.OpLt
	}
	for i, p := range e.args[1:] {
		switch order := e.compare(e.args[i], p); {
		case order < 0 && op != format.OpLe && op != format.OpLt,
			order > 0 && op != format.OpGe && op != format.OpGt,
			order == 0 && (op == format.OpLt || op == format.OpGt):
			return false
		}
	}
	return true
}
