package num

import (
	"cmp"

	"github.com/linproof/linproof/format"
)

// Rat is an immutable rational in lowest terms; its zero value is 0. The big
// field is set exactly when the numerator or denominator is not word-sized.
type Rat struct {
	num        int64
	denLessOne int64
	big        *wideRat
}

type wideRat struct{ num, den Int }

// Whole returns n as a rational.
func Whole(n int64) Rat { return NewInt(n).Rat() }

// NewRat returns n/d, for d other than 0.
func NewRat(n, d int64) Rat { return Ratio(NewInt(n), NewInt(d)) }

// Ratio returns n/d, for d other than 0.
func Ratio(n, d Int) Rat {
	if d.IsOne() {
		return n.Rat()
	}
	divisor := n.GCD(d)
	if d.Sign() < 0 {
		divisor = divisor.Neg()
	}
	return reduced(n.Quo(divisor), d.Quo(divisor))
}

// reduced returns n/d for coprime n and positive d.
func reduced(n, d Int) Rat {
	if n.big == nil && d.big == nil {
		return Rat{num: n.word, denLessOne: d.word - 1}
	}
	return Rat{big: &wideRat{n, d}}
}

// FromNumber returns a number of the source or the certificate.
func FromNumber(x format.Number) Rat {
	if n, d, ok := x.Small(); ok {
		return Rat{num: n, denLessOne: d - 1}
	}
	n, d := x.Big()
	if d == nil {
		return IntFromBig(n).Rat()
	}
	return reduced(IntFromBig(n), IntFromBig(d))
}

// Num returns the numerator.
func (a Rat) Num() Int {
	if a.big != nil {
		return a.big.num
	}
	return Int{word: a.num}
}

// Den returns the denominator, which is positive.
func (a Rat) Den() Int {
	if a.big != nil {
		return a.big.den
	}
	return Int{word: a.denLessOne + 1}
}

// Small returns the numerator and denominator, and whether both are word-sized.
func (a Rat) Small() (n, d int64, ok bool) { return a.num, a.denLessOne + 1, a.big == nil }

// IsZero reports whether a is 0.
func (a Rat) IsZero() bool { return a.num == 0 && a.big == nil }

// IsInt reports whether a is whole.
func (a Rat) IsInt() bool { return a.Den().IsOne() }

// Sign returns -1, 0 or 1.
func (a Rat) Sign() int { return a.Num().Sign() }

// Cmp returns -1, 0 or 1 as a is less than, equal to or greater than b.
func (a Rat) Cmp(b Rat) int {
	if a.big != nil || b.big != nil {
		return a.Num().Mul(b.Den()).Cmp(b.Num().Mul(a.Den()))
	}
	if a.denLessOne == b.denLessOne {
		return cmp.Compare(a.num, b.num)
	}
	return CmpProducts(a.num, b.denLessOne+1, b.num, a.denLessOne+1)
}

// Neg returns -a.
func (a Rat) Neg() Rat {
	if a.big == nil {
		return Rat{num: -a.num, denLessOne: a.denLessOne}
	}
	return reduced(a.big.num.Neg(), a.big.den)
}

// Abs returns the magnitude of a.
func (a Rat) Abs() Rat {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Inv returns 1/a, for a other than 0.
func (a Rat) Inv() Rat {
	if a.Sign() < 0 {
		return reduced(a.Den().Neg(), a.Num().Neg())
	}
	return reduced(a.Den(), a.Num())
}

func bothWholeWords(a, b Rat) bool {
	return a.denLessOne|b.denLessOne == 0 && a.big == nil && b.big == nil
}

// Add returns a+b.
func (a Rat) Add(b Rat) Rat {
	if sum, ok := Add64(a.num, b.num); ok && bothWholeWords(a, b) {
		return Rat{num: sum}
	}
	switch {
	case a.IsZero():
		return b
	case b.IsZero():
		return a
	}
	// Knuth's form: both gcds are of numbers smaller than the result.
	shared := a.Den().GCD(b.Den())
	left, right := a.Den().Quo(shared), b.Den().Quo(shared)
	sum := a.Num().Mul(right).Add(b.Num().Mul(left))
	if sum.IsZero() {
		return Rat{}
	}
	divisor := sum.GCD(shared)
	return reduced(sum.Quo(divisor), left.Mul(b.Den().Quo(divisor)))
}

// Sub returns a-b.
func (a Rat) Sub(b Rat) Rat { return a.Add(b.Neg()) }

// Mul returns a*b.
func (a Rat) Mul(b Rat) Rat {
	if product, ok := Mul64(a.num, b.num); ok && bothWholeWords(a, b) {
		return Rat{num: product}
	}
	if a.IsZero() || b.IsZero() {
		return Rat{}
	}
	if b == (Rat{num: 1}) {
		return a
	}
	first, second := a.Num().GCD(b.Den()), b.Num().GCD(a.Den())
	return reduced(a.Num().Quo(first).Mul(b.Num().Quo(second)), a.Den().Quo(second).Mul(b.Den().Quo(first)))
}

// MulInt returns a*k.
func (a Rat) MulInt(k Int) Rat { return a.Mul(k.Rat()) }

// Quo returns a/b, for b other than 0.
func (a Rat) Quo(b Rat) Rat { return a.Mul(b.Inv()) }

// Floor returns the greatest integer that is at most a.
func (a Rat) Floor() Int { return a.Num().FloorDiv(a.Den()) }

// Ceil returns the least integer that is at least a.
func (a Rat) Ceil() Int { return a.Neg().Floor().Neg() }

// Round returns the nearest integer to a; a half goes up.
func (a Rat) Round() Int { return a.Add(Rat{num: 1, denLessOne: 1}).Floor() }

// Frac returns a minus its floor.
func (a Rat) Frac() Rat { return reduced(a.Num().Mod(a.Den()), a.Den()) }

// Number returns a as a number of the certificate.
func (a Rat) Number() format.Number {
	switch {
	case a.IsInt():
		return a.Num().Number()
	case a.big == nil:
		return format.Fraction(a.num, a.denLessOne+1)
	}
	return format.FromBig(a.big.num.Big(), a.big.den.Big())
}

func (a Rat) String() string {
	if a.IsInt() {
		return a.Num().String()
	}
	return a.Num().String() + "/" + a.Den().String()
}
