// Package arith is the theory of CDCL(T): it gives Boolean variables the meaning
// of bounds, keeps the simplex in step with the trail, propagates over integer
// rows, and calls on the floating-point guide and the integer engines.
package arith

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/integer"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// Theory implements sat.Theory. The name of each atom has, as the checker's
// normal form, exactly the bound that the simplex is given.
type Theory struct {
	env     *engine.Env
	sat     *sat.Solver
	simplex *simplex.Simplex

	vars     []variable // parallel to the simplex's
	integers []linear.Var
	entries  linear.Form // the newest block of the slacks' definitions
	slacks   table
	atomTable
	rows  rowPropagator
	graph differences
	box   *box // or nil

	head   int // the literals of the trail before it have been asserted
	levels []level
	scopes []scope

	witness witness
	engines *integer.Solver
	effort  effort

	lemma       []sat.Lit
	hyps        []format.Lit
	multipliers []int64
}

// level is the state at the start of a decision level.
type level struct{ head, mark int }

// variable is a column or a slack.
type variable struct {
	atoms   []int32     // sorted by bound, but for the last unsorted of them
	term    format.Term // the leaf of a column
	integer bool
	pending bool // it has atoms that are not yet linked to their neighbours
}

// New returns a theory with no variables, and the search that it belongs to.
func New(env *engine.Env, prover sat.Prover) (*Theory, *sat.Solver) {
	t := &Theory{env: env, simplex: simplex.New()}
	t.atoms = make([]atom, 1)
	t.sat = sat.New(env, t, prover)
	return t, t.sat
}

// Expect makes room for about so many more variables and atoms.
func (t *Theory) Expect(vars, atoms int) {
	t.simplex.Expect(vars)
	t.vars, t.atoms = grow.Room(t.vars, vars), grow.Room(t.atoms, atoms)
	t.slacks.expect(vars)
	t.byBound.expect(atoms)
}

// AddColumn adds the unknown for a leaf of normal forms.
func (t *Theory) AddColumn(leaf format.Term) linear.Var {
	v := t.simplex.AddColumn()
	whole := t.env.Terms.Sort(leaf) == format.Int
	t.vars = grow.Push(t.vars, variable{term: leaf, integer: whole})
	if whole {
		t.integers = append(t.integers, v)
	}
	return v
}

// Variable returns the variable that equals a primitive form over columns,
// whose first coefficient is positive. It copies the form.
func (t *Theory) Variable(f linear.Form) linear.Var {
	if len(f) == 1 {
		return f[0].Var
	}
	hash := f.Hash()
	if id := t.slacks.find(hash, func(id int32) bool { return t.simplex.Form(linear.Var(id)).Equal(f) }); id != 0 {
		return linear.Var(id)
	}
	whole := true
	for _, e := range f {
		whole = whole && t.vars[e.Var].integer
	}
	v := t.simplex.AddSlack(t.keep(f))
	t.vars = grow.Push(t.vars, variable{integer: whole})
	t.slacks.insert(hash, int32(v))
	if t.isDifference(f) {
		t.graph.pairs = append(t.graph.pairs, v)
	}
	return v
}

// keep copies a form to storage that it shares with others.
func (t *Theory) keep(f linear.Form) linear.Form {
	if cap(t.entries)-len(t.entries) < len(f) {
		t.entries = make(linear.Form, 0, max(len(f), min(2*cap(t.entries)+16, 2048)))
	}
	t.entries = append(t.entries, f...)
	return slices.Clip(t.entries[len(t.entries)-len(f):])
}

// Integer reports whether v takes whole values only.
func (t *Theory) Integer(v linear.Var) bool { return t.vars[v].integer }

// NewLevel is part of sat.Theory.
func (t *Theory) NewLevel() { t.levels = append(t.levels, level{t.head, t.simplex.Mark()}) }

// Backtrack is part of sat.Theory.
func (t *Theory) Backtrack(level int) {
	t.retract(t.levels[level].mark)
	t.levels, t.head = t.levels[:level], t.levels[level].head
}

func (t *Theory) retract(mark int) {
	t.retractActivities(mark)
	t.simplex.Backtrack(mark)
}

// Propagate is part of sat.Theory.
func (t *Theory) Propagate() sat.Verdict {
	if t.changeLead(); t.graphLeads() && t.sat.Level() > 0 {
		return sat.Consistent
	}
	trail := t.sat.Trail()
	for ; t.head < len(trail); t.head++ {
		if l := trail[t.head]; int(l) < len(t.roles) && t.roles[l]&asserted != 0 && !t.assert(l) {
			return t.refute()
		}
	}
	if t.propagateRows() {
		return sat.Changed
	}
	if !t.effort.resting && t.diagramsDue() {
		return t.addDiagrams() // at level 0, so before the assumptions
	}
	if t.effort.resting || t.graphLeads() || t.sat.Level() < t.sat.Assumptions() {
		return sat.Consistent
	}
	if t.followWitness() {
		return sat.Changed
	}
	if t.enginesDueAtRoot() {
		return t.askEnginesAtRoot()
	}
	return t.checkRelaxation(t.sat.Deadline)
}

func (t *Theory) assert(l sat.Lit) bool {
	if t.witness.point != nil && !t.witness.allows(t, l) {
		t.witness.point = nil
	}
	v, side, value := t.boundOf(l)
	return t.simplex.Assert(v, side, value, simplex.Tag(l))
}

// refute hands the simplex's conflict to the search.
func (t *Theory) refute() sat.Verdict {
	tags, multipliers := t.simplex.Conflict()
	t.lemma = t.lemma[:0]
	for _, tag := range tags {
		t.lemma = append(t.lemma, sat.Lit(tag).Not())
	}
	t.sat.Refute(t.lemma, t.farkas(multipliers))
	return sat.Changed
}

// farkas records that the negations of lemma's literals are contradictory.
func (t *Theory) farkas(multipliers []num.Int) proofs.Step {
	if t.env.Log == nil {
		return 0
	}
	t.hyps, t.multipliers = t.hyps[:0], t.multipliers[:0]
	for i, l := range t.lemma {
		t.hyps = append(t.hyps, t.sat.Name(l.Not()))
		if m, ok := multipliers[i].Int64(); ok {
			t.multipliers = append(t.multipliers, m)
		}
	}
	if len(t.multipliers) < len(t.hyps) {
		return t.env.Farkas(t.hyps, multipliers)
	}
	return t.env.Log.Farkas(t.hyps, t.multipliers)
}

// Phase is part of sat.Theory. It follows the simplex's values, so that a
// decision by itself costs no pivot.
func (t *Theory) Phase(atom sat.Var) sat.Lit {
	l := atom.Lit()
	if t.graphLeads() {
		return t.graphPhase(l)
	}
	if t.witness.point != nil {
		if t.witness.allows(t, l) {
			return l
		}
		return l.Not()
	}
	if a := &t.atoms[t.atomOf[atom]]; t.simplex.Compare(a.v, &a.most) <= 0 {
		return l
	}
	return l.Not()
}

// Point returns a value for each column, by variable, after a feasible search.
func (t *Theory) Point() []num.Rat {
	if t.graphLeads() && (t.witness.point == nil || len(t.graph.others) == 0) {
		return t.graphPoint()
	}
	if t.witness.point != nil {
		return t.witness.point
	}
	return t.simplex.Point()
}

// Pivots returns the number of exact pivots so far.
func (t *Theory) Pivots() int64 { return t.simplex.Pivots }

// SimplexWork returns the exact simplex's part of the work so far.
func (t *Theory) SimplexWork() int64 { return t.simplex.Work }
