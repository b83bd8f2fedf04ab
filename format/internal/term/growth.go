package term

import "github.com/linproof/linproof/format/internal/number"

// LimitDigits bounds the digits, in all, of the numbers of over 1,000 digits
// that readers spell out for ts. It is for packed text, where they come cheap.
func (ts *Terms) LimitDigits(total int64) { ts.account.DigitLimit = total }

// AccountOf returns the account that the numbers of ts are paid from.
func AccountOf(ts *Terms) *number.Account { return &ts.account }

// combine returns op applied to two numbers.
func (ts *Terms) combine(op Op, x, y number.Number) (number.Number, error) {
	if err := ts.account.Pay(operations[op].cost, x, y); err != nil {
		return number.Number{}, err
	}
	return operations[op].apply(x, y), nil
}

var operations = [OpApply + 1]struct {
	apply func(x, y number.Number) number.Number
	cost  number.Operation
}{
	OpAdd: {number.Number.Add, number.Sum}, OpSub: {number.Number.Sub, number.Sum}, OpMul: {number.Number.Mul, number.Product},
	OpQuotient: {number.Number.Quo, number.Quotient}, OpDiv: {number.Number.Div, number.Product}, OpMod: {number.Number.Mod, number.Product},
}

// fold returns the value of op applied to constants.
func (ts *Terms) fold(op Op, args []Term) (x number.Number, err error) {
	if op == OpSum {
		for i := 0; i < len(args) && err == nil; i += 2 {
			var product number.Number
			if product, err = ts.combine(OpMul, ts.value(args[i]), ts.value(args[i+1])); err == nil {
				x, err = ts.combine(OpAdd, x, product)
			}
		}
		return x, err
	}
	x = ts.value(args[0])
	switch {
	case op == OpSub && len(args) == 1:
		return ts.combine(OpSub, number.Number{}, x)
	case op == OpAbs:
		return ts.combine(OpMul, x, number.Integer(int64(x.Sign())))
	case op == OpToInt:
		return ts.combine(OpDiv, x.Num(), x.Denom())
	}
	for i := 1; i < len(args) && err == nil; i++ {
		x, err = ts.combine(op, x, ts.value(args[i]))
	}
	return x, err
}

// A scale estimates how large the coefficients of a term are when it is
// multiplied out: their logarithm to base 2, in units of 1/scaleUnit.
const scaleUnit = 256

func (ts *Terms) scale(t Term) int {
	switch n := &ts.nodes[t]; {
	case n.constant:
		return scaleUnit * max(ts.values[n.extra].BitLen()-1, 0)
	case n.op == OpSymbol || n.sort == Bool:
		return 0
	default:
		return int(n.extra)
	}
}

// addScales approximates log(2^a + 2^b).
func addScales(a, b int) int { return max(a, b) + scaleUnit>>uint(max(a-b, b-a)/scaleUnit) }

// grow returns the scale of an arithmetic application that is not constant, and pays for it.
func (ts *Terms) grow(op Op, args []Term) (scale int, err error) {
	if op == OpSum {
		// A sum spells its coefficients out, so it pays only for its terms.
		inner := 0
		for i := 0; i < len(args); i += 2 {
			own := ts.scale(args[i+1])
			scale, inner = addScales(scale, ts.scale(args[i])+own), max(inner, own)
		}
		return min(scale, scaleUnit*(number.MaxBits+1)), ts.account.Spend(inner/scaleUnit, 0)
	}
	scale = ts.scale(args[0])
	for _, t := range args[1:] {
		switch op {
		case OpAdd, OpSub:
			scale = addScales(scale, ts.scale(t))
		case OpMul, OpQuotient:
			scale += ts.scale(t)
		default:
			scale = max(scale, ts.scale(t))
		}
	}
	return scale, ts.account.Spend(scale/scaleUnit, 0)
}
