// Package checker verifies linproof certificates.
//
// A certificate holds its problem as text. [Verify] reads that text itself, replays each step in
// exact arithmetic, and judges the claim made for each of the problem's questions. It shares no
// code with the solver's search. SPEC.md defines what it accepts.
package checker

import (
	"errors"
	"fmt"
	"io"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
)

// Options adjusts Verify. The zero value is fine.
type Options struct {
	// OnClaim is called for each claim, unknown too, as soon as it is verified and before any more input is awaited.
	OnClaim func(Claim)
	// Source receives the original bytes of the problem, all of them even if a record is false or
	// the problem is refused. Its error becomes a Rejection's Cause.
	Source io.Writer
	// PackedSize, if not 0, is the size of the file that in unpacks. Only 64 times so many bytes
	// earn work or may spell long numbers, so that a small file cannot buy time with padding.
	PackedSize int64
	// Reading is how the caller wants a model read. The certificate must record just the same.
	Reading format.Reading
	// OmitClaims leaves Result.Claims empty, so that a long dialogue needs no memory for them.
	OmitClaims bool
	// Trace is called for each record once it is accepted, and for what is read from the source.
	// With it, no term is ever forgotten.
	Trace func(*Event)
}

// Event is a record, a command of an SMT-LIB source, or a model. It is valid only during the call.
type Event struct {
	Terms   *format.Terms
	Record  *format.Record
	Term    format.Term // what a term record defines, or the symbol of a value or ray
	Step    *rules.Step // of a step record
	Command *format.Command
	Model   *format.Model

	Signatures []format.Signature // those in scope, with the command of a question
}

// Result describes a certificate that was read to its end.
type Result struct {
	Name   string   // of the problem, as the certificate has it: not verified, and not safe to print raw
	Format string   // in which the problem was read: smt2, mps, lp or opb
	Digest [32]byte // the SHA-256 of the problem's original bytes
	Claims []Claim  // one for each question, in order
	Rules  map[string]int

	// Warnings names the places in the problem that another tool would read differently.
	Warnings []*format.Error
}

// Rejection says where and why a certificate fails. Its text is safe to print.
type Rejection struct {
	Line  int    // of the certificate
	Step  uint32 // 0 if the line is no step
	Cause error
}

func (r *Rejection) Error() string {
	if r.Step != 0 {
		return fmt.Sprintf("line %d: step %d: %s", r.Line, r.Step, format.Printable(r.Cause.Error()))
	}
	return fmt.Sprintf("line %d: %s", r.Line, format.Printable(r.Cause.Error()))
}

// Unwrap returns the Cause.
func (r *Rejection) Unwrap() error { return r.Cause }

// ErrUnanswered is the cause for rejecting a certificate that is sound to its end, but claims
// unknown for a question, or has no question. With it, Verify returns the Result as well.
var ErrUnanswered = errors.New("nothing is proved")

// A certificate may take this much work, in the units of format.Meter, and more for each byte.
const (
	baseWork     = 1 << 28
	workPerByte  = 1 << 12
	earningRatio = 64      // unpacked bytes that count, for each packed byte
	baseDigits   = 1 << 23 // of long numbers, in a packed certificate of any size
)

// verifier is the state of one Verify. Between a question and its last claim, open is set.
type verifier struct {
	options Options
	terms   *format.Terms
	meter   format.Meter
	judge   *rules.Judge
	source
	evidence
	parts []Claim // of the open question, one for each objective so far

	steps      stepStore
	step       rules.Step // the one being judged, whose literals are cut from lits
	refs       []format.Ref
	lits       []format.Lit
	counts     [format.RuleCount]int
	questions  int // so far
	open       bool
	extended   bool // format 2 has been announced
	reading    format.Reading
	result     Result
	unanswered *Rejection
	judging    string // the start of the cause of a refusal
}

// Verify reads a certificate to its end. The error is nil only if each of the problem's questions
// has a verified claim. Otherwise it is a *Rejection, or the error that reading from in gave.
func Verify(in io.Reader, options Options) (*Result, error) {
	v := &verifier{options: options, terms: format.NewTerms()}
	v.judge = rules.NewJudge(v.terms, &v.meter)
	v.evaluator = rules.NewEvaluator(v.terms, &v.meter)
	v.meter.Grant(baseWork)
	scanner := format.NewScanner(in, "")
	defer scanner.Close()
	earning := earningRatio * options.PackedSize
	if earning > 0 {
		scanner.LimitDigits(baseDigits + earning)
		v.terms.LimitDigits(baseDigits + earning)
	}
	for read := int64(0); ; {
		r, err := scanner.Next()
		if syntax, ok := errors.AsType[*format.Error](err); ok {
			return nil, &Rejection{Line: syntax.Line, Cause: errors.New(syntax.Cause)}
		} else if err == io.EOF && v.unanswered != nil {
			return &v.result, v.unanswered
		} else if err == io.EOF {
			return &v.result, nil
		} else if err != nil {
			return nil, err
		}
		if earning == 0 || r.End <= earning {
			v.meter.Grant((r.End - read) * workPerByte)
		}
		read = r.End
		event := Event{Record: r}
		if err := v.accept(r, &event); err != nil {
			return nil, v.reject(r, err, scanner)
		}
		v.trace(event)
	}
}

