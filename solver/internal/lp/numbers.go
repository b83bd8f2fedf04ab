package lp

import (
	"math"
	"math/big"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// sum accumulates products. Its value is word plus spill.
type sum struct {
	word  int64
	spill *big.Int
}

// products is the scratch space of sums.
type products struct{ a, b, product big.Int }

func (s *sum) add(a, b num.Int, scratch *products) {
	x, smallA := a.Int64()
	y, smallB := b.Int64()
	if smallA && smallB {
		if product, ok := num.Mul64(x, y); ok {
			if total, ok := num.Add64(s.word, product); ok {
				s.word = total
				return
			}
		}
	} else if a.IsZero() || b.IsZero() {
		return
	}
	if s.spill == nil {
		s.spill = new(big.Int).Mul(a.View(&scratch.a), b.View(&scratch.b))
	} else {
		s.spill.Add(s.spill, scratch.product.Mul(a.View(&scratch.a), b.View(&scratch.b)))
	}
}

// total returns the value and uses up the sum.
func (s *sum) total(scratch *products) num.Int {
	if s.spill == nil {
		return num.NewInt(s.word)
	}
	if s.word != 0 {
		s.spill.Add(s.spill, scratch.a.SetInt64(s.word))
	}
	return num.IntFromBig(s.spill)
}

func evaluate(f linear.Form, point []num.Int) num.Int { return new(products).evaluate(f, point) }

func (scratch *products) evaluate(f linear.Form, point []num.Int) num.Int {
	var s sum
	for _, e := range f {
		if x := point[e.Var]; !x.IsZero() {
			s.add(e.Coef, x, scratch)
		}
	}
	return s.total(scratch)
}

func commonMultiple(a, b num.Int) num.Int {
	if b.IsOne() {
		return a
	}
	return a.LCM(b)
}

// over returns the numerator of x over a multiple of its denominator.
func over(x num.Rat, denominator num.Int) num.Int {
	if x.IsZero() || denominator.IsOne() {
		return x.Num()
	}
	return x.Num().Mul(denominator.Quo(x.Den()))
}

func times(a, b num.Int) num.Int {
	switch {
	case a.IsZero() || b.IsOne():
		return a
	case b.IsZero() || a.IsOne():
		return b
	}
	return a.Mul(b)
}

func signed(a num.Int, sign int) num.Int {
	if sign < 0 {
		return a.Neg()
	}
	return a
}

func powerOfTwo(exponent int) num.Int {
	if exponent < 62 {
		return num.NewInt(1 << exponent)
	}
	return num.IntFromBig(new(big.Int).Lsh(big.NewInt(1), uint(exponent)))
}

// scaled returns about n/d·2^exponent, however long n and d are.
func scaled(n, d num.Int, exponent int) float64 {
	top, topExponent := leading(n)
	bottom, bottomExponent := leading(d)
	return math.Ldexp(top/bottom, exponent+topExponent-bottomExponent)
}

// leading returns a as about mantissa·2^exponent.
func leading(a num.Int) (mantissa float64, exponent int) {
	if word, ok := a.Int64(); ok {
		return float64(word), 0
	}
	exponent = a.BitLen() - 62
	return float64(new(big.Int).Rsh(a.Big(), uint(exponent)).Int64()), exponent
}
