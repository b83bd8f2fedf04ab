package echelon

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Verdict says how an equation stands to those before it.
type Verdict uint8

// The verdicts. Only Pinned and Fractional add to the rank.
const (
	Pinned        Verdict = iota // it pins one more coordinate
	Fractional                   // it pins an integer coordinate to a fraction
	Implied                      // it follows from the others
	Contradictory                // it contradicts the others, even over the reals
)

// Pin adds the equation f = value, for a form over the columns.
func (b *Basis) Pin(f linear.Form, value num.Rat) Verdict {
	x := b.Express(f)
	if len(x.Free) == 0 {
		if x.Offset.Cmp(value) == 0 {
			return Implied
		}
		return Contradictory
	}
	e := equation{scale: x.Scale, earlier: x.Pinned, coordinates: len(b.coordinates), replacements: len(b.replacements)}
	e.pivot = b.isolate(x.Free)
	if b.Hermite && b.IsInteger(e.pivot) {
		x.Offset = b.reduce(&e)
	}
	b.equations = append(b.equations, e)
	c := &b.coordinates[e.pivot]
	c.pinned, c.value = int32(len(b.equations)), value.Sub(x.Offset).Quo(e.scale)
	if c.integer && !c.value.IsInt() {
		return Fractional
	}
	return Pinned
}

// isolate changes the free coordinates so that one of them is the primitive
// form f of the old ones. Without a real or a unit coefficient to solve for,
// it runs Euclid's algorithm on the coefficients until there is a unit.
func (b *Basis) isolate(f linear.Form) linear.Var {
	for {
		pivot := b.choose(f)
		if !b.IsInteger(pivot.Var) || pivot.Coef.IsUnit() {
			return b.replace(pivot, f)
		}
		var quotients, rest linear.Form
		for _, e := range f {
			q := num.Ratio(e.Coef, pivot.Coef).Round()
			if !q.IsZero() {
				quotients = append(quotients, linear.Entry{Var: e.Var, Coef: q})
			}
			if r := e.Coef.Sub(q.Mul(pivot.Coef)); !r.IsZero() {
				rest = append(rest, linear.Entry{Var: e.Var, Coef: r})
			}
		}
		fresh := b.replace(linear.Entry{Var: pivot.Var, Coef: num.NewInt(1)}, quotients)
		f = append(rest, linear.Entry{Var: fresh, Coef: pivot.Coef})
	}
}

// choose returns the entry to eliminate: a real if there is one, then the
// smallest coefficient, then the coordinate that occurs least.
func (b *Basis) choose(f linear.Form) linear.Entry {
	return slices.MinFunc(f, func(x, y linear.Entry) int {
		cx, cy := &b.coordinates[x.Var], &b.coordinates[y.Var]
		switch {
		case cx.integer && !cy.integer:
			return 1
		case cy.integer && !cx.integer:
			return -1
		}
		if order := x.Coef.Abs().Cmp(y.Coef.Abs()); order != 0 {
			return order
		}
		return int(cx.cost - cy.cost)
	})
}

// replace makes a new coordinate for the form f of coordinates, in the place
// of that of f's entry pivot.
func (b *Basis) replace(pivot linear.Entry, f linear.Form) linear.Var {
	fresh := linear.Var(len(b.coordinates))
	c := coordinate{integer: b.IsInteger(pivot.Var), cost: b.coordinates[pivot.Var].cost}
	inverse := pivot.Coef.Rat().Inv()
	by := append(make([]Term, 0, len(f)), Term{fresh, inverse})
	var entries []linear.Entry
	for _, e := range f {
		if e.Var != pivot.Var {
			by = append(by, Term{e.Var, inverse.MulInt(e.Coef).Neg()})
			b.coordinates[e.Var].cost = min(b.coordinates[e.Var].cost+c.cost, 1<<24)
		}
		switch {
		case !c.integer:
		case int(e.Var) < b.columns:
			entries = append(entries, e)
		default:
			for _, inner := range b.coordinates[e.Var].form {
				entries = append(entries, linear.Entry{Var: inner.Var, Coef: inner.Coef.Mul(e.Coef)})
			}
		}
	}
	b.charge(3*len(f)+2*len(entries), inverse)
	c.form = linear.NewForm(entries)
	b.coordinates = append(b.coordinates, c)
	b.replacements = append(b.replacements, replacement{pivot.Var, by})
	b.coordinates[pivot.Var].replaced = int32(len(b.replacements))
	return fresh
}

// reduce moves whole multiples of earlier integer pivots into e's own, and
// returns the value of what is left of them.
func (b *Basis) reduce(e *equation) (offset num.Rat) {
	own := linear.Entry{Var: e.pivot, Coef: num.NewInt(1)}
	shifted := linear.Form{own}
	rest := e.earlier[:0]
	for _, t := range e.earlier {
		if q := t.Coef.Quo(e.scale).Ceil(); b.IsInteger(t.Var) && !q.IsZero() {
			shifted = append(shifted, linear.Entry{Var: t.Var, Coef: q})
			t.Coef = t.Coef.Sub(e.scale.MulInt(q))
		}
		if !t.Coef.IsZero() {
			rest = append(rest, t)
			offset = offset.Add(t.Coef.Mul(b.Value(t.Var)))
		}
	}
	if e.earlier = rest; len(shifted) > 1 {
		e.pivot = b.replace(own, shifted)
	}
	return offset
}
