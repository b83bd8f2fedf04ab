package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/num"
)

// Lifting may make many gates of one term, so the clauses it adds are limited
// in proportion to the size of the source. Past the limit an ite gets a column.
const (
	firstLiftBudget = 10_000
	liftsPerTerm    = 20
)

// lift encodes the comparison t of p with zero by cases, if p is one ite and a
// constant. The gate is named by the plainest term that says the same.
func (e *Encoder) lift(t format.Term, p polynomial, r relation) (sat.Lit, bool) {
	if len(p.monomials) != 1 || e.liftBudget <= 0 {
		return 0, false
	}
	ite, coef := p.monomials[0].leaf, p.monomials[0].coef
	if !e.isIte(ite) {
		return 0, false
	}
	value := p.constant.Neg().Quo(coef)
	if coef.Sign() < 0 {
		r = r.mirrored()
	}
	var sign format.Lit
	if r&greater != 0 {
		r, sign = anything&^r, 1
	}
	op := format.OpLe
	switch whole := e.terms.Sort(ite) == format.Int; {
	case r == equal:
		op = format.OpEq
	case r == less && whole:
		value = value.Ceil().Sub(num.NewInt(1)).Rat()
	case r == less:
		op = format.OpLt
	case whole:
		value = value.Floor().Rat()
	}
	plain := e.env.Compare(op, ite, value)
	if e.note(plain.Term()).flags&encoded == 0 {
		e.newGate(plain.Term(), liftedGate)
	}
	return e.setLiteral(t, e.literal(plain^sign), 0), true
}

// defineLifted adds the clauses by which a comparison of an ite with a constant
// implies the same comparison of the outcome of whichever case holds.
func (e *Encoder) defineLifted(name format.Lit) {
	op, args := e.terms.Op(name.Term()), e.terms.Args(name.Term())
	table, constant := e.casesOf(args[0]), args[1]
	value, _ := e.constant(constant)
	// at returns the unsigned comparison for an outcome.
	at := func(outcome format.Term) format.Lit {
		known, ok := e.constant(outcome)
		switch {
		case !ok:
			return format.Pos(e.env.Apply(op, outcome, constant))
		case relationOf(op).holds(known.Cmp(value)):
			return format.Pos(format.True)
		}
		return format.Pos(format.True).Not()
	}
	add := func(unless []format.Lit, then format.Lit) {
		e.parts = append(append(append(e.parts[:0], name.Not()), unless...), then)
		e.liftBudget -= len(unless)/4 + 1
		e.addByRule(format.RuleIteCases, name, 1, e.parts...)
	}
	addCases := func(cases []iteCase) {
		for _, c := range cases {
			if then := at(c.outcome) ^ name&1; then != format.Pos(format.True) {
				add(c.unless, then)
			}
		}
	}

	// A switch needs only the arms that can satisfy the comparison, if its
	// default can be told without listing them all.
	never := format.Pos(format.True).Not()
	fallback := table.cases[len(table.cases)-1].outcome
	byDefault := never
	switch {
	case table.selector != 0 && fallback == table.selector && op == format.OpEq:
		if !table.tested[constant] {
			byDefault = at(fallback)
		}
	case table.selector == 0 || at(fallback) != never:
		addCases(table.cases)
		return
	}
	var support []format.Lit
	for _, i := range e.armsThatMay(table, op, constant, func(c iteCase) bool { return at(c.outcome) != never }) {
		a := table.arms[i]
		support = append(support, a.test)
		addCases(table.cases[a.start:a.end])
	}
	if !name.Negated() {
		add(support, byDefault)
	} else if byDefault != never {
		add(nil, byDefault.Not())
	}
}

// armsThatMay returns the arms that have a case which may satisfy a comparison with a number term.
func (e *Encoder) armsThatMay(table *caseTable, op format.Op, constant format.Term, may func(iteCase) bool) []int32 {
	var arms []int32
	if op == format.OpEq {
		arms = slices.Concat(table.giving[constant], table.open)
		slices.Sort(arms)
		return slices.Compact(arms)
	}
	for i, a := range table.arms {
		if slices.ContainsFunc(table.cases[a.start:a.end], may) {
			arms = append(arms, int32(i))
		}
	}
	return arms
}
