package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/num"
)

// summand is a comparison in a Farkas sum: a literal of the step, or the
// conclusion of a premise. Its weight applies to the difference of its sides
// as they are written, and becomes a multiplier of its normal form.
type summand struct {
	lit     format.Lit
	weight  num.Rat
	premise proofs.Step
}

// sidesOf makes the sum the difference of l's sides that is at most zero, or
// for an equation the first side less the second.
func (e *Encoder) sidesOf(l format.Lit) polynomial {
	a, b := e.terms.Args(l.Term())[0], e.terms.Args(l.Term())[1]
	if r := relationOf(e.terms.Op(l.Term())); r != equal && (r&greater != 0) != l.Negated() {
		a, b = b, a
	}
	return e.difference(a, b)
}

func (e *Encoder) isEquation(l format.Lit) bool { return e.terms.Op(l.Term()) == format.OpEq }

// entail proves from |- to, for comparisons that are multiples of each other
// once the definitions are substituted. From may be true, and to may be false.
func (e *Encoder) entail(from, to format.Lit) proofs.Step {
	truth := format.Pos(format.True)
	if from == to.Not() || from == truth || to == truth.Not() {
		alone := from
		if from == truth {
			alone = to.Not()
		}
		return e.farkas(nil, len(e.definitions), summand{lit: alone, weight: e.weightAlone(alone)})
	}
	if len(e.definitions) == 0 && !e.isEquation(from) {
		return e.env.Log.Add([]format.Lit{from}, []format.Lit{to}, proofs.Reason{
			Rule: format.RuleFarkas, Numbers: []format.Number{format.Integer(1), format.Integer(1)},
		})
	}
	if op := e.terms.Op(to.Term()); (op == format.OpLe || op == format.OpGe) && e.isEquation(from) && !from.Negated() && !to.Negated() &&
		slices.Equal(e.terms.Args(from.Term()), e.terms.Args(to.Term())) {
		multipliers := []int64{1, 1}
		if op == format.OpGe {
			multipliers[0] = -1
		}
		return e.env.Log.Farkas([]format.Lit{from, to.Not()}, multipliers)
	}
	first, second := e.leadingCoef(from), e.leadingCoef(to.Not())
	weight, other := second.Neg().Quo(first), one()
	if weight.Sign() < 0 && !e.isEquation(from) {
		weight, other = weight.Neg(), other.Neg()
	}
	return e.farkas(nil, len(e.definitions), summand{lit: from, weight: weight}, summand{lit: to.Not(), weight: other})
}

// leadingCoef returns the first coefficient of l with the definitions substituted, or 1 if it has none.
func (e *Encoder) leadingCoef(l format.Lit) num.Rat {
	e.sidesOf(l)
	if e.expand(len(e.definitions), nil); len(e.sum.monomials) == 0 {
		return one()
	}
	return e.sum.monomials[0].coef
}

// weightAlone returns the weight with which a constant comparison is false.
func (e *Encoder) weightAlone(l format.Lit) num.Rat {
	e.sidesOf(l)
	if e.expand(len(e.definitions), nil); e.isEquation(l) && e.sum.constant.Sign() < 0 {
		return one().Neg()
	}
	return one()
}

