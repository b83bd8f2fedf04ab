package explain

import (
	"fmt"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// longestFormula is the length past which a formula, or a part of one, is cut short.
const longestFormula = 200

// Formula shows an assertion on one short line that is safe on a terminal.
func Formula(c *derivation.Certificate, a *derivation.Assertion) string {
	if c.Model == nil {
		return c.Terms.Text(a.Term, longestFormula)
	}
	if a.Origin != derivation.Condition {
		return bounds(c, a.Term)
	}
	args := c.Terms.Args(a.Term)
	switch a.Kind {
	case format.ConditionIndicator:
		off := c.Terms.Op(args[0]) == format.OpGe
		column := name(c.Terms.Name(c.Terms.Args(args[0])[0]))
		return fmt.Sprintf("%s = %s -> %s", column, map[bool]string{false: "1", true: "0"}[off], bounds(c, args[1]))
	case format.ConditionSemiContinuous:
		return fmt.Sprintf("%s = 0 or %s", name(a.Name), bounds(c, args[1]))
	case format.ConditionSOS1:
		return "at most one is not 0 of " + members(c, a.Term)
	}
	return "at most two neighbours are not 0 of " + members(c, a.Term)
}

// bounds shows a bound of a model's column or row, or the conjunction of its two bounds.
func bounds(c *derivation.Certificate, t format.Term) string {
	args := c.Terms.Args(t)
	switch c.Terms.Op(t) {
	case format.OpTrue:
		return "true"
	case format.OpAnd:
		lower, _ := c.Terms.Constant(c.Terms.Args(args[0])[1])
		return fmt.Sprintf("%s <= %s", lower, bounds(c, args[1]))
	}
	form, _ := c.Linear(args[0])
	bound, _ := c.Terms.Constant(args[1])
	return fmt.Sprintf("%s %s %s", shorten(newExplainer(c).form(form)), c.Terms.Op(t), bound)
}

// members lists the columns of a set, in the order of their weights.
func members(c *derivation.Certificate, set format.Term) string {
	numbering := format.NewNumbering(c.Terms)
	numbering.Add(set)
	var names []string
	for n := range numbering.Len() {
		if t := numbering.Term(uint32(n + 1)); c.Terms.Op(t) == format.OpSymbol {
			names = append(names, name(c.Terms.Name(t)))
		}
	}
	return shorten(strings.Join(names, ", "))
}

func shorten(text string) string {
	if len(text) > longestFormula {
		return text[:strings.LastIndexByte(text[:longestFormula], ' ')+1] + "..."
	}
	return text
}
