package reduce

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A merger replaces each group by one column, their sum, which takes the place and the coefficients of the first member.
type merger struct {
	*dominance
	old     []linear.Column
	members [][]linear.Var // of the group that each column leads, or the column alone; nil if it is dominated
}

func (r *Reduction) merge() {
	d, groups := r.findGroups()
	if groups == nil {
		return
	}
	m := merger{dominance: d, old: r.Columns, members: make([][]linear.Var, len(r.Columns))}
	for j := range m.members {
		m.members[j] = []linear.Var{linear.Var(j)}
	}
	for _, g := range groups {
		for _, j := range g.members {
			m.members[j] = nil
		}
		m.members[g.members[0]] = g.members
	}
	objective := m.rewrite(r.Objective.Form)
	if len(objective.form) == 0 && len(r.Objective.Form) > 0 {
		return
	}
	// A row that only dominated columns are in can be left to them, unless it needs one of them.
	rewrites := make([]*rewrite, len(r.Rows))
	for i, row := range r.Rows {
		if !d.isEdge[i] {
			if rewrites[i] = m.rewrite(row.Form); len(rewrites[i].form) == 0 && !row.Contains(num.Rat{}) {
				return
			}
		}
	}
	r.replaceObjective(objective)
	r.groups, r.Columns, r.Rows = groups, slices.Clone(r.Columns), nil
	floors := make([]format.Lit, len(groups))
	for k, g := range groups {
		m.addColumn(g)
		floors[k] = r.Columns[g.members[0]].Lower.Lit
	}
	for i, w := range rewrites {
		if w == nil {
			m.addEdge(d.rows[i])
		}
	}
	for i, w := range rewrites {
		if w != nil && len(w.form) > 0 {
			r.restrict(w, d.rows[i].Range)
		}
	}
	for k, floor := range floors {
		if sum := &r.Sums[k]; r.Columns[sum.Column].Lower.Lit != floor {
			sum.Floors = nil
		}
	}
}

// addColumn states the sum of a group, which is from 0 to 1.
func (m *merger) addColumn(g group) {
	one := num.Whole(1)
	choice, sum := &m.rows[g.choice], Sum{Column: g.members[0]}
	var form linear.Form
	var below []cite
	above := []cite{{choice.Upper.Lit, one}}
	for _, e := range choice.Form {
		floor := cite{m.old[e.Var].Lower.Lit, one}
		if slices.Contains(g.members, e.Var) {
			form, below, sum.Floors = append(form, e), append(below, floor), append(sum.Floors, floor.lit)
			m.gone[e.Var] = e.Var != sum.Column
		} else {
			above = append(above, floor)
		}
	}
	term := m.env.Sum(m.old, form)
	m.Columns[sum.Column] = linear.Column{Term: term, Integer: true, Range: linear.Range{
		Lower: linear.Bound{Lit: m.derive(m.env.Compare(format.OpGe, term, num.Rat{}), one, below)},
		Upper: linear.Bound{Lit: m.derive(m.env.Compare(format.OpLe, term, one), one, above), Value: one},
	}}
	m.Sums = append(m.Sums, sum)
	m.env.Work += 100 + 5*int64(len(choice.Form))
}

// rewrite gives each column the coefficient of its group's first. Its lower bound, 0, makes up the difference.
func (m *merger) rewrite(form linear.Form) *rewrite {
	w := &rewrite{weight: num.NewInt(1)}
	var excess []linear.Entry
	for _, e := range form {
		if m.members[e.Var] == nil {
			excess = append(excess, e)
			continue
		}
		w.form = append(w.form, e)
		for _, j := range m.members[e.Var][1:] {
			excess = append(excess, linear.Entry{Var: j, Coef: e.Coef.Neg()})
		}
	}
	var cites []cite
	for _, e := range linear.NewForm(excess) {
		cites = append(cites, cite{m.old[e.Var].Lower.Lit, e.Coef.Abs().Rat()})
	}
	w.cites = [2][]cite{cites, cites}
	m.env.Work += 20 + 10*int64(len(form))
	return w
}

// addEdge turns an edge between the first members of two groups into one between their sums.
// The edges of the other members are what derives it, and are not needed otherwise.
func (m *merger) addEdge(row linear.Row) {
	a, b := row.Form[0].Var, row.Form[1].Var
	if m.members[a] == nil || m.members[b] == nil || m.sameChoice(a, b) {
		return
	}
	row.Upper.Lit = m.exclude(b, m.Columns[a].Term, func(k linear.Var) format.Lit {
		return m.exclude(a, m.old[k].Term, func(j linear.Var) format.Lit {
			i, _ := m.edgeBetween(j, k)
			return m.rows[i].Upper.Lit
		})
	})
	m.Rows = append(m.Rows, row)
}

// exclude derives sum + other <= 1 for the group that a column leads, from the same for each of its
// p members. With p-1 times sum <= 1 these add up to p*(sum + other) <= 2p-1, which is tightened.
func (m *merger) exclude(first linear.Var, other format.Term, each func(member linear.Var) format.Lit) format.Lit {
	members, sum := m.members[first], &m.Columns[first]
	if len(members) == 1 {
		return each(first)
	}
	p, one := num.Whole(int64(len(members))), num.Whole(1)
	cites := []cite{{sum.Upper.Lit, p.Sub(one)}}
	for _, j := range members {
		cites = append(cites, cite{each(j), one})
	}
	m.env.Work += 50 + 10*int64(len(members))
	return m.derive(m.env.Compare(format.OpLe, m.env.Apply(format.OpAdd, sum.Term, other), one), p, cites)
}
