package plan

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
	"github.com/linproof/linproof/solver/internal/plan/formulate"
)

// AskModel poses the question of a model, with a gap as in a Question.
func AskModel(env *engine.Env, m *format.Model, gap num.Rat) *Inquiry {
	return &Inquiry{problem{board: board{env: env, goal: goal{m.Objective, m.Maximize}, gap: gap}, assertions: m.Assertions, model: m}}
}

// ByColumn restates the result for a model. The outcome's Values and Ray follow the model's columns,
// and its Value and Limit are those of the model's own objective.
func (r Result) ByColumn(m *format.Model) linear.Outcome {
	out := byColumn(m, r.point, r.Status == linear.Unbounded)
	out.Status, out.Step, out.Used, out.Value = r.Status, r.Step, r.Used, r.Value
	if r.Estimate != nil {
		out.Limit, out.HasLimit = *r.Estimate, true
	}
	return out
}

// byColumn lists the values of a point, which may be nil, and if need be a whole multiple of its ray.
func byColumn(m *format.Model, at point, withRay bool) (out linear.Outcome) {
	if own, ok := at.(*rowPoint); ok {
		return linear.Outcome{Values: own.Values, Ray: own.Outcome.Ray, Denominator: own.Denominator}
	} else if at == nil {
		return out
	}
	out.Values = make([]num.Rat, len(m.Columns))
	scale := num.NewInt(1)
	for j, c := range m.Columns {
		if out.Values[j] = at.Value(c.Term); withRay {
			out.Ray = append(out.Ray, at.Ray(c.Term))
			scale = scale.LCM(out.Ray[j].Den())
		}
	}
	for j, slope := range out.Ray {
		out.Ray[j] = slope.MulInt(scale)
	}
	return out
}

// asStated is the translation of a model, whose assertions are the bounds of its system.
type asStated struct {
	env   *engine.Env
	model *format.Model
}

func (p *problem) translateModel() *program {
	sys, violated := system(p.model)
	if violated != 0 {
		out := p.env.Refuted([]format.Lit{violated}, []num.Int{num.NewInt(1)})
		p.postInfeasible(refutation{out.Step, out.Used})
		return nil
	}
	return newProgram(asStated{p.env, p.model}, sys, objective(p.model), formulate.Shape{Plain: len(sys.Rows)})
}

func (t asStated) Prove(bound format.Lit) proofs.Step         { return t.env.Given(bound) }
func (t asStated) refutationOf(out linear.Outcome) refutation { return refutation{out.Step, out.Used} }
func (t asStated) pointOf(out linear.Outcome) point           { return &rowPoint{out, t.model.ColumnOf} }

func (asStated) Release() {}

func (t asStated) valuesOf(at point) []num.Rat {
	values := make([]num.Rat, len(t.model.Columns))
	for j, c := range t.model.Columns {
		values[j] = at.Value(c.Term)
	}
	return values
}

// A rowPoint is the point of an outcome. Its common denominator is divided out only on demand.
type rowPoint struct {
	linear.Outcome
	column func(symbol format.Term) int
}

func (p *rowPoint) Value(symbol format.Term) num.Rat { return p.entry(p.Values, symbol) }
func (p *rowPoint) Ray(symbol format.Term) num.Rat   { return p.entry(p.Outcome.Ray, symbol) }
func (p *rowPoint) Truth(format.Term) bool           { return false }

func (p *rowPoint) entry(values []num.Rat, symbol format.Term) num.Rat {
	value := values[p.column(symbol)]
	if p.Denominator.IsZero() {
		return value
	}
	return value.Quo(p.Denominator.Rat())
}
