package rules

import (
	"slices"

	"github.com/linproof/linproof/format"
)

// Unfold returns the term that defines a chained comparison, a distinct, a xor of three or more,
// an is_int or a divisible. For any other term, or when terms is full, it returns 0.
func Unfold(terms *format.Terms, t format.Term) format.Term {
	op, args := terms.Op(t), terms.Args(t)
	var parts []format.Term
	switch {
	case op == format.OpDistinct:
		for i, a := range args {
			for _, b := range args[i+1:] {
				parts = append(parts, apply(terms, format.OpNot, apply(terms, format.OpEq, a, b)))
			}
		}
		if len(parts) == 1 {
			return parts[0]
		}
		return apply(terms, format.OpAnd, parts...)
	case isComparison(op) && len(args) > 2:
		for i := range args[1:] {
			parts = append(parts, apply(terms, op, args[i], args[i+1]))
		}
		return apply(terms, format.OpAnd, parts...)
	case op == format.OpXor && len(args) > 2:
		nested := args[0]
		for _, a := range args[1:] {
			nested = apply(terms, op, nested, a)
		}
		return nested
	case op == format.OpIsInt:
		return apply(terms, format.OpEq, args[0], apply(terms, format.OpToInt, args[0]))
	case op == format.OpDivisible:
		return apply(terms, format.OpEq, apply(terms, format.OpMod, args[1], args[0]), terms.Number(format.Number{}))
	}
	return 0
}

// apply is Terms.Apply with 0 for a failure, here or in an argument.
func apply(terms *format.Terms, op format.Op, args ...format.Term) format.Term {
	if slices.Contains(args, 0) {
		return 0
	}
	t, _ := terms.Apply(op, args...)
	return t
}

func isComparison(op format.Op) bool {
	return op == format.OpEq || op == format.OpLe || op == format.OpLt || op == format.OpGe || op == format.OpGt
}
