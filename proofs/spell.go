package proofs

import (
	"encoding/binary"
	"math/bits"

	"github.com/linproof/linproof/format"
)

func spellTerm(out []byte, words []uint32) ([]byte, []uint32) {
	out = append(appendDecimal(append(out, "term t"...), words[0]), ' ')
	out = append(out, format.Op(words[1]).String()...)
	count := words[2]
	words = words[3:]
	for range count {
		arg := words[0]
		words = words[1:]
		if arg != plainNumber && arg != wholeReal {
			out = appendName(out, arg)
			continue
		}
		if out, words = spellNumber(append(out, ' '), words); arg == wholeReal {
			out = append(out, ".0"...)
		}
	}
	return append(out, '\n'), words
}

func spellStep(out []byte, r record) []byte {
	lits, sequent := r.lits(), r.sequentCount()
	out = appendSequent(appendDecimal(out, r[atStep]), r, lits[:sequent])
	out = append(append(out, " by "...), r.rule().String()...)
	out = appendNames(out, lits[sequent:][:r.principalCount()])

	numbers := r.numbers()
	weights := numbers
	if r.is(hasWeights) {
		for range r.premises() {
			numbers = skipNumber(numbers)
		}
	}
	for len(numbers) > 0 {
		out, numbers = spellNumber(append(out, ' '), numbers)
	}
	if len(r.premises()) > 0 {
		out = append(out, " from"...)
	}
	if r.is(hasWeights) {
		out = appendWeighted(out, r.premises(), weights)
	} else {
		out = appendIDs(out, r.premises())
	}
	if r.is(hasWithin) {
		out = appendName(append(out, " within"...), lits[len(lits)-1])
	}
	return append(out, '\n')
}

func appendSequent(out []byte, r record, names []uint32) []byte {
	if !r.is(isClause) {
		return appendNames(append(appendNames(out, names[:r[atHyps]]), " |-"...), names[r[atHyps]:])
	}
	for _, name := range names {
		if name&nameNegated != 0 {
			out = appendName(out, name^nameNegated)
		}
	}
	out = append(out, " |-"...)
	for _, name := range names {
		if name&nameNegated == 0 {
			out = appendName(out, name)
		}
	}
	return out
}

func appendWeighted(out []byte, ids, weights []uint32) []byte {
	for _, id := range ids {
		out = appendDecimal(append(out, ' '), id)
		if weights[0] == 0 {
			weights = weights[1:]
		} else {
			out, weights = spellNumber(append(out, '*'), weights)
		}
	}
	return out
}

func appendIDs(out []byte, ids []uint32) []byte {
	for _, id := range ids {
		out = appendDecimal(append(out, ' '), id)
	}
	return out
}

func appendNames(out []byte, names []uint32) []byte {
	for _, name := range names {
		out = appendName(out, name)
	}
	return out
}

// appendName appends a space and a literal.
func appendName(out []byte, name uint32) []byte {
	out = append(out, ' ')
	if name&nameNegated != 0 {
		out = append(out, '~')
	}
	switch name &^ nameNegated {
	case 0:
		return append(out, "true"...)
	case nameDefined:
		return append(out, "false"...)
	}
	return appendDecimal(append(out, 's'+byte(name&nameDefined)/nameDefined), name>>nameShift)
}

// appendDecimal makes eight digits at once in one register and shifts the leading zeros out: most of a
// certificate is numbers of unpredictable length, on which a loop over digits mispredicts.
func appendDecimal(out []byte, n uint32) []byte {
	const eight, zeros = 100_000_000, 0x3030303030303030
	if n >= eight {
		return binary.LittleEndian.AppendUint64(appendDecimal(out, n/eight), eightDigits(n%eight)|zeros)
	}
	digits := eightDigits(n)
	leading := bits.TrailingZeros64(digits|1<<56) / 8
	out = binary.LittleEndian.AppendUint64(out, (digits|zeros)>>(8*leading&63))
	return out[:len(out)-leading]
}

// eightDigits returns the decimal digits of n < 10^8, the first in the lowest byte.
func eightDigits(n uint32) uint64 {
	fours := uint64(n/10000) | uint64(n%10000)<<32
	high := (fours * 10486 >> 20) & 0x0000007f0000007f
	pairs := high | (fours-100*high)<<16
	tens := (pairs * 103 >> 10) & 0x000f000f000f000f
	return tens | (pairs-10*tens)<<8
}
