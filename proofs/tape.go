package proofs

import (
	"bytes"
	"slices"

	"github.com/linproof/linproof/format"
)

// A batch is a stretch of certificate, with every name and id decided but nothing yet formatted. It refers to
// nothing outside itself, so any goroutine can format it. words is a tape of the entries below.
type batch struct {
	words     []uint32
	text      []byte        // what the tapeText and tapeSource entries stand for, in order
	longBytes int           // roughly by how much the tapeValue entries grow as text
	bytes     []byte        // the result
	done      chan struct{} // closed once the batch is written
}

const (
	tapeText   = iota // a count of bytes to copy
	tapeSource        // a count of bytes to embed as source
	tapeValue         // the number that ends a line, if it takes long to convert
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

// add puts a record that is neither a step nor a compound term on the tape.
func (b *batch) add(r *format.Record) {
	start, value := len(b.text), r.Value
	_, _, small := value.Small()
	if small || r.Kind != format.RecordValue && r.Kind != format.RecordRay {
		b.text = r.Append(b.text)
		b.endText(tapeText, start)
		return
	}
	r.Value = format.Number{}
	b.text = bytes.TrimSuffix(r.Append(b.text), []byte("0\n"))
	b.endText(tapeText, start)
	b.words = appendNumber(append(b.words, tapeValue), value)
	b.longBytes += value.BitLen() / 6
}

// take moves the entries of other to the end of b.
func (b *batch) take(other *batch) {
	b.words, b.text = append(b.words, other.words...), append(b.text, other.text...)
	*other = batch{}
}

// format turns the tape into bytes, and empties it.
func (b *batch) format() {
	out := slices.Grow(b.bytes[:0], 5*len(b.words)+len(b.text)*9/8+b.longBytes)
	text := b.text
	for words := b.words; len(words) > 0; {
		kind := words[0]
		words = words[1:]
		switch kind {
		case tapeText:
			out, text, words = append(out, text[:words[0]]...), text[words[0]:], words[1:]
		case tapeSource:
			source := format.Record{Kind: format.RecordText, Text: text[:words[0]]}
			out, text, words = source.Append(out), text[words[0]:], words[1:]
		case tapeValue:
			out, words = spellNumber(out, words)
			out = append(out, '\n')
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
	b.bytes, b.words, b.text, b.longBytes = out, b.words[:0], b.text[:0], 0
}
