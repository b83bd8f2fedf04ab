package formulate

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// takeBound takes a clause for what it says about the range of one symbol, if it is about no other
// leaf. It reports whether that is all that the clause says.
func (p *Program) takeBound(c clause) bool {
	lits := c.lits
	if len(lits) == 1 && p.shapeOf(lits[0]) == disjunction {
		lits = p.partsOf(lits[0])
	}
	var symbol format.Term
	var hull [2]*linear.Bound // on the symbol and on its negation
	weights := make([][2]num.Rat, len(lits))
	for k, l := range lits {
		relation, ok := p.comparisonOf(l)
		if !ok || !p.going() || relation.op == format.OpDistinct || len(p.terms.Args(relation.left))+len(p.terms.Args(relation.right)) > 4 {
			return false
		}
		leaves, constant := p.leavesOf(relation.times(one())...)
		if len(leaves) != 1 || p.terms.Op(leaves[0].term) != format.OpSymbol || k > 0 && leaves[0].term != symbol {
			return false
		}
		symbol = leaves[0].term
		for i, sign := range signs() {
			weights[k][i] = sign.Quo(leaves[0].coef)
			most := linear.Bound{Value: constant.Mul(weights[k][i]).Neg(), Strict: relation.op == format.OpLt && len(lits) == 1}
			if weights[k][i].Sign() < 0 && relation.op != format.OpEq {
				hull[i] = nil
			} else if k == 0 || hull[i] != nil && most.Value.Cmp(hull[i].Value) > 0 {
				hull[i] = &most
			}
		}
	}
	single := len(c.lits) == 1 && slices.Equal(lits, c.lits)
	for i, sign := range signs() {
		if hull[i] == nil {
			continue
		}
		goal, strict := lits[0], hull[i].Strict
		if !single || p.terms.Op(goal.Term()) == format.OpEq {
			goal, strict = p.limitOf(symbol, sign, hull[i].Value), false
		}
		p.limit(p.leafOf(symbol).column, sign, hull[i].Value, strict, goal, func() proofs.Step {
			cases := c
			if !single {
				cases = p.distribute(c, 0)[0]
			}
			return p.proveByCases(goal, cases, func(l format.Lit) proofs.Step {
				return p.refute(assume(goal.Not()), part{lit: l, weight: weights[slices.Index(lits, l)][i]})
			})
		})
	}
	return single
}

// takeDefinition makes an equation the definition of a symbol that has no bound, and reports whether it could.
func (p *Program) takeDefinition(c clause) bool {
	relation, ok := p.comparisonOf(c.lits[0])
	if !ok || len(c.lits) > 1 || relation.op != format.OpEq || !p.going() {
		return false
	}
	symbol, value, weight := relation.left, relation.right, one()
	if p.terms.Op(symbol) != format.OpSymbol || p.leaves[symbol] != nil {
		symbol, value, weight = value, symbol, weight.Neg()
	}
	if p.terms.Op(symbol) != format.OpSymbol || p.leaves[symbol] != nil || p.terms.Sort(symbol) == format.Int && p.terms.Sort(value) != format.Int {
		return false
	}
	// If the symbol is in its own value, this gives it a column.
	sum := p.expand(summand{value, one()})
	solved := slices.DeleteFunc(sum.replaced, func(s summand) bool { return p.terms.Op(s.term) != format.OpSymbol })
	if p.leaves[symbol] != nil || max(len(sum.entries), len(solved)) > longestSolved && symbol != p.source {
		return false
	}
	p.leaves[symbol] = &leaf{value: value, prove: func(goal format.Lit) proofs.Step {
		equation := part{c.lits[0], c.prove(), weight}
		if p.terms.Op(goal.Term()) == format.OpGe {
			equation.weight = weight.Neg()
		}
		return p.refute(assume(goal.Not()), equation)
	}}
	return true
}
