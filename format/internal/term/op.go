package term

// Sort is the type of a term.
type Sort uint8

// The sorts. An Int term may stand wherever a Real one is wanted.
const (
	Bool Sort = iota
	Int
	Real
	Element // of any declared sort; its values are numbers that are only compared for equality
)

// String returns the SMT-LIB name of s.
func (s Sort) String() string { return [...]string{"Bool", "Int", "Real", "Element"}[s] }

// Op is the operator at the root of a term.
type Op uint8

// The operators. Those from OpNot on take arguments, and mean what they do in
// SMT-LIB, chains and associativity included.
const (
	OpTrue Op = iota
	OpFalse
	OpSymbol
	OpNumber
	OpNot
	OpAnd // of any number of arguments, as is OpOr
	OpOr
	OpImplies
	OpXor
	OpEq
	OpDistinct
	OpIte
	OpLe
	OpLt
	OpGe
	OpGt
	OpAdd
	OpSub // negation, if it has one argument
	OpMul // at most one argument is not constant
	OpQuotient
	OpDiv // always of two arguments, as is OpMod
	OpMod
	OpAbs
	OpDivisible // of a positive OpNumber n and a term: ((_ divisible n) term)
	OpToReal
	OpToInt
	OpIsInt
	OpSum   // of c1 t1 c2 t2 ..., each ci an OpNumber: c1*t1 + c2*t2 + ...
	OpApply // of a symbol, which stands for a function with results of its sort, and its arguments
)

// OpNames spells each operator. It must not be changed.
var OpNames = [...]string{
	"true", "false", "symbol", "number", "not", "and", "or", "=>", "xor", "=", "distinct", "ite",
	"<=", "<", ">=", ">", "+", "-", "*", "/", "div", "mod", "abs", "divisible",
	"to_real", "to_int", "is_int", "sum", "apply",
}

// String returns the SMT-LIB name of op, or "sum", "apply", "symbol" or "number".
func (op Op) String() string { return OpNames[op] }

// LookupOp returns the operator whose String is name.
func LookupOp(name []byte) (Op, bool) {
	for op := OpApply; ; op-- {
		if OpNames[op] == string(name) {
			return op, true
		}
		if op == 0 {
			return 0, false
		}
	}
}

// Term is an index in a [Terms]. Zero is no term. The arguments of a term have
// smaller indices than the term.
type Term uint32

// True and False are in every Terms.
const (
	True  Term = 1
	False Term = 2
)

// Lit is a term or its negation, as Term<<1 | negated. Its term is never a
// "not". Zero is no literal.
type Lit uint32

// Pos returns the literal of t, which must not be a "not"; see [Terms.Lit].
func Pos(t Term) Lit { return Lit(t << 1) }

// Term returns the term that l affirms or denies.
func (l Lit) Term() Term { return Term(l >> 1) }

// Negated reports whether l denies its term.
func (l Lit) Negated() bool { return l&1 != 0 }

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }
