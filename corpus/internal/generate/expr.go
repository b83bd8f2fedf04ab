package generate

import (
	"math/big"
	"strings"
)

// expr is an SMT-LIB term with an evaluator of its own, so that brute force shares no code with
// the product. A leaf has no args: it is a number if value is set, and otherwise op is its name.
type expr struct {
	op    string
	args  []*expr
	value *big.Rat
}

func apply(op string, args ...*expr) *expr { return &expr{op: op, args: args} }

func number(value *big.Rat) *expr { return &expr{value: value} }

func integer(n int) *expr { return number(big.NewRat(int64(n), 1)) }

func (e *expr) String() string {
	switch {
	case e.value != nil:
		return spell(e.value)
	case len(e.args) == 0:
		return e.op
	case e.op == "divisible":
		return "((_ divisible " + e.args[0].String() + ") " + e.args[1].String() + ")"
	case e.op == "let":
		return "(let ((" + e.args[0].op + " " + e.args[1].String() + ")) " + e.args[2].String() + ")"
	}
	parts := []string{e.op}
	for _, arg := range e.args {
		parts = append(parts, arg.String())
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func spell(value *big.Rat) string {
	switch {
	case value.Sign() < 0:
		return "(- " + spell(new(big.Rat).Neg(value)) + ")"
	case value.IsInt():
		return value.Num().String()
	}
	return "(/ " + value.Num().String() + " " + value.Denom().String() + ")"
}

// point gives each name a value; false is 0 and true is 1.
type point map[string]*big.Rat

func truth(holds bool) *big.Rat {
	if holds {
		return big.NewRat(1, 1)
	}
	return new(big.Rat)
}

func (e *expr) holds(at point) bool { return e.eval(at).Sign() != 0 }

func (e *expr) eval(at point) *big.Rat {
	switch {
	case e.value != nil:
		return e.value
	case e.op == "true" || e.op == "false":
		return truth(e.op == "true")
	case len(e.args) == 0:
		return at[e.op]
	case e.op == "let":
		name, outer := e.args[0].op, at[e.args[0].op]
		at[name] = e.args[1].eval(at)
		defer func() { at[name] = outer }()
		return e.args[2].eval(at)
	}
	values := make([]*big.Rat, len(e.args))
	for i, arg := range e.args {
		values[i] = arg.eval(at)
	}
	return operate(e.op, values)
}

func operate(op string, values []*big.Rat) *big.Rat {
	first, last := values[0], values[len(values)-1]
	switch op {
	case "not":
		return truth(first.Sign() == 0)
	case "=>":
		return truth(last.Sign() != 0 || operate("and", values[:len(values)-1]).Sign() == 0)
	case "ite":
		if first.Sign() != 0 {
			return values[1]
		}
		return last
	case "=", "<=", "<", ">=", ">":
		for i := 1; i < len(values); i++ {
			if !strings.Contains(op, []string{"<", "=", ">"}[1+values[i-1].Cmp(values[i])]) {
				return truth(false)
			}
		}
		return truth(true)
	case "distinct":
		seen := map[string]bool{}
		for _, value := range values {
			seen[value.String()] = true
		}
		return truth(len(seen) == len(values))
	case "abs":
		return new(big.Rat).Abs(first)
	case "to_real":
		return first
	case "to_int":
		return new(big.Rat).SetInt(new(big.Int).Div(first.Num(), first.Denom()))
	case "is_int":
		return truth(first.IsInt())
	case "divisible":
		return truth(combine("mod", last, first).Sign() == 0)
	}
	if op == "-" && len(values) == 1 {
		return new(big.Rat).Neg(first)
	}
	for _, value := range values[1:] {
		first = combine(op, first, value)
	}
	return first
}

// combine applies a left-associative operator. math/big's Div and Mod are Euclidean, as SMT-LIB's are.
func combine(op string, a, b *big.Rat) *big.Rat {
	switch op {
	case "and":
		return truth(a.Sign() != 0 && b.Sign() != 0)
	case "or":
		return truth(a.Sign() != 0 || b.Sign() != 0)
	case "xor":
		return truth(a.Sign() != b.Sign())
	case "+":
		return new(big.Rat).Add(a, b)
	case "-":
		return new(big.Rat).Sub(a, b)
	case "*":
		return new(big.Rat).Mul(a, b)
	case "/":
		return new(big.Rat).Quo(a, b)
	case "div":
		return new(big.Rat).SetInt(new(big.Int).Div(a.Num(), b.Num()))
	case "mod":
		return new(big.Rat).SetInt(new(big.Int).Mod(a.Num(), b.Num()))
	}
	panic("generate: no operator " + op)
}
