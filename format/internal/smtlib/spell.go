package smtlib

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"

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
func (r *Reader) spell(op term.Op, args []term.Term) term.Term {
	t, err := r.terms.Apply(op, args...)
	if err != nil && (op > term.OpApply || term.OpMul <= op && op <= term.OpMod) {
		return r.spellProduct(op, args, new(maxCases))
	}
	r.check(err)
	return t
}

// spellProduct spells a product, a division or a power. It draws on a budget of cases.
func (r *Reader) spellProduct(op term.Op, args []term.Term, cases *int) (t term.Term) {
	r.spendCases(cases, 1)
	r.charge(len(args))
	if i := r.choice(op, args); i >= 0 {
		// The operator moves into the branches of the first ite.
		ite, args := r.hoist(args[i], cases), slices.Clone(args)
		for k := 1; k <= 2; k++ {
			args[i] = ite[k]
			r.extended, ite[k] = true, r.spellProduct(op, args, cases)
		}
		return r.build(term.OpIte, ite...)
	}
	isZero := func(t term.Term) bool { return r.terms.IsConstant(t) && term.ValueOf(r.terms, t).IsZero() }
	switch {
	case op == opPower:
		return r.power(args[0], args[1])
	case op == opRem:
		// The remainder has the sign of the divisor.
		if t = r.spellProduct(term.OpMod, args, cases); term.ValueOf(r.terms, args[1]).Sign() < 0 {
			return r.build(term.OpSub, t)
		}
		return t
	case op == term.OpMul || !slices.ContainsFunc(args[1:], isZero):
		return r.build(op, args...)
	case len(args) > 2:
		t = args[0]
		for _, divisor := range args[1:] {
			t = r.spellProduct(op, []term.Term{t, divisor}, cases)
		}
		return t
	}
	sort := term.Int
	if r.extended = true; op == term.OpQuotient {
		sort = term.Real
	}
	return r.build(term.OpApply, r.terms.Symbol(op.String()+term.ByZero, sort), args[0])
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

// hoist returns the condition of the first ite in t, and then t with each branch in that one's place.
func (r *Reader) hoist(t term.Term, cases *int) []term.Term {
	op, args := r.terms.Op(t), slices.Clone(r.terms.Args(t))
	if op == term.OpIte {
		return args
	} else if op < term.OpAdd || op == term.OpApply {
		*cases = -1 // it was too large to be known for a choice
	}
	r.spendCases(cases, len(args))
	i := slices.IndexFunc(args, func(t term.Term) bool { return !r.terms.IsConstant(t) })
	ite := r.hoist(args[i], cases)
	for k := 1; k <= 2; k++ {
		args[i] = ite[k]
		ite[k] = r.build(op, args...)
	}
	r.charge(2 * len(args))
	return ite
}

// spendCases draws on the budget of one product.
func (r *Reader) spendCases(cases *int, n int) {
	if *cases -= n; *cases < 0 {
		r.check(fmt.Errorf("multiplying out an ite of constants is over the limit of %d cases", maxCases))
	}
}

// power returns the number for a constant to a whole power, by repeated squaring.
func (r *Reader) power(base, exponent term.Term) term.Term {
	x, constant := r.terms.Constant(base)
	e, known := r.terms.Constant(exponent)
	n, d, small := e.Small()
	switch {
	case !constant || !known:
		r.check(errors.New("nonlinear term: ^ takes constants only"))
	case !small || d != 1:
		r.check(errors.New("the exponent of ^ must be a whole number of at most 63 bits"))
	case x.IsZero() && n <= 0:
		r.check(errors.New("0 to a power that is not positive has no agreed value"))
	}
	sort, account, result := max(r.terms.Sort(base), r.terms.Sort(exponent)), term.AccountOf(r.terms), number.Integer(1)
	if n < 0 {
		x, n, sort = result.Quo(x), -n, term.Real
	}
	for bit := bits.Len64(uint64(n)) - 1; bit >= 0; bit-- {
		for _, factor := range []number.Number{result, x}[:1+n>>bit&1] {
			r.check(account.Pay(number.Product, result, factor))
			result = result.Mul(factor)
		}
	}
	return term.NumberOfSort(r.terms, result, sort)
}

// pseudoBoolean spells ((_ at-most k) p…) and its like, whose indices come first in args, as a
// comparison of the sum of (ite p weight 0) with k.
func (r *Reader) pseudoBoolean(relation term.Op, weighted bool, indices int, args []term.Term) term.Term {
	bound, weights, choices := args[0], args[1:indices], args[indices:]
	if !weighted && len(weights) == 0 {
		weights = slices.Repeat([]term.Term{r.integer(1)}, len(choices))
	}
	if len(weights) != len(choices) || !weighted && indices > 1 || len(choices) == 0 {
		r.fail(r.site, "this takes a bound, then for pble, pbge and pbeq a weight for each argument, and at least one argument")
	}
	for i, weight := range weights {
		choices[i] = r.apply(term.OpIte, []term.Term{choices[i], weight, r.integer(0)})
	}
	return r.apply(relation, []term.Term{r.applyToAny(term.OpAdd, choices), bound})
}

// Objective is a term to minimise or maximise.
type Objective struct {
	Term     term.Term
	Maximize bool
	Soft     bool   // Term is the sum of the penalties of one group of soft assertions
	Text     string // Term as written, or the group's :id
}

func (r *Reader) objective(kind CommandKind) {
	r.cmd.Kind = kind
	r.cmd.Term, r.cmd.Text = r.termAndText(r.lex.next())
	if sort := r.sortOf(r.cmd.Term); !fits(sort, realSort) {
		r.fail(r.cmd.Pos, "sort error: an objective must be Int or Real, not %s", r.sortText(sort))
	}
	r.extended = r.extended || len(r.goals) > 0
	r.goals = append(r.goals, Objective{Term: r.cmd.Term, Maximize: kind == CommandMaximize, Text: r.cmd.Text})
}

// assertSoft reads z3's assert-soft as the penalty (ite assertion 0 weight).
func (r *Reader) assertSoft() {
	wish, weight, stated := r.formula(r.lex.next(), "a soft assertion"), r.integer(1), map[string]bool{}
	for token := r.lex.next(); token != closeToken; token = r.lex.next() {
		keyword := strings.Replace(string(r.lex.text()), ":dweight", ":weight", 1)
		switch {
		case stated[keyword]:
			r.fail(r.lex.at, "%s is stated twice", keyword)
		case keyword == ":weight":
			if weight = r.term(r.lex.next()); weight&wrappedTerm != 0 || !r.terms.IsConstant(weight) {
				r.fail(r.lex.at, "a weight must be a constant")
			}
		case keyword == ":id":
			r.cmd.Name = string(r.expectSymbol("the name of a group"))
		default:
			r.unexpected(token, ":weight or :id")
		}
		stated[keyword] = true
	}
	r.site = r.cmd.Pos
	r.cmd.Kind, r.cmd.Term, r.extended = CommandAssertSoft, r.build(term.OpIte, wish, r.integer(0), weight), true
	r.goals = append(r.goals, Objective{Term: r.cmd.Term, Soft: true, Text: r.cmd.Name})
}

// ask gives a question the objectives in force. A group of soft assertions stands where its first does.
func (r *Reader) ask() {
	if r.cmd.Kind = CommandCheckSat; len(r.goals) == 0 {
		return
	}
	groups := map[string][]term.Term{}
	for _, goal := range r.goals {
		if !goal.Soft || groups[goal.Text] == nil {
			r.cmd.Objectives = append(r.cmd.Objectives, goal)
		}
		if goal.Soft {
			groups[goal.Text] = append(groups[goal.Text], goal.Term)
		}
	}
	r.site = r.cmd.Pos
	r.charge(len(r.goals))
	for i := range r.cmd.Objectives {
		if goal := &r.cmd.Objectives[i]; goal.Soft {
			goal.Term = r.applyToAny(term.OpAdd, groups[goal.Text])
		}
	}
	if r.cmd.Box = r.priority == "box"; r.priority == "pareto" && len(r.cmd.Objectives) > 1 {
		r.fail(r.cmd.Pos, "Pareto fronts are not supported: :opt.priority must be lex or box")
	}
}
