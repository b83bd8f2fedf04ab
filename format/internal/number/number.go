// Package number holds exact rationals, sums of their products, and the two bounds on
// the work that they may take: the Account while reading, and the Meter while checking.
package number

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"github.com/linproof/linproof/format/internal/table"
)

// Number is an exact rational. It is immutable, and its zero value is 0.
// Compare numbers with Equal or Cmp, never with ==.
//
// A number is in lowest terms with a positive denominator. It is n/(d1+1) if both parts have a magnitude below 2^63,
// and *large otherwise, so each value has one representation.
type Number struct {
	n, d1 int64
	large *ratio
}

// ratio is a fraction too large for machine words. d is nil for an integer.
type ratio struct{ n, d *big.Int }

// Integer returns the number n.
func Integer(n int64) Number {
	if n == math.MinInt64 {
		return mostNegative()
	}
	return Number{n: n}
}

func mostNegative() Number { return Number{large: &ratio{n: big.NewInt(math.MinInt64)}} }

// Fraction returns n/d. It panics if d is zero.
func Fraction(n, d int64) Number {
	switch {
	case d == 1:
		return Integer(n)
	case d == 0 || d == math.MinInt64 || n == math.MinInt64:
		return FromBig(big.NewInt(n), big.NewInt(d))
	case d < 0:
		n, d = -n, -d
	}
	g := gcd(n, d)
	return Number{n: n / g, d1: d/g - 1}
}

// FromBig returns n/d, where a nil d stands for 1. It may keep the pointers,
// so the caller must not change n or d afterwards. It panics if d is zero.
func FromBig(n, d *big.Int) Number {
	if d == nil || isOne(d) {
		return reduced(n, nil)
	}
	switch d.Sign() {
	case 0:
		panic("format: division by zero")
	case -1:
		n, d = new(big.Int).Neg(n), new(big.Int).Neg(d)
	}
	return reduced(cancel(n, d))
}

// reduced returns n/d, which are coprime, with d positive or nil.
func reduced(n, d *big.Int) Number {
	if d != nil && isOne(d) {
		d = nil
	}
	if n.BitLen() < 64 {
		if d == nil {
			return Number{n: n.Int64()}
		}
		if d.IsInt64() {
			return Number{n: n.Int64(), d1: d.Int64() - 1}
		}
	}
	return Number{large: &ratio{n, d}}
}

// cancel divides n and d by their greatest common divisor. A nil d is 1.
func cancel(n, d *big.Int) (_, _ *big.Int) {
	if d == nil {
		return n, nil
	}
	g := new(big.Int).GCD(nil, nil, n, d)
	if isOne(g) {
		return n, d
	}
	return new(big.Int).Quo(n, g), new(big.Int).Quo(d, g)
}

func isOne(x *big.Int) bool { return x.IsInt64() && x.Int64() == 1 }

// times multiplies two integers, of which a nil one is 1.
func times(a, b *big.Int) *big.Int {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	return new(big.Int).Mul(a, b)
}

func magnitude(a int64) uint64 { return uint64(max(a, -a)) }

// gcd is Stein's algorithm, after one division that evens out the sizes.
func gcd(x, y int64) int64 {
	a, b := magnitude(x), magnitude(y)
	if a < b {
		a, b = b, a
	}
	if b == 0 {
		return int64(a)
	}
	if b == 1 {
		return 1
	}
	if a %= b; a == 0 {
		return int64(b)
	}
	shift := bits.TrailingZeros64(a | b)
	b >>= bits.TrailingZeros64(b)
	for a != 0 {
		a >>= bits.TrailingZeros64(a)
		a, b = max(a, b)-min(a, b), min(a, b)
	}
	return int64(b << shift)
}

// mul64 and add64 report whether the result has a magnitude below 2^63.
func mul64(a, b int64) (int64, bool) {
	hi, lo := bits.Mul64(magnitude(a), magnitude(b))
	return a * b, hi == 0 && lo <= math.MaxInt64
}

func add64(a, b int64) (int64, bool) {
	s := a + b
	return s, (a^s)&(b^s) >= 0 && s != math.MinInt64
}

// parts returns the numerator and the denominator, which is nil if it is 1.
func (x Number) parts() (n, d *big.Int) {
	switch {
	case x.large != nil:
		return x.large.n, x.large.d
	case x.d1 == 0:
		return big.NewInt(x.n), nil
	}
	return big.NewInt(x.n), big.NewInt(x.d1 + 1)
}

