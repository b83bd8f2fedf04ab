package session

import (
	"slices"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
)

// byZero ends the name of the function that a division by zero applies to its dividend.
const byZero = "|0"

// divisionsByZero returns the signatures of those functions that occur among the terms. They are
// named as in z3's models, where they take the divisor too.
func divisionsByZero(terms *format.Terms) (found []format.Signature) {
	for _, op := range [...]format.Op{format.OpDiv, format.OpMod, format.OpQuotient} {
		domain := format.Domain{Name: "Int", Sort: format.Int}
		if op == format.OpQuotient {
			domain = format.Domain{Name: "Real", Sort: format.Real}
		}
		before := terms.Len()
		if symbol := terms.Symbol(op.String()+byZero, domain.Sort); terms.Len() == before {
			found = append(found, format.Signature{Name: op.String() + "0", Symbol: symbol, Parameters: []format.Domain{domain, domain}, Result: domain})
		} else {
			terms.Truncate(before)
		}
	}
	return found
}

// A zeroTracer finds the division by zero on which a term's value in a model rests. The value of
// an ite rests on its condition and one branch, and that of a junction on one argument if that settles it.
type zeroTracer struct {
	terms     *format.Terms
	evaluator *rules.Evaluator
	culprits  map[format.Term]format.Term // 0 for a term that rests on none
}

func (z *zeroTracer) culprit(root format.Term) format.Term {
	for stack := []format.Term{root}; len(stack) > 0; {
		height := len(stack)
		t := stack[height-1]
		if _, done := z.culprits[t]; !done {
			for _, arg := range z.terms.Args(t) {
				if _, done := z.culprits[arg]; !done {
					stack = append(stack, arg)
				}
			}
			if len(stack) > height {
				continue
			}
			z.culprits[t] = z.settle(t)
		}
		stack = stack[:height-1]
	}
	return z.culprits[root]
}

// settle returns the culprit of a term, given those of its arguments.
func (z *zeroTracer) settle(t format.Term) format.Term {
	op, args := z.terms.Op(t), z.terms.Args(t)
	if op == format.OpApply && strings.HasSuffix(z.terms.Name(args[0]), byZero) {
		return t
	}
	first := slices.IndexFunc(args, func(arg format.Term) bool { return z.culprits[arg] != 0 })
	switch {
	case first < 0:
		return 0
	case op == format.OpIte && first > 0 && z.holds(args[0]):
		return z.culprits[args[1]]
	case op == format.OpIte && first > 0:
		return z.culprits[args[2]]
	case op == format.OpAnd || op == format.OpOr || op == format.OpImplies:
		for i, arg := range args {
			settling := op == format.OpOr || op == format.OpImplies && i == len(args)-1
			if z.culprits[arg] == 0 && z.holds(arg) == settling {
				return 0
			}
		}
	}
	return z.culprits[args[first]]
}

func (z *zeroTracer) holds(t format.Term) bool {
	p, _ := z.evaluator.Evaluate(t) // the model gives everything a value
	return !p.Value.IsZero()
}

// warnOfDivisionByZero says so if the model satisfies the terms, or gives them their values, only
// by its choice of what a division by zero gives. A refutation holds whatever that is.
func (s *Script) warnOfDivisionByZero(c *format.Command) {
	if !s.reader.Extended() || len(divisionsByZero(s.Env.Terms)) == 0 {
		return
	}
	roots := slices.Clone(c.Terms)
	for _, a := range s.assertions {
		roots = append(roots, a.term)
	}
	for _, objective := range c.Objectives {
		roots = append(roots, objective.Term)
	}
	z := zeroTracer{s.Env.Terms, s.startEvaluator(), map[format.Term]format.Term{}}
	for _, t := range roots {
		if culprit := z.culprit(t); culprit != 0 {
			const longest = 80
			value, _ := z.evaluator.Evaluate(culprit)
			s.out.warn(s.errorAt(c, "the answer depends on a division by zero, which SMT-LIB leaves unspecified: the model takes "+
				s.Env.Terms.Text(culprit, longest)+" to be "+value.Value.String()))
			return
		}
	}
}
