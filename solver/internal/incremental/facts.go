package incremental

import (
	"github.com/linproof/linproof/format"
)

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
