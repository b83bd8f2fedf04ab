package derivation

import (
	"slices"

	"github.com/linproof/linproof/format"
)

// A Summand is one row of a linear combination.
type Summand struct {
	Lit        format.Lit
	Multiplier format.Number // not zero
	*Relation                // what is multiplied: Lit's normal form, or one side of it
	Premise    uint32        // the step that yields Lit, or 0
	Boxed      bool          // Lit is one of the bounds of the step's Within
}

// Summands returns the rows that a farkas, gomory, mir or shadow step combines. An equality becomes
// the side that its multiplier picks, unless the step refutes a disequality.
func (c *Certificate) Summands(s *Step) []Summand {
	judged := c.judged(s)
	var premises []uint32
	for i, m := range s.Weights {
		if !m.IsZero() {
			premises = append(premises, s.From[i])
		}
	}
	// The parts are those of the assumed literals, then of the premises, then of the box.
	own := len(slices.DeleteFunc(slices.Clone(s.Numbers), format.Number.IsZero))
	rows := make([]Summand, len(judged.Parts))
	for i, part := range judged.Parts {
		rows[i] = Summand{Lit: part.Lit, Multiplier: part.Multiplier, Relation: c.Normal(part.Lit), Boxed: i >= own+len(premises)}
		if i >= own && !rows[i].Boxed {
			rows[i].Premise = premises[i-own]
		}
	}
	if slices.ContainsFunc(rows, func(r Summand) bool { return r.Comparison == Differs }) {
		return rows
	}
	for i, row := range rows {
		if row.Comparison == Equal {
			rows[i].Relation, rows[i].Multiplier = row.Side(row.Multiplier.Sign()), row.Multiplier.Abs()
		}
	}
	return rows
}

// Sum adds up rows.
func Sum(rows []Summand) (Form, Limit) {
	total, limit := Total{}, Limit{Comparison: Equal}
	for _, row := range rows {
		total.Add(row.Multiplier, row.Form)
		limit.Bound = limit.Bound.Add(row.Bound.Mul(row.Multiplier))
		if limit.Comparison == Equal || row.Comparison == Below {
			limit.Comparison = row.Comparison
		}
	}
	return total.Form(), limit
}

// Conjuncts returns the literals of which lit is the conjunction, one level down, or nil if it is none.
func (c *Certificate) Conjuncts(lit format.Lit) []format.Lit {
	op, args := c.Terms.Op(lit.Term()), c.Terms.Args(lit.Term())
	if lit.Negated() && op != format.OpOr && op != format.OpImplies || !lit.Negated() && op != format.OpAnd {
		return nil
	}
	conjuncts := make([]format.Lit, len(args))
	for i, arg := range args {
		if conjuncts[i] = c.Terms.Lit(arg); op == format.OpOr || op == format.OpImplies && i == len(args)-1 {
			conjuncts[i] = conjuncts[i].Not()
		}
	}
	return conjuncts
}

// A Rounding is the working of a mir step. Each row F <= c has the slack s = c - F, which is not negative.
type Rounding struct {
	Rows     []Summand
	Form     Form            // T, the sum of the rows, so that T + sum of multiplier*s = Bound
	Bound    format.Number   // not whole
	Fraction format.Number   // of Bound
	Rounded  []format.Number // for each row, so that T + sum of rounded*s <= floor(Bound)
	Whole    []format.Number // for each row, the integer that goes with T in the split behind the cut
}

// Round works out a mir step.
func (c *Certificate) Round(s *Step) Rounding {
	r := Rounding{Rows: c.Summands(s)}
	form, limit := Sum(r.Rows)
	r.Form, r.Bound, r.Fraction = form, limit.Bound, limit.Bound.Sub(limit.Bound.Floor())
	rest := format.Integer(1).Sub(r.Fraction)
	for _, row := range r.Rows {
		var whole format.Number
		if row.Integral {
			if whole = row.Multiplier.Floor(); row.Multiplier.Sub(whole).Cmp(r.Fraction) > 0 {
				whole = row.Multiplier.Ceil()
			}
		}
		rounded := whole
		if left := row.Multiplier.Sub(whole); left.Sign() < 0 {
			rounded = whole.Add(left.Quo(rest))
		}
		r.Whole, r.Rounded = append(r.Whole, whole), append(r.Rounded, rounded)
	}
	return r
}

// Substitute returns T + sum of weight*s <= floor(Bound), with each slack replaced by its definition.
func (r *Rounding) Substitute(weights []format.Number) (Form, format.Number) {
	total, bound := Total{}, r.Bound.Floor()
	total.Add(format.Integer(1), r.Form)
	for i, row := range r.Rows {
		total.Add(weights[i].Neg(), row.Form)
		bound = bound.Sub(weights[i].Mul(row.Bound))
	}
	return total.Form(), bound
}
