package derivation

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/format"
)

// A Comparison is how a form stands to a number.
type Comparison uint8

// The comparisons.
const (
	AtMost Comparison = iota
	Below
	Equal
	Differs
)

func (c Comparison) String() string { return [...]string{"<=", "<", "=", "!="}[c] }

// A Limit is the right-hand side of a relation.
type Limit struct {
	Comparison Comparison
	Bound      format.Number
}

// A Relation is a comparison literal in the normal form that the rules use.
type Relation struct {
	Form Form
	Limit
	Integral bool          // the form is not empty, and has only Int leaves
	Scale    format.Number // what the literal's first side less its second was multiplied by
	Loose    Limit         // the limit before it was tightened
}

// Tightened reports whether integrality made the limit stronger.
func (r *Relation) Tightened() bool {
	return r.Comparison != r.Loose.Comparison || !r.Bound.Equal(r.Loose.Bound)
}

// Side returns the inequality that an equality stands for under a multiplier of the given sign.
func (r *Relation) Side(sign int) *Relation {
	side := &Relation{Form: r.Form, Integral: r.Integral, Scale: r.Scale, Loose: Limit{AtMost, r.Bound}}
	if sign < 0 {
		side.Form, side.Scale, side.Loose.Bound = r.Form.Times(format.Integer(-1)), r.Scale.Neg(), r.Bound.Neg()
	}
	side.tighten()
	return side
}

func (r *Relation) tighten() {
	switch r.Limit = r.Loose; {
	case !r.Integral:
	case r.Comparison == AtMost:
		r.Bound = r.Bound.Floor()
	case r.Comparison == Below:
		r.Limit = Limit{AtMost, r.Bound.Ceil().Sub(format.Integer(1))}
	}
}

// Normal returns the normal form of lit, or nil if lit is no comparison of two numbers.
func (c *Certificate) Normal(lit format.Lit) *Relation {
	if r, ok := c.normals[lit]; ok {
		return r
	}
	n, ok := c.judge.Normal(lit)
	if !ok {
		return nil
	}
	form := make(Form, len(n.Leaves))
	for i, leaf := range n.Leaves {
		form[i] = Entry{leaf, n.Coefficients[i]}
	}
	slices.SortFunc(form, func(a, b Entry) int { return cmp.Compare(a.Leaf, b.Leaf) })
	loose := Limit{AtMost, n.Untightened}
	switch op := c.Terms.Op(lit.Term()); {
	case n.Relation == format.OpEq:
		loose.Comparison = Equal
	case n.Relation == format.OpDistinct:
		loose.Comparison = Differs
	default:
		if (op == format.OpLt || op == format.OpGt) != lit.Negated() {
			loose.Comparison = Below
		}
		if (op == format.OpGe || op == format.OpGt) != lit.Negated() {
			n.Scale = n.Scale.Neg()
		}
	}
	c.normals[lit] = c.relate(form, loose, n.Scale)
	return c.normals[lit]
}

func (c *Certificate) relate(primitive Form, loose Limit, scale format.Number) *Relation {
	isReal := func(e Entry) bool { return c.Terms.Sort(e.Leaf) != format.Int }
	r := &Relation{Form: primitive, Loose: loose, Scale: scale}
	r.Integral = len(primitive) > 0 && !slices.ContainsFunc(primitive, isReal)
	r.tighten()
	return r
}

// Normalize brings an inequality to normal form.
func (c *Certificate) Normalize(f Form, limit Limit) *Relation {
	scale := format.Integer(1).Quo(f.Content())
	return c.relate(f.Times(scale), Limit{limit.Comparison, limit.Bound.Mul(scale)}, scale)
}

// Linear returns an arithmetic term as a form and a constant.
func (c *Certificate) Linear(t format.Term) (Form, format.Number) {
	isZero, _ := c.Terms.Apply(format.OpEq, t, c.Terms.Number(format.Number{}))
	r := c.Normal(format.Pos(isZero))
	return r.Form.Times(format.Integer(1).Quo(r.Scale)), r.Bound.Quo(r.Scale).Neg()
}
