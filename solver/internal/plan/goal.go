package plan

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A goal is an objective, or none if its term is 0. Engines compare points by their cost, which is
// the objective, negated if it is to be maximised.
type goal struct {
	term     format.Term
	maximize bool
}

// signed turns a value of the objective into a cost, and back.
func (g goal) signed(x num.Rat) num.Rat {
	if g.maximize {
		return x.Neg()
	}
	return x
}

// costOf returns the cost at which an engine's form of the objective has the given value.
func (g goal) costOf(o linear.Objective, value num.Rat) num.Rat {
	return g.signed(o.SourceValue(value))
}

// formAt is the inverse of costOf.
func (g goal) formAt(o linear.Objective, cost num.Rat) num.Rat {
	return g.signed(cost).Sub(o.Offset).Quo(o.Scale)
}

// A level is a cost or, if open, the place just above it: that of points which approach the cost
// and never reach it.
type level struct {
	cost num.Rat
	open bool
}

func (l level) below(other level) bool {
	order := l.cost.Cmp(other.cost)
	return order < 0 || order == 0 && !l.open && other.open
}

// cutoff returns the literal that says that the cost is below l, spelled as claims spell it.
func (g goal) cutoff(env *engine.Env, l level) format.Lit {
	strict, weak := format.OpLt, format.OpLe
	if g.maximize {
		strict, weak = format.OpGt, format.OpGe
	}
	if l.open {
		return env.Compare(weak, g.term, g.signed(l.cost))
	}
	return env.Compare(strict, g.term, g.signed(l.cost))
}
