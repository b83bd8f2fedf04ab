package rules

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/format"
)

// Point is the number Value + t*Slope, for every large enough whole t. Without a ray, the Slope
// is 0. A truth value is a Value of 1 or 0.
type Point struct{ Value, Slope format.Number }

func (p Point) compare(q Point) int { return cmp.Or(p.Slope.Cmp(q.Slope), p.Value.Cmp(q.Value)) }

func (p Point) times(x format.Number) Point { return Point{p.Value.Mul(x), p.Slope.Mul(x)} }

// Evaluator evaluates terms under a model.
//
// The value of a term t in known is points[at[t]]; for any other, at[t] is 0. Numbers are kept
// times the denominator, so that adding up the huge values of an exact solution takes no gcd.
type Evaluator struct {
	terms       *format.Terms
	meter       *Meter
	denominator format.Number
	model       func(symbol format.Term) (Point, bool)

	at           []uint32
	points       []Point
	known, stack []format.Term
	args         []Point
	summands     []summand
	sums         format.Accumulator
}

// The places in points that all Boolean terms share.
const atFalse, atTrue = 1, 2

// NewEvaluator returns an evaluator of terms, which needs Start before Evaluate.
func NewEvaluator(terms *format.Terms, meter *Meter) *Evaluator {
	return &Evaluator{terms: terms, meter: meter}
}

// Start forgets all values and takes a new model, whose numbers are to be divided by the
// denominator, a positive integer.
func (e *Evaluator) Start(denominator format.Number, model func(symbol format.Term) (Point, bool)) {
	for _, t := range e.known {
		e.at[t] = 0
	}
	e.denominator, e.model, e.known = denominator, model, e.known[:0]
	e.points = append(e.points[:0], Point{}, Point{}, Point{Value: one()})
	e.sums.Grow(2)
}

// Evaluate returns the value of t.
func (e *Evaluator) Evaluate(t format.Term) (p Point, err error) {
	defer catchOverwork(&err)
	e.at = grown(e.at, e.terms.Len())
	for e.stack = append(e.stack[:0], t); len(e.stack) > 0; {
		height := len(e.stack)
		top := e.stack[height-1]
		if e.meter.spend(visitCost); e.at[top] != 0 || e.terms.IsConstant(top) {
			e.stack = e.stack[:height-1]
			continue
		}
		for _, arg := range e.terms.Args(top) {
			if e.meter.spend(1); e.at[arg] == 0 && !e.terms.IsConstant(arg) {
				e.stack = append(e.stack, arg)
			}
		}
		if len(e.stack) == height {
			if err := e.settle(top); err != nil {
				return p, err
			}
		}
	}
	if p = e.point(t); e.terms.Sort(t) != format.Bool {
		e.meter.charge(p.Value, e.denominator)
		p = p.times(one().Quo(e.denominator))
	}
	return p, nil
}

func (e *Evaluator) point(t format.Term) Point {
	if x, constant := e.terms.Constant(t); constant {
		e.meter.charge(x, e.denominator)
		return Point{Value: x.Mul(e.denominator)}
	}
	return e.points[e.at[t]]
}

// settle stores the value of t, whose arguments have theirs.
func (e *Evaluator) settle(t format.Term) error {
	p, err := e.compute(t)
	if err != nil {
		return err
	}
	if e.known = append(e.known, t); e.terms.Sort(t) == format.Bool {
		e.at[t] = atFalse + uint32(p.Value.Sign())
		return nil
	}
	e.meter.charge(p.Value, p.Value.Denom())
	e.meter.charge(p.Slope, p.Slope.Denom())
	e.at[t], e.points = uint32(len(e.points)), append(e.points, p)
	return nil
}