// farkas records that the summands are contradictory, given the first n
// definitions. Context lists further hypotheses, which the premises need.
func (e *Encoder) farkas(context []format.Lit, n int, summands ...summand) proofs.Step {
	sides := make([]polynomial, len(summands))
	for i, s := range summands {
		sides[i] = e.sidesOf(s.lit).clone()
	}
	e.clearSum()
	for i, s := range summands {
		e.addPolynomial(s.weight, sides[i])
	}
	e.merge()
	var used []int
	var coefs []num.Rat
	e.expand(n, func(index int, coef num.Rat) { used, coefs = append(used, index), append(coefs, coef) })

	why := proofs.Reason{Rule: format.RuleFarkas, Numbers: make([]format.Number, len(context))}
	hyps := context
	for i, s := range summands {
		multiplier := s.weight.Quo(sides[i].scale()).Number()
		if s.premise == 0 {
			hyps, why.Numbers = append(hyps, s.lit), append(why.Numbers, multiplier)
		} else {
			why.From, why.Weights = append(why.From, s.premise), append(why.Weights, multiplier)
		}
	}
	for i, index := range used {
		equation := e.equationOf(index)
		multiplier := coefs[i].Neg().Quo(e.sidesOf(equation).scale()).Number()
		why.From, why.Weights = append(why.From, e.proveDefinition(index)), append(why.Weights, multiplier)
	}
	return e.env.Log.Add(hyps, nil, why)
}

// equationOf spells a definition. Its left side is a sum, which no term of the
// source is, so a step that cites it cannot have assumed it already.
func (e *Encoder) equationOf(index int) format.Lit {
	d := &e.definitions[index]
	leaf := e.termOf(polynomial{monomials: []monomial{{d.leaf, one()}}})
	return format.Pos(e.env.Apply(format.OpEq, leaf, e.termOf(d.value)))
}

func (e *Encoder) proveDefinition(index int) proofs.Step {
	d, log := e.definitions[index], e.env.Log
	if d.step != 0 {
		return d.step
	}
	goal := summand{lit: e.equationOf(index).Not(), weight: one()}
	switch {
	case d.table != nil:
		d.step = e.proveTable(d.table, goal)
	case d.choice != nil:
		d.step = e.proveChoice(d.choice, index, goal)
	case e.isIte(d.leaf):
		d.step = e.proveFactoring(index, goal)
	case e.terms.Op(d.source) == format.OpMod:
		fact := format.Pos(e.env.Apply(format.OpEq, d.source, e.remainder(d.source)))
		d.step = e.farkas(nil, 0, goal, summand{fact, one(), log.Clause([]format.Lit{fact}, format.RuleMod, format.Pos(d.source), nil)})
	default:
		given := format.Pos(d.source)
		e.sidesOf(given)
		e.expand(index, nil)
		weight := e.coefOf(d.leaf).Inv().Neg()
		d.step = e.farkas(nil, index, goal, summand{given, weight, log.Clause([]format.Lit{given}, format.RuleGiven, given, nil)})
	}
	log.Keep(d.step)
	e.definitions[index].step = d.step
	return d.step
}

func (e *Encoder) coefOf(leaf format.Term) num.Rat {
	for _, m := range e.sum.monomials {
		if m.leaf == leaf {
			return m.coef
		}
	}
	return num.Rat{}
}

// proveFactoring proves the definition of a factored ite by cases on its condition.
func (e *Encoder) proveFactoring(index int, goal summand) proofs.Step {
	d, log := e.definitions[index], e.env.Log
	var cases [2]proofs.Step
	for i := range cases {
		condition := []format.Lit{e.terms.Lit(e.terms.Args(d.leaf)[0]) ^ format.Lit(i)}
		cases[i] = e.farkas(condition, index, goal, e.branchFact(d.leaf, i, one().Neg()), e.branchFact(d.source, i, d.divisor.Rat()))
	}
	return log.Resolve([]format.Lit{goal.lit.Not()}, cases[:])
}

// branchFact is the premise that an ite equals its branch 0 or 1, under that branch's condition.
func (e *Encoder) branchFact(ite format.Term, branch int, weight num.Rat) summand {
	args := e.terms.Args(ite)
	condition := e.terms.Lit(args[0]) ^ format.Lit(branch)
	fact := format.Pos(e.env.Apply(format.OpEq, ite, args[1+branch]))
	why := proofs.Reason{Rule: format.RuleIteDef, Terms: []format.Lit{format.Pos(ite)}}
	return summand{fact, weight, e.env.Log.Add([]format.Lit{condition}, []format.Lit{fact}, why)}
}
