package formulate

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// isForeign reports whether rows cannot say what a term means. A number of that kind becomes a free
// column, and a Boolean term a free switch.
func isForeign(terms *format.Terms, t format.Term) bool {
	switch args := terms.Args(t); terms.Op(t) {
	case format.OpDistinct:
		return len(args) > 2 || terms.Sort(args[0]) == format.Element // the finite domains of the search do far better
	case format.OpEq:
		return terms.Sort(args[0]) == format.Element
	case format.OpTrue, format.OpFalse, format.OpSymbol, format.OpNot, format.OpAnd, format.OpOr, format.OpImplies,
		format.OpXor, format.OpIte, format.OpLe, format.OpLt, format.OpGe, format.OpGt, format.OpAbs:
		return false
	}
	return !linear.IsSum(terms, t) && !terms.IsConstant(t)
}

// isFree reports whether nothing defines a leaf or a Boolean term.
func (p *Program) isFree(t format.Term) bool {
	return p.terms.Op(t) == format.OpSymbol || isForeign(p.terms, t)
}

// omit notes that the program leaves out something that the assertions say.
func (p *Program) omit() {
	p.Relaxed = true
	p.omissions--
	p.failed = p.failed || p.omissions < 0
}

// finish sets System. A relaxation loses the columns that only its omissions had, so that they do
// not pass for a part of its structure.
func (p *Program) finish() *Program {
	if p.System = p.system; !p.Relaxed {
		return p
	}
	p.System = linear.System{}
	places := make([]linear.Var, len(p.system.Columns)) // each plus one
	mark := func(f linear.Form) {
		for _, e := range f {
			places[e.Var] = 1
		}
	}
	mark(p.Objective.Form)
	for _, row := range p.system.Rows {
		mark(row.Form)
	}
	for j, c := range p.system.Columns {
		if places[j] != 0 {
			p.System.Columns = append(p.System.Columns, c)
			places[j] = linear.Var(len(p.System.Columns))
		}
	}
	renumbered := func(f linear.Form) linear.Form {
		for i := range f {
			f[i].Var = places[f[i].Var] - 1
		}
		return f
	}
	renumbered(p.Objective.Form)
	for _, row := range p.system.Rows {
		p.System.Rows = append(p.System.Rows, linear.Row{Form: renumbered(row.Form), Range: row.Range})
	}
	return p
}

// Choices returns terms that say what a point of a Relaxed program makes of the Boolean and integer symbols.
func (p *Program) Choices(values []num.Rat) (choices []format.Term) {
	for j, c := range p.System.Columns {
		switch args := p.terms.Args(c.Term); {
		case !c.Integer:
		case p.terms.Op(c.Term) == format.OpSymbol:
			choices = append(choices, p.env.Compare(format.OpLe, c.Term, values[j]).Term(), p.env.Compare(format.OpGe, c.Term, values[j]).Term())
		case p.terms.Op(c.Term) != format.OpIte || !p.isFree(args[0]) || p.system.Columns[p.switches[args[0]].column].Term != c.Term:
		case values[j].IsZero():
			choices = append(choices, p.env.Apply(format.OpNot, args[0]))
		default:
			choices = append(choices, args[0])
		}
	}
	return choices
}
