package proofs

import "github.com/linproof/linproof/format"

// A record is the body of an unwritten step, a run of words in the store:
//
//	header, premises, hypotheses, conclusions, principal terms, within, weights, numbers
//
// A deferred step has no premises or literals, and in place of numbers its deriver's arguments.
type record []uint32

// The words of a record's header.
const (
	atStep  = iota // the step that owns the record, or 0 once the record is garbage
	atSize         // in words, with the header
	atShape        // the rule in the low byte, the flags below, and the count of principal terms
	atFrom         // the count of premises
	atLits         // the count of all literals
	atHyps         // the count of hypotheses
	headerWords
)

const (
	isClause = 1 << (8 + iota) // hypotheses and conclusions are stored together, as a clause
	isDeferred
	hasWeights
	hasWithin
	termsShift = 12
)

// namedLit marks a stored literal whose term has been truncated away. The other bits hold its written name.
const namedLit = 1 << 31

func (r record) step() Step             { return Step(r[atStep]) }
func (r record) is(flag uint32) bool    { return r[atShape]&flag != 0 }
func (r record) rule() format.Rule      { return format.Rule(r[atShape] & 0xff) }
func (r record) premises() []uint32     { return r[headerWords:][:r[atFrom]] }
func (r record) lits() []uint32         { return r[headerWords+r[atFrom]:][:r[atLits]] }
func (r record) numbers() []uint32      { return r[headerWords+r[atFrom]+r[atLits]:] }
func (r record) principalCount() int    { return int(r[atShape] >> termsShift) }
func firstRecord(words []uint32) record { return words[:words[atSize]] }

// sequentCount is the number of hypotheses and conclusions.
func (r record) sequentCount() int {
	n := int(r[atLits]) - r.principalCount()
	if r.is(hasWithin) {
		n--
	}
	return n
}

// putLits copies lits to the start of dst and returns the rest of dst.
func putLits(dst []uint32, lits []format.Lit) []uint32 {
	head := dst[:len(lits)]
	for i, lit := range lits {
		head[i] = uint32(lit)
	}
	return dst[len(lits):]
}

// discard marks the record as garbage.
func (r record) discard() { r[atStep] = 0 }
