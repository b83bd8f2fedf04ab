package format

import (
	"io"

	"github.com/linproof/linproof/format/internal/record"
)

// RecordKind tells the records of a certificate apart.
type RecordKind = record.RecordKind

// The kinds of record, with the fields of Record that each one uses.
const (
	RecordHeader      = record.RecordHeader      // the two opening lines: Format, Encoding, Text (the source's name)
	RecordText        = record.RecordText        // any number of > and + lines: Text, as the source has it
	RecordQuestion    = record.RecordQuestion    // no fields
	RecordTerm        = record.RecordTerm        // ID, Op, Args, Numbers; for OpSymbol instead Text (the name) and Sort
	RecordStep        = record.RecordStep        // ID, Hypotheses, Conclusions, Rule, Args, Numbers, From, Weights, Within
	RecordDelete      = record.RecordDelete      // From
	RecordDenominator = record.RecordDenominator // Value
	RecordValue       = record.RecordValue       // Text (the name), Value; Sort is Bool for true (1) and false (0), else Int or Real
	RecordRay         = record.RecordRay         // Text (the name), Value
	RecordClaim       = record.RecordClaim       // Answer, ID (the step, if the answer has one), Value (the best value), Lower, Upper
	RecordEnd         = record.RecordEnd         // no fields
	RecordFormat      = record.RecordFormat      // no fields: the records of format 2 may follow
	RecordReading     = record.RecordReading     // Text (maximize or tolerance), Value (the tolerance)
	RecordDefault     = record.RecordDefault     // Text (the function's name), Value
	RecordEntry       = record.RecordEntry       // Text, Numbers (the arguments, then the result), Weights (their slopes, or none)
)

// Record is one record of a certificate. Fields that its Kind does not use mean nothing.
type Record = record.Record

// Ref is a term or literal as a certificate spells it. 0 is none.
type Ref = record.Ref

// RefKind tells what the index of a Ref counts.
type RefKind = record.RefKind

// The kinds of Ref.
const (
	RefSource  = record.RefSource  // sN
	RefDerived = record.RefDerived // tN
	RefTruth   = record.RefTruth   // the index is the Term True or False
	RefInt     = record.RefInt     // a number of sort Int, at this index of the record's Numbers
	RefReal    = record.RefReal    // likewise, of sort Real
)

// NewRef returns the reference of the given kind and index, which is at most maxRef.
func NewRef(kind RefKind, index uint32) Ref { return record.NewRef(kind, index) }

// Embedded is the source that a certificate holds. It takes the text of the certificate's text
// records, and yields the original bytes: the very bytes that it hashes.
type Embedded = record.Embedded

// NewEmbedded returns an empty source in the encoding that a header names. It also writes the
// original bytes to copyTo, unless that is nil.
func NewEmbedded(header *Record, copyTo io.Writer) *Embedded {
	return record.NewEmbedded(header, copyTo)
}

// Numbering gives the terms of a source their names in a certificate: s1, s2
// and so on. The writer and the checker must make the same calls in the same
// order.
type Numbering = record.Numbering

// NewNumbering returns a numbering in which no term has a number yet.
func NewNumbering(terms *Terms) *Numbering { return record.NewNumbering(terms) }

// References resolves the names in a certificate: sN by the Numbering, and tN by the term records
// so far. Names prove nothing: a step is judged on whichever terms they resolve to.
type References = record.References

// NewReferences returns references in which no term has a name yet.
func NewReferences(terms *Terms) *References { return record.NewReferences(terms) }

// Rule names the inference that justifies a step. SPEC.md defines each one.
type Rule = record.Rule

// The rules. Those from RuleCongruence on need format 2.
const (
	RuleGiven        = record.RuleGiven
	RuleOrElim       = record.RuleOrElim
	RuleImpliesElim  = record.RuleImpliesElim
	RuleAndIntro     = record.RuleAndIntro
	RuleAndElim      = record.RuleAndElim
	RuleOrIntro      = record.RuleOrIntro
	RuleImpliesIntro = record.RuleImpliesIntro
	RuleNot          = record.RuleNot
	RuleIff          = record.RuleIff
	RuleXor          = record.RuleXor
	RuleIte          = record.RuleIte
	RuleUnfold       = record.RuleUnfold
	RuleResolve      = record.RuleResolve
	RuleFarkas       = record.RuleFarkas
	RuleTrichotomy   = record.RuleTrichotomy
	RuleGomory       = record.RuleGomory
	RuleMIR          = record.RuleMIR
	RuleBranch       = record.RuleBranch
	RuleRealShadow   = record.RuleRealShadow
	RuleDarkShadow   = record.RuleDarkShadow
	RuleGrayShadow   = record.RuleGrayShadow
	RuleIteDef       = record.RuleIteDef
	RuleAbs          = record.RuleAbs
	RuleDiv          = record.RuleDiv
	RuleMod          = record.RuleMod
	RuleToInt        = record.RuleToInt
	RuleIteCases     = record.RuleIteCases
	RuleCongruence   = record.RuleCongruence
	RuleTransitivity = record.RuleTransitivity

	// RuleCount is the number of rules.
	RuleCount = record.RuleCount
)

// Answer is what a claim says about a question.
type Answer = record.Answer

// The answers. Unsat and Infeasible mean the same; the second is the word for a model.
// Those from Infimum on need format 2.
const (
	Unknown    = record.Unknown
	Sat        = record.Sat
	Unsat      = record.Unsat
	Infeasible = record.Infeasible
	Optimal    = record.Optimal
	Unbounded  = record.Unbounded
	Infimum    = record.Infimum
	Supremum   = record.Supremum
	Bounds     = record.Bounds
)

// Scanner reads the records of a certificate: a header first, an end last. Having read a claim,
// it asks for no more input until Next is called again, so it can follow a live pipe.
type Scanner = record.Scanner

// NewScanner returns a scanner of in. Errors in the syntax are of type *Error, with the given
// file name. The caller must call Close.
func NewScanner(in io.Reader, name string) *Scanner { return record.NewScanner(in, name) }
