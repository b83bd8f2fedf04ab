package solver

import (
	"errors"
	"math/big"

	"github.com/linproof/linproof/format"
)

// A Term is a Boolean or linear expression, or one of a declared sort. Terms are immutable, and equal under == only if they
// come from the same call. A term that is used twice is shared, not copied.
//
// Building a term never fails. One that is ill-sorted or not linear is refused, with an error, by
// the method of [Solver] that it is given to. An Int term may stand wherever a Real one may.
type Term struct{ node *node }

// A node is a variable, a constant, an application, a declared function or sort, or a failure to make one of these.
//
// size counts the nodes that are printed for it. A node whose size is over sizeLimit is printed
// once, in a definition, and counts as 1 in its parents. So the text is linear in the graph.
type node struct {
	op    format.Op
	args  []Term
	name  string
	value format.Number
	size  int
	err   error

	element    *node  // the declaration of its sort, unless that is Bool, Int or Real
	parameters []Sort // of a function
}

const sizeLimit = 24

func (n *node) isLarge() bool { return n != nil && n.size > sizeLimit }

func apply(op format.Op, args ...Term) Term {
	n := &node{op: op, args: append([]Term(nil), args...), size: 1, element: elementOf(op, args)}
	for _, arg := range args {
		if n.size++; arg.node != nil && !arg.node.isLarge() {
			n.size += arg.node.size - 1
		}
	}
	return Term{n}
}

// fold applies an operator that has a neutral element to any number of arguments.
func fold(op format.Op, neutral Term, args []Term) Term {
	switch len(args) {
	case 0:
		return neutral
	case 1:
		return apply(op, args[0], neutral)
	}
	return apply(op, args...)
}

func constant(value format.Number) Term {
	return Term{&node{op: format.OpNumber, value: value, size: 1}}
}

func failed(err error) Term { return Term{&node{err: err, size: 1}} }

// Num returns an integer constant.
func Num(n int64) Term { return constant(format.Integer(n)) }

// Rat returns a constant of any size: an Int if x is whole, and otherwise a Real.
func Rat(x *big.Rat) Term {
	if x == nil {
		return failed(errors.New("a nil *big.Rat is no number"))
	}
	return constant(format.FromBig(new(big.Int).Set(x.Num()), new(big.Int).Set(x.Denom())))
}

// True returns the constant true.
func True() Term { return apply(format.OpTrue) }

// False returns the constant false.
func False() Term { return apply(format.OpFalse) }

// Not returns the negation of p.
func Not(p Term) Term { return apply(format.OpNot, p) }

// And returns the conjunction of the terms, which is true if there are none.
func And(terms ...Term) Term { return fold(format.OpAnd, True(), terms) }

// Or returns the disjunction of the terms, which is false if there are none.
func Or(terms ...Term) Term { return fold(format.OpOr, False(), terms) }

// Implies returns "if p then q".
func Implies(p, q Term) Term { return apply(format.OpImplies, p, q) }

// Ite returns then where the condition holds, and otherwise where it does not. The two are both
// numeric, or of one sort.
func Ite(condition, then, otherwise Term) Term {
	return apply(format.OpIte, condition, then, otherwise)
}

// Eq returns a = b, for two terms that are numeric, or of one sort.
func Eq(a, b Term) Term { return apply(format.OpEq, a, b) }

// Distinct says that no two of the terms are equal.
func Distinct(terms ...Term) Term {
	if len(terms) < 2 {
		return True()
	}
	return apply(format.OpDistinct, terms...)
}

// Le returns a <= b.
func Le(a, b Term) Term { return apply(format.OpLe, a, b) }

// Lt returns a < b.
func Lt(a, b Term) Term { return apply(format.OpLt, a, b) }

// Ge returns a >= b.
func Ge(a, b Term) Term { return apply(format.OpGe, a, b) }

// Gt returns a > b.
func Gt(a, b Term) Term { return apply(format.OpGt, a, b) }

// Add returns the sum of the terms, which is 0 if there are none.
func Add(terms ...Term) Term { return fold(format.OpAdd, Num(0), terms) }

// Sub returns a - b.
func Sub(a, b Term) Term { return apply(format.OpSub, a, b) }

// Mul returns a * b, one of which must be constant.
func Mul(a, b Term) Term { return apply(format.OpMul, a, b) }

// Div returns the Euclidean quotient of an Int term by an integer constant that is not 0.
func Div(a, divisor Term) Term { return apply(format.OpDiv, a, divisor) }

// Mod returns the remainder that goes with [Div], which is never negative.
func Mod(a, divisor Term) Term { return apply(format.OpMod, a, divisor) }

// Abs returns the absolute value of a.
func Abs(a Term) Term { return apply(format.OpAbs, a) }

// Floor returns the greatest integer that is at most a.
func Floor(a Term) Term { return apply(format.OpToInt, a) }
