package term

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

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
	i := slices.Index(OpNames[:], string(name))
	return Op(max(i, 0)), i >= 0
}

// Term is an index in a [Terms]. Zero is no term. The arguments of a term have smaller indices than the term.
type Term uint32

// True and False are in every Terms.
const (
	True  Term = 1
	False Term = 2
)

// Lit is a term or its negation, as Term<<1 | negated. Its term is never a "not". Zero is no literal.
type Lit uint32

// Pos returns the literal of t, which must not be a "not"; see [Terms.Lit].
func Pos(t Term) Lit { return Lit(t << 1) }

// Term returns the term that l affirms or denies.
func (l Lit) Term() Term { return Term(l >> 1) }

// Negated reports whether l denies its term.
func (l Lit) Negated() bool { return l&1 != 0 }

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// arity returns the least and the greatest number of arguments of op.
func arity(op Op) (least, most int) {
	switch op {
	case OpAnd, OpOr, OpSum:
		return 0, math.MaxInt
	case OpAdd, OpSub, OpMul:
		return 1, math.MaxInt
	case OpNot, OpAbs, OpToReal, OpToInt, OpIsInt:
		return 1, 1
	case OpMod, OpDivisible:
		return 2, 2
	case OpIte:
		return 3, 3
	}
	return 2, math.MaxInt
}

// check returns the sort of op applied to args and whether that is a constant, or why it is no linear term.
func (ts *Terms) check(op Op, args []Term) (sort Sort, constant bool, err error) {
	var sorts Tally
	first := Bool
	constants := 0
	for _, arg := range args {
		n := &ts.nodes[arg]
		sorts[n.sort]++
		if n.constant {
			constants++
		}
	}
	if len(args) > 0 {
		first = ts.Sort(args[0])
	}
	if sort, err = ResultSort(op, sorts, first); err != nil {
		return 0, false, err
	}
	if op >= OpMul {
		err = ts.checkLinear(op, args, len(args)-constants)
	}
	return sort, sort != Bool && constants == len(args), err
}

// Tally counts arguments by sort.
type Tally [Element + 1]int

// ResultSort checks the number and sorts of the arguments of op.
func ResultSort(op Op, sorts Tally, first Sort) (Sort, error) {
	count := sorts[Bool] + sorts[Int] + sorts[Real] + sorts[Element]
	if op < OpNot || op > OpApply {
		return 0, errors.New("not an operator that takes arguments")
	}
	if least, most := arity(op); count < least || count > most {
		return 0, ArityError(op.String(), least, most, count)
	}
	widest := Int
	if sorts[Real] > 0 {
		widest = Real
	}
	if sorts[Element] > 0 {
		widest = Element
	}
	switch op {
	case OpApply:
		return first, nil
	case OpNot, OpAnd, OpOr, OpImplies, OpXor:
		if sorts[Bool] != count {
			return 0, sortError(op, "Bool arguments", widest)
		}
		return Bool, nil
	case OpEq, OpDistinct:
		if sorts[Bool] != 0 && sorts[Bool] != count || sorts[Element] != 0 && sorts[Element] != count {
			return 0, fmt.Errorf("sort error: %s compares terms of different sorts", op)
		}
		return Bool, nil
	case OpIte:
		switch {
		case first != Bool:
			return 0, sortError(op, "a Bool condition", first)
		case sorts[Bool] == 2 || sorts[Element] == 1:
			return 0, errors.New("sort error: the branches of ite have different sorts")
		case sorts[Bool] == 3:
			return Bool, nil
		}
		return widest, nil
	}
	if sorts[Bool] > 0 {
		return 0, sortError(op, "Int or Real arguments", Bool)
	}
	if widest == Element {
		return 0, sortError(op, "Int or Real arguments", Element)
	}
	if widest == Real && (op == OpDiv || op == OpMod || op == OpDivisible) {
		return 0, sortError(op, "Int arguments", Real)
	}
	switch op {
	case OpLe, OpLt, OpGe, OpGt, OpDivisible, OpIsInt:
		return Bool, nil
	case OpQuotient, OpToReal:
		return Real, nil
	case OpToInt:
		return Int, nil
	}
	return widest, nil
}

func sortError(op Op, want string, got Sort) error {
	return fmt.Errorf("sort error: %s takes %s, not %s", op, want, got)
}

// ArityError says that name was given the wrong number of arguments.
func ArityError(name string, least, most, got int) error {
	want := fmt.Sprintf("%d argument", least)
	if least != 1 {
		want += "s"
	}
	if most > least {
		want = "at least " + want
	}
	return fmt.Errorf("%s takes %s, not %d", name, want, got)
}

// checkLinear checks the arguments that must be constant.
func (ts *Terms) checkLinear(op Op, args []Term, variables int) error {
	switch op {
	case OpMul:
		if variables > 1 {
			return errors.New("nonlinear term: a product of variables")
		}
	case OpQuotient, OpDiv, OpMod:
		for _, divisor := range args[1:] {
			if !ts.IsConstant(divisor) {
				return fmt.Errorf("nonlinear term: the divisor of %s is not a constant", op)
			}
			if ts.value(divisor).IsZero() {
				return errors.New("division by zero")
			}
		}
	case OpDivisible:
		if ts.Op(args[0]) != OpNumber || ts.value(args[0]).Sign() <= 0 {
			return errors.New("divisible takes a positive numeral")
		}
	case OpApply:
		if ts.Op(args[0]) != OpSymbol {
			return errors.New("apply takes a symbol first")
		}
	case OpSum:
		for i := 0; i < len(args); i += 2 {
			if i+1 == len(args) || ts.Op(args[i]) != OpNumber {
				return errors.New("sum takes pairs of a number and a term")
			}
		}
	}
	return nil
}
