package term

import (
	"fmt"
	"strings"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/table"
)

// ConstantColumn is the column of no leaf, but of the number 1.
const ConstantColumn = 0

// Linear is Scale*Form + Offset. The Scale is never 0, and is 1 or -1 if the Form is empty.
type Linear struct {
	*number.Form
	Scale, Offset number.Number
}

// Text writes factor*f for a message, cut short if it is long.
func (z *Linearizer) Text(factor number.Number, f *number.Form) string {
	const most = 8
	parts := []string{"0"}
	for i, column := range f.Columns[:min(most, len(f.Columns))] {
		parts = append(parts[:i], z.terms.Message("%s*%s", factor.Mul(f.Coefficient(i)), z.Leaf(column)))
	}
	if len(f.Columns) > most {
		parts = append(parts, fmt.Sprintf("%d more", len(f.Columns)-most))
	}
	return strings.Join(parts, " + ")
}

// Message replaces each %s in text by the next of args, which may be a Term, Lit, Number, Op, Sort,
// string or int. It writes terms in the problem's own names, and cuts them and numbers short.
// Unlike with fmt, the arguments stay on the caller's stack, so a message not needed costs nothing.
func (ts *Terms) Message(text string, args ...any) string {
	const most = 120
	var out []byte
	for _, arg := range args {
		before, after, _ := strings.Cut(text, "%s")
		out, text = append(out, before...), after
		switch arg := arg.(type) {
		case Term:
			out = append(out, ts.Text(arg, most)...)
		case Lit:
			if term := ts.Text(arg.Term(), most); arg.Negated() {
				out = append(out, "(not "+term+")"...)
			} else {
				out = append(out, term...)
			}
		case number.Number:
			start := len(out)
			if out = arg.Append(out); len(out) > start+most {
				out = append(out[:start+most], "..."...)
			}
		case Op:
			out = append(out, arg.String()...)
		case Sort:
			out = append(out, arg.String()...)
		case string:
			out = append(out, arg...)
		case int:
			out = number.Integer(int64(arg)).Append(out)
		}
	}
	return string(out) + text
}

// Summand is a factor times a term.
type Summand struct {
	Factor number.Number
	Term   Term
}

// isSum reports whether t is a linear operation on terms that are not all constant. An arithmetic
// term that is neither that nor a constant is a leaf.
func (ts *Terms) isSum(t Term) bool {
	const sums = 1<<OpAdd | 1<<OpSub | 1<<OpMul | 1<<OpQuotient | 1<<OpToReal | 1<<OpSum
	n := &ts.nodes[t]
	return uint32(sums)>>n.op&1 != 0 && !n.constant
}

// AppendSummands spells out a term for which isSum holds, or the left side of a binary comparison
// minus its right. The result means nothing once the meter has run out.
func (ts *Terms) AppendSummands(list []Summand, t Term, meter *number.Meter) []Summand {
	one := number.Integer(1)
	switch op, args := ts.Op(t), ts.Args(t); op {
	case OpSum:
		list = table.Room(list, len(args)/2)
		for i := 0; i < len(args); i += 2 {
			list = append(list, Summand{ts.value(args[i]), args[i+1]})
		}
	case OpMul, OpQuotient:
		product := Summand{Factor: one}
		for _, arg := range args {
			if !ts.IsConstant(arg) {
				product.Term = arg
			} else if meter.Spend(number.Cost(product.Factor, ts.value(arg))) {
				product.Factor = product.Factor.Mul(ts.value(arg))
			}
		}
		if op == OpQuotient {
			product.Factor = one.Quo(product.Factor)
		}
		list = append(list, product)
	default:
		list = table.Room(list, len(args))
		for i, arg := range args {
			if op == OpAdd || op == OpToReal || i == 0 && len(args) > 1 {
				list = append(list, Summand{one, arg})
			} else {
				list = append(list, Summand{one.Neg(), arg})
			}
		}
	}
	return list
}
