package incremental

import (
	"io"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/plan"
)

// A tier is a solver whose facts are the assertions of the outermost so many scopes, its floor.
// It lasts until a pop closes one of those.
type tier struct {
	solver      *plan.Solver
	log         *proofs.Log
	supposition *proofs.Supposition
	ownsLog     bool // it is not the certificate's

	floor int
	depth int // the scopes that were open when it was last told of a change
	terms int // the length of the term table when it last encoded

	used   bool // it has encoded assertions, or has passed a question on
	spoilt bool // its encoding was interrupted

	hardest int64 // the most work that it has put into an answer
	owed    int64 // see policy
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

// newSingle returns a tier for one question, with no hypotheses at all. The core is read from its
// proof, so it keeps a log even if no certificate is wanted.
func (s *Solver) newSingle(assumptions []format.Term) *tier {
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
	return &tier{solver: plan.New(s.env), log: log, supposition: log.Suppose(), floor: depth, depth: depth}
}

// end frees the steps that the tier holds.
func (t *tier) end() {
	if t.ownsLog {
		t.log.Flush() // waits for the goroutines that write
	} else {
		t.supposition.End()
	}
}

// A fact is a term in force. Unless it is given, the log must suppose it.
type fact struct {
	term  format.Term
	given bool
}

func (s *Solver) facts(wanted func(assertion) bool) []fact {
	outermost := len(s.assertions)
	if len(s.scopes) > 0 {
		outermost = s.scopes[0].assertions
	}
	var facts []fact
	for i, a := range s.assertions {
		if wanted(a) {
			facts = append(facts, fact{a.term, i < outermost && !a.tracked})
		}
	}
	return facts
}

// assertFacts asserts the facts, and in place of one that an activation literal guards, its body.
func (t *tier) assertFacts(terms *format.Terms, facts []fact) {
	active := map[format.Lit]format.Term{}
	for _, f := range facts {
		if l := terms.Lit(f.term); terms.Op(l.Term()) == format.OpSymbol {
			active[l] = f.term
		}
	}
	for _, f := range facts {
		if body, guard := activated(terms, f.term, active); body != 0 {
			t.supposition.Add(body, f.term, guard)
			f.term = body
		} else if !f.given {
			t.supposition.Add(f.term)
		}
		t.solver.Assert(f.term)
	}
}

// activated reads (=> a body), (or (not a) body) or (= a body), the last two in either order, where
// the literal a is active. It returns body and the fact that asserts a, or zeros.
func activated(terms *format.Terms, t format.Term, active map[format.Lit]format.Term) (body, guard format.Term) {
	op, args := terms.Op(t), terms.Args(t)
	if len(active) == 0 || len(args) != 2 {
		return 0, 0
	}
	for i, arg := range args {
		switch a := terms.Lit(arg); {
		case op == format.OpOr:
			guard = active[a.Not()]
		case op == format.OpEq || op == format.OpImplies && i == 0:
			guard = active[a]
		}
		if body = args[1-i]; guard != 0 {
			if inner := terms.Lit(body).Term(); inner <= format.False || inner == terms.Lit(guard).Term() {
				break
			}
			return body, guard
		}
	}
	return 0, 0
}
