package mip

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A substitution is an objective on integer columns alone, got from another by
// equations that define its real columns. A better point must then be better by a whole step.
//
// divisor*Form = weight*original.Form + the sum of the equations' forms with their multipliers.
type substitution struct {
	linear.Objective
	env             *engine.Env
	sys             *linear.System
	original        linear.Objective
	back            linear.Objective // whose source value is the original's form
	divisor, weight num.Int
	equations       []*linear.Row
	multipliers     []num.Int
}

// substitute succeeds if the objective has real columns, and each is the only real column of some equation.
func substitute(env *engine.Env, sys *linear.System, objective linear.Objective) (*substitution, bool) {
	if sys.Integral(objective.Form) {
		return nil, false
	}
	isReal := func(e linear.Entry) bool { return !sys.Columns[e.Var].Integer }
	definitions := make([]*linear.Row, len(sys.Columns))
	for i := range sys.Rows {
		row := &sys.Rows[i]
		if k := slices.IndexFunc(row.Form, isReal); k >= 0 && row.Fixed() && sys.Integral(row.Form[k+1:]) {
			definitions[row.Form[k].Var] = row
		}
	}
	s := &substitution{env: env, sys: sys, original: objective, weight: num.NewInt(1)}
	reals := slices.DeleteFunc(slices.Clone(objective.Form), func(e linear.Entry) bool { return !isReal(e) })
	for _, e := range reals {
		if definitions[e.Var] == nil {
			return nil, false
		}
		s.weight = s.weight.LCM(definitions[e.Var].Form.Coef(e.Var).Abs())
	}
	entries := objective.Form.Scale(s.weight)
	for _, e := range reals {
		row := definitions[e.Var]
		multiplier := e.Coef.Mul(s.weight).Quo(row.Form.Coef(e.Var)).Neg()
		s.equations, s.multipliers = append(s.equations, row), append(s.multipliers, multiplier)
		entries = append(entries, row.Form.Scale(multiplier)...)
	}
	if s.Form, s.divisor = linear.NewForm(entries).Primitive(); len(s.Form) == 0 {
		return nil, false
	}
	var constant num.Rat
	for k, row := range s.equations {
		constant = constant.Add(row.Lower.Value.MulInt(s.multipliers[k]))
	}
	s.Term, s.Scale = env.Sum(sys.Columns, s.Form), num.Whole(1)
	s.back = linear.Objective{Scale: num.Ratio(s.divisor, s.weight), Offset: constant.Neg().Quo(s.weight.Rat())}
	return s, true
}

// restore turns an outcome for the substitution into one for the original objective.
func (s *substitution) restore(out linear.Outcome) linear.Outcome {
	value := out.Value
	if out.Status == linear.Unknown {
		value = out.Limit
	}
	out.Value, out.Limit = s.back.SourceValue(out.Value), s.back.SourceValue(out.Limit)
	if out.Used == nil || out.Status == linear.Infeasible {
		return out
	}
	better := s.env.Better(s.sys, s.Objective, value).Lit
	if !slices.Contains(out.Used, better) {
		return out
	}
	hyps, multipliers := []format.Lit{s.env.Better(s.sys, s.original, s.back.SourceValue(value)).Lit}, []num.Int{s.weight}
	for k, row := range s.equations {
		side := row.Upper
		if s.multipliers[k].Sign() < 0 {
			side = row.Lower
		}
		hyps, multipliers = append(hyps, side.Lit), append(multipliers, s.multipliers[k].Abs())
	}
	implied := s.env.Farkas(append(hyps, better.Not()), append(multipliers, s.divisor))
	used := slices.Concat(slices.DeleteFunc(out.Used, func(l format.Lit) bool { return l == better }), hyps)
	slices.Sort(used)
	out.Used = slices.Compact(used)
	out.Step = s.env.Log.Add(out.Used, nil, proofs.Reason{Rule: format.RuleResolve, From: []proofs.Step{implied, out.Step}})
	return out
}
