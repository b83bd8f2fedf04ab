package padic

import (
	"math/big"
	"math/bits"

	"github.com/linproof/linproof/solver/internal/num"
)

// firstPrime is the largest prime below 2⁶⁰.
const firstPrime = 1<<60 - 93

// field is arithmetic modulo a prime p < 2⁶⁰, with Montgomery's reduction for R = 2⁶⁴.
type field struct {
	p                   uint64
	inverse, inverseTop uint64 // the two words of 1/p modulo 2¹²⁸
	rSquared            uint64
}

// newField returns the field of the prime that has skip larger ones below 2⁶⁰.
func newField(skip int) field {
	f := field{p: firstPrime}
	for skip > 0 {
		if f.p -= 2; new(big.Int).SetUint64(f.p).ProbablyPrime(0) {
			skip--
		}
	}
	f.inverse = f.p
	for range 5 {
		f.inverse *= 2 - f.p*f.inverse
	}
	excess, _ := bits.Mul64(f.p, f.inverse)
	f.inverseTop = -excess * f.inverse
	f.rSquared = bits.Rem64(bits.Rem64(1, 0, f.p), 0, f.p)
	return f
}

// reduce returns (hi·R + lo)/R, for hi < p.
func (f *field) reduce(hi, lo uint64) uint64 {
	cancelled, _ := bits.Mul64(lo*f.inverse, f.p)
	return f.sub(hi, cancelled)
}

func (f *field) sub(a, b uint64) uint64 {
	difference := a - b
	return difference + f.p&uint64(int64(difference)>>63)
}

// mul returns a·b/R.
func (f *field) mul(a, b uint64) uint64 { return f.reduce(bits.Mul64(a, b)) }

// timesR returns a·R, the form in which a is a plain factor of mul.
func (f *field) timesR(a uint64) uint64 { return f.mul(a, f.rSquared) }

// invert returns 1/a, for a other than 0.
func (f *field) invert(a uint64) uint64 {
	r0, r1, t0, t1 := f.p, a, int64(0), int64(1)
	for r1 != 1 {
		q := r0 / r1
		r0, r1, t0, t1 = r1, r0-q*r1, t1, t0-int64(q)*t1
	}
	return f.fromDigit(t1)
}

// fromDigit returns the residue of a, for |a| < p.
func (f *field) fromDigit(a int64) uint64 { return uint64(a) + f.p&uint64(a>>63) }

// digit returns the representative of a that is nearest to zero.
func (f *field) digit(a uint64) int64 { return int64(a - f.p&uint64(int64(f.p/2-a)>>63)) }

// appendDigits appends the digits of a in base p, least first and each nearest to zero.
func (f *field) appendDigits(digits []int64, a num.Int) []int64 {
	if word, ok := a.Int64(); ok && uint64(num.Abs64(word)) <= f.p/2 {
		return append(digits, word)
	}
	var rest, remainder, p big.Int
	rest.Abs(a.Big())
	p.SetUint64(f.p)
	sign, carry := int64(a.Sign()), int64(0)
	for rest.Sign() != 0 || carry != 0 {
		rest.QuoRem(&rest, &p, &remainder)
		digit := remainder.Int64() + carry
		if carry = 0; uint64(digit) > f.p/2 {
			digit, carry = digit-int64(f.p), 1
		}
		digits = append(digits, sign*digit)
	}
	return digits
}

// wide is a signed 128-bit integer that wraps around.
type wide struct {
	hi int64
	lo uint64
}

func (w wide) plusProduct(a, b int64) wide {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	lo, carry := bits.Add64(lo, w.lo, 0)
	hi, _ = bits.Add64(hi, uint64(w.hi), carry)
	return wide{int64(hi) - a>>63&b - b>>63&a, lo}
}

// exactQuotient returns w/p. It is right even if w has wrapped around, provided
// that p divides the true value and the quotient fits.
func (f *field) exactQuotient(w wide) wide {
	hi, lo := bits.Mul64(w.lo, f.inverse)
	return wide{int64(hi + w.lo*f.inverseTop + uint64(w.hi)*f.inverse), lo}
}
