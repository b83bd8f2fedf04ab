package audit

import (
	"fmt"

	"github.com/linproof/linproof/format"
)

// A Violation is a constraint that the solver's point does not satisfy exactly.
type Violation struct {
	Kind      string `json:"kind"` // row, bound, integrality or condition
	Name      string `json:"name"`
	Line      int    `json:"line,omitempty"`
	Amount    string `json:"amount"`
	Tolerated bool   `json:"tolerated"`

	amount format.Number
	detail string
}

func (v Violation) rank() int {
	if v.Tolerated {
		return 0
	}
	return 1
}

func (v Violation) String() string {
	text := fmt.Sprintf("%s %s", v.Kind, v.Name)
	if v.Line > 0 {
		text += fmt.Sprintf(" (line %d)", v.Line)
	}
	if text += " is off by " + spell(v.amount) + v.detail; v.Tolerated {
		text += ", within the tolerance"
	}
	return text
}

// A point is a solver's values for the columns of a model.
type point struct {
	model      *format.Model
	values     []format.Number
	tolerance  format.Number
	resolution format.Number // the relative error of a value from printing it
	misses     map[format.Term]miss
}

// A miss is by how much a constraint fails, and by how much more than it may. The zero miss is none.
type miss struct{ amount, excess format.Number }

func (p *point) place(s *Solution) error {
	columns := p.model.Columns
	if s.columns != 0 && s.columns != len(columns) {
		return fmt.Errorf("%s has %d columns, but the certified model has %d", s.File, s.columns, len(columns))
	}
	positions := make(map[string]int, len(columns))
	for j, c := range columns {
		positions[c.Name] = j + 1
	}
	p.values = make([]format.Number, len(columns))
	seen := make([]bool, len(columns))
	for _, v := range s.values {
		if v.name != "" {
			v.position = positions[v.name]
		} else {
			v.name = fmt.Sprint("number ", v.position)
		}
		if v.position < 1 || v.position > len(columns) {
			return fmt.Errorf("%s: the certified model has no column %.100s", v.at, v.name)
		} else if seen[v.position-1] {
			return fmt.Errorf("%s: the column %.100s has a value already", v.at, v.name)
		}
		p.values[v.position-1], seen[v.position-1] = v.number, true
	}
	return nil
}

// sum returns the value of a column, a number or a sum of those, and the total size of its variable parts.
func (p *point) sum(t format.Term) (value, size format.Number) {
	terms := p.model.Terms
	if j := p.model.ColumnOf(t); j >= 0 {
		return p.values[j], p.values[j].Abs()
	} else if x, ok := terms.Constant(t); ok {
		return x, size
	}
	for args := terms.Args(t); len(args) > 1; args = args[2:] {
		factor, _ := terms.Constant(args[0])
		x, weight := p.sum(args[1])
		value, size = value.Add(factor.Mul(x)), size.Add(factor.Abs().Mul(weight))
	}
	return value, size
}

// allowance is how far a sum of the given size may be from a target: the tolerance, which is relative
// for a target over 1, and what printing the values may have lost.
func (p *point) allowance(target, size format.Number) format.Number {
	scale := format.Integer(1)
	if target.Abs().Cmp(scale) > 0 {
		scale = target.Abs()
	}
	return p.tolerance.Mul(scale).Add(p.resolution.Mul(size))
}

func missOf(amount, allowance format.Number) (m miss) {
	if amount.Sign() > 0 {
		m.amount = amount
	}
	if amount.Cmp(allowance) > 0 {
		m.excess = amount.Sub(allowance)
	}
	return m
}

// miss measures a bound, or a conjunction by its worst part, or a disjunction by its best.
func (p *point) miss(t format.Term) (m miss) {
	op, args := p.model.Terms.Op(t), p.model.Terms.Args(t)
	if op == format.OpLe || op == format.OpGe {
		value, size := p.sum(args[0])
		limit, _ := p.sum(args[1])
		if op == format.OpGe {
			return missOf(limit.Sub(value), p.allowance(limit, size))
		}
		return missOf(value.Sub(limit), p.allowance(limit, size))
	}
	m, known := p.misses[t]
	for i := 0; i < len(args) && !known; i++ {
		part := p.miss(args[i])
		order := part.excess.Cmp(m.excess)
		if order == 0 {
			order = part.amount.Cmp(m.amount)
		}
		if i == 0 || (order > 0) == (op == format.OpAnd) {
			m = part
		}
	}
	p.misses[t] = m
	return m
}

// violations lists every constraint that fails, however slightly.
func (p *point) violations() (list []Violation) {
	p.misses = map[format.Term]miss{}
	note := func(kind, name string, line int, m miss, detail string) {
		if !m.amount.IsZero() {
			list = append(list, Violation{kind, name, line, m.amount.String(), m.excess.IsZero(), m.amount, detail})
		}
	}
	sides := func(kind, name string, t format.Term, lower, upper format.Bound) {
		for i, bound := range [...]format.Bound{lower, upper} {
			if !bound.Finite() {
				continue
			}
			if m := p.miss(bound.Lit.Term()); !m.amount.IsZero() {
				value, _ := p.sum(t)
				note(kind, name, bound.Line, m, fmt.Sprintf(": it is %s, and must be at %s %s", spell(value), [...]string{"least", "most"}[i], spell(bound.Value)))
			}
		}
	}
	for _, row := range p.model.Rows {
		sides("row", row.Name, row.Term, row.Lower, row.Upper)
	}
	for j, c := range p.model.Columns {
		sides("bound", c.Name, c.Term, c.Lower, c.Upper)
		if x := p.values[j]; c.Integer && !x.IsInt() {
			distance := x.Sub(x.Add(format.Fraction(1, 2)).Floor()).Abs()
			note("integrality", c.Name, 0, missOf(distance, p.allowance(format.Number{}, x.Abs())), ": it is "+spell(x))
		}
	}
	for _, c := range p.model.Conditions {
		note("condition", c.Name, c.Line, p.miss(c.Term), "")
	}
	return list
}