// Small returns x in lowest terms, if both parts have a magnitude below 2^63.
func (x Number) Small() (n, d int64, ok bool) { return x.n, x.d1 + 1, x.large == nil }

// Big returns x in lowest terms. Neither result is nil or may be changed.
func (x Number) Big() (n, d *big.Int) {
	if n, d = x.parts(); d == nil {
		d = big.NewInt(1)
	}
	return n, d
}

// Num returns the numerator of x, which carries its sign.
func (x Number) Num() Number {
	if x.large == nil {
		return Number{n: x.n}
	}
	return reduced(x.large.n, nil)
}

// Denom returns the denominator of x, which is positive.
func (x Number) Denom() Number {
	if x.large == nil || x.large.d == nil {
		return Number{n: x.d1 + 1}
	}
	return reduced(x.large.d, nil)
}

// BitLen returns the size of x: the bits of its numerator and, unless it is whole, of its denominator.
func (x Number) BitLen() int {
	switch {
	case x.large == nil:
		return bits.Len64(magnitude(x.n)) + bits.Len64(uint64(x.d1))
	case x.large.d == nil:
		return x.large.n.BitLen()
	}
	return x.large.n.BitLen() + x.large.d.BitLen()
}

// Sign returns -1, 0 or 1.
func (x Number) Sign() int {
	if x.large != nil {
		return x.large.n.Sign()
	}
	return int(x.n>>63 | int64(uint64(-x.n)>>63))
}

// IsZero reports whether x is 0.
func (x Number) IsZero() bool { return x.n == 0 && x.large == nil }

// IsInt reports whether x is whole.
func (x Number) IsInt() bool { return x.d1 == 0 && (x.large == nil || x.large.d == nil) }

// Equal reports whether x and y have the same value.
func (x Number) Equal(y Number) bool {
	if x.large == nil || y.large == nil {
		return x == y
	}
	return x.large.equal(y.large)
}

func (a *ratio) equal(b *ratio) bool {
	return a.n.Cmp(b.n) == 0 && (a.d == b.d || a.d != nil && b.d != nil && a.d.Cmp(b.d) == 0)
}

// Cmp returns the sign of x - y.
func (x Number) Cmp(y Number) int {
	if x.large == nil && y.large == nil {
		if x.d1 == y.d1 {
			return cmp.Compare(x.n, y.n)
		}
		a, okA := mul64(x.n, y.d1+1)
		b, okB := mul64(y.n, x.d1+1)
		if okA && okB {
			return cmp.Compare(a, b)
		}
	}
	if order := cmp.Compare(x.Sign(), y.Sign()); order != 0 {
		return order
	}
	xn, xd := x.parts()
	yn, yd := y.parts()
	return times(xn, yd).Cmp(times(yn, xd))
}

// Neg returns -x.
func (x Number) Neg() Number {
	if x.large != nil {
		return Number{large: x.large.neg()}
	}
	return Number{n: -x.n, d1: x.d1}
}

func (a *ratio) neg() *ratio { return &ratio{new(big.Int).Neg(a.n), a.d} }

