package format

import "github.com/linproof/linproof/format/internal/term"

// Sort is the type of a term.
type Sort = term.Sort

// The sorts. An Int term may stand wherever a Real one is wanted.
const (
	Bool    = term.Bool
	Int     = term.Int
	Real    = term.Real
	Element = term.Element // of any declared sort; its values are numbers that are only compared for equality
)

// Op is the operator at the root of a term.
type Op = term.Op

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

// Term is an index in a [Terms]. Zero is no term. The arguments of a term have
// smaller indices than the term.
type Term = term.Term

// True and False are in every Terms.
const (
	True  = term.True
	False = term.False
)

// Lit is a term or its negation, as Term<<1 | negated. Its term is never a
// "not". Zero is no literal.
type Lit = term.Lit

// Pos returns the literal of t, which must not be a "not"; see [Terms.Lit].
func Pos(t Term) Lit { return term.Pos(t) }

// ConstantColumn is the column of no leaf, but of the number 1.
const ConstantColumn = term.ConstantColumn

// Linear is Scale*Form + Offset. The Scale is never 0, and is 1 or -1 if the Form is empty.
type Linear = term.Linear

// Summand is a factor times a term.
type Summand = term.Summand

// Linearizer multiplies out arithmetic terms, in time linear in their shared graph. Its results
// mean nothing once its meter has run out.
type Linearizer = term.Linearizer

// NewLinearizer returns a linearizer of terms, which must never be truncated.
func NewLinearizer(terms *Terms, meter *Meter) *Linearizer { return term.NewLinearizer(terms, meter) }

// QuoteSymbol returns name as an SMT-LIB symbol, between bars if it needs them.
// The result is exact; pass it through [Printable] for a terminal.
func QuoteSymbol(name string) string { return term.QuoteSymbol(name) }

// QuoteString returns text as an SMT-LIB string literal.
func QuoteString(text string) string { return term.QuoteString(text) }

// AppendValue appends x as an SMT-LIB value of an arithmetic sort: 3 and (- 3),
// or 3.0 and (- (/ 7.0 2.0)).
func AppendValue(out []byte, x Number, sort Sort) []byte { return term.AppendValue(out, x, sort) }

// Terms is a graph of well-sorted linear terms, in which equal structure means
// equal index.
type Terms = term.Terms

// NewTerms returns a graph that holds only True and False.
func NewTerms() *Terms { return term.NewTerms() }
