package arith

import "github.com/linproof/linproof/solver/internal/cdcl/sat"

// Extreme is sat.Bounder. Each variable has two places: for its least upper bound, and its greatest lower one.
func (t *Theory) Extreme(place int) sat.Lit {
	if place/2 >= len(t.vars) {
		return sat.True
	}
	atoms, lower := t.vars[place/2].atoms, place%2 == 1
	for i := range atoms {
		l := t.atoms[atoms[i]].lit
		if lower {
			l = t.atoms[atoms[len(atoms)-1-i]].lit.Not()
		}
		if t.sat.Value(l) == 0 {
			return l
		}
	}
	return sat.False
}
