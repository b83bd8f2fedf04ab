package model

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// parseLimit reads a number as models write it: with an optional sign, a
// decimal with an E or D exponent, a fraction of integers, or infinity.
func parseLimit(a *number.Account, chars []byte) (l limit, err error) {
	rest, negative := cutSign(chars)
	whole, tail := text.CutDigits(rest)
	switch {
	case len(whole) > 0 && len(tail) > 0 && tail[0] == '/':
		l.value, err = a.ParseNumber(rest)
	case len(whole) == 0 && isInfinity(rest):
		l.infinite = 1
	default:
		var places []byte
		if len(tail) > 0 && tail[0] == '.' {
			places, tail = text.CutDigits(tail[1:])
		}
		exponent, tail := cutExponent(tail)
		if len(tail) > 0 || len(whole)+len(places) == 0 {
			return l, number.NotNumber(chars)
		}
		if max(exponent, -exponent) > maxExponent {
			return l, fmt.Errorf("the exponent of %s is past the limit of %d", text.Mention(string(chars)), maxExponent)
		}
		l.value, err = a.Decimal(whole, places, exponent)
	}
	if negative {
		l = l.negated()
	}
	return l, err
}

func isInfinity(text []byte) bool {
	return bytes.EqualFold(text, []byte("inf")) || bytes.EqualFold(text, []byte("infinity"))
}

func cutSign(text []byte) (rest []byte, negative bool) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[1:], text[0] == '-'
	}
	return text, false
}

// cutExponent reads an exponent, if text starts with one. A magnitude past
// maxExponent stays past it, but is not exact.
func cutExponent(chars []byte) (exponent int, rest []byte) {
	if len(chars) < 2 || chars[0]|0x20 != 'e' && chars[0]|0x20 != 'd' {
		return 0, chars
	}
	rest, negative := cutSign(chars[1:])
	digits, rest := text.CutDigits(rest)
	if len(digits) == 0 {
		return 0, chars
	}
	for _, c := range digits {
		exponent = min(10*exponent+int(c-'0'), maxExponent+1)
	}
	if negative {
		exponent = -exponent
	}
	return exponent, rest
}

// parseNumber is parseLimit for the text at a position.
func (b *builder) parseNumber(chars []byte, at text.Position) (limit, error) {
	if len(chars) > 2 && chars[0] == '+' && chars[1] == '-' {
		l, err := b.parseNumber(chars[1:], at)
		if err == nil {
			b.extend(at, "a number with two signs")
		}
		return l, err
	}
	l, err := parseLimit(term.AccountOf(b.Terms), chars)
	if l.at = at; err != nil {
		return l, b.fail(at, "%v", err)
	}
	return l, nil
}

// spelling is a short number's text and sign, and its term. Most models repeat a few numbers.
type spelling struct {
	low, high uint64
	term      term.Term
}

// The stand-ins for infinite numbers, which have no term.
const plusInfinity, minusInfinity = term.True, term.False

// numberTerm returns the term of a number, negated if need be.
func (b *builder) numberTerm(chars []byte, negate bool, at text.Position) (term.Term, error) {
	var unkept spelling
	slot := &unkept
	if n := uint(len(chars)); n < 16 && cap(chars) >= 16 {
		low := binary.LittleEndian.Uint64(chars[:8]) & (1<<(8*n) - 1)
		high := binary.LittleEndian.Uint64(chars[8:16])&(1<<(8*max(n, 8)-64)-1) | uint64(n)<<56
		if negate {
			high |= 1 << 63
		}
		if slot = &b.spellings[table.Mix(low, high*31)%uint64(len(b.spellings))]; slot.low == low && slot.high == high && slot.term != 0 {
			return slot.term, nil
		}
		*slot = spelling{low: low, high: high}
	}
	l, err := b.parseNumber(chars, at)
	if negate {
		l = l.negated()
	}
	switch {
	case err != nil:
		return plusInfinity, err
	case l.infinite > 0:
		return plusInfinity, nil
	case l.infinite < 0:
		return minusInfinity, nil
	}
	slot.term = b.Terms.Number(l.value)
	return slot.term, nil
}

// limitOf returns what numberTerm has read.
func (b *builder) limitOf(x term.Term, at text.Position) limit {
	switch x {
	case plusInfinity:
		return limit{infinite: 1, at: at}
	case minusInfinity:
		return limit{infinite: -1, at: at}
	}
	return limit{value: term.ValueOf(b.Terms, x), at: at}
}

// checkCoefficient is asCoefficient for what numberTerm has read.
func (b *builder) checkCoefficient(x term.Term, at text.Position) (err error) {
	if x <= minusInfinity || number.IsLarge(term.ValueOf(b.Terms, x)) {
		_, err = b.asCoefficient(b.limitOf(x, at))
	}
	return err
}
