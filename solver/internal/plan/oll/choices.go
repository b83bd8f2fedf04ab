package oll

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Limits on what counts as a choice.
const (
	mostValues   = 32  // of an integer column
	mostOutcomes = 256 // nodes in a tree of ites
)

// A choice is a summand of the objective that takes few values: weight times a leaf, or times the
// leaf's negation.
type choice struct {
	leaf    format.Term
	negated bool
	weight  num.Rat   // positive
	values  []num.Rat // of the leaf with its sign, rising
	evident bool      // the first value is the least outcome of an ite, and needs no assertion
}

// choicesOf bounds a form from below by a constant and a sum of choices, if it can. A column that
// is no choice gives way to the row that defines it.
func choicesOf(terms *format.Terms, root *linear.System, form linear.Form) (choices []choice, constant num.Rat, ok bool) {
	weights := make([]num.Rat, len(root.Columns))
	pending := make([]linear.Var, len(form))
	for i, e := range form {
		weights[e.Var], pending[i] = e.Coef.Rat(), e.Var
	}
	definitions := definitions{root: root, spent: make([]bool, len(root.Rows))}
	for ; len(pending) > 0; pending = pending[1:] {
		v := pending[0]
		column := &root.Columns[v]
		if weights[v].IsZero() || outcomesOf(terms, column.Term) != nil || column.Fixed() || len(wholeValues(column)) == 2 {
			continue
		}
		row, bound := definitions.take(v, weights[v].Sign())
		if row == nil {
			if wholeValues(column) == nil {
				return nil, constant, false
			}
			continue
		}
		factor := weights[v].Quo(row.Coef(v).Rat())
		constant = constant.Add(factor.Mul(bound))
		for _, e := range row {
			weights[e.Var], pending = weights[e.Var].Sub(factor.MulInt(e.Coef)), append(pending, e.Var)
		}
	}
	for v, weight := range weights {
		if !weight.IsZero() {
			choices = append(choices, choiceOf(terms, &root.Columns[v], weight))
		}
	}
	return choices, constant, !slices.ContainsFunc(choices, func(c choice) bool { return len(c.values) == 0 })
}

func choiceOf(terms *format.Terms, column *linear.Column, weight num.Rat) choice {
	c := choice{leaf: column.Term, negated: weight.Sign() < 0, weight: weight.Abs(), values: outcomesOf(terms, column.Term)}
	switch {
	case c.values != nil:
		c.evident = column.Contains(c.values[0]) && !c.negated || column.Contains(c.values[len(c.values)-1]) && c.negated
		c.values = slices.DeleteFunc(c.values, func(x num.Rat) bool { return !column.Contains(x) })
	case column.Fixed():
		c.values = []num.Rat{column.Lower.Value}
	default:
		c.values = wholeValues(column)
	}
	if c.negated {
		slices.Reverse(c.values)
		for i, x := range c.values {
			c.values[i] = x.Neg()
		}
	}
	return c
}

// outcomesOf lists the values of a tree of ites over constants, rising. It returns nil for any other term.
func outcomesOf(terms *format.Terms, t format.Term) (values []num.Rat) {
	for nodes, next := []format.Term{t}, 0; next < len(nodes); next++ {
		if value, ok := terms.Constant(nodes[next]); ok {
			values = append(values, num.FromNumber(value))
		} else if terms.Op(nodes[next]) == format.OpIte && len(nodes) < mostOutcomes {
			nodes = append(nodes, terms.Args(nodes[next])[1:]...)
		} else {
			return nil
		}
	}
	slices.SortFunc(values, num.Rat.Cmp)
	return slices.CompactFunc(values, func(a, b num.Rat) bool { return a.Cmp(b) == 0 })
}

// wholeValues lists the values of an integer column, rising, if they are few.
func wholeValues(c *linear.Column) (values []num.Rat) {
	if !c.Integer || !c.Lower.Present() || !c.Upper.Present() || c.Upper.Value.Sub(c.Lower.Value).Cmp(num.Whole(mostValues)) >= 0 {
		return nil
	}
	for x := c.Lower.Value; x.Cmp(c.Upper.Value) <= 0; x = x.Add(num.Whole(1)) {
		values = append(values, x)
	}
	return values
}

// definitions finds the rows that define columns, each row once.
type definitions struct {
	root     *linear.System
	byColumn [][]int32 // made on first use
	spent    []bool
}

// take returns a row that keeps sign*v from falling, and its bound: the first equation, or else the
// only such row. One of several would give a bound that is too weak to be worth a search.
func (d *definitions) take(v linear.Var, sign int) (linear.Form, num.Rat) {
	if d.byColumn == nil {
		d.byColumn = make([][]int32, len(d.root.Columns))
		for i, row := range d.root.Rows {
			for _, e := range row.Form {
				d.byColumn[e.Var] = append(d.byColumn[e.Var], int32(i))
			}
		}
	}
	var found int32
	var bound num.Rat
	count := 0
	for _, i := range d.byColumn[v] {
		row := &d.root.Rows[i]
		side := row.Lower
		if row.Form.Coef(v).Sign() != sign {
			side = row.Upper
		}
		if d.spent[i] || !side.Present() {
			continue
		}
		if found, bound, count = i, side.Value, count+1; row.Fixed() {
			count = 1
			break
		}
	}
	if count != 1 {
		return nil, num.Rat{}
	}
	d.spent[found] = true
	return d.root.Rows[found].Form, bound
}
