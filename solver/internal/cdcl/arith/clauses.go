package arith

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// fewestClauseRows is the number of rows from which it pays to look for clauses among them.
const fewestClauseRows = 32

// spareClauseRows turns the new facts that are clauses over 0-1 columns into clauses, and keeps them
// from the simplex. They stay needed, so the engines still see them. It does so only where nearly
// all new rows are such: among other rows, the simplex may need them to count with.
func (t *Theory) spareClauseRows() {
	if len(t.scopes) > 0 || len(t.integers) == 0 || t.sat.Refuted() {
		return
	}
	var rows []sat.Lit
	for _, l := range t.sat.Trail()[t.head:] {
		if int(l) < len(t.roles) && t.roles[l]&asserted != 0 && t.vars[t.atoms[t.atomOf[l.Var()]].v].term == 0 {
			rows = append(rows, l)
		}
	}
	all := len(rows)
	if all < fewestClauseRows {
		return
	}
	lows := t.lesserValues()
	if rows = slices.DeleteFunc(rows, func(l sat.Lit) bool { return !t.isClause(l, lows) }); 4*len(rows) < 3*all {
		return
	}
	for _, l := range rows {
		t.env.Poll()
		t.addClause(l, lows)
		t.roles[l] = needed
		t.shareRole(l)
	}
	t.linkAtoms()
	t.env.Stats.Add("arith.clauses", int64(len(rows)))
}

// unranged stands for the lesser value of a column that has more than two.
const unranged = activityLimit

// lesserValues returns, for each integer column that level 0 confines to two values, the lesser.
func (t *Theory) lesserValues() []int64 {
	lows := slices.Repeat([]int64{unranged}, len(t.vars))
	for _, v := range t.integers {
		// The atoms are sorted. The first is the stated lower bound, even if the column is fixed above it.
		atoms := t.vars[v].atoms
		upper := slices.IndexFunc(atoms, func(id int32) bool { return t.sat.Value(t.atoms[id].lit) > 0 })
		if upper < 1 || t.sat.Value(t.atoms[atoms[0]].lit) >= 0 {
			continue
		}
		below, lowFits := t.atoms[atoms[0]].most.Int64()
		if high, fits := t.atoms[atoms[upper]].most.Int64(); fits && lowFits && num.Abs64(below) < activityLimit-1 && high <= below+2 {
			lows[v] = below + 1
		}
	}
	return lows
}

// isClause reports whether the bound of a row forbids just one choice of its columns' two values.
func (t *Theory) isClause(l sat.Lit, lows []int64) bool {
	v, side, value := t.boundOf(l)
	limit, fits := value.Int64()
	forbidden := int64(0) // the row's value at that choice
	for _, e := range t.simplex.Form(v) {
		if lows[e.Var] == unranged || !e.Coef.IsUnit() {
			return false
		}
		coef := int64(e.Coef.Sign())
		if forbidden += coef * lows[e.Var]; sideOf(side, coef) == simplex.Upper {
			forbidden += coef
		}
	}
	t.env.Work += int64(4 * len(t.simplex.Form(v)))
	return fits && (side == simplex.Upper && limit == forbidden-1 || side == simplex.Lower && limit == forbidden+1)
}

// addClause adds that the bound of a row implies its clause.
func (t *Theory) addClause(l sat.Lit, lows []int64) {
	v, side, _ := t.boundOf(l)
	t.lemma, t.rows.multipliers = append(t.lemma[:0], l.Not()), append(t.rows.multipliers[:0], num.NewInt(1))
	for _, e := range t.simplex.Form(v) {
		lit := t.splitAt(e.Var, num.NewInt(lows[e.Var]))
		if sideOf(side, int64(e.Coef.Sign())) == simplex.Lower {
			lit = lit.Not()
		}
		t.lemma, t.rows.multipliers = append(t.lemma, lit), append(t.rows.multipliers, num.NewInt(1))
	}
	if !slices.ContainsFunc(t.lemma, func(l sat.Lit) bool { return t.sat.Value(l) > 0 }) {
		t.sat.AddProved(t.lemma, t.farkas(t.rows.multipliers))
	}
}

// isSpared reports whether all that is said of a slack is said by a clause.
func (t *Theory) isSpared(v linear.Var) bool {
	atoms := t.vars[v].atoms
	return len(atoms) == 1 && t.roles[t.atoms[atoms[0]].lit]|t.roles[t.atoms[atoms[0]].lit.Not()] == needed
}
