package linear

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/num"
)

// IsSum reports whether an arithmetic term is neither a constant nor a leaf of normal forms.
func IsSum(terms *format.Terms, t format.Term) bool {
	switch terms.Op(t) {
	case format.OpAdd, format.OpSub, format.OpMul, format.OpQuotient, format.OpToReal, format.OpSum:
		return !terms.IsConstant(t)
	}
	return false
}

// TakeApart calls add with multiples of the arguments of a sum t, which come to weight times t.
func TakeApart(terms *format.Terms, weight num.Rat, t format.Term, add func(num.Rat, format.Term)) {
	args := terms.Args(t)
	switch op := terms.Op(t); op {
	case format.OpAdd, format.OpToReal:
		for _, arg := range args {
			add(weight, arg)
		}
	case format.OpSub:
		if len(args) > 1 {
			add(weight, args[0])
			args = args[1:]
		}
		for _, arg := range args {
			add(weight.Neg(), arg)
		}
	case format.OpSum:
		for i := 0; i < len(args); i += 2 {
			coef, _ := terms.Constant(args[i])
			add(weight.Mul(num.FromNumber(coef)), args[i+1])
		}
	default:
		var variable format.Term
		for _, arg := range args {
			if factor, ok := terms.Constant(arg); !ok {
				variable = arg
			} else if op == format.OpMul {
				weight = weight.Mul(num.FromNumber(factor))
			} else {
				weight = weight.Quo(num.FromNumber(factor))
			}
		}
		if !weight.IsZero() {
			add(weight, variable)
		}
	}
}