// reject returns the rejection of a record, after it has passed the rest of the text to Options.Source.
func (v *verifier) reject(r *format.Record, cause error, rest *format.Scanner) error {
	rejection := &Rejection{Line: r.Line, Cause: cause}
	if r.Kind == format.RecordStep {
		rejection.Step, rejection.Cause = r.ID, fmt.Errorf("%s: %w", r.Rule, cause)
	}
	for more := v.options.Source != nil && r.Kind != format.RecordText; more; {
		next, err := rest.Next()
		more = err == nil && (next.Kind != format.RecordText || v.embedded.Add(next.Text) == nil)
	}
	return rejection
}

func (v *verifier) trace(event Event) {
	if v.options.Trace != nil {
		traced := event
		traced.Terms = v.terms
		v.options.Trace(&traced)
	}
}

// refusal carries the cause of a rejection to accept, so that nothing can go on after a condition fails.
type refusal struct{ error }

// check refuses the record with the cause err, unless that is nil.
func (v *verifier) check(err error) {
	if err != nil {
		panic(refusal{err})
	}
}

// require refuses unless ok. The cause is as for Terms.Message.
func (v *verifier) require(ok bool, cause string, args ...any) {
	if !ok {
		panic(refusal{errors.New(v.terms.Message(cause, args...))})
	}
}

func (v *verifier) accept(r *format.Record, event *Event) (err error) {
	defer func() {
		cause := recover()
		if refused, ok := cause.(refusal); ok && v.judging == "" {
			err = refused.error
		} else if ok {
			err = fmt.Errorf("%s%w", v.judging, refused.error)
		} else if cause != nil {
			panic(cause)
		}
	}()
	v.require(v.extended || !r.Extended(), "this needs the record 'format 2' before it")
	switch r.Kind {
	case format.RecordFormat:
		v.extended = true
	case format.RecordReading:
		v.noteReading(r)
	case format.RecordHeader:
		v.result.Name, v.result.Format = string(r.Text), r.Format
		v.embedded, v.names = format.NewEmbedded(r, v.options.Source), format.NewReferences(v.terms)
	case format.RecordText:
		v.require(v.columns == nil, "the model's text goes on after its question")
		err = v.embedded.Add(r.Text)
	case format.RecordQuestion:
		v.require(!v.open, "the last question has no claim")
		found := v.advance()
		v.require(found, "the source has no further question")
		v.questions, v.open, v.parts = v.questions+1, true, nil
		v.clearEvidence()
	case format.RecordEnd:
		v.end(r)
		v.result.Digest, err = v.embedded.Digest()
	default:
		v.require(v.questions > 0, "the record comes before the first question")
		err = v.acceptAfterQuestion(r, event)
	}
	return err
}

func (v *verifier) acceptAfterQuestion(r *format.Record, event *Event) (err error) {
	switch r.Kind {
	case format.RecordTerm:
		event.Term, err = v.names.Define(r)
		return err
	case format.RecordStep:
		event.Step = &v.step
		return v.infer(r)
	case format.RecordDelete:
		return v.steps.delete(r.From)
	}
	v.require(v.open, "the last question already has its claim")
	switch r.Kind {
	case format.RecordDenominator:
		v.require(r.Value.Sign() > 0 && r.Value.IsInt(), "the denominator must be a positive integer")
		v.require(v.values == nil && v.ray == nil, "the denominator must come before the values")
		v.denominator = r.Value
	case format.RecordClaim:
		v.claim(r)
	case format.RecordDefault, format.RecordEntry:
		v.tabulate(r)
	default:
		event.Term = v.assign(r)
	}
	return nil
}

func (v *verifier) end(r *format.Record) {
	v.require(!v.open, "the last question has no claim")
	found := v.advance()
	v.require(!found, "question %s of the source has no claim", v.questions+1)
	if v.questions == 0 {
		v.unanswered = &Rejection{Line: r.Line, Cause: fmt.Errorf("%w: the source asks no question", ErrUnanswered)}
	}
	v.result.Rules = map[string]int{}
	for rule, count := range v.counts {
		if count > 0 {
			v.result.Rules[format.Rule(rule).String()] = count
		}
	}
}
