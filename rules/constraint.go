package rules

import "github.com/linproof/linproof/format"

// constraint says that the form, negated if flipped, stands in the relation to the bound. The
// relation is OpLe, OpLt, OpEq or OpDistinct.
type constraint struct {
	*format.Form
	bound    format.Number
	flipped  bool
	relation format.Op
}

// cache holds what was computed from terms: atoms[atomAt[t]-1] is the normal form of t.
type cache struct {
	atomAt []uint32
	atoms  []constraint
	boxes  map[format.Lit][]boxBound
	words  int
}

// reserve makes room in the cache, by emptying it if it would be over 256 MiB.
func (c *cache) reserve(words int) {
	if c.words += words; c.words > 1<<25 {
		*c = cache{atomAt: make([]uint32, len(c.atomAt)), words: words}
	}
}

func isComparison(op format.Op) bool {
	return op == format.OpEq || op == format.OpLe || op == format.OpLt || op == format.OpGe || op == format.OpGt
}

func (c constraint) isInequality() bool {
	return c.relation == format.OpLe || c.relation == format.OpLt
}

// signed turns a factor on c into one on its form, or back.
func (c constraint) signed(x format.Number) format.Number {
	if c.flipped {
		return x.Neg()
	}
	return x
}

// mirrored multiplies both sides by -1, and sets the relation.
func (c constraint) mirrored(relation format.Op) constraint {
	return constraint{c.Form, c.bound.Neg(), !c.flipped, relation}
}

// tightened rounds an inequality over Int leaves to a whole bound that is not strict.
func (c constraint) tightened() constraint {
	if c.Integral && c.relation == format.OpLt {
		c.relation, c.bound = format.OpLe, c.bound.Ceil().Sub(one())
	} else if c.Integral && c.relation == format.OpLe {
		c.bound = c.bound.Floor()
	}
	return c
}

// negated returns the opposite of an inequality or equality, not yet tightened.
func (c constraint) negated() constraint {
	switch c.relation {
	case format.OpLe:
		return c.mirrored(format.OpLt)
	case format.OpLt:
		return c.mirrored(format.OpLe)
	}
	return constraint{c.Form, c.bound, c.flipped, format.OpDistinct}
}

// halves returns the inequalities F <= c and -F <= -c of the equality F = c.
func (c constraint) halves() (up, down constraint) {
	c.relation = format.OpLe
	return c.tightened(), c.mirrored(format.OpLe).tightened()
}

// is reports whether c, which is tightened, has no leaf and the given truth value.
func (c constraint) is(truth bool) bool {
	sign := c.bound.Sign()
	isTrue := c.relation == format.OpLe && sign >= 0 || c.relation == format.OpEq && sign == 0 ||
		c.relation == format.OpDistinct && sign != 0
	return len(c.Columns) == 0 && isTrue == truth
}

// entails reports whether d follows from c at sight. Both are tightened.
func (c constraint) entails(d constraint) bool {
	switch {
	case c.is(false) || d.is(true):
		return true
	case c.relation == format.OpEq && d.isInequality():
		up, down := c.halves()
		return up.entails(d) || down.entails(d)
	case c.relation == format.OpEq:
		return d.relation == format.OpEq && c.Equal(d.Form) && c.signed(c.bound).Equal(d.signed(d.bound))
	}
	order := c.bound.Cmp(d.bound)
	return c.isInequality() && d.isInequality() && c.flipped == d.flipped && c.Equal(d.Form) &&
		(order < 0 || order == 0 && (c.relation == format.OpLt || d.relation == format.OpLe))
}

// againstZero returns the constraint that l compares with 0 as op says, not yet tightened.
func (j *Judge) againstZero(l format.Linear, op format.Op) constraint {
	j.spend(format.Cost(l.Offset, l.Scale))
	c := constraint{l.Form, l.Offset.Quo(l.Scale.Abs()).Neg(), l.Scale.Sign() < 0, op}
	switch op {
	case format.OpGe:
		return c.mirrored(format.OpLe)
	case format.OpGt:
		return c.mirrored(format.OpLt)
	}
	return c
}

// isAtom reports whether l compares two numbers, and so has a normal form.
func (j *Judge) isAtom(l format.Lit) bool {
	args := j.terms.Args(l.Term())
	return isComparison(j.terms.Op(l.Term())) && len(args) == 2 && j.terms.Sort(args[0]) != format.Bool
}

// normal returns the normal form of l.
func (j *Judge) normal(l format.Lit) constraint {
	t := l.Term()
	if j.atomAt = grown(j.atomAt, j.terms.Len()); j.atomAt[t] == 0 {
		j.require(j.isAtom(l), "%s does not compare two numbers", l)
		c := j.againstZero(j.linear.Difference(t), j.terms.Op(t)).tightened()
		j.reserve(2*len(c.Columns) + c.bound.BitLen()/64)
		j.atoms = append(j.atoms, c)
		j.atomAt[t] = uint32(len(j.atoms))
	}
	c := j.atoms[j.atomAt[t]-1]
	if j.spend(len(c.Columns) + format.Cost(c.bound, c.bound.Denom())); l.Negated() {
		return c.negated().tightened()
	}
	return c
}

func (j *Judge) describe(c constraint) string {
	return j.terms.Message("%s %s %s", j.linear.Text(c.signed(one()), c.Form), c.relation, c.bound)
}

// Normal is the normal form of a literal: the sum of Coefficients times Leaves stands in the
// Relation (OpLe, OpLt, OpEq or OpDistinct) to Bound.
type Normal struct {
	Leaves       []format.Term
	Coefficients []format.Number
	Relation     format.Op
	Bound        format.Number
	Untightened  format.Number // Bound before rounding
	Scale        format.Number // the positive factor by which the literal's sides were multiplied
}

// Normal returns the normal form of l, for explaining a step. It fails if l does not compare two
// numbers, or the meter has run out.
func (j *Judge) Normal(l format.Lit) (n Normal, ok bool) {
	defer catchRefusal(new(error))
	c, difference := j.normal(l), j.linear.Difference(l.Term())
	raw := j.againstZero(difference, j.terms.Op(l.Term()))
	if l.Negated() {
		raw = raw.negated()
	}
	n = Normal{Relation: c.relation, Bound: c.bound, Untightened: raw.bound, Scale: one().Quo(difference.Scale.Abs())}
	for i, column := range c.Columns {
		n.Leaves, n.Coefficients = append(n.Leaves, j.linear.Leaf(column)), append(n.Coefficients, c.signed(c.Coefficient(i)))
	}
	return n, true
}
