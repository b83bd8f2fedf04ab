package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// journal records, while a scope is open, the changes to what is older than it.
type journal struct {
	notes  []noteChange
	gates  []gateChange
	tables []format.Term
	links  []format.Lit
}

type noteChange struct {
	term format.Term
	old  note
}

type gateChange struct {
	v   sat.Var
	old gate
}

// scope is the state at a Push.
type scope struct {
	notes, gates, sums, monomials, definitions, recipes, conjuncts int
	noteChanges, gateChanges, tableChanges, linkChanges            int
}

// Push opens a scope, after Finish.
func (e *Encoder) Push() {
	e.notes = grow.To(e.notes, e.terms.Len())
	e.gates = grow.To(e.gates, e.Search.Vars())
	e.scopes = append(e.scopes, scope{
		len(e.notes), len(e.gates), len(e.sums), len(e.monomials), len(e.definitions), len(e.recipes), len(e.conjuncts),
		len(e.journal.notes), len(e.journal.gates), len(e.journal.tables), len(e.journal.links),
	})
	e.functions.push()
	e.Theory.Push()
}

// Pop forgets what was encoded since the last Push. The search must be at level 0.
func (e *Encoder) Pop() {
	top, j := e.scopes[len(e.scopes)-1], &e.journal
	e.scopes = e.scopes[:len(e.scopes)-1]
	for _, change := range slices.Backward(j.notes[top.noteChanges:]) {
		e.notes[change.term] = change.old
	}
	for _, change := range slices.Backward(j.gates[top.gateChanges:]) {
		e.gates[change.v] = change.old
	}
	for _, t := range j.tables[top.tableChanges:] {
		delete(e.tables, t)
	}
	for _, l := range j.links[top.linkChanges:] {
		e.env.Log.Drop(e.links[l])
		delete(e.links, l)
	}
	for _, d := range e.definitions[top.definitions:] {
		e.env.Log.Drop(d.step)
	}
	*j = journal{j.notes[:top.noteChanges], j.gates[:top.gateChanges], j.tables[:top.tableChanges], j.links[:top.linkChanges]}
	e.notes, e.gates, e.strengthened = e.notes[:top.notes], e.gates[:top.gates], 0
	e.sums, e.monomials = e.sums[:top.sums], e.monomials[:top.monomials]
	e.definitions, e.recipes, e.conjuncts = e.definitions[:top.definitions], e.recipes[:top.recipes], e.conjuncts[:top.conjuncts]
	e.functions.pop()
	e.Theory.Pop()
}
