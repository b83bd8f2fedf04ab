package number

import (
	"errors"
	"fmt"
)

// Account keeps the time spent on large numbers in proportion to a text. Sharing lets a short text stand for huge
// numbers: forty nested squarings of 10, or a million nested doublings of x. And reducing a fraction is quadratic in
// its digits. So each large number that is spelled out pays in, in word operations. Each fraction draws on that, and so
// does each term that computes a large number, or will when it is evaluated. Numbers below freeBits are not counted.
//
// debt is at most openingCredit. The zero account is ready for use.
type Account struct {
	debt               int64
	digits, DigitLimit int64 // in numbers of over freeDigits; a limit of 0 is none
}

const (
	freeBits      = 4096
	freeDigits    = 1000
	openingCredit = 1 << 30
	storageCost   = 64 // of one word
	quotientCost  = 4  // in products, since it takes a gcd
	// Up to this many words, some 40,000 digits, two numbers pay for their quotient.
	selfPayingWords = 2048
)

func words(bits int) int64 { return int64(bits/64 + 1) }

// Earn pays in for a number that is spelled out.
func (a *Account) Earn(x Number) {
	w := words(x.BitLen())
	a.debt -= w * (min(w, selfPayingWords)*quotientCost/2 + 4*storageCost)
}

// admit checks that a number of so many digits may be read.
func (a *Account) admit(digits int) error {
	if digits > MaxDigits {
		return fmt.Errorf("a number has more than %d digits, which is the limit", MaxDigits)
	}
	if digits > freeDigits && a.DigitLimit > 0 {
		if a.digits += int64(digits); a.digits > a.DigitLimit {
			return fmt.Errorf("the long numbers are over the limit of %d digits for a file of this size", a.DigitLimit)
		}
	}
	return nil
}

// Reduce returns n/d, where both are spelled out and d is not 0.
func (a *Account) Reduce(n, d Number) (Number, error) {
	if n.large != nil || d.large != nil {
		a.Earn(n)
		a.Earn(d)
	}
	if err := a.Pay(Quotient, n, d); err != nil {
		return Number{}, err
	}
	return n.Quo(d), nil
}

// Spend draws the cost of a result of so many bits, and of work to reach it.
func (a *Account) Spend(bits int, work int64) error {
	if bits < freeBits {
		return nil
	}
	if bits > MaxBits {
		return fmt.Errorf("a constant or coefficient grows past the limit of %d bits", MaxBits)
	}
	cost := storageCost*words(bits) + work
	if a.debt+cost > openingCredit {
		return errors.New("constants or coefficients grow past the limit on arithmetic for an input of this size")
	}
	a.debt += cost
	return nil
}

// Operation is a class of arithmetic that costs alike.
type Operation uint8

// The operations.
const (
	Sum     Operation = iota // or a difference
	Product                  // or a division with remainder
	Quotient
)

// Pay draws the cost of one operation on x and y.
func (a *Account) Pay(kind Operation, x, y Number) error {
	if x.large == nil && y.large == nil {
		return nil
	}
	m, n := x.BitLen(), y.BitLen()
	bits, work := m+n, words(m)*words(n)
	if kind == Sum && x.IsInt() && y.IsInt() {
		bits, work = max(m, n), 0
	} else if kind == Quotient {
		work *= quotientCost
	}
	return a.Spend(bits, work)
}

// The limits on input. Past one, a reader stops with an error that names it.
const (
	MaxDigits = 1_000_000 // the number of digits in one number
	// MaxBits is the size of a constant computed from others, numerator and
	// denominator together, and of a coefficient built up by nested products.
	MaxBits = 1 << 22
)

// ErrOverwork reports that a Meter has run out.
var ErrOverwork = errors.New("checking is over the limit on work for a certificate of this size")

// Meter bounds the work that checking may take. A unit is about one operation on machine words.
// A nil *Meter sets no bound. One that has run out stays so.
type Meter struct{ left int64 }

// The work charged for a term visited, and for a word of memory kept.
const (
	VisitCost = 8
	keepCost  = 32
)

// Grant allows more work.
func (m *Meter) Grant(work int64) {
	if m.left >= 0 {
		m.left += work
	}
}

// Spend takes work from the meter, and reports whether there was enough.
func (m *Meter) Spend(work int) bool {
	if m == nil {
		return true
	}
	m.left -= int64(work)
	return m.left >= 0
}

// Cost estimates the work of one operation on x and y, and of keeping the result.
func Cost(x, y Number) int {
	if x.large == nil && y.large == nil {
		return VisitCost
	}
	a, b := x.BitLen()/64, y.BitLen()/64
	return VisitCost + a*(b/4) + (a+b)*keepCost
}
