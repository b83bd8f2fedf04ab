package reduce

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
)

// mergeYield is the number of columns of which one must go. A bound of a sum is in no box, so leaves grow longer.
const mergeYield = 3

// A group is some columns of one choice, of which the first dominates the others: a point that sets another is no
// worse, in any row or in the objective, if it sets the first instead. So only their sum matters.
type group struct {
	members []linear.Var
	choice  int32 // the row
}

// A dominance finds groups. A choice is a row which says that at most one of its columns is 1 and
// the others are 0. One with two columns is an edge, and is matched by any edge to the same neighbour.
type dominance struct {
	*Reduction
	rows     []linear.Row // the system's, and then the objective
	entries  [][]entry
	choiceOf []int32  // for each column, the choice in which it is compared, or -1
	isEdge   []bool   // for each row
	edges    [][]edge // of each column, by neighbour, but for those within its choice
	budget   int64
}

type edge struct {
	neighbour linear.Var
	row       int32
}

func (r *Reduction) isChoice(row *linear.Row) bool {
	if !row.Upper.Present() || !row.Upper.Value.Num().IsOne() || len(row.Form) < 2 {
		return false
	}
	return !slices.ContainsFunc(row.Form, func(e linear.Entry) bool {
		c := &r.Columns[e.Var]
		return !e.Coef.IsOne() || !c.Integer || !c.Lower.Present() || !c.Lower.Value.IsZero() || c.Upper.Present() && c.Upper.Value.Sign() <= 0
	})
}

// findGroups returns no groups unless enough columns are dominated.
func (r *Reduction) findGroups() (*dominance, []group) {
	n := len(r.Columns)
	d := &dominance{Reduction: r, choiceOf: slices.Repeat([]int32{-1}, n), isEdge: make([]bool, len(r.Rows)+1)}
	var candidates []linear.Var
	for i := range r.Rows {
		row := &r.Rows[i]
		if d.budget += 4 * int64(len(row.Form)); !r.isChoice(row) {
			continue
		} else if d.isEdge[i] = len(row.Form) == 2 && !row.Lower.Present(); d.isEdge[i] {
			continue
		}
		for _, e := range row.Form {
			if old := d.choiceOf[e.Var]; old < 0 {
				d.choiceOf[e.Var], candidates = int32(i), append(candidates, e.Var)
			} else if row.Fixed() && !r.Rows[old].Fixed() {
				d.choiceOf[e.Var] = int32(i)
			}
		}
	}
	left := n - len(r.definitions)
	if r.env.Work += d.budget / 4; len(candidates)*mergeYield < left {
		return nil, nil
	}
	classes := d.classify(candidates)
	if (len(candidates)-len(classes))*mergeYield < left {
		return nil, nil
	}
	d.index()
	var groups []group
	merged := 0
	for _, class := range classes {
		for _, g := range d.divide(class) {
			if len(g.members) > 1 {
				groups, merged = append(groups, g), merged+len(g.members)-1
			}
		}
	}
	if merged*mergeYield < left {
		return nil, nil
	}
	return d, groups
}

// classify sorts columns into classes that have the same choice and, but for a collision, the same entries in rows with two sides.
func (d *dominance) classify(columns []linear.Var) (classes [][]linear.Var) {
	keys := make([]uint64, len(d.Columns))
	for i := range d.Rows {
		if row := &d.Rows[i]; row.Lower.Present() && row.Upper.Present() {
			for _, e := range row.Form {
				keys[e.Var] = (keys[e.Var] ^ uint64(i)<<32 ^ e.Coef.Hash()) * 0x9e3779b97f4a7c15
				keys[e.Var] ^= keys[e.Var] >> 29
			}
		}
	}
	type class struct {
		key    uint64
		choice int32
	}
	places := make(map[class]int, len(columns))
	for _, j := range columns {
		c := class{keys[j], d.choiceOf[j]}
		if _, known := places[c]; !known {
			places[c], classes = len(classes), append(classes, nil)
		}
		classes[places[c]] = append(classes[places[c]], j)
	}
	d.env.Work += 10 * int64(len(columns))
	return classes
}

func (d *dominance) index() {
	d.rows = append(slices.Clip(d.Rows), linear.Row{Form: d.Objective.Form})
	others := slices.Clone(d.rows)
	d.edges = make([][]edge, len(d.Columns))
	for i, isEdge := range d.isEdge {
		if !isEdge {
			continue
		}
		a, b := d.rows[i].Form[0].Var, d.rows[i].Form[1].Var
		if d.isEdge[i] = d.binary(a) && d.binary(b); !d.isEdge[i] {
			continue
		}
		if others[i].Form = nil; !d.sameChoice(a, b) {
			d.edges[a], d.edges[b] = append(d.edges[a], edge{b, int32(i)}), append(d.edges[b], edge{a, int32(i)})
		}
	}
	for _, edges := range d.edges {
		slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Compare(a.neighbour, b.neighbour) })
	}
	d.entries = transpose(len(d.Columns), others)
	d.env.Work += d.budget
}

// binary reports whether a column of an edge stays at most 1 without it.
func (d *dominance) binary(j linear.Var) bool {
	upper := d.Columns[j].Upper
	return d.choiceOf[j] >= 0 || upper.Present() && upper.Value.Num().IsOne()
}

func (d *dominance) sameChoice(a, b linear.Var) bool {
	return d.choiceOf[a] >= 0 && d.choiceOf[a] == d.choiceOf[b]
}

// edgeBetween returns the row of the edge between two columns, if there is one.
func (d *dominance) edgeBetween(a, b linear.Var) (row int32, ok bool) {
	k, ok := slices.BinarySearchFunc(d.edges[a], b, func(e edge, b linear.Var) int { return cmp.Compare(e.neighbour, b) })
	if !ok {
		return 0, false
	}
	return d.edges[a][k].row, true
}

// divide puts each column of a class in the group of one that dominates it, while the budget lasts.
func (d *dominance) divide(class []linear.Var) (groups []group) {
	for _, j := range class {
		if d.budget < 0 {
			break
		}
		if k := slices.IndexFunc(groups, func(g group) bool { return d.dominates(g.members[0], j) }); k >= 0 {
			groups[k].members = append(groups[k].members, j)
			continue
		}
		own := group{[]linear.Var{j}, d.choiceOf[j]}
		groups = slices.DeleteFunc(groups, func(g group) bool {
			dominated := d.dominates(j, g.members[0])
			if dominated {
				own.members = append(own.members, g.members...)
			}
			return dominated
		})
		groups = append(groups, own)
	}
	return groups
}

func (d *dominance) dominates(j, k linear.Var) bool {
	for own, other := d.entries[j], d.entries[k]; len(own) > 0 || len(other) > 0; d.budget-- {
		var i int32
		var excess int // the sign of k's coefficient less j's
		switch {
		case len(other) == 0 || len(own) > 0 && own[0].row < other[0].row:
			i, excess, own = own[0].row, -own[0].coef.Sign(), own[1:]
		case len(own) == 0 || other[0].row < own[0].row:
			i, excess, other = other[0].row, other[0].coef.Sign(), other[1:]
		default:
			i, excess, own, other = own[0].row, other[0].coef.Cmp(own[0].coef), own[1:], other[1:]
		}
		if row := &d.rows[i]; excess > 0 && row.Lower.Present() || excess < 0 && (row.Upper.Present() || int(i) == len(d.rows)-1) {
			d.budget--
			return false
		}
	}
	return !slices.ContainsFunc(d.edges[j], func(e edge) bool {
		d.budget--
		_, shared := d.edgeBetween(k, e.neighbour)
		return !shared
	})
}
