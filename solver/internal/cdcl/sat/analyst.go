package sat

import "github.com/linproof/linproof/proofs"

// An Analyst learns from conflicts in a language richer than clauses. A base theory may be one.
type Analyst interface {
	// Analyze either backjumps to where the theory has something new to propagate, and returns
	// the number of levels that this rests on, or changes nothing and returns 0.
	Analyze(conflict Clause) (glue int)
}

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

// Bump makes v a likelier decision.
func (s *Solver) Bump(v Var) { s.order.bump(v) }