// Abs returns |x|.
func (x Number) Abs() Number {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Add returns x + y.
func (x Number) Add(y Number) Number {
	if x.large == nil && y.large == nil {
		if x.d1|y.d1 == 0 {
			if s, ok := add64(x.n, y.n); ok {
				return Number{n: s}
			}
		} else if s, ok := addSmall(x.n, x.d1+1, y.n, y.d1+1); ok {
			return s
		}
	}
	return addLarge(x, y)
}

// addSmall and addLarge follow Knuth (TAOCP 4.5.1): only the common factor of the denominators can divide the sum.
func addSmall(xn, xd, yn, yd int64) (Number, bool) {
	g := gcd(xd, yd)
	a, okA := mul64(xn, yd/g)
	b, okB := mul64(yn, xd/g)
	n, okN := add64(a, b)
	if !okA || !okB || !okN {
		return Number{}, false
	}
	h := gcd(n, g)
	d, ok := mul64(xd/g, yd/h)
	return Number{n: n / h, d1: d - 1}, ok
}

func addLarge(x, y Number) Number {
	if x.IsZero() {
		return y
	}
	if y.IsZero() {
		return x
	}
	xn, xd := x.parts()
	yn, yd := y.parts()
	if xd == nil || yd == nil {
		return reduced(new(big.Int).Add(times(xn, yd), times(yn, xd)), times(xd, yd))
	}
	g := new(big.Int).GCD(nil, nil, xd, yd)
	xd, yd = new(big.Int).Quo(xd, g), new(big.Int).Quo(yd, g)
	n, g := cancel(new(big.Int).Add(times(xn, yd), times(yn, xd)), g)
	return reduced(n, times(times(xd, yd), g))
}

// Sub returns x - y.
func (x Number) Sub(y Number) Number { return x.Add(y.Neg()) }

// Mul returns x * y.
func (x Number) Mul(y Number) Number {
	if x.large == nil && y.large == nil {
		if x.d1|y.d1 == 0 {
			if p, ok := mul64(x.n, y.n); ok {
				return Number{n: p}
			}
		} else {
			g, h := gcd(x.n, y.d1+1), gcd(y.n, x.d1+1)
			n, okN := mul64(x.n/g, y.n/h)
			d, okD := mul64((x.d1+1)/h, (y.d1+1)/g)
			if okN && okD {
				return Number{n: n, d1: d - 1}
			}
		}
	}
	return mulLarge(x, y)
}

func mulLarge(x, y Number) Number {
	switch one := (Number{n: 1}); {
	case x == one || y.IsZero():
		return y
	case y == one || x.IsZero():
		return x
	}
	xn, xd := x.parts()
	yn, yd := y.parts()
	xn, yd = cancel(xn, yd)
	yn, xd = cancel(yn, xd)
	return reduced(times(xn, yn), times(xd, yd))
}

// Quo returns x / y. It panics if y is zero.
func (x Number) Quo(y Number) Number {
	switch {
	case y.IsZero():
		panic("format: division by zero")
	case y.large == nil && y.n > 0:
		return x.Mul(Number{n: y.d1 + 1, d1: y.n - 1})
	case y.Sign() < 0:
		return x.Quo(y.Neg()).Neg()
	}
	n, d := y.Big()
	return x.Mul(reduced(d, n))
}

// Floor returns the greatest integer that is at most x.
func (x Number) Floor() Number {
	switch {
	case x.IsInt():
		return x
	case x.large != nil:
		return reduced(new(big.Int).Div(x.large.n, x.large.d), nil)
	case x.n < 0:
		return Number{n: x.n/(x.d1+1) - 1}
	}
	return Number{n: x.n / (x.d1 + 1)}
}

// Ceil returns the least integer that is at least x.
func (x Number) Ceil() Number { return x.Neg().Floor().Neg() }

// Div returns SMT-LIB's (div x y): the integer q with 0 <= x - q*y < |y|. It panics if y is zero.
func (x Number) Div(y Number) Number {
	if y.Sign() < 0 {
		return x.Div(y.Neg()).Neg()
	}
	if x.IsInt() && y.IsInt() && (x.large != nil || y.large != nil) {
		xn, _ := x.parts()
		yn, _ := y.parts()
		return reduced(new(big.Int).Div(xn, yn), nil)
	}
	return x.Quo(y).Floor()
}

// Mod returns SMT-LIB's (mod x y), which is never negative. It panics if y is zero.
func (x Number) Mod(y Number) Number { return x.Sub(y.Mul(x.Div(y))) }

// GCD returns the greatest number that divides both x and y a whole number of
// times, or 0 if both are 0. Dividing a list by its GCD leaves coprime integers.
func (x Number) GCD(y Number) Number {
	if x.large == nil && y.large == nil {
		if x.d1|y.d1 == 0 {
			return Number{n: gcd(x.n, y.n)}
		}
		if d, ok := mul64((x.d1+1)/gcd(x.d1+1, y.d1+1), y.d1+1); ok {
			return Number{n: gcd(x.n, y.n), d1: d - 1}
		}
	}
	xn, xd := x.parts()
	yn, yd := y.parts()
	if xd != nil {
		xd, _ = cancel(xd, yd)
	}
	return reduced(new(big.Int).GCD(nil, nil, xn, yn), times(xd, yd))
}

// IsLarge reports whether a part of x has a magnitude of 2^63 or more.
func IsLarge(x Number) bool { return x.large != nil }

// Mix folds x into a hash.
func Mix(hash uint64, x Number) uint64 {
	hash = table.Mix(table.Mix(hash, uint64(x.n)), uint64(x.d1))
	if x.large != nil {
		for _, part := range [...]*big.Int{x.large.n, x.large.d} {
			if part != nil {
				hash = table.Mix(hash, uint64(part.Sign()*part.BitLen()))
				for _, word := range part.Bits() {
					hash = table.Mix(hash, uint64(word))
				}
			}
		}
	}
	return hash
}
