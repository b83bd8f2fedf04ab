package arith

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// On a large graph with a few other rows the tableau can grow quadratically.
// There the simplex and the graph take turns to lead. While the graph leads,
// the other rows are looked at only in full assignments. That is the weaker
// search, so the simplex's turns grow faster.
const (
	fewestNodesToLead = 512
	simplexTurn       = 10   // the simplex's own work, for each entry of the rows; four times as much each turn
	graphTurn         = 1000 // all work, likewise; twice as much each turn
	mostTurns         = 12
)

// lead is whose turn it is.
type lead struct {
	leading bool  // the graph's
	turns   int   // that the graph has had in this search
	until   int64 // the reading at which the turn ends: of Env.Work for the graph, and else of the simplex's work
}

// graphLeads reports whether the simplex rests, and decisions follow the graph's values.
func (t *Theory) graphLeads() bool {
	return t.graph.Theory != nil && (len(t.graph.others) == 0 || t.graph.leading)
}

// startTurn starts a turn of the graph or of the simplex.
func (t *Theory) startTurn(leading bool) {
	g := &t.graph
	if g.leading, t.witness.point = leading, nil; leading {
		g.until = t.env.Work + graphTurn*t.simplex.Size()<<g.turns
		g.turns = min(g.turns+1, mostTurns)
	} else {
		g.until = t.simplex.Work + simplexTurn*t.simplex.Size()<<(2*g.turns)
	}
}

// changeLead ends a turn that is over, and reports whether it did.
func (t *Theory) changeLead() bool {
	g := &t.graph
	switch {
	case g.Theory == nil || len(g.others) == 0:
		return false
	case g.leading && t.env.Work >= g.until:
		t.startTurn(false)
	case !g.leading && t.simplex.Work >= g.until && g.Nodes() >= fewestNodesToLead:
		t.startTurn(true)
	default:
		return false
	}
	return true
}

// completeByGraph decides the other rows beside the graph, or else hands the lead to the simplex.
func (t *Theory) completeByGraph() sat.Verdict {
	g := &t.graph
	if t.witness.point = nil; len(g.others) == 0 {
		return sat.Consistent
	}
	var others []sat.Lit
	for _, id := range g.others {
		for _, l := range [...]sat.Lit{t.atoms[id].lit, t.atoms[id].lit.Not()} {
			if t.sat.Value(l) > 0 && t.roles[l]&asserted != 0 {
				others = append(others, l)
			}
		}
	}
	own := witness{point: t.graphPoint()}
	t.env.Work += int64(len(t.vars) + len(g.others))
	if !slices.ContainsFunc(others, func(l sat.Lit) bool { return !own.allows(t, l) }) {
		return sat.Consistent
	}
	verdict := t.solveFromForest(own.point)
	if verdict == sat.GaveUp {
		t.startTurn(false)
		return sat.Changed
	}
	return verdict
}

// graphPhase returns the literal of an atom that the graph's values satisfy.
func (t *Theory) graphPhase(l sat.Lit) sat.Lit {
	g, a := &t.graph, &t.atoms[t.atomOf[l.Var()]]
	if g.Defined(l) {
		if g.Allows(l) {
			return l
		}
		return l.Not()
	}
	var sum num.Rat
	for _, e := range t.formOf(a.v) {
		sum = sum.Add(t.graphValue(e.Var).MulInt(e.Coef))
		t.env.Work += 2
	}
	if value := simplex.NewValue(sum, 0); value.Cmp(&a.most) <= 0 {
		return l
	}
	return l.Not()
}
