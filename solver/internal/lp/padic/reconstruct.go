package padic

import (
	"math/big"
	"math/bits"
)

// digitBits is a lower bound on the bits that one digit carries.
const digitBits = 59

// stream is a p-adic number that is gathered from sums of products, a digit at a time.
type stream struct {
	sum    wide
	digits []int64
}

// flush moves the least digit of sum to digits.
func (s *stream) flush(f *field) {
	digit := f.digit(f.timesR(f.reduce(f.fromDigit(s.sum.hi), s.sum.lo)))
	s.digits = append(s.digits, digit)
	s.sum = f.exactQuotient(s.sum.plusProduct(digit, -1))
}

// findDenominator multiplies d by what it lacks to be a common denominator of the
// solution, and returns the number of digits that the numerators then have. Both
// are very likely right, and likelier with each attempt. It returns false if it
// was stopped.
//
// The unknowns are dealt into groups, each of which is summed with prime weights.
// The sum of all groups gives most of the denominator, and a factor that cancels
// there by chance shows in some group.
func (l *lifter) findDenominator(d *big.Int, attempt int) (length int, ok bool) {
	primes := [...]int64{1009, 1223, 1453, 1667, 1907, 2129, 2357, 2591, 2801, 3049, 3313, 3539, 3767, 4007, 4243, 4493}
	groups := make([]stream, min(l.size, 4+l.size/32, 24))
	members := make([]product, l.size)
	for k := range members {
		l.random = l.random*6364136223846793005 + 1442695040888963407
		members[k] = product{int32(int(l.random>>33) % len(groups)), primes[l.random>>28%16]}
	}
	var total stream
	l.restart()
	for steps, next := 1, 2+l.depth<<attempt+1<<attempt; !l.stop(); steps++ {
		var first int64
		if steps == 1 {
			first = 1
		}
		for k, digit := range l.step(first) {
			group := &groups[members[k].place]
			group.sum = group.sum.plusProduct(digit, members[k].coefficient)
		}
		for g := range groups {
			groups[g].flush(&l.field)
			total.sum = total.sum.plusProduct(groups[g].digits[steps-1], 1)
		}
		total.flush(&l.field)
		if steps < next {
			continue
		}
		if length, ok := l.reconstructAll(d, &total, groups); ok {
			return length << attempt, true
		}
		// An attempt costs time quadratic in steps, so they come less often for small systems.
		next = steps + 1 + min(steps, steps/8+int(200*int64(steps*steps)/l.stepCost)/8)
	}
	return 0, false
}

func (l *lifter) reconstructAll(d *big.Int, total *stream, groups []stream) (length int, ok bool) {
	c := converter{p: l.p}
	found := new(big.Int).Set(d)
	var x big.Int
	var modulus *big.Int
	// absorb multiplies found by the denominator of found times the first digits of s.
	absorb := func(s *stream, digits int) bool {
		c.set(&x, s.digits[:digits])
		x.Mod(x.Mul(&x, found), modulus)
		l.operations += int64(3*digits*digits + 300)
		numeratorBits, denominator := reconstruct(&x, modulus, &l.operations)
		if denominator == nil {
			return false
		}
		found.Mul(found, denominator)
		length = max(length+denominator.BitLen()-1, numeratorBits)
		return true
	}
	all := len(total.digits)
	if modulus = primePower(l.p, all); !absorb(total, all) {
		return 0, false
	}
	digits := min(all, length/digitBits+4)
	modulus = primePower(l.p, digits)
	for g := range groups {
		if !absorb(&groups[g], digits) {
			if digits, modulus = all, primePower(l.p, all); !absorb(&groups[g], all) {
				return 0, false
			}
		}
	}
	d.Set(found)
	return length/digitBits + 2, true
}

// reconstruct looks for a fraction congruent to x whose numerator and denominator
// together are much shorter than the modulus. Such a fraction shows in Euclid's
// algorithm as a huge quotient (Monagan, 2004). It returns the numerator's length
// in bits and the denominator, or nil.
func reconstruct(x, modulus *big.Int, operations *int64) (numeratorBits int, denominator *big.Int) {
	const huge = 36 // bits of a quotient that is no accident
	if x.Sign() == 0 {
		return 0, big.NewInt(1)
	}
	// Each remainder r is congruent to x times its cofactor t.
	r0, r1, t0, t1 := new(big.Int).Set(modulus), new(big.Int).Set(x), new(big.Int), big.NewInt(1)
	var scratch [4]big.Int
	for r1.Sign() != 0 {
		if r0.BitLen()-r1.BitLen() >= huge {
			return r1.BitLen(), t1.Abs(t1)
		}
		*operations += int64(200 + modulus.BitLen()/16)
		if steps := lehmer(r0, r1, &scratch[0]); steps[1] != 0 {
			transform(r0, r1, steps, &scratch)
			transform(t0, t1, steps, &scratch)
			continue
		}
		quotient, product := &scratch[0], &scratch[1]
		quotient.QuoRem(r0, r1, r0)
		t0.Sub(t0, product.Mul(quotient, t1))
		r0, r1, t0, t1 = r1, r0, t1, t0
	}
	return 0, nil
}

// lehmer returns the matrix of those steps of Euclid's algorithm on a > b that
// their leading bits determine (Knuth's Algorithm L). No quotient among them is huge.
func lehmer(a, b, scratch *big.Int) [4]int64 {
	const limit = 1 << 31
	shift := uint(max(a.BitLen()-62, 0))
	x, y := scratch.Rsh(a, shift).Int64(), scratch.Rsh(b, shift).Int64()
	p, q, r, s := int64(1), int64(0), int64(0), int64(1)
	for y+r > 0 && y+s > 0 {
		quotient := (x + p) / (y + r)
		if hi, lo := bits.Mul64(uint64(quotient), uint64(max(s, -s))); hi != 0 || lo >= limit || quotient != (x+q)/(y+s) {
			break
		}
		p, q, r, s = r, s, p-quotient*r, q-quotient*s
		x, y = y, x-quotient*y
	}
	return [4]int64{p, q, r, s}
}

// transform multiplies the pair (a, b) by a matrix.
func transform(a, b *big.Int, matrix [4]int64, products *[4]big.Int) {
	var factor big.Int
	for i, operand := range [4]*big.Int{a, b, a, b} {
		products[i].Mul(operand, factor.SetInt64(matrix[i]))
	}
	a.Add(&products[0], &products[1])
	b.Add(&products[2], &products[3])
}
