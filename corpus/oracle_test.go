package corpus

import (
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/linproof/linproof/format"
)

// valuation is a plain evaluator that shares nothing with package rules. It starts with the value
// of each symbol, and gains those of other terms. True is 1.
type valuation struct {
	terms     *format.Terms
	values    map[format.Term]format.Number
	functions func(function format.Term, args []format.Number) format.Number
}

func (v valuation) holds(l format.Lit) bool { return v.of(l.Term()).IsZero() == l.Negated() }

func (v valuation) allHold(lits []format.Lit) bool {
	return !slices.ContainsFunc(lits, func(l format.Lit) bool { return !v.holds(l) })
}

func (v valuation) of(t format.Term) format.Number {
	x, known := v.values[t]
	if !known {
		x = v.compute(t)
		v.values[t] = x
	}
	return x
}

func (v valuation) compute(t format.Term) format.Number {
	type number = format.Number
	truth := func(holds bool) number {
		if holds {
			return format.Integer(1)
		}
		return number{}
	}
	var args []number
	for _, arg := range v.terms.Args(t) {
		args = append(args, v.of(arg))
	}
	fold := func(x number, rest []number, by func(number, number) number) number {
		for _, y := range rest {
			x = by(x, y)
		}
		return x
	}
	// Every pair, not only neighbours: the same for the orders, and what distinct needs.
	pairs := func(signs ...int) number {
		for i, x := range args {
			if slices.ContainsFunc(args[i+1:], func(y number) bool { return !slices.Contains(signs, x.Cmp(y)) }) {
				return truth(false)
			}
		}
		return truth(true)
	}
	sum := fold(number{}, args, number.Add)
	switch v.terms.Op(t) {
	case format.OpNumber:
		x, _ := v.terms.Constant(t)
		return x
	case format.OpTrue, format.OpAnd:
		return truth(!slices.ContainsFunc(args, number.IsZero))
	case format.OpFalse, format.OpOr:
		return truth(!sum.IsZero())
	case format.OpNot:
		return truth(sum.IsZero())
	case format.OpImplies:
		return truth(slices.ContainsFunc(args[:len(args)-1], number.IsZero) || !args[len(args)-1].IsZero())
	case format.OpXor:
		return sum.Mod(format.Integer(2))
	case format.OpIte:
		return args[0].Mul(args[1].Sub(args[2])).Add(args[2])
	case format.OpEq:
		return pairs(0)
	case format.OpDistinct:
		return pairs(-1, 1)
	case format.OpLe:
		return pairs(-1, 0)
	case format.OpLt:
		return pairs(-1)
	case format.OpGe:
		return pairs(0, 1)
	case format.OpGt:
		return pairs(1)
	case format.OpSub:
		if len(args) == 1 {
			return sum.Neg()
		}
		return fold(args[0], args[1:], number.Sub)
	case format.OpMul:
		return fold(args[0], args[1:], number.Mul)
	case format.OpQuotient:
		return fold(args[0], args[1:], number.Quo)
	case format.OpDiv:
		return args[0].Div(args[1])
	case format.OpMod:
		return args[0].Mod(args[1])
	case format.OpAbs:
		return sum.Abs()
	case format.OpDivisible:
		return truth(args[1].Mod(args[0]).IsZero())
	case format.OpToInt:
		return sum.Floor()
	case format.OpIsInt:
		return truth(sum.IsInt())
	case format.OpApply:
		return v.functions(v.terms.Args(t)[0], args[1:])
	case format.OpSum:
		sum = number{}
		for pair := range slices.Chunk(args, 2) {
			sum = sum.Add(pair[0].Mul(pair[1]))
		}
	}
	return sum
}

// somePoint reports whether test holds at a point of a grid round the origin, over the symbols
// under roots. With many symbols, it tries an evenly spread part of the grid.
func somePoint(terms *format.Terms, roots []format.Lit, test func(valuation) bool) bool {
	var symbols []format.Term
	seen := map[format.Term]bool{}
	var visit func(format.Term)
	visit = func(t format.Term) {
		if seen[t] {
			return
		}
		if seen[t] = true; terms.Op(t) == format.OpSymbol {
			symbols = append(symbols, t)
		}
		for _, arg := range terms.Args(t) {
			visit(arg)
		}
	}
	for _, l := range roots {
		visit(l.Term())
	}
	axes := [...]struct{ count, first, denominator int64 }{
		format.Bool: {2, 0, 1}, format.Int: {9, -4, 1}, format.Real: {13, -6, 2}, format.Element: {3, 0, 1},
	}
	const mostPoints, stride = 3000, 1_000_003 // a prime, so that the stride meets no point twice
	size := int64(1)
	for _, symbol := range symbols {
		size = min(size*axes[terms.Sort(symbol)].count, mostPoints)
	}
	v := valuation{terms: terms, values: map[format.Term]format.Number{}}
	// The value of a function's symbol picks one of a family of functions.
	v.functions = func(function format.Term, args []format.Number) format.Number {
		hash := crc32.ChecksumIEEE(fmt.Append(nil, function, v.values[function], args))
		return format.Integer(int64(hash>>8) % min(axes[terms.Sort(function)].count, 3))
	}
	for point := range size {
		clear(v.values)
		digits := point * stride
		for _, symbol := range symbols {
			axis := axes[terms.Sort(symbol)]
			v.values[symbol] = format.Fraction(axis.first+digits%axis.count, axis.denominator)
			digits /= axis.count
		}
		if test(v) {
			return true
		}
	}
	return false
}
