package plan

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
	"github.com/linproof/linproof/solver/internal/plan/formulate"
)

// derived is the translation of assertions whose Boolean structure has been turned into rows.
type derived struct {
	*formulate.Program
	terms *format.Terms
}

// translateScript takes the value of a model as Survey.Translate does.
func (p *problem) translateScript(reached *num.Rat) *program {
	start := p.env.Work
	rows := p.surveyed().Translate(p.env, p.goal.maximize, reached)
	p.env.Stats.Add("plan.translation.work", p.env.Work-start)
	if rows == nil {
		return nil
	}
	return newProgram(derived{rows, p.env.Terms}, &rows.System, rows.Objective, rows.Shape)
}

func (t derived) refutationOf(out linear.Outcome) refutation {
	step, cutoff := t.Refutation(out.Step, out.Used)
	return refutation{step, cutoff}
}

func (t derived) pointOf(out linear.Outcome) point {
	return &derivedPoint{t.Program, out.Point(), out.Direction()}
}

func (t derived) valuesOf(at point) []num.Rat {
	if own, ok := at.(*derivedPoint); ok {
		return own.values
	}
	return t.Values(func(symbol format.Term) num.Rat {
		if t.terms.Sort(symbol) != format.Bool {
			return at.Value(symbol)
		} else if at.Truth(symbol) {
			return num.Whole(1)
		}
		return num.Rat{}
	})
}

// A derivedPoint has a value, and perhaps a slope, for each column of a derived program.
type derivedPoint struct {
	program        *formulate.Program
	values, slopes []num.Rat
}

func (p *derivedPoint) Value(symbol format.Term) num.Rat {
	return p.program.Value(symbol, p.values, false)
}
func (p *derivedPoint) Ray(symbol format.Term) num.Rat {
	return p.program.Value(symbol, p.slopes, true)
}
func (p *derivedPoint) Truth(symbol format.Term) bool { return p.program.Truth(symbol, p.values) }
