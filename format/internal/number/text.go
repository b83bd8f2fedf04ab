package number

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/linproof/linproof/format/internal/text"
)

// WordDigits decimal digits always fit in an int64.
const WordDigits = 18

// String returns x as "3", "-3" or "-7/2".
func (x Number) String() string { return string(x.Append(nil)) }

// Append appends what String returns.
func (x Number) Append(out []byte) []byte {
	if x.large == nil {
		if out = strconv.AppendInt(out, x.n, 10); x.d1 != 0 {
			out = strconv.AppendInt(append(out, '/'), x.d1+1, 10)
		}
		return out
	}
	if out = x.large.n.Append(out, 10); x.large.d != nil {
		out = x.large.d.Append(append(out, '/'), 10)
	}
	return out
}

// ParseNumber reads an integer, a decimal or a fraction of integers, with an optional minus sign: "3", "-0.25", "7/2".
func ParseNumber(text []byte) (Number, error) { return new(Account).ParseNumber(text) }

// ParseNumber is ParseNumber, paid from a.
func (a *Account) ParseNumber(chars []byte) (x Number, err error) {
	rest, negative := bytes.CutPrefix(chars, []byte("-"))
	whole, rest := text.CutDigits(rest)
	after, extra := text.CutDigits(rest[min(1, len(rest)):])
	switch {
	case len(whole) == 0 || len(rest) > 0 && (len(after) == 0 || len(extra) > 0 || rest[0] != '.' && rest[0] != '/'):
		return x, NotNumber(chars)
	case len(rest) == 0 || rest[0] == '.':
		x, err = a.Decimal(whole, after, 0)
	default:
		x, err = a.fraction(whole, after)
	}
	if negative {
		x = x.Neg()
	}
	return x, err
}

// NotNumber returns the error for a text that is no number.
func NotNumber(chars []byte) error {
	return fmt.Errorf("%s is not a number", text.Mention(string(chars)))
}

func (a *Account) fraction(above, below []byte) (Number, error) {
	n, errN := a.Decimal(above, nil, 0)
	d, errD := a.Decimal(below, nil, 0)
	if errN != nil || d.IsZero() {
		return Number{}, cmp.Or(errN, errD, errors.New("division by zero"))
	}
	return a.Reduce(n, d)
}

// Decimal returns whole.places times ten to the exponent.
func (a *Account) Decimal(whole, places []byte, exponent int) (Number, error) {
	if err := a.admit(len(whole) + len(places)); err != nil {
		return Number{}, err
	}
	for len(places) > 0 && places[len(places)-1] == '0' {
		places = places[:len(places)-1]
	}
	exponent -= len(places)
	var x Number
	if len(whole)+len(places) <= WordDigits {
		x.n = AppendDigits(AppendDigits(0, whole), places)
		if -WordDigits <= exponent && exponent < 0 && x.n != 0 {
			return shifted(x.n, -exponent), nil
		}
	} else {
		x = reduced(parseDigits(bytes.Join([][]byte{whole, places}, nil)), nil)
	}
	switch {
	case exponent > 0:
		return x.Mul(PowerOfTen(exponent)), nil
	case exponent < 0 && !x.IsZero():
		n, _ := x.parts()
		return shiftedLarge(n, -exponent), nil
	}
	return x, nil
}

// shifted returns n/10^places, which needs no gcd: only twos and fives cancel.
func shifted(n int64, places int) Number {
	twos := min(bits.TrailingZeros64(uint64(n)), places)
	n >>= twos
	d := int64(1) << (places - twos)
	for range places {
		if n%5 == 0 {
			n /= 5
		} else {
			d *= 5
		}
	}
	return Number{n: n, d1: d - 1}
}

// shiftedLarge is shifted for any size, where a gcd would take quadratic time.
func shiftedLarge(n *big.Int, places int) Number {
	twos := min(int(n.TrailingZeroBits()), places)
	n = new(big.Int).Rsh(n, uint(twos))
	// Divide by 5, 5^2, 5^4 and so on while they go, then by the same downwards.
	fives, powers := places, []*big.Int{big.NewInt(5)}
	divides := func(i int) bool {
		q, r := new(big.Int).QuoRem(n, powers[i], new(big.Int))
		if r.Sign() != 0 || fives < 1<<i {
			return false
		}
		n, fives = q, fives-1<<i
		return true
	}
	for i := 0; divides(i); i++ {
		powers = append(powers, times(powers[i], powers[i]))
	}
	for i := len(powers) - 2; i >= 0; i-- {
		divides(i)
	}
	d := new(big.Int).Exp(powers[0], big.NewInt(int64(fives)), nil)
	return reduced(n, d.Lsh(d, uint(places-twos)))
}

// AppendDigits returns n with decimal digits written after it, which must fit.
func AppendDigits(n int64, digits []byte) int64 {
	for _, c := range digits {
		n = n*10 + int64(c-'0')
	}
	return n
}

// parseDigits halves long numerals, because math/big reads them in quadratic time.
func parseDigits(digits []byte) *big.Int {
	if len(digits) > 10_000 {
		half := len(digits) / 2
		high := parseDigits(digits[:len(digits)-half])
		scale, _ := PowerOfTen(half).parts()
		return high.Add(high.Mul(high, scale), parseDigits(digits[len(digits)-half:]))
	}
	// One pass over the words takes in as many digits as fit a word.
	run, scale := 9, uint(1e9)
	if bits.UintSize == 64 {
		run, scale = 18, scale*scale
	}
	words := make([]big.Word, 0, len(digits)/run+1)
	for size := (len(digits)-1)%run + 1; len(digits) > 0; digits, size = digits[size:], run {
		carry := uint(AppendDigits(0, digits[:size]))
		for i, word := range words {
			high, low := bits.Mul(uint(word), scale)
			low, overflow := bits.Add(low, carry, 0)
			words[i], carry = big.Word(low), high+overflow
		}
		if carry != 0 {
			words = append(words, big.Word(carry))
		}
	}
	return new(big.Int).SetBits(words)
}

// PowerOfTen returns ten to an exponent that is not negative.
func PowerOfTen(exponent int) Number {
	if exponent > WordDigits {
		return reduced(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil), nil)
	}
	n := int64(1)
	for range exponent {
		n *= 10
	}
	return Number{n: n}
}
