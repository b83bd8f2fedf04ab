package formulate

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

const (
	implyingRounds  = 4
	longestImplying = 256 // each bound's step cites the rest of its row
	longestCeiling  = 1024
)

// An inequality is an asserted comparison of symbols, in the direction that keeps its sum from being positive.
type inequality struct {
	source    clause
	direction num.Rat
	sum       sum
}

// An implication is a bound that an inequality gives: sign times the column is at most most.
type implication struct {
	from       *inequality
	entry      entry
	sign, most num.Rat
}

// implyBounds gives columns the bounds that they lack, as far as the plain comparisons among the
// clauses imply some. Whoever writes an indicator or an SOS seldom bounds its columns by name.
//
// A bound is never tightened, so none comes to rest on one that rests on it.
func (p *Program) implyBounds(clauses []clause) {
	rows := p.inequalities(clauses)
	for range implyingRounds {
		best := make([][2]*implication, len(p.ranges))
		for i := range rows {
			for _, found := range p.implications(&rows[i]) {
				if old := &best[found.entry.column][(1-found.sign.Sign())/2]; *old == nil || found.most.Cmp((*old).most) < 0 {
					*old = &found
				}
			}
		}
		if !slices.ContainsFunc(best, func(sides [2]*implication) bool { return sides != [2]*implication{} }) {
			return
		}
		for _, sides := range best {
			for _, found := range sides {
				if found != nil {
					p.imply(found)
				}
			}
		}
	}
}

func (p *Program) inequalities(clauses []clause) (rows []inequality) {
	for _, c := range clauses {
		relation, ok := p.comparisonOf(c.lits[0])
		if !ok || len(c.lits) > 1 || relation.op == format.OpDistinct {
			continue
		}
		// Any other leaf is to be defined once the bounds are known.
		leaves, _ := p.leavesOf(relation.times(one())...)
		longest, isCeiling := longestImplying, slices.Equal(c.lits, p.ceiling)
		if isCeiling {
			longest = longestCeiling
		}
		needsBounds := func(s summand) bool {
			return p.terms.Op(s.term) != format.OpSymbol && !(isCeiling && p.isFixedCharge(s.term))
		}
		if len(leaves) > longest || slices.ContainsFunc(leaves, needsBounds) {
			continue
		}
		for _, direction := range relation.directions() {
			rows = append(rows, inequality{c, direction, p.expand(relation.times(direction)...)})
		}
	}
	return rows
}

// implications returns the missing bounds that an inequality gives.
func (p *Program) implications(row *inequality) (found []implication) {
	p.env.Work += int64(4 * len(row.sum.entries))
	least, open := row.sum.constant, linear.Var(-1) // open is the one column that can lower the sum without end
	for _, e := range row.sum.entries {
		if bound := p.side(entry{e.column, e.coef.Neg()}); bound.Present() {
			least = least.Add(e.coef.Mul(bound.Value))
		} else if open >= 0 {
			return nil
		} else {
			open = e.column
		}
	}
	for _, e := range row.sum.entries {
		if p.side(e).Present() || open >= 0 && open != e.column {
			continue
		}
		others := least.Sub(e.coef.Mul(p.side(entry{e.column, e.coef.Neg()}).Value))
		found = append(found, implication{row, e, num.Whole(int64(e.coef.Sign())), others.Neg().Quo(e.coef.Abs())})
	}
	return found
}

func (p *Program) imply(found *implication) {
	goal := p.limitOf(p.System.Columns[found.entry.column].Term, found.sign, found.most)
	p.limit(found.entry.column, found.sign, found.most, false, goal, func() proofs.Step {
		row := found.from
		premise := part{row.source.lits[0], row.source.prove(), row.direction.Quo(found.entry.coef.Abs())}
		if premise.lit == goal {
			return premise.step
		}
		return p.record(step{parts: []part{assume(goal.Not()), premise}, unboxed: true})
	})
}
