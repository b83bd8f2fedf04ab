package explain

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// working is the arithmetic of a step, for a reader to redo.
func (e *explainer) working(s *derivation.Step) (lines []line) {
	switch s.Rule {
	case format.RuleFarkas:
		return e.farkas(s)
	case format.RuleGomory, format.RuleRealShadow:
		return e.combination(s)
	case format.RuleCongruence:
		return e.congruences(s)
	case format.RuleMIR:
		return e.rounding(s)
	case format.RuleDarkShadow:
		return e.darkShadow(s)
	case format.RuleGrayShadow:
		for _, lit := range s.Conclusions {
			lines = append(lines, line{Lead: "case", Formula: e.literal(lit)})
		}
	}
	return lines
}

// rows lays summands out for adding up.
func (e *explainer) rows(summands []derivation.Summand) []line {
	lines := make([]line, len(summands))
	for i, row := range summands {
		lead := row.Multiplier.String() + " *"
		if i > 0 {
			lead = "+ " + lead
		}
		lines[i] = line{Lead: lead, Formula: "(" + e.relation(row.Form, row.Limit) + ")", Note: e.provenance(row)}
	}
	return lines
}

// provenance says how a row comes from its literal.
func (e *explainer) provenance(row derivation.Summand) string {
	var notes []string
	if text := e.full(row.Lit); text != e.relation(row.Form, row.Limit) {
		notes = append(notes, strings.TrimSuffix(text, ": "+e.relation(row.Form, row.Limit)))
	}
	if row.Premise != 0 {
		notes = append(notes, fmt.Sprintf("from step %d", row.Premise))
	}
	if row.Boxed {
		notes = append(notes, "a bound of the box")
	}
	if !row.Scale.Equal(format.Integer(1)) {
		notes = append(notes, "times "+row.Scale.String())
	}
	if row.Tightened() && !e.isTurned(row.Lit) {
		notes = append(notes, fmt.Sprintf("over the integers %s %s tightens to %s %s", row.Loose.Comparison, row.Loose.Bound, row.Comparison, row.Bound))
	}
	return strings.Join(notes, ", ")
}

func (e *explainer) farkas(s *derivation.Step) []line {
	summands := e.c.Summands(s)
	form, limit := derivation.Sum(summands)
	for _, row := range summands {
		if row.Comparison == derivation.Differs {
			limit.Comparison = derivation.Differs
		}
	}
	return append(e.rows(summands), line{Lead: "sum", Formula: e.relation(form, limit), Note: "which is false"})
}

// combination shows a sum of rows, and its normal form.
func (e *explainer) combination(s *derivation.Step) []line {
	summands := e.c.Summands(s)
	form, limit := derivation.Sum(summands)
	lines := append(e.rows(summands), line{Lead: "sum", Formula: e.relation(form, limit)})
	return append(lines, e.normalizing(form, limit)...)
}

// normalizing shows an inequality scaled to coprime integers, and rounded.
func (e *explainer) normalizing(form derivation.Form, limit derivation.Limit) []line {
	var lines []line
	r := e.c.Normalize(form, limit)
	if !r.Scale.Equal(format.Integer(1)) {
		lines = append(lines, line{Lead: "times " + r.Scale.String(), Formula: e.relation(r.Form, r.Loose)})
	}
	if r.Tightened() {
		lines = append(lines, line{Lead: "rounded", Formula: e.relation(r.Form, r.Limit), Note: "the left side is an integer"})
	}
	return lines
}

func (e *explainer) rounding(s *derivation.Step) []line {
	r := e.c.Round(s)
	lines := e.rows(r.Rows)
	var exact, rounded signedSum
	exact.add(e.form(r.Form))
	rounded.add(e.form(r.Form))
	for i, row := range r.Rows {
		slack, kind := "slack"+strconv.Itoa(i+1), "real"
		if row.Integral {
			kind = "integer"
		}
		lines[i].Formula = fmt.Sprintf("(%s + %s = %s)", e.form(row.Form), slack, row.Bound)
		lines[i].Note = strings.TrimPrefix(lines[i].Note+"; "+kind+" "+slack+" >= 0", "; ")
		exact.add(times(row.Multiplier, slack))
		if !r.Rounded[i].IsZero() {
			rounded.add(times(r.Rounded[i], slack))
		}
	}
	form, bound := r.Substitute(r.Rounded)
	limit := derivation.Limit{Bound: bound}
	lines = append(lines,
		line{Lead: "sum", Formula: exact.String() + " = " + r.Bound.String(), Note: "whose fractional part is f = " + r.Fraction.String()},
		line{Lead: "rounded", Formula: rounded.String() + " <= " + r.Bound.Floor().String(),
			Note: "m becomes floor(m) + max(0, frac(m) - f)/(1 - f) on an integer slack, min(0, m)/(1 - f) on a real one"},
		line{Lead: "that is", Formula: e.relation(form, limit)})
	return append(lines, e.normalizing(form, limit)...)
}

func (e *explainer) darkShadow(s *derivation.Step) []line {
	summands := e.c.Summands(s)
	one := format.Integer(1)
	a, b, lower := s.Numbers[0], s.Numbers[1], summands[0]
	form, limit := derivation.Sum(summands)
	lines := append(e.rows(summands), line{Lead: "sum", Formula: e.relation(form, limit), Note: "the real shadow"})

	width := a.Mul(b).Sub(a).Sub(b).Quo(a).Floor()
	margin := a.Sub(one).Mul(b.Sub(one))
	limit.Bound = limit.Bound.Sub(margin)
	return append(lines,
		line{Lead: "case", Formula: e.form(lower.Form.Times(one.Neg())) + " <= " + width.Sub(lower.Bound).String(),
			Note: fmt.Sprintf("gray: the first row is within floor((%[1]s*%[2]s - %[1]s - %[2]s)/%[1]s) = %[3]s of its bound", a, b, width)},
		line{Lead: "case", Formula: e.relation(form, limit),
			Note: fmt.Sprintf("dark: the sum holds with (%s - 1)*(%s - 1) = %s to spare", a, b, margin)})
}
