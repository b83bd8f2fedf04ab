package rules

import (
	"slices"

	"github.com/linproof/linproof/format"
)

// conclude requires the derived constraint to entail the one conclusion, or to be false if there is none.
func (j *Judge) conclude(derived constraint, conclusions []format.Lit) {
	j.require(len(conclusions) <= 1, "the step has too many conclusions")
	if len(conclusions) == 0 && !derived.is(false) {
		j.refuse("the rule yields %s, which is no contradiction", j.describe(derived))
	}
	if len(conclusions) == 1 && !derived.entails(j.normal(conclusions[0])) {
		j.refuse("the rule yields %s, which does not entail %s", j.describe(derived), conclusions[0])
	}
}

func checkGomory(j *Judge, s *Step) {
	j.weigh(s, s.Hypotheses)
	j.orient(s)
	cut := j.sumOfRows()
	if !cut.Integral {
		j.refuse("the sum %s has a leaf that is not Int", j.describe(cut))
	}
	j.conclude(cut, s.Conclusions)
}

// lessRow returns the row 0 <= -x, which lowers the right side of a sum by x.
func lessRow(x format.Number) row {
	return row{constraint{Form: &format.Form{}, bound: x.Neg(), relation: format.OpLe}, one()}
}

// checkMIR rounds T + sum m*s = b, where each s is the slack c - F of a row. Putting the rows back
// for the slacks in T + sum g(m)*s <= floor(b) gives sum (m - g(m))*F <= sum (m - g(m))*c - f.
func checkMIR(j *Judge, s *Step) {
	j.weigh(s, s.Hypotheses)
	scale, _ := j.addRows()
	t, unit := j.linear.Total(&j.sums), one().Quo(scale)
	if factor := j.product(t.Scale, unit); !t.Integral || len(t.Columns) > 0 && !factor.IsInt() {
		j.refuse("the sum %s is not an integer term", j.linear.Text(factor, t.Form))
	}
	b := j.product(t.Offset.Neg(), unit)
	f := b.Sub(b.Floor())
	j.require(!f.IsZero(), "the right side %s is whole, so there is nothing to round", b)
	// The multipliers become (m - g(m)) * (1 - f): one product each, and no division.
	rest := one().Sub(f)
	for i := range j.rows {
		r := &j.rows[i]
		j.require(r.isInequality(), "%s is not an inequality", s.Parts[i].Lit)
		switch m, part := r.multiplier, r.multiplier.Sub(r.multiplier.Floor()); {
		case r.Integral && part.Cmp(f) <= 0:
			r.multiplier = j.product(part, rest)
		case r.Integral:
			r.multiplier = j.product(one().Sub(part), f)
		case m.Sign() > 0:
			r.multiplier = j.product(m, rest)
		default:
			r.multiplier = j.product(m.Neg(), f)
		}
		r.relation = format.OpLe
	}
	j.rows = append(j.rows, lessRow(j.product(f, rest)))
	j.conclude(j.sumOfRows(), s.Conclusions)
}

func checkBranch(j *Judge, s *Step) {
	// Over the integers, the normal form of "not t <= k" is t >= k+1.
	rest := j.normal(s.Args[0].Not())
	j.require(rest.isInequality() && rest.Integral, "%s is not a bound on an integer term", s.Args[0])
	j.require(rest.entails(j.normal(s.Args[1])), "%s and %s do not cover every case", s.Args[0], s.Args[1])
	j.require(len(s.Premises) == 2, "the step needs two premises")
	for i, premise := range s.Premises {
		j.spend(len(premise))
		for _, l := range premise {
			j.require(j.holds(l.Not()) || l == s.Args[i].Not(), "premise %s depends on %s, which the step does not assume", i+1, l.Not())
		}
	}
}

// shadowRows sets the rows to the two hypotheses, times a and b.
func (j *Judge) shadowRows(s *Step) {
	j.require(s.Numbers[0].Sign() > 0 && s.Numbers[1].Sign() > 0, "both coefficients must be positive")
	j.weigh(s, s.Hypotheses)
	j.orient(s)
}

func checkRealShadow(j *Judge, s *Step) {
	j.shadowRows(s)
	j.conclude(j.sumOfRows(), s.Conclusions)
}

// checkDarkShadow rests on this: if the whole slack S1 is above (ab-a-b)/a, then a*S1 alone is at least (a-1)(b-1).
func checkDarkShadow(j *Judge, s *Step) {
	j.shadowRows(s)
	a, b, gray := s.Numbers[0], s.Numbers[1], j.rows[0].mirrored(format.OpLe)
	j.require(a.IsInt() && b.IsInt(), "both coefficients must be whole")
	j.require(j.rows[0].Integral && j.rows[1].Integral, "both hypotheses must be over Int leaves")
	j.require(len(s.Conclusions) > 0, "the step lacks the gray bound")
	gap := j.product(a.Sub(one()), b.Sub(one()))
	gray.bound = gray.bound.Add(gap.Sub(one()).Div(a))
	j.conclude(gray, s.Conclusions[:1])
	j.rows = append(j.rows, lessRow(gap))
	j.conclude(j.sumOfRows(), s.Conclusions[1:])
}

func checkGrayShadow(j *Judge, s *Step) {
	j.require(len(s.Hypotheses) == 2, "the step needs two hypotheses")
	lower, upper := j.normal(s.Hypotheses[0]), j.normal(s.Hypotheses[1])
	j.require(lower.isInequality() && upper.isInequality() && upper.Integral && lower.Equal(upper.Form) && lower.flipped != upper.flipped,
		"the hypotheses must bound one integer term from both sides")
	j.require(len(upper.Columns) > 0, "the hypotheses have no leaf")
	// With t for the left side of upper, the values of t from low to high are not yet covered.
	low, high := lower.bound.Neg(), upper.bound
	var points []format.Number
	for _, l := range s.Conclusions {
		c := j.normal(l)
		j.require(c.Equal(upper.Form) && c.relation != format.OpDistinct, "%s is no bound or equality on the term of the hypotheses", l)
		switch value := upper.signed(c.signed(c.bound)); {
		case c.relation == format.OpEq:
			points = append(points, value)
		case c.flipped == upper.flipped && value.Cmp(low) >= 0:
			low = value.Add(one())
		case c.flipped != upper.flipped && value.Cmp(high) <= 0:
			high = value.Sub(one())
		}
	}
	slices.SortFunc(points, format.Number.Cmp)
	for _, point := range points {
		if point.Equal(low) {
			low = low.Add(one())
		}
	}
	if low.Cmp(high) <= 0 {
		j.refuse("the step does not cover the case %s", j.describe(constraint{upper.Form, low, upper.flipped, format.OpEq}))
	}
}
