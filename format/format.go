// Package format holds what a solver and a checker must agree on: exact numbers, the term graph, the readers for
// SMT-LIB, MPS, LP and OPB, and the syntax of certificates.
//
// It is trusted code, so it uses no floating point, cgo or unsafe. Readers expand let and define-fun, check sorts and
// linearity, and simplify nothing. No reader recurses on its input, and each refuses what lies past the limits that
// SPEC.md states.
//
// This package only names what the packages under internal/ implement.
package format

import (
	"io"
	"math/big"

	"github.com/linproof/linproof/format/internal/model"
	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/record"
	"github.com/linproof/linproof/format/internal/smtlib"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

type (
	// Position is a place in a text. Lines and columns count from 1, columns in bytes.
	Position = text.Position
	// Error is a fault in the input, or a warning about it.
	Error = text.Error
	// Encoding is how the bytes of a file spell its text.
	Encoding = text.Encoding
	// Syntax is the language of an input.
	Syntax = text.Syntax
	// Number is an exact rational. It is immutable, and its zero value is 0.
	// Compare numbers with Equal or Cmp, never with ==.
	Number = number.Number
	// Accumulator is a vector of exact sums of products, all zero at first. Adding to a sum takes no
	// gcd, and allocates nothing while the factors fit machine words.
	Accumulator = number.Accumulator
	// Form is a sum of leaves, each named by its column in a Linearizer. The columns ascend, and the
	// coefficients are coprime integers, of which the first is positive. A Form never changes.
	Form = number.Form
	// Meter bounds the work that checking may take. A unit is about one operation on machine words.
	// A nil *Meter sets no bound. One that has run out stays so.
	Meter = number.Meter
	// Sort is the type of a term.
	Sort = term.Sort
	// Op is the operator at the root of a term.
	Op = term.Op
	// Term is an index in a [Terms]. Zero is no term. The arguments of a term have smaller indices than the term.
	Term = term.Term
	// Lit is a term or its negation, as Term<<1 | negated. Its term is never a "not". Zero is no literal.
	Lit = term.Lit
	// Linear is Scale*Form + Offset. The Scale is never 0, and is 1 or -1 if the Form is empty.
	Linear = term.Linear
	// Summand is a factor times a term.
	Summand = term.Summand
	// Linearizer multiplies out arithmetic terms, in time linear in their shared graph. Its results
	// mean nothing once its meter has run out.
	Linearizer = term.Linearizer
	// Terms is a graph of well-sorted linear terms, in which equal structure means equal index.
	Terms = term.Terms
	// Reader reads SMT-LIB 2.6 commands from a stream. It keeps the declarations,
	// definitions and scopes, and builds the terms; the caller keeps the assertions.
	Reader = smtlib.Reader
	// CommandKind tells SMT-LIB commands apart.
	CommandKind = smtlib.CommandKind
	// Command is one SMT-LIB command.
	Command = smtlib.Command
	// Label is a name that :named gave to a term.
	Label = smtlib.Label
	// Objective is a term to minimise or maximise.
	Objective = smtlib.Objective
	// Domain is a sort as a script knows it.
	Domain = smtlib.Domain
	// Signature describes a declared function, or a constant that [Reader.Symbols] leaves out.
	Signature = smtlib.Signature
	// Model is a linear or mixed-integer program, as read from MPS, LP or OPB.
	Model = model.Model
	// Column is a variable of a model.
	Column = model.Column
	// Row is a constraint of a model.
	Row = model.Row
	// Condition is a constraint of a model that is a disjunction.
	Condition = model.Condition
	// ConditionKind tells the conditions of a model apart.
	ConditionKind = model.ConditionKind
	// Reading holds the choices that change what a model means. The zero Reading takes it as written.
	Reading = model.Reading
	// Bound is one side of a column or row. The zero Bound is infinite.
	Bound = model.Bound
	// RecordKind tells the records of a certificate apart.
	RecordKind = record.RecordKind
	// Record is one record of a certificate. Fields that its Kind does not use mean nothing.
	Record = record.Record
	// Ref is a term or literal as a certificate spells it. 0 is none.
	Ref = record.Ref
	// RefKind tells what the index of a Ref counts.
	RefKind = record.RefKind
	// Embedded is the source that a certificate holds. It takes the text of the certificate's text
	// records, and yields the original bytes: the very bytes that it hashes.
	Embedded = record.Embedded
	// Numbering gives the terms of a source their names in a certificate: s1, s2 and so on. The writer and the checker
	// must make the same calls in the same order.
	Numbering = record.Numbering
	// References resolves the names in a certificate: sN by the Numbering, and tN by the term records
	// so far. Names prove nothing: a step is judged on whichever terms they resolve to.
	References = record.References
	// Rule names the inference that justifies a step. SPEC.md defines each one.
	Rule = record.Rule
	// Answer is what a claim says about a question.
	Answer = record.Answer
	// Scanner reads the records of a certificate: a header first, an end last. Having read a claim,
	// it asks for no more input until Next is called again, so it can follow a live pipe.
	Scanner = record.Scanner
)

// Printable returns s with each line break, control character and invalid byte replaced by its escape in Go, so that a
// name can neither drive a terminal nor forge a line of output.
func Printable(s string) string { return text.Printable(s) }

// The encodings. UTF8 means the bytes as they are, valid or not.
const (
	UTF8    = text.UTF8
	UTF16LE = text.UTF16LE
	UTF16BE = text.UTF16BE
)

// Decode returns the text of in as UTF-8, and its encoding. A byte-order mark stays in the text, so that
// [Encoding.Writer] restores the very same bytes. Decode waits for two bytes of input.
func Decode(in io.Reader) (io.Reader, Encoding) { return text.Decode(in) }

// The languages that are read.
const (
	SMTLIB = text.SMTLIB
	MPS    = text.MPS
	LP     = text.LP
	OPB    = text.OPB
)

// LookupSyntax returns the syntax whose String is name.
func LookupSyntax(name string) (Syntax, bool) { return text.LookupSyntax(name) }

// SyntaxOf returns the syntax that the extension of path names, in any letter case and before any .gz, .bz2 or .zst.
func SyntaxOf(path string) (Syntax, bool) { return text.SyntaxOf(path) }

// Integer returns the number n.
func Integer(n int64) Number { return number.Integer(n) }

// Fraction returns n/d. It panics if d is zero.
func Fraction(n, d int64) Number { return number.Fraction(n, d) }

// FromBig returns n/d, where a nil d stands for 1. It may keep the pointers,
// so the caller must not change n or d afterwards. It panics if d is zero.
func FromBig(n, d *big.Int) Number { return number.FromBig(n, d) }

// ErrOverwork reports that a Meter has run out.
var ErrOverwork = number.ErrOverwork

// Cost estimates the work of one operation on x and y, and of keeping the result.
func Cost(x, y Number) int { return number.Cost(x, y) }

// ParseNumber reads an integer, a decimal or a fraction of integers, with an optional minus sign: "3", "-0.25", "7/2".
func ParseNumber(s []byte) (Number, error) { return number.ParseNumber(s) }

// The sorts. An Int term may stand wherever a Real one is wanted.
const (
	Bool    = term.Bool
	Int     = term.Int
	Real    = term.Real
	Element = term.Element // of any declared sort; its values are numbers that are only compared for equality
)

// The operators. Those from OpNot on take arguments, and mean what they do in
// SMT-LIB, chains and associativity included.
const (
	OpTrue      = term.OpTrue
	OpFalse     = term.OpFalse
	OpSymbol    = term.OpSymbol
	OpNumber    = term.OpNumber
	OpNot       = term.OpNot
	OpAnd       = term.OpAnd // of any number of arguments, as is OpOr
	OpOr        = term.OpOr
	OpImplies   = term.OpImplies
	OpXor       = term.OpXor
	OpEq        = term.OpEq
	OpDistinct  = term.OpDistinct
	OpIte       = term.OpIte
	OpLe        = term.OpLe
	OpLt        = term.OpLt
	OpGe        = term.OpGe
	OpGt        = term.OpGt
	OpAdd       = term.OpAdd
	OpSub       = term.OpSub // negation, if it has one argument
	OpMul       = term.OpMul // at most one argument is not constant
	OpQuotient  = term.OpQuotient
	OpDiv       = term.OpDiv // always of two arguments, as is OpMod
	OpMod       = term.OpMod
	OpAbs       = term.OpAbs
	OpDivisible = term.OpDivisible // of a positive OpNumber n and a term: ((_ divisible n) term)
	OpToReal    = term.OpToReal
	OpToInt     = term.OpToInt
	OpIsInt     = term.OpIsInt
	OpSum       = term.OpSum   // of c1 t1 c2 t2 ..., each ci an OpNumber: c1*t1 + c2*t2 + ...
	OpApply     = term.OpApply // of a symbol, which stands for a function with results of its sort, and its arguments
)

// LookupOp returns the operator whose String is name.
func LookupOp(name []byte) (Op, bool) { return term.LookupOp(name) }

// True and False are in every Terms.
const (
	True  = term.True
	False = term.False
)

// Pos returns the literal of t, which must not be a "not"; see [Terms.Lit].
func Pos(t Term) Lit { return term.Pos(t) }

// ConstantColumn is the column of no leaf, but of the number 1.
const ConstantColumn = term.ConstantColumn

// NewLinearizer returns a linearizer of terms, which must never be truncated.
func NewLinearizer(terms *Terms, meter *Meter) *Linearizer { return term.NewLinearizer(terms, meter) }

// QuoteSymbol returns name as an SMT-LIB symbol, between bars if it needs them.
// The result is exact; pass it through [Printable] for a terminal.
func QuoteSymbol(name string) string { return term.QuoteSymbol(name) }

// QuoteString returns s as an SMT-LIB string literal.
func QuoteString(s string) string { return term.QuoteString(s) }

// AppendValue appends x as an SMT-LIB value of an arithmetic sort: 3 and (- 3), or 3.0 and (- (/ 7.0 2.0)).
func AppendValue(out []byte, x Number, sort Sort) []byte { return term.AppendValue(out, x, sort) }

// NewTerms returns a graph that holds only True and False.
func NewTerms() *Terms { return term.NewTerms() }

// NewReader returns a reader of the UTF-8 text in, which adds to terms. Errors name file.
func NewReader(terms *Terms, in io.Reader, file string) *Reader {
	return smtlib.NewReader(terms, in, file)
}

// The kinds of command. Each comment names the fields of [Command] that it sets.
const (
	CommandAssert              = smtlib.CommandAssert          // Term; Name, if the whole is :named; Text, under :produce-assertions
	CommandCheckSat            = smtlib.CommandCheckSat        // Terms and Texts: the assumptions, if any; Objectives, Box; Value: a check-sat-using, from its name on
	CommandPush                = smtlib.CommandPush            // Count
	CommandPop                 = smtlib.CommandPop             // Count, which is never more than is open; Keep
	CommandReset               = smtlib.CommandReset           // Keep
	CommandResetAssertions     = smtlib.CommandResetAssertions // Keep
	CommandDeclare             = smtlib.CommandDeclare         // Term and Name: a variable
	CommandDefine              = smtlib.CommandDefine          // Name: a function, constant or sort that only the reader needs
	CommandMinimize            = smtlib.CommandMinimize        // Term, Text
	CommandMaximize            = smtlib.CommandMaximize        // Term, Text
	CommandSetLogic            = smtlib.CommandSetLogic        // Name
	CommandSetInfo             = smtlib.CommandSetInfo         // Keyword, Value
	CommandSetOption           = smtlib.CommandSetOption       // Keyword, Value
	CommandGetInfo             = smtlib.CommandGetInfo         // Keyword
	CommandGetOption           = smtlib.CommandGetOption       // Keyword
	CommandGetModel            = smtlib.CommandGetModel
	CommandGetValue            = smtlib.CommandGetValue // Terms, Texts, Domains
	CommandEval                = smtlib.CommandEval     // Term, Domains: z3's (eval term)
	CommandGetAssignment       = smtlib.CommandGetAssignment
	CommandGetAssertions       = smtlib.CommandGetAssertions
	CommandGetUnsatCore        = smtlib.CommandGetUnsatCore
	CommandGetUnsatAssumptions = smtlib.CommandGetUnsatAssumptions
	CommandGetObjectives       = smtlib.CommandGetObjectives
	CommandEcho                = smtlib.CommandEcho // Value: the string as written, with its quotes; Text: its content
	CommandExit                = smtlib.CommandExit
	CommandUnsupported         = smtlib.CommandUnsupported // Name: a query that changes nothing, such as get-proof
	CommandFailed              = smtlib.CommandFailed      // Err: a faulty command that changed nothing; reading may go on
	CommandAssertSoft          = smtlib.CommandAssertSoft  // Term: the penalty (ite assertion 0 weight); Name: its group
)

// The kinds of condition.
const (
	ConditionIndicator      = model.ConditionIndicator      // a row holds if a binary column has a certain value
	ConditionSOS1           = model.ConditionSOS1           // at most one column of a set is not zero
	ConditionSOS2           = model.ConditionSOS2           // at most two are, and they are neighbours
	ConditionSemiContinuous = model.ConditionSemiContinuous // a column, which may be integer, is zero or within its bounds
)

// ReadModel reads a whole model in MPS, LP or OPB from the UTF-8 text in, to its end, and adds it to terms, which must
// hold no symbol yet. A fault in the text is an [*Error] that names file; an error from in is returned as it is.
func ReadModel(terms *Terms, in io.Reader, syntax Syntax, file string) (*Model, error) {
	return Reading{}.ReadModel(terms, in, syntax, file)
}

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
	RecordReading     = record.RecordReading     // Text (maximize, relax or tolerance), Value (the tolerance)
	RecordDefault     = record.RecordDefault     // Text (the function's name), Value
	RecordEntry       = record.RecordEntry       // Text, Numbers (the arguments, then the result), Weights (their slopes, or none)
)

// The kinds of Ref.
const (
	RefSource  = record.RefSource  // sN
	RefDerived = record.RefDerived // tN
	RefTruth   = record.RefTruth   // the index is the Term True or False
	RefInt     = record.RefInt     // a number of sort Int, at this index of the record's Numbers
	RefReal    = record.RefReal    // likewise, of sort Real
)

// NewRef returns the reference of the given kind and index, which is below 2^28.
func NewRef(kind RefKind, index uint32) Ref { return record.NewRef(kind, index) }

// NewEmbedded returns an empty source in the encoding that a header names. It also writes the
// original bytes to copyTo, unless that is nil.
func NewEmbedded(header *Record, copyTo io.Writer) *Embedded {
	return record.NewEmbedded(header, copyTo)
}

// NewNumbering returns a numbering in which no term has a number yet.
func NewNumbering(terms *Terms) *Numbering { return record.NewNumbering(terms) }

// NewReferences returns references in which no term has a name yet.
func NewReferences(terms *Terms) *References { return record.NewReferences(terms) }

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

// NewScanner returns a scanner of in. Errors in the syntax are of type *Error, with the given
// file name. The caller must call Close.
func NewScanner(in io.Reader, name string) *Scanner { return record.NewScanner(in, name) }
