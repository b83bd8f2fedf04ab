package sat

import (
	"slices"

	"github.com/linproof/linproof/proofs"
)

// This file shows the clauses and their proofs to other packages.

// Clause names a clause until the next Tidy or Pop.
type Clause clauseRef

// Reason returns the clause that implied v, which is assigned and is no decision.
func (s *Solver) Reason(v Var) Clause { return Clause(s.reasonOf(v)) }

// Literals returns the literals of c. They are valid until a clause is added.
func (s *Solver) Literals(c Clause) []Lit { return s.literals(clauseRef(c)) }

// Proof returns the step that proves c.
func (s *Solver) Proof(c Clause) proofs.Step { return s.proofOf(clauseRef(c)) }

// UnitProof returns the step that proves the value of a variable of level 0.
func (s *Solver) UnitProof(v Var) proofs.Step { return s.unitProof(v) }

// EachShort visits the clauses of the problem that have at most so many literals, and none that is true.
func (s *Solver) EachShort(most int, visit func(c Clause)) {
	isTrue := func(l Lit) bool { return s.values[l] > 0 }
	for ref := clauseRef(firstClause); int(ref) < len(s.arena); ref = s.after(ref) {
		if lits := s.literals(ref); len(lits) <= most && !s.is(ref, learned|garbage) && !slices.ContainsFunc(lits, isTrue) {
			visit(Clause(ref))
		}
	}
	s.env.Work += int64(len(s.arena)) / 4
}

// ProvePart proves some literals of a clause, whose others are false at level 0.
func (s *Solver) ProvePart(c Clause, part []Lit) proofs.Step {
	var premises []proofs.Step
	for _, l := range s.literals(clauseRef(c)) {
		if l != False && !slices.Contains(part, l) {
			premises = append(premises, s.unitProof(l.Var()))
		}
	}
	return s.resolve(part, append(premises, s.proofOf(clauseRef(c))))
}
