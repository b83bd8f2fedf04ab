package smtlib

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
)

// z3's operators that the term graph lacks. The reader spells them in those that it has.
const (
	opRem = term.OpApply + 1 + iota
	opPower
)

func opName(op term.Op) string {
	if op > term.OpApply {
		return [...]string{"rem", "^"}[op-opRem]
	}
	return op.String()
}

// spell returns the term for op applied to terms of the right sorts. It is Terms.Apply, but for
// what that refuses and other terms can say.
func (r *Reader) spell(op term.Op, args []term.Term) (term.Term, error) {
	t, err := r.terms.Apply(op, args...)
	if err == nil || op <= term.OpApply && (op < term.OpMul || op > term.OpMod) {
		return t, err
	}
	cases := maxCases
	return r.spellProduct(op, args, &cases)
}

// spellProduct spells a product, a division or a power. It draws on a budget of cases.
func (r *Reader) spellProduct(op term.Op, args []term.Term, cases *int) (t term.Term, err error) {
	if *cases--; *cases < 0 {
		return 0, tooManyCases()
	}
	if err := r.charge(len(args)); err != nil {
		return 0, err
	}
	if i := r.choice(op, args); i >= 0 {
		return r.distribute(op, args, i, cases)
	}
	isZero := func(t term.Term) bool { return r.terms.IsConstant(t) && term.ValueOf(r.terms, t).IsZero() }
	switch {
	case op == opPower:
		return r.power(args[0], args[1])
	case op == opRem:
		// The remainder has the sign of the divisor.
		if t, err = r.spellProduct(term.OpMod, args, cases); err == nil && term.ValueOf(r.terms, args[1]).Sign() < 0 {
			return r.terms.Apply(term.OpSub, t)
		}
		return t, err
	case op == term.OpMul || !slices.ContainsFunc(args[1:], isZero):
		return r.terms.Apply(op, args...)
	case len(args) > 2:
		t = args[0]
		for i := 1; i < len(args) && err == nil; i++ {
			t, err = r.spellProduct(op, []term.Term{t, args[i]}, cases)
		}
		return t, err
	}
	sort := term.Int
	if r.extended = true; op == term.OpQuotient {
		sort = term.Real
	}
	return r.terms.Apply(term.OpApply, r.terms.Symbol(op.String()+term.ByZero, sort), args[0])
}

// choice returns the place of the first argument that keeps op from being linear and is a choice, or -1.
func (r *Reader) choice(op term.Op, args []term.Term) int {
	variables := 0
	for _, t := range args {
		if !r.terms.IsConstant(t) {
			variables++
		}
	}
	for i, t := range args {
		budget := maxCases
		if (op == term.OpMul && variables > 1 || op != term.OpMul && i > 0 || op == opPower) && !r.terms.IsConstant(t) && r.isChoice(t, &budget) {
			return i
		}
	}
	return -1
}

// isChoice reports whether t is arithmetic over ites, with constants for leaves. A term that is
// too large to look through counts as one, and then meets the limit on cases.
func (r *Reader) isChoice(t term.Term, budget *int) bool {
	*budget--
	r.macros.work++
	switch op, args := r.terms.Op(t), r.terms.Args(t); {
	case *budget < 0 || r.terms.IsConstant(t):
		return true
	case op == term.OpIte:
		return r.isChoice(args[1], budget) && r.isChoice(args[2], budget)
	default:
		return op >= term.OpAdd && op < term.OpApply && !slices.ContainsFunc(args, func(t term.Term) bool { return !r.isChoice(t, budget) })
	}
}

// distribute moves op into the branches of the first ite in argument i.
func (r *Reader) distribute(op term.Op, args []term.Term, i int, cases *int) (_ term.Term, err error) {
	r.extended = true
	ite, err := r.hoist(args[i], cases)
	args = slices.Clone(args)
	for k := 1; k <= 2 && err == nil; k++ {
		args[i] = ite[k]
		ite[k], err = r.spellProduct(op, args, cases)
	}
	if err != nil {
		return 0, err
	}
	return r.terms.Apply(term.OpIte, ite...)
}

// hoist returns the condition of the first ite in t, and then t with each branch in that one's place.
func (r *Reader) hoist(t term.Term, cases *int) (ite []term.Term, err error) {
	op, args := r.terms.Op(t), slices.Clone(r.terms.Args(t))
	if op == term.OpIte {
		return args, nil
	}
	if *cases -= len(args); *cases < 0 || op < term.OpAdd || op == term.OpApply {
		return nil, tooManyCases()
	}
	i := slices.IndexFunc(args, func(t term.Term) bool { return !r.terms.IsConstant(t) })
	ite, err = r.hoist(args[i], cases)
	for k := 1; k <= 2 && err == nil; k++ {
		args[i] = ite[k]
		ite[k], err = r.terms.Apply(op, args...)
	}
	return ite, cmp.Or(err, r.charge(2*len(args)))
}

func tooManyCases() error {
	return fmt.Errorf("multiplying out an ite of constants is over the limit of %d cases", maxCases)
}

// power returns the number for a constant to a whole power, by repeated squaring.
func (r *Reader) power(base, exponent term.Term) (term.Term, error) {
	x, constant := r.terms.Constant(base)
	e, known := r.terms.Constant(exponent)
	n, d, small := e.Small()
	switch {
	case !constant || !known:
		return 0, errors.New("nonlinear term: ^ takes constants only")
	case !small || d != 1:
		return 0, errors.New("the exponent of ^ must be a whole number of at most 63 bits")
	case x.IsZero() && n <= 0:
		return 0, errors.New("0 to a power that is not positive has no agreed value")
	}
	sort, account, result := max(r.terms.Sort(base), r.terms.Sort(exponent)), term.AccountOf(r.terms), number.Integer(1)
	if n < 0 {
		x, n, sort = result.Quo(x), -n, term.Real
	}
	for bit := bits.Len64(uint64(n)) - 1; bit >= 0; bit-- {
		for _, factor := range []number.Number{result, x}[:1+n>>bit&1] {
			if err := account.Pay(number.Product, result, factor); err != nil {
				return 0, err
			}
			result = result.Mul(factor)
		}
	}
	return term.NumberOfSort(r.terms, result, sort), nil
}

// pseudoBoolean spells ((_ at-most k) p…) and its like, whose indices come first in args, as a
// comparison of the sum of (ite p weight 0) with k.
func (r *Reader) pseudoBoolean(relation term.Op, weighted bool, indices int, args []term.Term) (t term.Term, err error) {
	bound, weights, choices := args[0], args[1:indices], args[indices:]
	if weighted && len(weights) != len(choices) || !weighted && len(weights) > 0 || len(choices) == 0 {
		return 0, errors.New("this takes a bound, then for pble, pbge and pbeq a weight for each argument, and at least one argument")
	}
	for i := 0; i < len(choices) && err == nil; i++ {
		weight := r.integer(1)
		if weighted {
			weight = weights[i]
		}
		choices[i], err = r.apply(term.OpIte, []term.Term{choices[i], weight, r.integer(0)})
	}
	if err == nil {
		t, err = r.applyToAny(term.OpAdd, choices)
	}
	if err != nil {
		return 0, err
	}
	return r.apply(relation, []term.Term{t, bound})
}
