// Package echelon solves linear equations over integers and reals, one at a
// time and retractably, by changing coordinates. The equations end up in mixed
// echelon form: the first pins one coordinate, the second one more, and so on.
// Every change maps the mixed-integer points onto themselves, so the
// coordinates that stay free parametrise exactly the solutions.
package echelon

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Term is a rational multiple of a coordinate or of an equation.
type Term struct {
	Var  linear.Var
	Coef num.Rat
}

// A coordinate is free, pinned or replaced. The first coordinates are the
// columns. A free real coordinate is always a column; the integer coordinates
// that are not replaced are a unimodular image of the integer columns.
type coordinate struct {
	integer  bool
	replaced int32       // 1 + index in replacements, or 0
	pinned   int32       // 1 + index in equations, or 0
	cost     int32       // how many rows a replacement would spread to
	form     linear.Form // over the columns; nil for a column and for a pinned real
	value    num.Rat     // if pinned
}

// A replacement says that old equals the sum of by, whose coordinates are
// replaced later or not at all.
type replacement struct {
	old linear.Var
	by  []Term
}

// An equation's form is scale*pivot plus the sum of earlier, which are the
// pivots of earlier equations.
type equation struct {
	pivot                     linear.Var
	scale                     num.Rat
	earlier                   []Term
	coordinates, replacements int // their counts before the equation came
}

// Basis is a system of coordinates in which some equations are in echelon form.
type Basis struct {
	// Hermite makes Pin reduce each equation to Hermite normal form: its
	// coefficients on earlier integer pivots lie in (-scale, 0].
	Hermite bool

	env          *engine.Env
	columns      int
	coordinates  []coordinate
	replacements []replacement
	equations    []equation
	sum          accumulator
}

// New returns the basis of the columns themselves. Its work is charged to env.
func New(env *engine.Env, integer []bool) *Basis {
	b := &Basis{env: env, columns: len(integer), coordinates: make([]coordinate, len(integer))}
	for v := range integer {
		b.coordinates[v].integer = integer[v]
	}
	return b
}

// Spare notes a form that will be expressed later, so that Pin prefers to
// eliminate other columns than the form's.
func (b *Basis) Spare(f linear.Form) {
	for _, e := range f {
		b.coordinates[e.Var].cost++
	}
}

// Len returns the number of coordinates there have been, the columns first.
func (b *Basis) Len() int { return len(b.coordinates) }

// Rank returns the number of equations that pin a coordinate.
func (b *Basis) Rank() int { return len(b.equations) }

// Pivot returns the coordinate that equation i pins.
func (b *Basis) Pivot(i int) linear.Var { return b.equations[i].pivot }

// IsFree reports whether v is neither pinned nor replaced.
func (b *Basis) IsFree(v linear.Var) bool {
	return b.coordinates[v].replaced == 0 && b.coordinates[v].pinned == 0
}

// IsInteger reports whether v ranges over the integers.
func (b *Basis) IsInteger(v linear.Var) bool { return b.coordinates[v].integer }

// Value returns the value that the equations give the pinned coordinate v.
func (b *Basis) Value(v linear.Var) num.Rat { return b.coordinates[v].value }

// Form returns a free or an integer coordinate as a primitive form over the columns.
func (b *Basis) Form(v linear.Var) linear.Form {
	if int(v) < b.columns {
		return linear.Unit(v)
	}
	return b.coordinates[v].form
}

// Expression is a form over the columns in the current coordinates:
// Scale*Free plus the sum of Pinned, which the equations make equal to Offset.
type Expression struct {
	Free   linear.Form // primitive; empty if the equations determine the form
	Scale  num.Rat     // positive
	Pinned []Term
	Offset num.Rat
}

// Express rewrites a form over the columns.
func (b *Basis) Express(f linear.Form) Expression {
	for _, e := range f {
		b.add(e.Var, e.Coef.Rat())
	}
	for b.sum.pending() {
		r := b.replacements[b.sum.next()]
		if coef := b.sum.take(r.old); !coef.IsZero() {
			for _, t := range r.by {
				b.add(t.Var, t.Coef.Mul(coef))
			}
			b.charge(len(r.by), coef)
		}
	}
	var x Expression
	terms := b.sum.drain()
	b.env.Work += int64(10 + 6*len(terms))
	free, denominator := terms[:0], num.NewInt(1)
	for _, t := range terms {
		if c := &b.coordinates[t.Var]; c.pinned != 0 {
			x.Pinned = append(x.Pinned, t)
			x.Offset = x.Offset.Add(t.Coef.Mul(c.value))
			continue
		}
		free = append(free, t)
		if !t.Coef.IsInt() {
			denominator = denominator.LCM(t.Coef.Den())
		}
	}
	whole := make(linear.Form, len(free))
	for i, t := range free {
		whole[i] = linear.Entry{Var: t.Var, Coef: t.Coef.MulInt(denominator).Num()}
	}
	var content num.Int
	x.Free, content = whole.Primitive()
	x.Scale = num.Ratio(content, denominator)
	return x
}

func (b *Basis) add(v linear.Var, coef num.Rat) {
	if first, r := b.sum.add(v, coef), b.coordinates[v].replaced; first && r != 0 {
		b.sum.schedule(r - 1)
	}
}

func (b *Basis) charge(products int, factor num.Rat) {
	each := 3
	if _, _, small := factor.Small(); !small {
		each = 40 + factor.Num().BitLen()/8
	}
	b.env.Work += int64(each * (products + 1))
}

// Multipliers returns the combination of equations, by their index, whose
// forms add up to a sum of pinned coordinates.
func (b *Basis) Multipliers(pinned []Term) []Term {
	add := func(v linear.Var, coef num.Rat) {
		if b.sum.add(v, coef) {
			b.sum.schedule(-b.coordinates[v].pinned)
		}
	}
	for _, t := range pinned {
		add(t.Var, t.Coef)
	}
	var multipliers []Term
	for b.sum.pending() {
		i := -b.sum.next() - 1
		e := &b.equations[i]
		m := b.sum.take(e.pivot).Quo(e.scale)
		if m.IsZero() {
			continue
		}
		multipliers = append(multipliers, Term{linear.Var(i), m})
		for _, t := range e.earlier {
			add(t.Var, t.Coef.Mul(m).Neg())
		}
		b.charge(len(e.earlier), m)
	}
	b.sum.drain()
	return multipliers
}

// Point returns the columns' values where the equations hold and each free
// coordinate v has the value free[v]. Other entries of free are ignored.
func (b *Basis) Point(free []num.Rat) []num.Rat {
	values := make([]num.Rat, len(b.coordinates))
	copy(values, free)
	for _, e := range b.equations {
		values[e.pivot] = b.coordinates[e.pivot].value
	}
	for _, r := range slices.Backward(b.replacements) {
		var sum num.Rat
		for _, t := range r.by {
			sum = sum.Add(t.Coef.Mul(values[t.Var]))
		}
		values[r.old] = sum
		b.charge(len(r.by), sum)
	}
	return values[:b.columns]
}

// Truncate retracts all equations but the first rank.
func (b *Basis) Truncate(rank int) {
	if rank >= len(b.equations) {
		return
	}
	first := b.equations[rank]
	for _, r := range b.replacements[first.replacements:] {
		b.coordinates[r.old].replaced = 0
	}
	b.replacements = b.replacements[:first.replacements]
	b.coordinates = b.coordinates[:first.coordinates]
	b.equations = b.equations[:rank]
}