func (e *Evaluator) compute(t format.Term) (Point, error) {
	op, args := e.terms.Op(t), e.terms.Args(t)
	switch {
	case op == format.OpSymbol:
		return e.symbol(t)
	case isSum(e.terms, t):
		e.sums.Clear()
		e.summands = appendSummands(e.summands[:0], e.terms, e.meter, t)
		for _, s := range e.summands {
			p := e.point(s.term)
			e.meter.spend(e.sums.Add(0, s.factor, p.Value) + e.sums.Add(1, s.factor, p.Slope))
		}
		return Point{e.sums.Value(0), e.sums.Value(1)}, nil
	case op == format.OpIte && e.at[args[0]] == atTrue:
		return e.point(args[1]), nil
	case op == format.OpIte:
		return e.point(args[2]), nil
	case op == format.OpAbs:
		p := e.point(args[0])
		return p.times(format.Integer(int64(p.compare(Point{})))), nil
	case op == format.OpDiv || op == format.OpMod:
		return e.divide(t, args[0], e.point(args[1]).Value)
	case op == format.OpDivisible:
		return e.divide(t, args[1], e.point(args[0]).Value)
	case op == format.OpToInt || op == format.OpIsInt:
		return e.divide(t, args[0], e.denominator)
	case op == format.OpDistinct || isComparison(op):
		return truth(e.chain(op, args)), nil
	}
	return truth(e.connective(op, args)), nil
}

func truth(holds bool) Point {
	if holds {
		return Point{Value: one()}
	}
	return Point{}
}

func (e *Evaluator) symbol(t format.Term) (Point, error) {
	p, ok := e.model(t)
	if !ok {
		return p, Errorf(e.terms, "%v has no value", t)
	}
	if e.terms.Sort(t) == format.Int {
		for _, x := range []format.Number{p.Value, p.Slope} {
			if e.meter.charge(x, e.denominator); !x.Quo(e.denominator).IsInt() {
				return p, Errorf(e.terms, "%v is an Int, but is given %v", t, x.Quo(e.denominator))
			}
		}
	}
	return p, nil
}

// divide evaluates t, which rests on the Euclidean division of a by the divisor.
func (e *Evaluator) divide(t, a format.Term, divisor format.Number) (Point, error) {
	p := e.point(a)
	e.meter.charge(p.Value, divisor)
	e.meter.charge(p.Slope, divisor)
	quotient := Point{p.Value.Div(divisor), p.Slope.Quo(divisor)}
	if !quotient.Slope.IsInt() {
		return p, Errorf(e.terms, "%v does not change linearly along the ray", t)
	}
	rest := p.Value.Sub(quotient.Value.Mul(divisor))
	switch e.terms.Op(t) {
	case format.OpDiv, format.OpToInt:
		return quotient.times(e.denominator), nil
	case format.OpMod:
		return Point{Value: rest}, nil
	}
	return truth(rest.IsZero()), nil
}

// chain reports whether each argument stands in the relation to the next, or for distinct, to all.
func (e *Evaluator) chain(op format.Op, args []format.Term) bool {
	e.args = e.args[:0]
	for _, arg := range args {
		p := e.point(arg)
		e.meter.charge(p.Value, p.Value.Denom())
		e.meter.charge(p.Slope, p.Slope.Denom())
		e.args = append(e.args, p)
	}
	if op == format.OpDistinct {
		slices.SortFunc(e.args, Point.compare)
		op = format.OpLt
	}
	for i, p := range e.args[1:] {
		switch order := e.args[i].compare(p); {
		case order < 0 && op != format.OpLe && op != format.OpLt,
			order > 0 && op != format.OpGe && op != format.OpGt,
			order == 0 && (op == format.OpLt || op == format.OpGt):
			return false
		}
	}
	return true
}

func (e *Evaluator) connective(op format.Op, args []format.Term) bool {
	count := 0
	for _, arg := range args {
		count += int(e.at[arg] - atFalse)
	}
	switch op {
	case format.OpNot:
		return count == 0
	case format.OpAnd:
		return count == len(args)
	case format.OpOr:
		return count > 0
	case format.OpXor:
		return count%2 == 1
	case format.OpImplies:
		return e.at[args[len(args)-1]] == atTrue || count < len(args)-1
	}
	return op == format.OpTrue
}
