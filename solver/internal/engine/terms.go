package engine

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Apply builds a term that is known to be well sorted and linear.
func (e *Env) Apply(op format.Op, args ...format.Term) format.Term {
	t, err := e.Terms.Apply(op, args...)
	if err != nil {
		panic(err)
	}
	return t
}

// Sum returns the term for a form over columns that is not empty.
func (e *Env) Sum(columns []linear.Column, f linear.Form) format.Term {
	if len(f) == 1 && f[0].Coef.IsOne() {
		return columns[f[0].Var].Term
	}
	args := make([]format.Term, 0, 2*len(f))
	for _, entry := range f {
		args = append(args, e.Terms.Number(entry.Coef.Number()), columns[entry.Var].Term)
	}
	return e.Apply(format.OpSum, args...)
}

// Compare returns the literal (op t value), for a comparison op.
func (e *Env) Compare(op format.Op, t format.Term, value num.Rat) format.Lit {
	return format.Pos(e.Apply(op, t, e.Terms.Number(value.Number())))
}

// Better returns the hypothesis that an optimality claim refutes: the
// objective's Form is less than value. It is an upper bound on Form, tightened
// if all of Form's columns are integer.
func (e *Env) Better(s *linear.System, o linear.Objective, value num.Rat) linear.Bound {
	op := format.OpLt
	if o.Scale.Sign() < 0 {
		op = format.OpGt
	}
	lit := e.Compare(op, o.Term, o.SourceValue(value))
	if len(o.Form) > 0 && s.Integral(o.Form) {
		return linear.Bound{Value: value.Ceil().Sub(num.NewInt(1)).Rat(), Lit: lit}
	}
	return linear.Bound{Value: value, Lit: lit, Strict: true}
}
