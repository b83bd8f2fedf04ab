package incremental

import (
	"io"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/plan"
)

// A tier is a solver whose facts are the assertions of the outermost factDepth scopes.
// It lasts until a pop closes one of those.
type tier struct {
	solver      *plan.Solver
	log         *proofs.Log
	supposition *proofs.Supposition
	ownsLog     bool // it is not the certificate's

	factDepth int
	depth     int // the scopes that were open when it was last told of a change
	terms     int // the length of the term table when it last encoded

	used        bool // it has encoded assertions, or has passed a question on
	interrupted bool // its encoding was interrupted

	hardest int64 // the most work that it has put into an answer
	credit  int64 // extra work at its next hard question; see policy
}

// newTier returns a tier for the present scope. It has encoded nothing yet.
func (s *Solver) newTier() *tier {
	t := s.emptyTier()
	t.assertFacts(s.env.Terms, s.facts(func(a assertion) bool { return !a.tracked }))
	for _, a := range s.assertions {
		if a.tracked {
			t.solver.AssertTracked(a.term)
		}
	}
	return t
}

// newOneOffTier returns a tier for one question, with no hypotheses at all. The core is read from its
// proof, so it keeps a log even if no certificate is wanted.
func (s *Solver) newOneOffTier(assumptions []format.Term) *tier {
	t := s.emptyTier()
	if t.log == nil {
		t.log, t.ownsLog = proofs.NewLog(io.Discard, s.env.Terms, "", "", ""), true
		t.log.Question(nil)
		t.supposition = t.log.Suppose()
	}
	// What is not tracked comes first, so that a core does without what merely repeats it.
	facts := s.facts(func(a assertion) bool { return !a.tracked })
	facts = append(facts, s.facts(func(a assertion) bool { return a.tracked })...)
	for _, term := range assumptions {
		facts = append(facts, fact{term, false})
	}
	t.assertFacts(s.env.Terms, facts)
	return t
}

func (s *Solver) emptyTier() *tier {
	log, depth := s.env.Log, len(s.scopes)
	return &tier{solver: plan.New(s.env), log: log, supposition: log.Suppose(), factDepth: depth, depth: depth}
}

// end frees the steps that the tier holds.
func (t *tier) end() {
	if t.ownsLog {
		t.log.Flush() // waits for the goroutines that write
	} else {
		t.supposition.End()
	}
}
