package encode

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// source is the kind of a clause's origin; the rest of the origin is its subject.
type source uint32

const (
	fromCrossing    source = iota // arith.Crossing
	fromGiven                     // a literal that is a fact
	fromDisjunction               // the name of the gate
	fromConjunction               // the conjunct
	fromEquation                  // the gate's variable
	fromTrichotomy                // likewise
	fromRule                      // a recipe
	fromCase                      // likewise
	fromDomains                   // a lemma of the theory of finite domains
	sourceBits      = 4
)

func origin(kind source, subject uint32) sat.Origin {
	return sat.Origin(subject<<sourceBits | uint32(kind))
}

// recipe is how to prove a clause that cannot be told from its literals. It is
// stored as words, followed by the clause as literals of terms.
//
// For fromCase the clause also holds bound. That follows from principal, an
// ite, being equal to outcome; or, with no outcome, from principal, a comparison.
type recipe struct {
	rule      format.Rule
	principal format.Lit
	outcome   format.Term
	bound     sat.Lit
}

const recipeWords = 4

func (e *Encoder) writeRecipe(r recipe, lits []format.Lit) uint32 {
	if e.env.Log == nil {
		return 0
	}
	at := len(e.recipes)
	e.recipes = append(grow.Room(e.recipes, recipeWords+len(lits)),
		uint32(len(lits))<<8|uint32(r.rule), uint32(r.principal), uint32(r.outcome), uint32(r.bound))
	for _, l := range lits {
		e.recipes = append(e.recipes, uint32(l))
	}
	return uint32(at)
}

// readRecipe returns a recipe and its literals, without constants and repeats.
func (e *Encoder) readRecipe(at uint32) (recipe, []format.Lit) {
	words := e.recipes[at:]
	lits := make([]format.Lit, 0, words[0]>>8+1)
	for _, word := range words[recipeWords:][:words[0]>>8] {
		if l := format.Lit(word); !isConstant(l) && e.visit(l.Term()) {
			lits = append(lits, l)
		}
	}
	e.endWalk()
	return recipe{format.Rule(words[0] & 0xff), format.Lit(words[1]), format.Term(words[2]), sat.Lit(words[3])}, lits
}
