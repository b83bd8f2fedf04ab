package rules

import (
	"errors"
	"slices"

	"github.com/linproof/linproof/format"
)

// conclude demands that the derived constraint entail the one conclusion, or be false if there is
// none.
func (j *Judge) conclude(derived constraint, conclusions []format.Lit) error {
	c, err := j.normals(conclusions...)
	switch {
	case err != nil:
		return err
	case len(c) > 1:
		return errors.New("the step has too many conclusions")
	case len(c) == 0 && !derived.decided(false):
		return j.errorf("the rule yields %v, which is no contradiction", j.describe(derived))
	case len(c) == 1 && !derived.entails(c[0]):
		return j.errorf("the rule yields %v, which does not entail %v", j.describe(derived), conclusions[0])
	}
	return nil
}

// combine returns the sum of the step's hypotheses and premises, each times its multiplier.
func (j *Judge) combine(s *Step) (sum constraint, err error) {
	if err = j.weigh(s, s.Hypotheses); err != nil {
		return sum, err
	}
	if err = j.orient(s); err != nil {
		return sum, err
	}
	return j.sumOfRows(), nil
}

func checkGomory(j *Judge, s *Step) error {
	cut, err := j.combine(s)
	if err != nil {
		return err
	}
	if !cut.integral {
		return j.errorf("the sum %v has a leaf that is not Int", j.describe(cut))
	}
	return j.conclude(cut, s.Conclusions)
}

// constantRow returns the row 0 <= bound.
func constantRow(bound format.Number) row {
	return row{constraint{form: &form{}, bound: bound, relation: format.OpLe}, one()}
}

// checkMIR rounds T + sum m*s = b, where each s is the slack c - F of a row. Putting the rows back
// for the slacks in T + sum g(m)*s <= floor(b) gives sum (m - g(m))*F <= sum (m - g(m))*c - f.
func checkMIR(j *Judge, s *Step) error {
	if err := j.weigh(s, s.Hypotheses); err != nil {
		return err
	}
	unit, _ := j.addRows()
	t := j.total()
	if len(t.columns) > 0 && (!t.integral || !j.product(t.scale, unit).IsInt()) {
		return j.errorf("the sum, %v times the left side of %v, is not an integer term",
			t.scale.Abs().Mul(unit), j.describe(j.against(t, format.OpLe)))
	}
	b := j.product(t.offset.Neg(), unit)
	f := b.Sub(b.Floor())
	if f.IsZero() {
		return j.errorf("the right side %v is whole, so there is nothing to round", b)
	}
	// Scaled by 1 - f, the new multipliers keep the denominators of the old.
	rest := one().Sub(f)
	for i := range j.rows {
		r := &j.rows[i]
		if !r.isInequality() {
			return j.errorf("%v is not an inequality", s.Parts[i].Lit)
		}
		m, threshold := r.multiplier, format.Number{}
		if r.integral {
			m, threshold = m.Sub(m.Floor()), f
		}
		r.relation, r.multiplier = format.OpLe, j.product(m, rest)
		if excess := m.Sub(threshold); r.integral && excess.Sign() > 0 || !r.integral && excess.Sign() < 0 {
			r.multiplier = r.multiplier.Sub(excess)
		}
	}
	j.rows = append(j.rows, constantRow(j.product(f, rest).Neg()))
	return j.conclude(j.sumOfRows(), s.Conclusions)
}

func checkBranch(j *Judge, s *Step) error {
	// Over the integers, t >= k+1 is what remains when t <= k is false.
	c, err := j.normals(s.Args[0], s.Args[1], s.Args[0].Not())
	switch {
	case err != nil:
		return err
	case !c[0].isInequality() || !c[0].integral:
		return j.errorf("%v is not a bound on an integer term", s.Args[0])
	case !c[2].entails(c[1]):
		return j.errorf("%v and %v do not cover every case", s.Args[0], s.Args[1])
	case len(s.Premises) != 2:
		return errors.New("the step needs two premises")
	}
	for i, premise := range s.Premises {
		j.meter.spend(len(premise))
		for _, l := range premise {
			if l != s.Args[i].Not() && !j.holds(l.Not()) {
				return j.errorf("premise %d depends on %v, which the step does not assume", i+1, l.Not())
			}
		}
	}
	return nil
}

// shadow returns the real shadow, and leaves its two rows in the judge.
func (j *Judge) shadow(s *Step) (constraint, error) {
	if s.Numbers[0].Sign() <= 0 || s.Numbers[1].Sign() <= 0 {
		return constraint{}, errors.New("both coefficients must be positive")
	}
	return j.combine(s)
}

func checkRealShadow(j *Judge, s *Step) error {
	shadow, err := j.shadow(s)
	if err != nil {
		return err
	}
	return j.conclude(shadow, s.Conclusions)
}

// checkDarkShadow rests on this: if the whole slack S1 is above (ab-a-b)/a, then a*S1 alone is at
// least (a-1)(b-1).
func checkDarkShadow(j *Judge, s *Step) error {
	if _, err := j.shadow(s); err != nil {
		return err
	}
	a, b, lower := s.Numbers[0], s.Numbers[1], j.rows[0].constraint
	switch {
	case !a.IsInt() || !b.IsInt():
		return errors.New("both coefficients must be whole")
	case !lower.integral || !j.rows[1].integral:
		return errors.New("both hypotheses must be over Int leaves")
	case len(s.Conclusions) == 0:
		return errors.New("the step lacks the gray bound")
	}
	gap := j.product(a.Sub(one()), b.Sub(one()))
	gray := lower.mirrored()
	gray.bound = gray.bound.Add(gap.Sub(one()).Div(a))
	if err := j.conclude(gray, s.Conclusions[:1]); err != nil {
		return err
	}
	j.rows = append(j.rows, constantRow(gap.Neg()))
	return j.conclude(j.sumOfRows(), s.Conclusions[1:])
}

func checkGrayShadow(j *Judge, s *Step) error {
	if len(s.Hypotheses) != 2 {
		return errors.New("the step needs two hypotheses")
	}
	c, err := j.normals(slices.Concat(s.Hypotheses, s.Conclusions)...)
	if err != nil {
		return err
	}
	lower, upper := c[0], c[1]
	if !lower.isInequality() || !upper.isInequality() || !upper.integral || !lower.equal(upper.form) || lower.flipped == upper.flipped {
		return errors.New("the hypotheses must bound one integer term from both sides")
	}
	// With t for the left side of upper, the values from low to high are not yet covered.
	low, high := lower.bound.Neg(), upper.bound
	var points []format.Number
	for i, d := range c[2:] {
		switch {
		case !d.equal(upper.form) || d.relation == format.OpDistinct:
			return j.errorf("%v is no bound or equality on the term of the hypotheses", s.Conclusions[i])
		case d.relation == format.OpEq:
			points = append(points, upper.signed(d.signed(d.bound)))
		case d.flipped == upper.flipped && d.bound.Cmp(low) >= 0:
			low = d.bound.Add(one())
		case d.flipped != upper.flipped && d.bound.Neg().Cmp(high) <= 0:
			high = d.bound.Neg().Sub(one())
		}
	}
	slices.SortFunc(points, format.Number.Cmp)
	for _, point := range points {
		if point.Equal(low) {
			low = low.Add(one())
		}
	}
	if low.Cmp(high) <= 0 {
		upper.relation, upper.bound = format.OpEq, low
		return j.errorf("the step does not cover the case %v", j.describe(upper))
	}
	return nil
}
