package plan

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/pb"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
	"github.com/linproof/linproof/solver/internal/plan/formulate"
)

// A program is a problem as a system of rows.
type program struct {
	translation
	sys     *linear.System
	form    linear.Objective
	kind    kind
	shape   formulate.Shape
	entries int64 // of the rows
	capped  bool  // it has only the points that are as good as some incumbent
	clausal bool  // it is binary, and most rows are clauses

	// disjunctive is set if it mostly chooses among comparisons, so that its relaxation says next to nothing.
	disjunctive bool

	unordered *program // see problem.unordered
	examined  bool
}

// kind is what the columns of a program are.
type kind uint8

const (
	continuous kind = iota // none is integer
	binary                 // all have one or two whole values, and the numbers fit in words
	discrete               // all have few whole values
	mixed                  // any other
)

// fewValues is the widest range of a discrete program's column.
const fewValues = 256

func newProgram(t translation, sys *linear.System, form linear.Objective, shape formulate.Shape) *program {
	p := &program{translation: t, sys: sys, form: form, shape: shape}
	for i := range sys.Rows {
		p.entries += int64(len(sys.Rows[i].Form))
	}
	isWide := func(c linear.Column) bool {
		return !c.Integer || !c.Lower.Present() || !c.Upper.Present() || c.Upper.Value.Sub(c.Lower.Value).Cmp(num.Whole(fewValues)) > 0
	}
	switch {
	case !slices.ContainsFunc(sys.Columns, func(c linear.Column) bool { return c.Integer }):
		p.kind = continuous
	case pb.Suits(sys, form.Form):
		p.kind, p.clausal = binary, 2*pb.Clauses(sys) > len(sys.Rows)
	case slices.ContainsFunc(sys.Columns, isWide):
		p.kind = mixed
	default:
		p.kind = discrete
	}
	p.disjunctive = p.kind != binary && (shape.Disjunctive() || p.kind != continuous && p.isSchedule())
	return p
}

// isSchedule reports whether most rows are differences that a 0-1 column switches off, at no cost.
func (p *program) isSchedule() bool {
	isSwitch := func(e linear.Entry) bool {
		c := &p.sys.Columns[e.Var]
		return c.Integer && c.Lower.Present() && c.Upper.Present() && c.Lower.Value.IsZero() && c.Upper.Value.Num().IsOne()
	}
	switched := 0
	for i := range p.sys.Rows {
		f := p.sys.Rows[i].Form
		if len(f) != 3 {
			continue
		}
		if at := slices.IndexFunc(f, isSwitch); at >= 0 && p.form.Form.Coef(f[at].Var).IsZero() {
			if x, y := f[(at+1)%3], f[(at+2)%3]; !isSwitch(x) && !isSwitch(y) && x.Coef.Add(y.Coef).IsZero() {
				switched++
			}
		}
	}
	return 2*switched > len(p.sys.Rows)
}

// A translation ties a system to the problem that it stands for.
type translation interface {
	// Prove returns a step, with no hypothesis, for the literal of a bound.
	Prove(bound format.Lit) proofs.Step
	// refutationOf restates the step of an outcome for the problem's own assertions and cutoff.
	refutationOf(out linear.Outcome) refutation
	// pointOf returns nil if the outcome's point stands for none of the problem.
	pointOf(out linear.Outcome) point
	// valuesOf returns the value of each column at a point.
	valuesOf(at point) []num.Rat
	// Release lets go of the steps that it has made.
	Release()
}

// isPlainModel reports whether the problem came as nothing but rows.
func (p *problem) isPlainModel() bool { return p.model != nil && len(p.model.Conditions) == 0 }

// program returns the problem as a system of rows. It is nil if there is none, or if writing it
// down has settled the problem.
func (p *problem) program() *program {
	if p.translated {
		return p.asRows
	}
	if p.translated = true; p.isPlainModel() {
		p.asRows = p.translateModel()
	} else {
		p.asRows = p.translateScript(nil)
	}
	p.noteStep()
	return p.asRows
}

func (p *problem) noteStep() {
	if own := p.asRows; own != nil && len(own.form.Form) > 0 && own.sys.Integral(own.form.Form) {
		p.step = own.form.Scale.Abs()
	}
}
