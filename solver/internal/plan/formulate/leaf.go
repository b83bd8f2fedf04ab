package formulate

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A leaf of normal forms is a column, or else equals a value that takes its place.
type leaf struct {
	column linear.Var
	value  format.Term                  // or 0
	prove  func(format.Lit) proofs.Step // derives a comparison of the leaf with its value

	// test is the term of a switch that no sum has had. A sum needs it to be on exactly where that holds.
	test format.Term
}

const (
	deepestIte    = 2000 // bounds the recursion
	longestSolved = 8    // the columns that may take the place of a symbol, unless it is the objective
)

func (p *Program) isSymbol(t format.Term) bool { return p.terms.Op(t) == format.OpSymbol }

func (p *Program) leafOf(t format.Term) *leaf {
	switch {
	case p.leaves[t] != nil:
		if test := p.leaves[t].test; test != 0 {
			p.leaves[t].test = 0
			p.switchOf(format.Pos(test))
			p.switchOf(format.Pos(test).Not())
		}
	case p.isSymbol(t):
		p.addColumn(t)
	case p.depth == deepestIte || !p.going():
		p.failed = true
		p.addColumn(t)
	default:
		p.depth++
		p.defineChoice(p.choiceOf(t))
		p.depth--
	}
	return p.leaves[t]
}

func (p *Program) addColumn(t format.Term) linear.Var {
	j := linear.Var(len(p.ranges))
	p.System.Columns = append(p.System.Columns, linear.Column{Term: t, Integer: p.terms.Sort(t) == format.Int})
	p.leaves[t], p.ranges = &leaf{column: j}, append(p.ranges, linear.Range{})
	p.env.Work += 20
	return j
}

// limit gives a column a bound that rows may rest on: sign times the column is at most most.
func (p *Program) limit(j linear.Var, sign, most num.Rat, strict bool, l format.Lit, prove func() proofs.Step) {
	form := linear.Form{{Var: j, Coef: sign.Num()}}
	p.System.Restrict(form, linear.Range{Upper: linear.Bound{Value: most, Lit: l, Strict: strict}}, num.Rat{})
	p.ranges[j] = p.System.Columns[j].Range
	p.promise(l, prove)
}

// limitOf spells that sign times a term is at most most.
func (p *Program) limitOf(t format.Term, sign, most num.Rat) format.Lit {
	if sign.Sign() > 0 {
		return p.env.Compare(format.OpLe, t, most)
	}
	return p.env.Compare(format.OpGe, t, most.Neg())
}

func signs() [2]num.Rat { return [2]num.Rat{one(), one().Neg()} }
