package model

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// maxExponent limits the magnitude of the exponent in a number such as 1e-5.
const maxExponent = 1000

// limit is a number as a file states it, and where. The zero limit is one not stated.
type limit struct {
	x            term.Term // an OpNumber, plusInfinity or minusInfinity
	line, column uint32
}

// The stand-ins for infinite numbers, which have no term.
const plusInfinity, minusInfinity = term.True, term.False

func limitAt(x term.Term, at text.Position) limit {
	return limit{x, uint32(at.Line), uint32(at.Column)}
}

func (l limit) at() text.Position { return text.Position{Line: int(l.line), Column: int(l.column)} }

func (l limit) finite() bool { return l.x > minusInfinity }

func (l limit) infinite() bool { return l.x == plusInfinity || l.x == minusInfinity }

func (b *builder) integer(n int64, at text.Position) limit {
	return limitAt(b.Terms.Number(number.Integer(n)), at)
}

// value returns a limit's value, or 0 if it is infinite or not stated.
func (b *builder) value(l limit) number.Number {
	if !l.finite() {
		return number.Number{}
	}
	return term.ValueOf(b.Terms, l.x)
}

func (b *builder) isNegative(l limit) bool { return l.x == minusInfinity || b.value(l).Sign() < 0 }

// plus moves a finite limit.
func (b *builder) plus(l limit, x number.Number) limit {
	if l.finite() && !x.IsZero() {
		l.x = b.Terms.Number(b.value(l).Add(x))
	}
	return l
}

func (b *builder) negated(l limit) limit {
	if l.infinite() {
		l.x = plusInfinity + minusInfinity - l.x
	} else if l.finite() {
		l.x = b.Terms.Number(b.value(l).Neg())
	}
	return l
}

// addUp returns x + y, unless a long sum of fractions grows past the limit.
func (b *builder) addUp(x, y number.Number, at text.Position) number.Number {
	b.check(at, term.AccountOf(b.Terms).Pay(number.Sum, x, y))
	return x.Add(y)
}

// reaches reports whether l is finite, and at least ten to a large exponent in magnitude.
func (b *builder) reaches(l limit, exponent int) bool {
	return number.IsLarge(b.value(l)) && b.value(l).Abs().Cmp(number.PowerOfTen(exponent)) >= 0
}

// asBound makes a bound or right-hand side of 1e30 or more infinite.
func (b *builder) asBound(l limit) limit {
	if b.reaches(l, 30) {
		b.warn(l.at(), "a bound or right-hand side of magnitude 1e30 or more is read as infinite")
		l.x = map[bool]term.Term{false: plusInfinity, true: minusInfinity}[b.isNegative(l)]
	} else if b.reaches(l, 20) {
		b.warn(l.at(), "a bound or right-hand side of magnitude 1e20 or more is read as finite, though CPLEX, SCIP and HiGHS take it as infinite; write inf to mean that")
	}
	return l
}

// asCoefficient returns the value of a number that must not be infinite.
func (b *builder) asCoefficient(l limit) number.Number {
	if l.infinite() {
		b.refuse(l.at(), "only a bound or a right-hand side can be infinite")
	}
	x := b.value(l)
	if number.IsLarge(x) && b.reaches(l, 30) {
		b.warn(l.at(), "a coefficient of magnitude 1e30 or more is read exactly, not as infinite")
	}
	return x
}

// spelling is a short number's text and sign, and its term. Most models repeat a few numbers.
type spelling struct {
	low, high uint64
	x         term.Term
}

// readNumber reads a number, and negates it if need be.
func (b *builder) readNumber(chars []byte, negate bool, at text.Position) limit {
	var key spelling
	slot := &spelling{}
	if n := uint(len(chars)); n < 16 && cap(chars) >= 16 {
		key.low = binary.LittleEndian.Uint64(chars[:8]) & (1<<(8*n) - 1)
		key.high = binary.LittleEndian.Uint64(chars[8:16])&(1<<(8*max(n, 8)-64)-1) | uint64(n)<<56
		if negate {
			key.high |= 1 << 63
		}
		if slot = &b.spellings[table.Mix(key.low, 31*key.high)%uint64(len(b.spellings))]; slot.low == key.low && slot.high == key.high {
			return limitAt(slot.x, at)
		}
	}
	rest, negative := cutSign(chars)
	if len(rest) > 1 && chars[0] == '+' && rest[0] == '-' {
		rest, negative = rest[1:], true
		b.extend(at, "a number with two signs")
	}
	if key.x = plusInfinity; !isInfinity(rest) {
		x, err := parseMagnitude(term.AccountOf(b.Terms), rest, chars)
		if b.check(at, err); negative != negate {
			x = x.Neg()
		}
		key.x = b.Terms.Number(x)
	} else if negative != negate {
		key.x = minusInfinity
	}
	*slot = key
	return limitAt(key.x, at)
}

// parseMagnitude reads the unsigned part of a word: a decimal with an E or D exponent, or a fraction of integers.
func parseMagnitude(a *number.Account, chars, word []byte) (number.Number, error) {
	whole, rest := text.CutDigits(chars)
	if len(whole) > 0 && len(rest) > 0 && rest[0] == '/' {
		return a.ParseNumber(chars)
	}
	var places []byte
	if len(rest) > 0 && rest[0] == '.' {
		places, rest = text.CutDigits(rest[1:])
	}
	exponent, err := 0, error(nil)
	if len(rest) > 0 && (rest[0]|0x20 == 'e' || rest[0]|0x20 == 'd') {
		exponent, err = strconv.Atoi(string(rest[1:])) // too large a one gives the largest int
		rest = nil
	}
	if len(rest) > 0 || len(whole)+len(places) == 0 || errors.Is(err, strconv.ErrSyntax) {
		return number.Number{}, number.NotNumber(word)
	} else if exponent > maxExponent || exponent < -maxExponent {
		return number.Number{}, fmt.Errorf("the exponent of %s is past the limit of %d", mention(word), maxExponent)
	}
	return a.Decimal(whole, places, exponent)
}

func isInfinity(word []byte) bool {
	return len(word) > 0 && word[0]|0x20 == 'i' && (bytes.EqualFold(word, []byte("inf")) || bytes.EqualFold(word, []byte("infinity")))
}

func cutSign(word []byte) (rest []byte, negative bool) {
	if len(word) > 0 && (word[0] == '-' || word[0] == '+') {
		return word[1:], word[0] == '-'
	}
	return word, false
}
