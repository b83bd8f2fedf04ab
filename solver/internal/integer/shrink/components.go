// Package shrink reduces a problem before it is searched. Every reduction
// keeps the bounds that it cannot derive as they are, so a refutation of the
// small problem is one of the large, and comes with the way back for a point.
package shrink

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Component is a part of a problem that shares only fixed columns with the rest.
type Component struct {
	columns []linear.Var
	rows    []int
}

// Unsolved returns a point near p.Start, and the components in which that
// point is no solution, the smallest first.
func Unsolved(p *derive.Problem) ([]num.Rat, []Component) {
	p.Env.Work += 3 * p.Size()
	sets := newPartition(p)
	point := make([]num.Rat, len(p.Columns))
	place := make([]int, p.Len()) // for the root of an unsolved set, 1 + its index in open
	var open []Component
	reject := func(i int) {
		if root := sets.find(i); place[root] == 0 {
			open = append(open, Component{})
			place[root] = len(open)
		}
	}
	for v := range p.Columns {
		c := &p.Columns[v]
		switch point[v] = p.Start[v]; {
		case sets.fixed[v]:
			point[v] = c.Lower.Value
		case c.Integer && !point[v].IsInt():
			point[v] = point[v].Round().Rat()
		}
		if !c.Contains(point[v]) {
			reject(v)
		}
	}
	for r := range p.Rows {
		i := len(p.Columns) + r
		if row := &p.Rows[r]; place[sets.find(i)] == 0 && !row.Contains(row.Form.Eval(point)) {
			reject(i)
		}
	}
	for i := range p.Len() {
		switch at := place[sets.find(i)] - 1; {
		case at < 0:
		case i < len(p.Columns):
			open[at].columns = append(open[at].columns, linear.Var(i))
		case bounded(p.Range(i)):
			open[at].rows = append(open[at].rows, i-len(p.Columns))
		}
	}
	slices.SortStableFunc(open, func(a, b Component) int { return len(a.columns) - len(b.columns) })
	return point, open
}

func bounded(r *linear.Range) bool { return r.Lower.Present() || r.Upper.Present() }

// Extract returns the component as a problem of its own, whose columns keep
// their terms, and the function that copies a point of it into one of p.
func (c Component) Extract(p *derive.Problem) (part *derive.Problem, place func(from, into []num.Rat)) {
	if len(c.columns) == len(p.Columns) && len(c.rows) == len(p.Rows) {
		return p, func(from, into []num.Rat) { copy(into, from) }
	}
	columns := slices.Clone(c.columns)
	for _, r := range c.rows {
		for _, e := range p.Rows[r].Form {
			if p.Columns[e.Var].Fixed() {
				columns = append(columns, e.Var)
			}
		}
	}
	slices.Sort(columns)
	columns = slices.Compact(columns)
	return restrict(p, columns, c.rows), func(from, into []num.Rat) {
		for i, v := range columns {
			into[v] = from[i]
		}
	}
}

// restrict returns some rows of p over some of its columns, which are sorted.
// Coefficients of other columns are dropped.
func restrict(p *derive.Problem, columns []linear.Var, rows []int) *derive.Problem {
	part := p.Child(func(v linear.Var) linear.Form { return linear.Unit(columns[v]) })
	fill(part, p, columns, rows)
	return part
}

func fill(part, p *derive.Problem, columns []linear.Var, rows []int) {
	part.Columns, part.Start = make([]linear.Column, len(columns)), make([]num.Rat, len(columns))
	for i, v := range columns {
		part.Columns[i], part.Start[i] = p.Columns[v], p.Start[v]
	}
	size := 0
	for _, r := range rows {
		size += len(p.Rows[r].Form)
	}
	entries := make(linear.Form, 0, size)
	part.Rows = make([]linear.Row, len(rows))
	for i, r := range rows {
		for _, e := range p.Rows[r].Form {
			if v, found := slices.BinarySearch(columns, e.Var); found {
				entries = append(entries, linear.Entry{Var: linear.Var(v), Coef: e.Coef})
			}
		}
		part.Rows[i] = linear.Row{Form: slices.Clip(entries), Range: p.Rows[r].Range}
		entries = entries[len(entries):]
	}
	p.Env.Work += int64(3*size + 5*part.Len())
}

// partition joins each bounded row with its columns that are not fixed.
type partition struct {
	parent []int32
	fixed  []bool
}

func newPartition(p *derive.Problem) partition {
	s := partition{make([]int32, p.Len()), make([]bool, len(p.Columns))}
	for i := range s.parent {
		s.parent[i] = int32(i)
	}
	for v := range p.Columns {
		s.fixed[v] = p.Columns[v].Fixed()
	}
	for r := range p.Rows {
		if !bounded(&p.Rows[r].Range) {
			continue
		}
		for _, e := range p.Rows[r].Form {
			if !s.fixed[e.Var] {
				s.parent[s.find(len(p.Columns)+r)] = int32(s.find(int(e.Var)))
			}
		}
	}
	return s
}

func (s partition) find(i int) int {
	for int(s.parent[i]) != i {
		s.parent[i] = s.parent[s.parent[i]]
		i = int(s.parent[i])
	}
	return i
}
