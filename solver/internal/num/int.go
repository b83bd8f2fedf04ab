package num

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/linproof/linproof/format"
)

// Int is an immutable integer; its zero value is 0. The big field is set
// exactly when the value is not word-sized, and is never written to.
type Int struct {
	word int64
	big  *big.Int
}

// NewInt returns n.
func NewInt(n int64) Int {
	if n == math.MinInt64 {
		return Int{big: big.NewInt(n)}
	}
	return Int{word: n}
}

// IntFromBig returns n and takes ownership of it.
func IntFromBig(n *big.Int) Int {
	if n.IsInt64() && n.Int64() != math.MinInt64 {
		return Int{word: n.Int64()}
	}
	return Int{big: n}
}

// Int64 returns a, and whether it is word-sized.
func (a Int) Int64() (int64, bool) { return a.word, a.big == nil }

// Big returns a as a big.Int that the caller must not change.
func (a Int) Big() *big.Int {
	if a.big != nil {
		return a.big
	}
	return big.NewInt(a.word)
}

// View is Big without the allocation: a word-sized value is put in scratch.
func (a Int) View(scratch *big.Int) *big.Int {
	if a.big != nil {
		return a.big
	}
	return scratch.SetInt64(a.word)
}

// IsZero reports whether a is 0.
func (a Int) IsZero() bool { return a.word == 0 && a.big == nil }

// IsOne reports whether a is 1.
func (a Int) IsOne() bool { return a.word == 1 }

// IsUnit reports whether a is 1 or -1.
func (a Int) IsUnit() bool { return a.word == 1 || a.word == -1 }

// Sign returns -1, 0 or 1.
func (a Int) Sign() int {
	if a.big != nil {
		return a.big.Sign()
	}
	return int(a.word>>63) | int(uint64(-a.word)>>63)
}

// BitLen returns the length in bits of a's magnitude.
func (a Int) BitLen() int {
	if a.big != nil {
		return a.big.BitLen()
	}
	return bits.Len64(uint64(Abs64(a.word)))
}

// Cmp returns -1, 0 or 1 as a is less than, equal to or greater than b.
func (a Int) Cmp(b Int) int {
	switch {
	case a.big == nil && b.big == nil:
		return cmp.Compare(a.word, b.word)
	case a.big == nil:
		return -b.big.Sign()
	case b.big == nil:
		return a.big.Sign()
	}
	return a.big.Cmp(b.big)
}

// Neg returns -a.
func (a Int) Neg() Int {
	if a.big == nil {
		return Int{word: -a.word}
	}
	return Int{big: new(big.Int).Neg(a.big)}
}

// Abs returns the magnitude of a.
func (a Int) Abs() Int {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Add returns a+b.
func (a Int) Add(b Int) Int {
	if sum, ok := Add64(a.word, b.word); ok && a.big == nil && b.big == nil {
		return Int{word: sum}
	}
	switch {
	case a.IsZero():
		return b
	case b.IsZero():
		return a
	}
	return IntFromBig(new(big.Int).Add(a.Big(), b.Big()))
}

// Sub returns a-b.
func (a Int) Sub(b Int) Int {
	if difference, ok := Add64(a.word, -b.word); ok && a.big == nil && b.big == nil {
		return Int{word: difference}
	}
	return IntFromBig(new(big.Int).Sub(a.Big(), b.Big()))
}

// Mul returns a*b.
func (a Int) Mul(b Int) Int {
	if product, ok := Mul64(a.word, b.word); ok && a.big == nil && b.big == nil {
		return Int{word: product}
	}
	switch {
	case a.IsOne() || b.IsZero():
		return b
	case b.IsOne() || a.IsZero():
		return a
	}
	return IntFromBig(new(big.Int).Mul(a.Big(), b.Big()))
}

// MulAdd returns a*b + c*d, and allocates little for the products.
func MulAdd(a, b, c, d Int) Int {
	if a.big == nil && b.big == nil && c.big == nil && d.big == nil {
		sum := Product(a.word, b.word).Add(Product(c.word, d.word))
		if word, ok := sum.Int64(); ok {
			return Int{word: word}
		}
		return Int{big: sum.Store(new(big.Int))}
	}
	return a.Mul(b).Add(c.Mul(d))
}

// Quo returns a/b rounded towards zero; it is the one to use when b divides a.
func (a Int) Quo(b Int) Int {
	switch {
	case b.IsOne():
		return a
	case a.big == nil && b.big == nil:
		return Int{word: a.word / b.word}
	}
	return IntFromBig(new(big.Int).Quo(a.Big(), b.Big()))
}

// FloorDiv returns a/b rounded down.
func (a Int) FloorDiv(b Int) Int {
	if a.big == nil && b.big == nil {
		return Int{word: FloorDiv64(a.word, b.word)}
	}
	if b.Sign() < 0 {
		a, b = a.Neg(), b.Neg()
	}
	return IntFromBig(new(big.Int).Div(a.Big(), b.Big()))
}

// Mod returns the remainder of a by b that lies in [0, |b|).
func (a Int) Mod(b Int) Int {
	if a.big == nil && b.big == nil {
		remainder := a.word % b.word
		return Int{word: remainder + remainder>>63&Abs64(b.word)}
	}
	return IntFromBig(new(big.Int).Mod(a.Big(), b.Big()))
}

// GCD returns the greatest common divisor of a and b, which is never negative.
func (a Int) GCD(b Int) Int {
	switch {
	case a.big == nil && b.big == nil:
		return Int{word: GCD64(a.word, b.word)}
	case a.IsUnit() || b.IsUnit():
		return Int{word: 1}
	case a.IsZero() || b.IsZero():
		return a.Add(b).Abs()
	case a.big == nil:
		return Int{word: GCD64(a.word, Remainder(b.big, a.word))}
	case b.big == nil:
		return Int{word: GCD64(b.word, Remainder(a.big, b.word))}
	}
	return IntFromBig(new(big.Int).GCD(nil, nil, a.Big(), b.Big()))
}

// LCM returns the least common multiple of the positive a and b.
func (a Int) LCM(b Int) Int { return a.Mul(b.Quo(a.GCD(b))) }

// Float64 returns the nearest float to a.
func (a Int) Float64() float64 {
	if a.big == nil {
		return float64(a.word)
	}
	f, _ := a.big.Float64()
	return f
}

// Hash returns a digest on which equal values agree.
func (a Int) Hash() uint64 {
	if a.big == nil {
		return uint64(a.word)
	}
	hash := uint64(a.big.Sign())
	for _, word := range a.big.Bits() {
		hash = hash*0x9e3779b97f4a7c15 + uint64(word)
	}
	return hash
}

// Rat returns a as a rational.
func (a Int) Rat() Rat {
	if a.big == nil {
		return Rat{num: a.word}
	}
	return Rat{big: &wideRat{a, Int{word: 1}}}
}

// Number returns a as a number of the certificate.
func (a Int) Number() format.Number {
	if a.big == nil {
		return format.Integer(a.word)
	}
	return format.FromBig(a.big, nil)
}

func (a Int) String() string {
	if a.big == nil {
		return strconv.FormatInt(a.word, 10)
	}
	return a.big.String()
}
