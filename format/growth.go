package format

import (
	"errors"
	"fmt"
)

// account keeps the time spent on large numbers in proportion to a text. Sharing
// lets a short text stand for huge numbers: forty nested squarings of 10, or a
// million nested doublings of x. And reducing a fraction is quadratic in its
// digits. So each large number that is spelled out pays in, in word operations.
// Each fraction draws on that, and so does each term that computes a large
// number, or will when it is evaluated. Numbers below freeBits are not counted.
//
// debt is at most openingCredit. The zero account is ready for use.
type account struct {
	debt              int64
	digits, maxDigits int64 // in numbers of over freeDigits; a limit of 0 is none
}

const (
	freeBits      = 4096
	freeDigits    = 1000
	openingCredit = 1 << 30
	storageCost   = 64 // of one word
	quotientCost  = 4  // in products, since it takes a gcd
	// Up to this many words, some 40,000 digits, two numbers pay for their quotient.
	selfPayingWords = 2048
)

func words(bits int) int64 { return int64(bits/64 + 1) }

// earn pays in for a number that is spelled out.
func (a *account) earn(x Number) {
	w := words(x.BitLen())
	a.debt -= w * (min(w, selfPayingWords)*quotientCost/2 + 4*storageCost)
}

// LimitDigits bounds the digits, in all, of the numbers of over 1,000 digits
// that readers spell out for ts. It is for packed text, where they come cheap.
func (ts *Terms) LimitDigits(total int64) { ts.maxDigits = total }

// admit checks that a number of so many digits may be read.
func (a *account) admit(digits int) error {
	if digits > maxDigits {
		return fmt.Errorf("a number has more than %d digits, which is the limit", maxDigits)
	}
	if digits > freeDigits && a.maxDigits > 0 {
		if a.digits += int64(digits); a.digits > a.maxDigits {
			return fmt.Errorf("the long numbers are over the limit of %d digits for a file of this size", a.maxDigits)
		}
	}
	return nil
}

// reduce returns n/d, where both are spelled out and d is not 0.
func (a *account) reduce(n, d Number) (Number, error) {
	if n.large != nil || d.large != nil {
		a.earn(n)
		a.earn(d)
	}
	return a.combine(OpQuotient, n, d)
}

// spend draws the cost of a result of so many bits, and of work to reach it.
func (a *account) spend(bits int, work int64) error {
	if bits < freeBits {
		return nil
	}
	if bits > maxBits {
		return fmt.Errorf("a constant or coefficient grows past the limit of %d bits", maxBits)
	}
	cost := storageCost*words(bits) + work
	if a.debt+cost > openingCredit {
		return errors.New("constants or coefficients grow past the limit on arithmetic for an input of this size")
	}
	a.debt += cost
	return nil
}

// combine returns op applied to two numbers.
func (a *account) combine(op Op, x, y Number) (Number, error) {
	if x.large != nil || y.large != nil {
		m, n := x.BitLen(), y.BitLen()
		bits, work := m+n, words(m)*words(n)
		if (op == OpAdd || op == OpSub) && x.IsInt() && y.IsInt() {
			bits, work = max(m, n), 0
		} else if op == OpQuotient {
			work *= quotientCost
		}
		if err := a.spend(bits, work); err != nil {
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
		return min(scale, scaleUnit*(maxBits+1)), ts.spend(inner/scaleUnit, 0)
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
