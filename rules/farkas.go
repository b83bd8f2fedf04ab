package rules

import (
	"errors"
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
func (j *Judge) weigh(s *Step, lits []format.Lit) error {
	if len(s.Numbers) != len(lits) {
		return j.errorf("the step needs %d multipliers, not %d", len(lits), len(s.Numbers))
	}
	for i, m := range s.Numbers {
		s.Parts = append(s.Parts, Part{lits[i], m})
	}
	for i, m := range s.Weights {
		s.Parts = append(s.Parts, Part{s.Implied[i], m})
	}
	s.Parts = slices.DeleteFunc(s.Parts, func(p Part) bool { return p.Multiplier.IsZero() })
	j.rows = j.rows[:0]
	for _, part := range s.Parts {
		c, ok := j.normal(part.Lit)
		if !ok {
			return j.errorf("%v has a multiplier, but does not compare two numbers", part.Lit)
		}
		j.rows = append(j.rows, row{c, part.Multiplier})
	}
	return nil
}

// orient turns each row into an inequality with a positive multiplier.
func (j *Judge) orient(s *Step) error {
	for i := range j.rows {
		switch r := &j.rows[i]; {
		case r.relation == format.OpDistinct:
			return j.errorf("the disequality %v cannot be added", s.Parts[i].Lit)
		case r.isInequality() && r.multiplier.Sign() < 0:
			return j.errorf("the inequality %v has the negative multiplier %v", s.Parts[i].Lit, r.multiplier)
		case r.multiplier.Sign() < 0:
			*r = row{r.mirrored().half(), r.multiplier.Neg()}
		case r.relation == format.OpEq:
			r.constraint = r.half()
		}
	}
	return nil
}

// addRows sets sums to the sum of the rows, in multiples of a unit that keeps coefficients whole.
// The relation is OpLt if any row is strict, else OpLe.
func (j *Judge) addRows() (unit format.Number, relation format.Op) {
	unit, relation = one(), format.OpLe
	for i := range j.rows {
		if m := j.rows[i].multiplier; !m.IsInt() {
			j.meter.charge(unit, m)
			unit = unit.GCD(one().Quo(m.Denom()))
		}
	}
	j.sums.Clear()
	j.sums.Grow(len(j.leaves))
	for i := range j.rows {
		r := &j.rows[i]
		m := j.product(r.multiplier, unit.Denom())
		j.meter.spend(j.sums.Add(constantColumn, m, r.bound))
		if m = r.signed(m); r.wide == nil {
			j.meter.spend(j.sums.AddRow(m, r.columns, r.small))
		}
		for k, coefficient := range r.wide {
			j.meter.spend(j.sums.Add(r.columns[k], m, coefficient))
		}
		if r.relation == format.OpLt {
			relation = format.OpLt
		}
	}
	return unit, relation
}

// total returns sums, whose constant is on the right side, as a linear to compare with zero.
func (j *Judge) total() linear {
	j.entries = j.entries[:0]
	for _, column := range j.sums.Touched() {
		if j.sums.Sign(column) != 0 {
			j.entries = append(j.entries, entry{column, j.sums.Value(column)})
		}
	}
	l := j.collect()
	l.offset = l.offset.Neg()
	return l
}

// sumOfRows returns the normal form of the sum of the rows, which are oriented.
func (j *Judge) sumOfRows() constraint {
	_, relation := j.addRows()
	return j.against(j.total(), relation).tightened()
}

func checkFarkas(j *Judge, s *Step) error {
	if err := j.weigh(s, j.assumed); err != nil {
		return err
	}
	if at := slices.IndexFunc(j.rows, func(r row) bool { return r.relation == format.OpDistinct }); at >= 0 {
		return j.refuteDisequality(s, at)
	}
	if err := j.orient(s); err != nil {
		return err
	}
	box, err := j.box(s.Within)
	if err != nil {
		return err
	}
	unit, relation := j.addRows()
	for _, column := range j.sums.Touched() {
		sign := j.sums.Sign(column)
		if column == constantColumn || sign == 0 {
			continue
		}
		at := side(column, sign > 0)
		if at >= len(box) || box[at].lit == 0 {
			return j.errorf("the sum leaves %v*%v", j.sums.Value(column).Mul(unit), j.leaves[column])
		}
		b := &box[at]
		if j.Explain {
			s.Parts = append(s.Parts, Part{b.lit, j.sums.Value(column).Abs().Mul(unit).Mul(format.Integer(b.sign))})
		}
		if b.strict {
			relation = format.OpLt
		}
		j.meter.spend(j.sums.Move(column, constantColumn, b.factor))
	}
	if sign := j.sums.Sign(constantColumn); sign > 0 || sign == 0 && relation == format.OpLe {
		return j.errorf("the sum is 0 %v %v, which is no contradiction", relation, j.sums.Value(constantColumn).Mul(unit))
	}
	return nil
}

// refuteDisequality is farkas with a disequality, in the given row.
func (j *Judge) refuteDisequality(s *Step, at int) error {
	for i, r := range j.rows {
		if i != at && r.relation != format.OpEq {
			return j.errorf("only equalities can refute a disequality, and %v is none", s.Parts[i].Lit)
		}
	}
	j.addRows()
	if sum := j.against(j.total(), format.OpEq); !sum.decided(true) {
		return j.errorf("the sum is %v, not 0 = 0", j.describe(sum))
	}
	return nil
}

// boxBound is a bound on one leaf. Cancelling r times the leaf adds r*factor to the right side.
type boxBound struct {
	factor format.Number
	lit    format.Lit
	strict bool
	sign   int64 // of the multiplier on lit: -1 for the mirrored half of an equality
}

// side returns the place in a box of a column's lower or upper bound.
func side(column uint32, lower bool) int {
	if lower {
		return 2 * int(column)
	}
	return 2*int(column) + 1
}

// box returns the tightest bounds among the nested conjuncts of l, by side.
func (j *Judge) box(l format.Lit) ([]boxBound, error) {
	if l != 0 && !j.holds(l) {
		return nil, j.errorf("the step does not assume the box %v", l)
	}
	if box, known := j.boxes[l]; known || l == 0 {
		return box, nil
	}
	var box []boxBound
	add := func(c constraint, lit format.Lit, sign int64) {
		at := side(c.columns[0], c.flipped)
		box = grown(box, at+1)
		old := constraint{bound: c.signed(box[at].factor).Neg(), relation: format.OpLe}
		if box[at].lit == 0 || c.atLeastAsTight(old) && (!box[at].strict || !c.bound.Equal(old.bound)) {
			box[at] = boxBound{c.signed(c.bound).Neg(), lit, c.relation == format.OpLt, sign}
		}
	}
	for _, lit := range j.conjuncts(l, 0) {
		switch c, ok := j.normal(lit); {
		case !ok || len(c.columns) != 1:
		case c.isInequality():
			add(c, lit, 1)
		case c.relation == format.OpEq:
			add(c.half(), lit, 1)
			add(c.mirrored().half(), lit, -1)
		}
	}
	j.meter.spend(visitCost * len(box))
	if j.makeRoom(5 * len(box)); j.boxes == nil {
		j.boxes = map[format.Lit][]boxBound{}
	}
	j.boxes[l] = box
	return box, nil
}

func checkTrichotomy(j *Judge, _ *Step) error {
	if len(j.assumed) != 3 {
		return errors.New("the step needs two bounds and an equality")
	}
	c, err := j.normals(j.assumed[0], j.assumed[1], j.assumed[2].Not())
	if err != nil {
		return err
	}
	if c[2].relation != format.OpEq {
		return j.errorf("%v is not an equality", j.assumed[2].Not())
	}
	up, down := c[2].half(), c[2].mirrored().half()
	if c[0].entails(up) && c[1].entails(down) || c[0].entails(down) && c[1].entails(up) {
		return nil
	}
	return j.errorf("%v and %v do not pin down %v", j.assumed[0], j.assumed[1], j.assumed[2].Not())
}
