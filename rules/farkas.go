package rules

import (
	"slices"

	"github.com/linproof/linproof/format"
)

// row is a constraint times a multiplier.
type row struct {
	constraint
	multiplier format.Number
}

// weigh pairs the step's numbers with lits, and its weights with what its premises imply. Those
// that are not zero become its Parts, and the judge's rows.
func (j *Judge) weigh(s *Step, lits []format.Lit) {
	j.require(len(s.Numbers) == len(lits), "the step needs %s multipliers, not %s", len(lits), len(s.Numbers))
	j.rows, s.Parts = slices.Grow(j.rows[:0], len(lits)+1), slices.Grow(s.Parts, len(lits))
	take := func(lits []format.Lit, multipliers []format.Number) {
		for i, m := range multipliers {
			if !m.IsZero() {
				s.Parts, j.rows = append(s.Parts, Part{lits[i], m}), append(j.rows, row{j.normal(lits[i]), m})
			}
		}
	}
	take(lits, s.Numbers)
	take(s.Implied, s.Weights)
}

// orient turns each row into an inequality with a positive multiplier.
func (j *Judge) orient(s *Step) {
	for i := range j.rows {
		r := &j.rows[i]
		if r.relation != format.OpEq {
			j.require(r.isInequality(), "the disequality %s cannot be added", s.Parts[i].Lit)
			j.require(r.multiplier.Sign() > 0, "the inequality %s has a negative multiplier", s.Parts[i].Lit)
		} else if up, down := r.halves(); r.multiplier.Sign() > 0 {
			r.constraint = up
		} else {
			*r = row{down, r.multiplier.Neg()}
		}
	}
}

// addRows sets sums to the rows' left sides minus their right, times a scale that keeps the
// coefficients whole. The relation of that to 0 is OpLt if any row is strict, else OpLe.
func (j *Judge) addRows() (scale format.Number, relation format.Op) {
	scale, relation = one(), format.OpLe
	unit, widest := one(), 0
	for i := range j.rows {
		r := &j.rows[i]
		if widest = max(widest, r.multiplier.BitLen()); !r.multiplier.IsInt() {
			scale = j.product(scale, j.product(scale, r.multiplier).Denom())
		}
		u, _, isWord := unit.Small()
		if _, d, ok := r.bound.Small(); ok && isWord && d > 1 && u%d != 0 {
			unit = unit.Mul(format.Fraction(u, d).Denom())
		}
	}
	if widest+scale.BitLen()+unit.BitLen() < 64 {
		scale = scale.Mul(unit) // the bounds become whole too, and add up in machine words
	}
	j.sums.Clear()
	for i := range j.rows {
		r := &j.rows[i]
		m := j.product(r.multiplier, scale)
		j.spend(j.sums.AddForm(r.signed(m), r.Form) + j.sums.Add(format.ConstantColumn, m, r.bound.Neg()))
		if r.relation == format.OpLt {
			relation = format.OpLt
		}
	}
	return scale, relation
}

// sumOfRows returns the normal form of the sum of the rows, which are oriented.
func (j *Judge) sumOfRows() constraint {
	_, relation := j.addRows()
	return j.againstZero(j.linear.Total(&j.sums), relation).tightened()
}

func checkFarkas(j *Judge, s *Step) {
	j.weigh(s, j.assumed)
	if at := slices.IndexFunc(j.rows, func(r row) bool { return r.relation == format.OpDistinct }); at >= 0 {
		j.refuteDisequality(s, at)
		return
	}
	j.orient(s)
	box := j.box(s.Within)
	scale, relation := j.addRows()
	for _, column := range j.sums.Touched() {
		sign := j.sums.Sign(column)
		if column == format.ConstantColumn || sign == 0 {
			continue
		}
		at := side(column, sign > 0)
		if at >= len(box) || box[at].lit == 0 {
			j.refuse("the sum leaves %s*%s", j.sums.Value(column).Quo(scale), j.linear.Leaf(column))
		}
		b := &box[at]
		if j.Explain {
			s.Parts = append(s.Parts, Part{b.lit, j.normal(b.lit).signed(j.sums.Value(column).Quo(scale).Neg())})
		}
		if b.strict {
			relation = format.OpLt
		}
		j.spend(j.sums.Move(column, format.ConstantColumn, b.value))
	}
	if sign := j.sums.Sign(format.ConstantColumn); sign < 0 || sign == 0 && relation == format.OpLe {
		j.refuse("the sum is 0 %s %s, which is no contradiction", relation, j.sums.Value(format.ConstantColumn).Quo(scale).Neg())
	}
}

// refuteDisequality is farkas with a disequality, in the given row.
func (j *Judge) refuteDisequality(s *Step, at int) {
	for i, r := range j.rows {
		j.require(i == at || r.relation == format.OpEq, "only equalities refute a disequality, and %s is none", s.Parts[i].Lit)
	}
	j.addRows()
	if sum := j.againstZero(j.linear.Total(&j.sums), format.OpEq); !sum.is(true) {
		j.refuse("the sum is %s, not 0 = 0", j.describe(sum))
	}
}

// boxBound is the least or the greatest value of a leaf. Its lit is 0 if there is none.
type boxBound struct {
	value  format.Number
	lit    format.Lit
	strict bool
}

// side returns the place in a box of a column's lower or upper bound.
func side(column uint32, lower bool) int {
	if lower {
		return 2 * int(column)
	}
	return 2*int(column) + 1
}

// box returns the tightest bounds on single leaves among the nested conjuncts of l, by side.
func (j *Judge) box(l format.Lit) []boxBound {
	j.require(l == 0 || j.holds(l), "the step does not assume the box %s", l)
	box, known := j.boxes[l]
	if known || l == 0 {
		return box
	}
	add := func(c constraint, lit format.Lit) {
		at, strict := side(c.Columns[0], c.flipped), c.relation == format.OpLt
		box = grown(box, at+1)
		if order := c.bound.Cmp(c.signed(box[at].value)); box[at].lit == 0 || order < 0 || order == 0 && strict {
			box[at] = boxBound{c.signed(c.bound), lit, strict}
		}
	}
	for _, lit := range j.conjuncts(l, 0) {
		if !j.isAtom(lit) {
			continue
		}
		if c := j.normal(lit); len(c.Columns) == 1 && c.isInequality() {
			add(c, lit)
		} else if up, down := c.halves(); len(c.Columns) == 1 && c.relation == format.OpEq {
			add(up, lit)
			add(down, lit)
		}
	}
	j.spend(4 * len(box))
	if j.reserve(4 * len(box)); j.boxes == nil {
		j.boxes = map[format.Lit][]boxBound{}
	}
	j.boxes[l] = box
	return box
}

func checkTrichotomy(j *Judge, _ *Step) {
	j.require(len(j.assumed) == 3, "the step needs two bounds and an equality")
	a, b, goal := j.normal(j.assumed[0]), j.normal(j.assumed[1]), j.normal(j.assumed[2].Not())
	j.require(goal.relation == format.OpEq, "%s is not an equality", j.assumed[2].Not())
	up, down := goal.halves()
	j.require(a.entails(up) && b.entails(down) || a.entails(down) && b.entails(up),
		"%s and %s do not give %s", j.assumed[0], j.assumed[1], j.assumed[2].Not())
}
