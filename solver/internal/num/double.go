package num

import (
	"math"
	"math/big"
	"math/bits"
)

// Double is a signed integer of 128 bits. It holds any sum of two products of
// word-sized values, which spares math/big the commonest overflow.
type Double struct{ high, low uint64 }

// Product returns a*b.
func Product(a, b int64) Double {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return Double{high - uint64(a>>63&b) - uint64(b>>63&a), low}
}

// Add returns x+y.
func (x Double) Add(y Double) Double {
	low, carry := bits.Add64(x.low, y.low, 0)
	return Double{x.high + y.high + carry, low}
}

// Int64 returns x, and whether it is word-sized.
func (x Double) Int64() (int64, bool) {
	word := int64(x.low)
	return word, int64(x.high) == word>>63 && word != math.MinInt64
}

// Store sets z to x, reusing z's storage, and returns z.
func (x Double) Store(z *big.Int) *big.Int {
	negative := int64(x.high) < 0
	if negative {
		x = Double{^x.high, ^x.low}.Add(Double{0, 1})
	}
	words := z.Bits()[:0]
	if bits.UintSize == 64 {
		words = append(words, big.Word(x.low), big.Word(x.high))
	} else {
		words = append(words, big.Word(x.low), big.Word(x.low>>32), big.Word(x.high), big.Word(x.high>>32))
	}
	if z.SetBits(words); negative {
		z.Neg(z)
	}
	return z
}

// Remainder returns the magnitude of a modulo that of the word-sized b, which is not 0.
func Remainder(a *big.Int, b int64) int64 {
	var rest uint64
	words, divisor := a.Bits(), uint64(Abs64(b))
	for i := len(words) - 1; i >= 0; i-- {
		const size = bits.UintSize
		_, rest = bits.Div64(rest>>(64-size), rest<<(size-1)<<1|uint64(words[i]), divisor)
	}
	return int64(rest)
}

// DivideExactly divides a in place by a positive word that divides it.
func DivideExactly(a *big.Int, b uint) {
	var rest uint
	words, negative := a.Bits(), a.Sign() < 0
	for i := len(words) - 1; i >= 0; i-- {
		var quotient uint
		quotient, rest = bits.Div(rest, uint(words[i]), b)
		words[i] = big.Word(quotient)
	}
	if a.SetBits(words); negative {
		a.Neg(a)
	}
}
