package num

import (
	"math"
	"math/big"
	"math/bits"
)

// FromFloat returns the exact value of the finite f.
func FromFloat(f float64) Rat {
	if f == math.Trunc(f) && math.Abs(f) < 1<<62 {
		return Rat{num: int64(f)}
	}
	exact := new(big.Rat).SetFloat64(f)
	return reduced(IntFromBig(exact.Num()), IntFromBig(exact.Denom()))
}

// Float64 returns a float close to a.
func (a Rat) Float64() float64 {
	if a.big == nil {
		return float64(a.num) / float64(a.denLessOne+1)
	}
	return Quotient(a.big.num, a.big.den)
}

// Quotient returns a float close to n/d, even if n and d overflow a float.
func Quotient(n, d Int) float64 {
	above, aboveShift := leadingBits(n)
	below, belowShift := leadingBits(d)
	return math.Ldexp(above/below, aboveShift-belowShift)
}

// leadingBits writes a as about f*2^shift.
func leadingBits(a Int) (f float64, shift int) {
	if a.big == nil {
		return float64(a.word), 0
	}
	words := a.big.Bits()
	skipped := max(0, len(words)-128/bits.UintSize)
	for i := len(words) - 1; i >= skipped; i-- {
		f = f*(1<<bits.UintSize) + float64(words[i])
	}
	return f * float64(a.big.Sign()), skipped * bits.UintSize
}
