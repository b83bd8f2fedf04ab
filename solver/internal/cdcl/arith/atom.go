package arith

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// Crossing is the origin of a clause of two literals whose negations are
// crossing bounds on one variable.
const Crossing sat.Origin = 0

// atom says that v is at most a value; its negation, that v is at least the next one.
type atom struct {
	most   simplex.Value
	v      linear.Var
	lit    sat.Lit
	whole  bool // v is an integer
	linked bool
	drawn  bool // it has been considered for a diagram
}

// role says what follows when a literal becomes true. A literal that no clause
// of the problem needs true is not even asserted: the clauses hold either way.
type role uint8

const (
	asserted role = 1 << iota // its bound goes to the simplex
	needed                    // the problem's clauses may rest on it
)

type atomTable struct {
	atoms    []atom  // atoms[0] is unused
	atomOf   []int32 // by Boolean variable; it may be shorter than their number
	roles    []role  // by literal; likewise
	huge     int     // how many atoms are; see isHuge
	byBound  table
	unlinked []linear.Var
	late     []sat.Lit // literals that were true before they were needed
	upgraded []roleChange
}

// roleChange is the role of a literal before a change within a scope.
type roleChange struct {
	lit sat.Lit
	old role
}

func boundHash(v linear.Var, most *simplex.Value) uint64 {
	return most.Hash() + uint64(v)<<40 + uint64(v)
}

// Find returns the literal for v <= most, or sat.True if there is none yet.
func (t *Theory) Find(v linear.Var, most simplex.Value) sat.Lit {
	id := t.byBound.find(boundHash(v, &most), func(id int32) bool {
		return t.atoms[id].v == v && t.atoms[id].most.Cmp(&most) == 0
	})
	return t.atoms[id].lit
}

// Define adds the atom v <= most, which Find has not found, and returns its
// literal. Name is a literal with that normal form, or 0 to have one made.
func (t *Theory) Define(v linear.Var, most simplex.Value, name format.Lit) sat.Lit {
	if name == 0 {
		name = t.nameFor(v, most)
	}
	l, id := t.sat.NewVar(name, true), int32(len(t.atoms))
	state := &t.vars[v]
	t.atoms = grow.Push(t.atoms, atom{most: most, v: v, lit: l, whole: state.integer})
	t.atomOf, t.roles = grow.To(t.atomOf, t.sat.Vars()), grow.To(t.roles, 2*t.sat.Vars())
	if t.atomOf[l.Var()] = id; t.atoms[id].isHuge() {
		t.huge++
	}
	t.byBound.insert(boundHash(v, &most), id)
	state.atoms = append(state.atoms, id)
	if !state.pending {
		state.pending = true
		t.unlinked = append(t.unlinked, v)
	}
	if state.integer && state.term != 0 {
		// Rows propagate through the bounds of integer columns, needed or not.
		t.roles[l], t.roles[l.Not()] = asserted, asserted
	}
	if t.graph.Theory != nil {
		t.addEdges(id)
	}
	return l
}

// nameFor spells an atom over a sum, which no term of the source does, so that
// it cannot be the name of another Boolean variable.
func (t *Theory) nameFor(v linear.Var, most simplex.Value) format.Lit {
	var room [8]format.Term
	args := room[:0]
	for _, e := range t.formOf(v) {
		args = append(args, t.env.Terms.Number(e.Coef.Number()), t.vars[e.Var].term)
	}
	op := format.OpLe
	if most.Strict() {
		op = format.OpLt
	}
	return t.env.Compare(op, t.env.Apply(format.OpSum, args...), most.Real())
}

func (t *Theory) formOf(v linear.Var) linear.Form {
	if f := t.simplex.Form(v); f != nil {
		return f
	}
	return linear.Unit(v)
}

// splitAt returns the atom v <= k of an integer variable, for the search to decide.
func (t *Theory) splitAt(v linear.Var, k num.Int) sat.Lit {
	most := simplex.NewValue(k.Rat(), 0)
	l := t.Find(v, most)
	if l == sat.True {
		l = t.Define(v, most, 0)
	}
	t.sat.Want(l)
	return l
}

// Need notes that a clause of the problem may rest on an atom's literal.
func (t *Theory) Need(l sat.Lit) {
	if len(t.scopes) > 0 {
		t.upgraded = append(t.upgraded, roleChange{l, t.roles[l]})
	}
	if t.roles[l]&asserted == 0 && t.sat.Value(l) > 0 && t.head > 0 {
		t.late = append(t.late, l)
	}
	t.roles[l] = asserted | needed
	t.shareRole(l)
}

// Limit returns the form over columns that an atom's positive literal bounds from above, and the bound.
func (t *Theory) Limit(l sat.Lit) (linear.Form, num.Rat) {
	a := &t.atoms[t.atomOf[l.Var()]]
	return t.formOf(a.v), a.most.Real()
}

func (t *Theory) boundOf(l sat.Lit) (linear.Var, simplex.Side, simplex.Value) {
	a := &t.atoms[t.atomOf[l.Var()]]
	if l.Negated() {
		return a.v, simplex.Lower, a.most.Next(a.whole)
	}
	return a.v, simplex.Upper, a.most
}

// linkAtoms sorts new atoms among those of their variables, and adds the
// clauses by which each implies the next weaker one.
func (t *Theory) linkAtoms() {
	for _, v := range t.unlinked {
		state := &t.vars[v]
		state.pending = false
		slices.SortStableFunc(state.atoms, func(a, b int32) int { return t.atoms[a].most.Cmp(&t.atoms[b].most) })
		for i := 1; i < len(state.atoms); i++ {
			if strong, weak := &t.atoms[state.atoms[i-1]], &t.atoms[state.atoms[i]]; !strong.linked || !weak.linked {
				t.lemma = append(t.lemma[:0], strong.lit.Not(), weak.lit)
				t.sat.Add(t.lemma, Crossing)
			}
		}
		for _, id := range state.atoms {
			t.atoms[id].linked = true
		}
		t.env.Work += int64(len(state.atoms))
	}
	t.unlinked = t.unlinked[:0]
}
