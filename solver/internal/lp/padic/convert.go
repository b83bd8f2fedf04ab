package padic

import (
	"math/big"
	"math/bits"
)

// converter turns digits in base p into integers.
type converter struct {
	p          uint64
	powers     []*big.Int // p to the power of direct·2ⁱ
	words      []uint64
	arena      []big.Word // many small results share one allocation
	operations int64
}

// direct is the number of digits up to which Horner's rule is the fastest.
const direct = 32

// set makes z the number with the given balanced digits, least first.
func (c *converter) set(z *big.Int, digits []int64) {
	for len(digits) > 0 && digits[len(digits)-1] == 0 {
		digits = digits[:len(digits)-1]
	}
	if len(digits) <= direct {
		c.horner(z, digits)
		return
	}
	level := bits.Len(uint(len(digits)-1)/direct) - 1
	var high, low big.Int
	c.set(&low, digits[:direct<<level])
	c.set(&high, digits[direct<<level:])
	z.Add(z.Mul(&high, c.power(level)), &low)
	c.operations += int64(len(digits) * min(len(digits), 400) / 8)
}

func (c *converter) power(level int) *big.Int {
	if len(c.powers) == 0 {
		c.powers = append(c.powers, primePower(c.p, direct))
	}
	for last := len(c.powers) - 1; last < level; last++ {
		c.powers = append(c.powers, new(big.Int).Mul(c.powers[last], c.powers[last]))
	}
	return c.powers[level]
}

func primePower(p uint64, exponent int) *big.Int {
	z := new(big.Int).SetUint64(p)
	return z.Exp(z, big.NewInt(int64(exponent)), nil)
}

// horner is set for digits whose last is not zero, and so gives the sign.
func (c *converter) horner(z *big.Int, digits []int64) {
	if len(digits) == 0 {
		z.SetUint64(0)
		return
	}
	sign := digits[len(digits)-1]>>63 | 1
	words := c.words[:0]
	var lent uint64
	for t := len(digits) - 1; t >= 0; t-- {
		// Every digit lends 1 to the next, which keeps all of them from being negative.
		carry := uint64(sign*digits[t]) + lent
		if t > 0 {
			carry, lent = carry-1, c.p
		}
		for i, word := range words {
			hi, lo := bits.Mul64(word, c.p)
			words[i], carry = bits.Add64(lo, carry, 0)
			carry, _ = bits.Add64(hi, 0, carry)
		}
		if carry != 0 {
			words = append(words, carry)
		}
	}
	c.words = words
	c.operations += int64(len(digits)*len(digits)/2 + 20)

	const split = 64 / bits.UintSize
	size := split * len(words)
	if len(c.arena) < size {
		c.arena = make([]big.Word, 16*size)
	}
	result := c.arena[:size:size]
	c.arena = c.arena[size:]
	for i := range result {
		result[i] = big.Word(words[i/split] >> (i % split * 32))
	}
	if z.SetBits(result); sign < 0 {
		z.Neg(z)
	}
}
