package explain

import (
	"strconv"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// A notation writes terms as mathematics, in the user's names. A long term is abbreviated to #1, #2 and so
// on, which keeps the text linear in the size of the term graph.
type notation struct {
	terms       *format.Terms
	phrases     map[format.Term]phrase
	definitions []string // of #1, #2, ...
}

// A phrase is the text of a term, and how tightly it binds.
type phrase struct {
	text    string
	binding int
}

// Bindings, from loose to tight.
const (
	connective = iota
	comparison
	addition
	product
	atomic
)

// longestPhrase is the length past which a term is abbreviated.
const longestPhrase = 60

// within returns the text, in parentheses unless it binds at least so tightly.
func (p phrase) within(binding int) string {
	if p.binding < binding {
		return "(" + p.text + ")"
	}
	return p.text
}

// name shows a name safely, between bars if it could be mistaken for something else.
func name(text string) string {
	text = format.Printable(text)
	if text == "" || strings.ContainsAny(text, " ,") || strings.ContainsAny(text[:1], "0123456789#-.(") {
		return "|" + text + "|"
	}
	return text
}

func (n *notation) literal(lit format.Lit) string {
	t := lit.Term()
	p := n.phrase(t)
	if lit.Negated() {
		p = n.negation(t)
	}
	return p.text
}

// negation is the phrase for (not t), given that t has one.
func (n *notation) negation(t format.Term) phrase {
	if args := n.terms.Args(t); n.isComparison(t) {
		opposite := [...]string{format.OpEq: " != ", format.OpLe: " > ", format.OpLt: " >= ", format.OpGe: " < ", format.OpGt: " <= "}
		return n.join(args, opposite[n.terms.Op(t)], comparison)
	}
	return phrase{"not " + n.phrases[t].within(atomic), comparison}
}

func (n *notation) isComparison(t format.Term) bool {
	switch args := n.terms.Args(t); n.terms.Op(t) {
	case format.OpEq, format.OpLe, format.OpLt, format.OpGe, format.OpGt:
		return len(args) == 2 && n.terms.Sort(args[0]) != format.Bool
	}
	return false
}

func (n *notation) phrase(root format.Term) phrase {
	for stack := []format.Term{root}; len(stack) > 0; {
		top := len(stack) - 1
		t := stack[top]
		if _, done := n.phrases[t]; !done {
			for args := n.terms.Args(t); len(args) > 0 && !n.terms.IsConstant(t); args = args[:len(args)-1] {
				if _, done := n.phrases[args[len(args)-1]]; !done {
					stack = append(stack, args[len(args)-1])
				}
			}
			if len(stack) > top+1 {
				continue
			}
			n.phrases[t] = n.abbreviate(t, n.compose(t))
		}
		stack = stack[:top]
	}
	return n.phrases[root]
}

func (n *notation) abbreviate(t format.Term, p phrase) phrase {
	if len(p.text) <= longestPhrase || len(n.terms.Args(t)) == 0 || n.isComparison(t) {
		return p
	}
	n.definitions = append(n.definitions, p.text)
	return phrase{"#" + strconv.Itoa(len(n.definitions)), atomic}
}

// compose makes the phrase of t from those of its arguments.
func (n *notation) compose(t format.Term) phrase {
	if value, ok := n.terms.Constant(t); ok {
		return number(value)
	}
	switch op, args := n.terms.Op(t), n.terms.Args(t); op {
	case format.OpTrue, format.OpFalse:
		return phrase{op.String(), atomic}
	case format.OpSymbol:
		return phrase{name(n.terms.Name(t)), atomic}
	case format.OpApply:
		return n.application(args)
	case format.OpToReal:
		return n.phrases[args[0]]
	case format.OpNot:
		return n.negation(args[0])
	case format.OpAnd, format.OpOr, format.OpImplies, format.OpXor:
		if len(args) == 0 {
			return phrase{strconv.FormatBool(op == format.OpAnd), atomic}
		}
		return n.join(args, " "+op.String()+" ", connective)
	case format.OpEq, format.OpLe, format.OpLt, format.OpGe, format.OpGt:
		return n.join(args, " "+op.String()+" ", comparison)
	case format.OpAdd:
		var sum signedSum
		for _, arg := range args {
			sum.add(n.phrases[arg].within(addition))
		}
		return phrase{sum.String(), addition}
	case format.OpSub:
		if len(args) == 1 {
			return phrase{"-" + n.phrases[args[0]].within(atomic), product}
		}
		return n.join(args, " - ", addition)
	case format.OpMul:
		return n.product(args)
	case format.OpQuotient:
		return n.join(args, "/", product)
	case format.OpSum:
		var form derivation.Form
		for i := 0; i < len(args); i += 2 {
			coef, _ := n.terms.Constant(args[i])
			form = append(form, derivation.Entry{Leaf: args[i+1], Coef: coef})
		}
		return phrase{n.form(form), addition}
	default:
		return phrase{op.String() + "(" + n.join(args, ", ", connective-1).text + ")", atomic}
	}
}

func (n *notation) join(args []format.Term, separator string, binding int) phrase {
	parts := make([]string, len(args))
	for i, arg := range args {
		parts[i] = n.phrases[arg].within(binding + 1)
	}
	return phrase{strings.Join(parts, separator), binding}
}

func (n *notation) product(args []format.Term) phrase {
	entry := derivation.Entry{Coef: format.Integer(1)}
	for _, arg := range args {
		if value, ok := n.terms.Constant(arg); ok {
			entry.Coef = entry.Coef.Mul(value)
		} else {
			entry.Leaf = arg
		}
	}
	return phrase{n.form(derivation.Form{entry}), product}
}

func number(x format.Number) phrase {
	if x.IsInt() && x.Sign() >= 0 {
		return phrase{x.String(), atomic}
	}
	return phrase{x.String(), product}
}

// form writes a linear combination in full, however long.
func (n *notation) form(f derivation.Form) string {
	var sum signedSum
	for _, e := range f {
		if value, ok := n.terms.Constant(e.Leaf); ok {
			sum.add(value.Mul(e.Coef).String())
		} else {
			sum.add(times(e.Coef, n.phrase(e.Leaf).within(atomic)))
		}
	}
	return sum.String()
}

func (n *notation) relation(f derivation.Form, limit derivation.Limit) string {
	return n.form(f) + " " + limit.Comparison.String() + " " + limit.Bound.String()
}

func times(coef format.Number, what string) string {
	switch text := coef.String(); text {
	case "1":
		return what
	case "-1":
		return "-" + what
	default:
		return text + "*" + what
	}
}

// A signedSum writes a + -b as a - b, and nothing as 0.
type signedSum struct{ text strings.Builder }

func (s *signedSum) add(part string) {
	if rest, negative := strings.CutPrefix(part, "-"); s.text.Len() > 0 && negative {
		s.text.WriteString(" - ")
		part = rest
	} else if s.text.Len() > 0 {
		s.text.WriteString(" + ")
	}
	s.text.WriteString(part)
}

func (s *signedSum) String() string {
	if s.text.Len() == 0 {
		return "0"
	}
	return s.text.String()
}
