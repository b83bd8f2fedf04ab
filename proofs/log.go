// Package proofs records the steps of a search and writes them as a certificate.
//
// A search records far more steps than its answer needs, so a [Log] keeps them in memory, unformatted. When
// a claim is made, it walks back from the claim's step and writes only the steps and terms that it meets.
//
// A step is recorded (log.go, store.go), freed once nothing needs it (collect.go) or else put on a tape with
// its final names (write.go, tape.go), and last formatted as text (spell.go, output.go). Steps that rest on
// scoped assertions gain those as hypotheses on the way (suppose.go, bundle.go, support.go).
//
// Nothing here is trusted: a mistake gives a certificate that the checker rejects.
package proofs

import (
	"errors"
	"io"

	"github.com/linproof/linproof/format"
)

// A Step names a recorded step. Zero is no step.
//
// A Step stays valid while it is kept (see [Log.Keep]) or is a premise of a valid step that is not yet
// written. Any other may be freed, and its name reused, by [Log.Tidy], [Log.Pop] and each claim.
type Step uint32

// A Reason is the justification of a step.
type Reason struct {
	Rule    format.Rule
	Terms   []format.Lit    // the rule's principal terms
	Numbers []format.Number // multipliers or argument positions
	From    []Step          // premises
	Weights []format.Number // nil, or a multiplier for each premise
	Within  format.Lit      // the bounds that cancel what is left of a Farkas sum, or 0
}

// A Log records steps and writes a certificate. It is for one goroutine at a time.
//
// A nil *Log is valid: every method does nothing, and returns step 0 or no error.
type Log struct {
	store
	names     namer
	out       output
	deriver   deriver // conjuncts, except in tests
	conjuncts conjunctFinder
	scopes    []int // the length of the term table at each open push

	written uint32   // the id of the last step written
	pending []visit  // scratch for plan
	order   []Step   // scratch for plan
	spelled []uint32 // scratch for writeStep

	asked    bool // some question has been written
	asking   bool // the assertions are those of the last question, so the checker has read them all
	extended bool // format 2 has been announced
	deriving bool // a deriver is running, so this is no safe point
}

var errLostStep = errors.New("internal error: a proof step was used after it was freed")

// NewLog starts a certificate on w. The problem is called name; syntax is its format (smt2, mps, lp or opb)
// and encoding that of its original bytes. All literals given to the log are over terms.
//
// Large certificates are formatted and written by other goroutines, one Write at a time. None is left running
// once Flush or Close has returned.
func NewLog(w io.Writer, terms *format.Terms, syntax, encoding, name string) *Log {
	l := &Log{out: output{sink: &sink{w: w}, batch: new(batch)}}
	l.store.reset()
	l.names = namer{terms: terms, numbering: format.NewNumbering(terms)}
	l.conjuncts = conjunctFinder{log: l, terms: terms}
	l.deriver = &l.conjuncts
	l.out.record(format.Record{Kind: format.RecordHeader, Format: syntax, Encoding: encoding, Text: []byte(name)})
	return l
}

// Stress makes every Tidy free all that it may and write all that is kept, and stops the reuse of freed
// names. A missing Keep then shows as an error from Flush or Close. It is meant for tests.
func (l *Log) Stress() {
	if l != nil {
		l.stressed = true
	}
}

// Add records the step hyps |- concls. It copies its arguments.
func (l *Log) Add(hyps, concls []format.Lit, why Reason) Step {
	if l == nil {
		return 0
	}
	shape, lits := uint32(why.Rule)|uint32(len(why.Terms))<<termsShift, len(hyps)+len(concls)+len(why.Terms)
	if why.Within != 0 {
		shape |= hasWithin
		lits++
	}
	if len(why.Weights) > 0 {
		shape |= hasWeights
	}
	s, r := l.allocate(shape, why.From, lits, len(hyps), numbersSize(why.Numbers)+numbersSize(why.Weights))
	rest := putLits(putLits(putLits(r.lits(), hyps), concls), why.Terms)
	if why.Within != 0 {
		rest[0] = uint32(why.Within)
	}
	appendNumbers(appendNumbers(r.numbers()[:0], why.Weights), why.Numbers)
	return s
}

// Clause records a clause that follows by a rule without multipliers. Its negated literals are written as
// hypotheses and the others as conclusions. principal may be 0.
func (l *Log) Clause(clause []format.Lit, rule format.Rule, principal format.Lit, from []Step) Step {
	if l == nil {
		return 0
	}
	terms := min(uint32(principal), 1)
	s, r := l.allocate(uint32(rule)|isClause|terms<<termsShift, from, len(clause)+int(terms), 0, 0)
	if rest := putLits(r.lits(), clause); principal != 0 {
		rest[0] = uint32(principal)
	}
	return s
}

// Resolve records a clause that follows from the premises by unit propagation, in their order.
func (l *Log) Resolve(clause []format.Lit, from []Step) Step {
	return l.Clause(clause, format.RuleResolve, 0, from)
}

// Farkas records that the hypotheses, summed with the multipliers, are contradictory.
func (l *Log) Farkas(hyps []format.Lit, multipliers []int64) Step {
	if l == nil {
		return 0
	}
	size := 0
	for _, m := range multipliers {
		size += integerSize(m)
	}
	s, r := l.allocate(uint32(format.RuleFarkas), nil, len(hyps), len(hyps), size)
	putLits(r.lits(), hyps)
	numbers := r.numbers()[:0]
	for _, m := range multipliers {
		numbers = appendInteger(numbers, m)
	}
	return s
}

// Keep holds s valid until a matching Drop. Holds are counted. Step 0 may be kept and dropped, to no effect.
func (l *Log) Keep(s Step) {
	if l != nil {
		l.pages[s/pageSlots][s%pageSlots].holds++
	}
}

// Drop ends one hold on s. The step stays valid until the next safe point.
func (l *Log) Drop(s Step) {
	if l != nil {
		l.release(s)
	}
}

// Tidy is a safe point, at which steps that are neither kept nor needed by a kept one may be freed. Most
// calls return at once. When the steps still needed grow past some 200 MB, they are written out.
func (l *Log) Tidy() {
	if l != nil && (l.youngWords+len(l.unheld) > nurseryWords || l.stressed) {
		l.tidy()
	}
}

// Memory limits, in words of 4 bytes.
const (
	nurseryWords = 1 << 18  // recorded between collections; small enough to stay in cache
	spillWords   = 48 << 20 // kept unwritten
)

func (l *Log) tidy() {
	if l.deriving {
		return
	}
	l.collect()
	// Outside a question the checker may not have read the assertions that a step takes as given.
	if l.asking && (l.liveWords > spillWords || l.stressed) {
		l.spill()
	}
}

// collect frees every step that is no longer needed.
func (l *Log) collect() {
	l.settle()
	if len(l.deleted) >= deletionsPerLine || l.stressed {
		l.writeDeletions()
	}
}

// Flush writes out what has been formatted so far, and returns the first error that the log has met.
func (l *Log) Flush() error {
	if l == nil {
		return nil
	}
	if err := l.out.flush(); err != nil {
		return err
	}
	if l.lost {
		return errLostStep
	}
	return nil
}

// Close ends the certificate and flushes it. It does not close the underlying writer.
func (l *Log) Close() error {
	if l == nil {
		return nil
	}
	l.out.record(format.Record{Kind: format.RecordEnd})
	return l.Flush()
}
