// Package num is the solver's exact arithmetic: integers and rationals that
// live in machine words and spill to math/big. The checker shares none of it.
//
// A word-sized value is never math.MinInt64, so negating one is always safe.
package num

import (
	"math"
	"math/bits"
)

// Add64 returns a+b, and whether that is a word-sized value.
func Add64(a, b int64) (int64, bool) {
	sum := a + b
	return sum, (a^sum)&(b^sum) >= 0 && sum != math.MinInt64
}

// Mul64 returns a*b, and whether that is a word-sized value.
func Mul64(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(Abs64(a)), uint64(Abs64(b)))
	return a * b, high|low>>63 == 0
}

// Abs64 returns the magnitude of a.
func Abs64(a int64) int64 {
	sign := a >> 63
	return (a ^ sign) - sign
}

// GCD64 returns the greatest common divisor of a and b, which is never negative.
func GCD64(a, b int64) int64 {
	u, v := uint64(Abs64(a)), uint64(Abs64(b))
	if u > v {
		u, v = v, u
	}
	switch u {
	case 0:
		return int64(v)
	case 1:
		return 1
	}
	// One division evens out the sizes, which the binary method does slowly.
	if v %= u; v == 0 {
		return int64(u)
	}
	shift := bits.TrailingZeros64(u | v)
	u >>= bits.TrailingZeros64(u)
	for v != 0 {
		v >>= bits.TrailingZeros64(v)
		u, v = min(u, v), max(u, v)-min(u, v)
	}
	return int64(u << shift)
}

// FloorDiv64 returns a/b rounded down.
func FloorDiv64(a, b int64) int64 {
	quotient := a / b
	if a%b != 0 && (a < 0) != (b < 0) {
		quotient--
	}
	return quotient
}

// CmpProducts compares a*b with c*d exactly, for positive b and d.
func CmpProducts(a, b, c, d int64) int {
	leftHigh, leftLow := bits.Mul64(uint64(a), uint64(b))
	rightHigh, rightLow := bits.Mul64(uint64(c), uint64(d))
	left, right := int64(leftHigh)-(a>>63)&b, int64(rightHigh)-(c>>63)&d
	switch {
	case left < right, left == right && leftLow < rightLow:
		return -1
	case left == right && leftLow == rightLow:
		return 0
	}
	return 1
}
