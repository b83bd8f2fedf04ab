package encode

import "github.com/linproof/linproof/solver/internal/cdcl/sat"

// Strengthen is sat.Strengthener.
func (e *Encoder) Strengthen() {
	e.boundLoad()
	e.defineConverses()
	e.multiplyOut()
}

// defineConverses defines gates in the direction that no
// model needs. An easy problem is better off without that. On a hard one it
// lets a gate stand for its parts in learned clauses, and gives a false atom
// its meaning, which can save most of the conflicts.
//
// The other theories are left alone, since a distinct that fails takes all its pairs.
func (e *Encoder) defineConverses() {
	if e.Search.Refuted() || e.Search.Sparing() || e.domains != nil || e.Theory.Confined() {
		return
	}
	for ; e.strengthened < len(e.gates); e.strengthened++ {
		g, l := e.gates[e.strengthened], sat.Var(e.strengthened).Lit()
		if g.required[0] == g.required[1] || g.kind != junctionGate && g.kind != tableGate && g.kind != equationGate {
			continue
		}
		if g.required[0] {
			l = l.Not()
		}
		if e.Search.Value(l) >= 0 || e.Search.LevelOf(l) > 0 {
			e.require(l)
		}
	}
	if len(e.undefined) > 0 {
		e.Search.Backtrack(0)
		e.resume()
	}
}

// resume is Finish in the middle of a search.
func (e *Encoder) resume() {
	e.Finish()
	e.Theory.Begin()
}
