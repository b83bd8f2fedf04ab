package model

import (
	"bytes"
	"fmt"

	"github.com/linproof/linproof/format/internal/number"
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
