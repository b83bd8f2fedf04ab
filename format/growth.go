package format

import (
	"errors"
	"fmt"
)

// Sharing lets a short text stand for huge numbers: forty nested squarings of
// 10, or a million nested doublings of x. So a Terms keeps an account, in word
// operations. Each large number that is spelled out pays in, and each term
// that computes a large number, or will when it is evaluated, draws on it.
// Numbers below freeBits are not counted.
const (
	freeBits      = 4096
	openingCredit = 1 << 30
	storageCost   = 64 // of one word
)

func words(bits int) int64 { return int64(bits/64 + 1) }

// earn pays in for a number that is spelled out.
func (ts *Terms) earn(x Number) {
	w := words(x.BitLen())
	ts.credit += w * (w + 4*storageCost)
}

// spend draws the cost of a result of so many bits, and of work to reach it.
func (ts *Terms) spend(bits int, work int64) error {
	if bits < freeBits {
		return nil
	}
	if bits > MaxBits {
		return fmt.Errorf("a constant or coefficient grows past the limit of %d bits", MaxBits)
	}
	cost := storageCost*words(bits) + work
	if cost > ts.credit {
		return errors.New("constants or coefficients grow past the limit on arithmetic for an input of this size")
	}
	ts.credit -= cost
	return nil
}

// combine returns op applied to two numbers.
func (ts *Terms) combine(op Op, x, y Number) (Number, error) {
	if x.large != nil || y.large != nil {
		a, b := x.BitLen(), y.BitLen()
		bits, work := a+b, words(a)*words(b)
		if (op == OpAdd || op == OpSub) && x.IsInt() && y.IsInt() {
			bits, work = max(a, b), 0
		}
		if err := ts.spend(bits, work); err != nil {
			return Number{}, err
		}
	}
	switch op {
	case OpAdd:
		return x.Add(y), nil
	case OpSub:
		return x.Sub(y), nil
	case OpMul:
		return x.Mul(y), nil
	case OpQuotient:
		return x.Quo(y), nil
	case OpDiv:
		return x.Div(y), nil
	}
	return x.Mod(y), nil
}

// fold returns the value of op applied to constants.
func (ts *Terms) fold(op Op, args []Term) (x Number, err error) {
	if op == OpSum {
		for i := 0; i < len(args) && err == nil; i += 2 {
			var product Number
			if product, err = ts.combine(OpMul, ts.value(args[i]), ts.value(args[i+1])); err == nil {
				x, err = ts.combine(OpAdd, x, product)
			}
		}
		return x, err
	}
	x = ts.value(args[0])
	switch {
	case op == OpSub && len(args) == 1:
		return ts.combine(OpSub, Number{}, x)
	case op == OpAbs:
		return ts.combine(OpMul, x, Integer(int64(x.Sign())))
	case op == OpToInt:
		return ts.combine(OpDiv, x.Num(), x.Denom())
	}
	for i := 1; i < len(args) && err == nil; i++ {
		x, err = ts.combine(op, x, ts.value(args[i]))
	}
	return x, err
}

// A scale estimates how large the coefficients of a term are when it is
// multiplied out: their logarithm to base 2, in units of 1/scaleUnit.
const scaleUnit = 256

func (ts *Terms) scale(t Term) int {
	switch n := &ts.nodes[t]; {
	case n.constant:
		return scaleUnit * max(ts.values[n.extra].BitLen()-1, 0)
	case n.op == OpSymbol || n.sort == Bool:
		return 0
	default:
		return int(n.extra)
	}
}

// addScales approximates log(2^a + 2^b).
func addScales(a, b int) int { return max(a, b) + scaleUnit>>uint(max(a-b, b-a)/scaleUnit) }

// grow returns the scale of an arithmetic application that is not constant, and
// pays for it.
func (ts *Terms) grow(op Op, args []Term) (scale int, err error) {
	if op == OpSum {
		// A sum spells its coefficients out, so it pays only for its terms.
		inner := 0
		for i := 0; i < len(args); i += 2 {
			own := ts.scale(args[i+1])
			scale, inner = addScales(scale, ts.scale(args[i])+own), max(inner, own)
		}
		return min(scale, scaleUnit*(MaxBits+1)), ts.spend(inner/scaleUnit, 0)
	}
	scale = ts.scale(args[0])
	for _, t := range args[1:] {
		switch op {
		case OpAdd, OpSub:
			scale = addScales(scale, ts.scale(t))
		case OpMul, OpQuotient:
			scale += ts.scale(t)
		default:
			scale = max(scale, ts.scale(t))
		}
	}
	return scale, ts.spend(scale/scaleUnit, 0)
}
