package proofs

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/linproof/linproof/format"
)

// A batch is a stretch of certificate, with every name and id decided but nothing yet formatted. It refers to
// nothing outside itself, so any goroutine can format it. words is a tape of the entries below.
type batch struct {
	words      []uint32
	text       []byte          // what the tapeText and tapeSource entries stand for, in order
	heavy      []format.Record // what the tapeHeavy entries stand for, in order
	heavyBytes int             // roughly their length as text
	bytes      []byte          // the result
	done       chan struct{}   // closed once the batch is written
}

const (
	tapeText   = iota // a count of bytes to copy
	tapeSource        // a count of bytes to embed as source
	tapeHeavy         // a record whose number takes long to convert
	tapeDelete        // a count, and the ids
	tapeTerm          // N, the operator, the count of arguments, and for each its name or one of the marks below
	tapeStep          // a record, with its id as the step, ids as premises, and names as literals
)

// An argument's name is never negated, which leaves the odd words to mark that a number follows.
const (
	plainNumber = 1
	wholeReal   = 3
)

// endText ends an entry that stands for the text from start on.
func (b *batch) endText(kind uint32, start int) {
	b.words = append(b.words, kind, uint32(len(b.text)-start))
}

// add puts a record that is neither a step nor a compound term on the tape. It keeps r.Text.
func (b *batch) add(r *format.Record) {
	const heavyBits = 1024
	if size := r.Value.BitLen(); size > heavyBits {
		b.words, b.heavy = append(b.words, tapeHeavy), append(b.heavy, *r)
		b.heavyBytes += size / 3
		return
	}
	start := len(b.text)
	b.text = r.Append(b.text)
	b.endText(tapeText, start)
}

// take moves the entries of other, which has no heavy ones, to the end of b.
func (b *batch) take(other *batch) {
	b.words, b.text = append(b.words, other.words...), append(b.text, other.text...)
	*other = batch{}
}

// format turns the tape into bytes, and empties it.
func (b *batch) format() {
	out := slices.Grow(b.bytes[:0], 5*len(b.words)+len(b.text)*9/8+b.heavyBytes)
	text, heavy := b.text, b.heavy
	for words := b.words; len(words) > 0; {
		kind := words[0]
		words = words[1:]
		switch kind {
		case tapeText:
			out, text, words = append(out, text[:words[0]]...), text[words[0]:], words[1:]
		case tapeSource:
			source := format.Record{Kind: format.RecordText, Text: text[:words[0]]}
			out, text, words = source.Append(out), text[words[0]:], words[1:]
		case tapeHeavy:
			out, heavy = heavy[0].Append(out), heavy[1:]
		case tapeDelete:
			out = append(appendIDs(append(out, "delete"...), words[1:][:words[0]]), '\n')
			words = words[1+words[0]:]
		case tapeTerm:
			out, words = spellTerm(out, words)
		case tapeStep:
			r := firstRecord(words)
			out, words = spellStep(out, r), words[len(r):]
		}
	}
	b.bytes, b.words, b.text = out, b.words[:0], b.text[:0]
	b.heavy, b.heavyBytes = b.heavy[:0], 0
}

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
