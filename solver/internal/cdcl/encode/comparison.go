package encode

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// relation is a comparison with zero: the set of signs that satisfy it.
type relation uint8

const (
	less relation = 1 << iota
	equal
	greater
	anything = less | equal | greater
)

func relationOf(op format.Op) relation {
	switch op {
	case format.OpLt:
		return less
	case format.OpLe:
		return less | equal
	case format.OpGe:
		return greater | equal
	case format.OpGt:
		return greater
	}
	return equal
}

func (r relation) holds(sign int) bool { return r&(1<<(sign+1)) != 0 }

// mirrored returns the relation that the negated quantity satisfies.
func (r relation) mirrored() relation { return r&equal | r&less<<2 | r&greater>>2 }

// threshold is a variable of the theory and a value to compare it with. The
// polynomial that it stands for is a multiple of their difference.
type threshold struct {
	v        linear.Var // -1 if the polynomial is the constant -value
	value    num.Rat
	mirrored bool // the multiple is negative
	direct   bool // no definition was substituted
}

func (e *Encoder) encodeComparison(t format.Term) sat.Lit {
	args, r := e.terms.Args(t), relationOf(e.terms.Op(t))
	if lifted, ok := e.lift(t, e.difference(args[0], args[1]), r); ok {
		return lifted
	}
	at := e.threshold()
	if r == equal {
		return e.encodeEquation(t, at)
	}
	return e.setLiteral(t, e.inequality(at, r, func() format.Term { return t }), 0)
}

// threshold substitutes definitions in the sum, and gives what is left a variable.
func (e *Encoder) threshold() threshold {
	direct := !e.substitute(0)
	p := e.sum
	if len(p.monomials) == 0 {
		return threshold{v: -1, value: p.constant.Neg()}
	}
	if len(p.monomials) >= manySummands {
		e.noteAddedUp(p)
	}
	scale := p.scale()
	if p.monomials[0].coef.Sign() < 0 {
		scale = scale.Neg()
	}
	e.form = e.form[:0]
	sorted := true
	for i, m := range p.monomials {
		e.form = append(e.form, linear.Entry{Var: e.column(m.leaf), Coef: m.coef.Mul(scale).Num()})
		sorted = sorted && (i == 0 || e.form[i-1].Var < e.form[i].Var)
	}
	if !sorted {
		e.form = linear.NewForm(e.form)
	}
	if e.form[0].Coef.Sign() < 0 {
		scale = scale.Neg()
		for i := range e.form {
			e.form[i].Coef = e.form[i].Coef.Neg()
		}
	}
	return threshold{e.Theory.Variable(e.form), p.constant.Mul(scale).Neg(), scale.Sign() < 0, direct}
}

func (e *Encoder) column(leaf format.Term) linear.Var {
	if n := e.note(leaf); n.flags&hasColumn != 0 {
		return linear.Var(n.slot)
	}
	v := e.Theory.AddColumn(leaf)
	n := e.edit(leaf)
	n.slot, n.flags = uint32(v), n.flags|hasColumn
	if e.terms.Op(leaf) != format.OpSymbol {
		e.unexplored = append(e.unexplored, leaf)
	}
	return v
}

// inequality returns the literal for a polynomial in relation r with zero. If
// the atom is new and spell is not nil, spell offers a term to name it by.
func (e *Encoder) inequality(at threshold, r relation, spell func() format.Term) sat.Lit {
	if at.v < 0 {
		if r.holds(-at.value.Sign()) {
			return sat.True
		}
		return sat.False
	}
	if at.mirrored {
		r = r.mirrored()
	}
	var sign sat.Lit
	if r&greater != 0 {
		r, sign = anything&^r, 1
	}
	var most simplex.Value
	switch whole := e.Theory.Integer(at.v); {
	case whole && r == less:
		most = simplex.NewValue(at.value.Ceil().Sub(num.NewInt(1)).Rat(), 0)
	case whole:
		most = simplex.NewValue(at.value.Floor().Rat(), 0)
	case r == less:
		most = simplex.NewValue(at.value, -1)
	default:
		most = simplex.NewValue(at.value, 0)
	}
	if l := e.Theory.Find(at.v, most); l != sat.True {
		return l ^ sign
	}
	if at.direct && spell != nil {
		if t := spell(); e.note(t).flags&encoded == 0 {
			return e.setLiteral(t, e.Theory.Define(at.v, most, format.Pos(t)^format.Lit(sign))^sign, 0)
		}
	}
	return e.Theory.Define(at.v, most, 0) ^ sign
}

// half returns the term that compares the sides of an equation by op.
func (e *Encoder) half(equation format.Term, op format.Op) format.Term {
	args := e.terms.Args(equation)
	return e.env.Apply(op, args[0], args[1])
}

func (e *Encoder) encodeEquation(t format.Term, at threshold) sat.Lit {
	atMost := e.inequality(at, less|equal, func() format.Term { return e.half(t, format.OpLe) })
	atLeast := e.inequality(at, greater|equal, func() format.Term { return e.half(t, format.OpGe) })
	// Equations are the same if their upper bounds are, unless rounding made them so.
	upper, exact := atMost, at.v >= 0 && atMost != atLeast.Not()
	if at.mirrored {
		upper = atLeast
	}
	if exact {
		if known := e.editGate(upper).equation; known != 0 {
			return e.setLiteral(t, known, 0)
		}
	}
	l := e.newGate(t, equationGate)
	g := e.editGate(l)
	g.atMost, g.atLeast = atMost, atLeast
	if exact {
		e.editGate(upper).equation = l
	}
	return l
}

func (e *Encoder) defineEquation(l sat.Lit, g gate) {
	if l.Negated() {
		e.clause = append(e.clause[:0], l.Not(), g.atMost.Not(), g.atLeast.Not())
		e.addImplication(1, e.holdBack(l.Not(), e.functions.putOffSplit(l)), origin(fromTrichotomy, uint32(l.Var())))
		return
	}
	for _, half := range [...]sat.Lit{g.atMost, g.atLeast} {
		e.clause = append(e.clause[:0], l.Not(), half)
		e.addImplication(1, 1, origin(fromEquation, uint32(l.Var())))
	}
}
