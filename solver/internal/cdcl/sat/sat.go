// Package sat is the CDCL search of CDCL(T). It records each learned clause as
// a resolution step, and asks for the proof of any other clause only when a
// conflict first uses it.
package sat

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/grow"
)

// Var is a Boolean variable.
type Var uint32

// Lit is a variable, times two, plus one if negated.
type Lit uint32

// Variable 0 is the constant.
const (
	True  Lit = 0
	False Lit = 1
)

// Lit returns the positive literal of v.
func (v Var) Lit() Lit { return Lit(v << 1) }

// Var returns the variable of l.
func (l Lit) Var() Var { return Var(l >> 1) }

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether l is negative.
func (l Lit) Negated() bool { return l&1 != 0 }

// Origin is the prover's note of why a clause holds, from which it can prove it.
type Origin uint32

// Prover derives clauses that were added with an origin, when they are first used.
type Prover interface {
	Prove(clause []Lit, origin Origin) proofs.Step
}

// Adviser is a prover that knows what the variables that are no atoms stand for.
type Adviser interface {
	// Phase returns the literal to decide: the one that was last assigned, or its negation.
	Phase(saved Lit) Lit
}

// assignment says when and why a variable got its value.
type assignment struct {
	level  int32
	reason clauseRef // or noClause, or a Seat
}

// Solver searches for an assignment. Level 0 holds only what follows from the
// clauses; assumptions take the levels after it, one each.
type Solver struct {
	Conflicts, Decisions, Propagations int64

	Deadline int64 // the reading of Env.Work at which Solve gives up

	env        *engine.Env
	theory     Base
	extensions []Extension
	prover     Prover
	analyst    Analyst  // or nil
	adviser    Adviser  // or nil
	labeller   Labeller // or nil

	names    []format.Lit // for each variable, the term it stands for; no two share one
	values   []int8       // for each literal: 1 true, -1 false, 0 open
	assigned []assignment
	phases   []Lit
	atoms    []bool        // whether the theory chooses the phase
	units    []proofs.Step // for variables of level 0, once proved; kept

	trail       []Lit
	levelStarts []int32
	head        int // the literals before it have been propagated

	store
	order     order
	relevance *relevance // nil until SpareDecisions
	analysis
	schedule

	conflict            clauseRef // found and not yet analysed; final at level 0
	late                []lateClause
	assumptions         []Lit
	paused              bool
	hardAt              int64 // the count of conflicts from which the search counts as hard
	assignedAtConflicts int64 // summed over them; see AssignedShare
	precedent           precedent
	scopes              []scope
}

// New returns a solver with only the constant.
func New(env *engine.Env, theory Base, prover Prover) *Solver {
	s := &Solver{Deadline: engine.Unlimited, env: env, theory: theory, prover: prover, store: store{arena: make([]Lit, firstClause)}}
	s.analyst, _ = theory.(Analyst)
	s.adviser, _ = prover.(Adviser)
	s.order = newOrder()
	s.NewVar(format.Pos(format.True), false)
	s.assign(True, noClause)
	return s
}

// NewVar adds a variable for the term of name, and returns its literal for name.
// Its first phase is false. It is never decided, and may stay open in a model, until Want is called.
func (s *Solver) NewVar(name format.Lit, atom bool) Lit {
	s.Expect(1)
	v := Var(len(s.names))
	s.names = append(s.names, name)
	s.values = append(s.values, 0, 0)
	s.watches = append(s.watches, watchList{}, watchList{})
	s.assigned = append(s.assigned, assignment{})
	s.phases = append(s.phases, v.Lit().Not())
	s.atoms = append(s.atoms, atom)
	s.units = append(s.units, 0)
	s.marks = append(s.marks, 0)
	s.targets = append(s.targets, 0)
	s.order.add()
	return v.Lit()
}

// Expect makes room for n more variables.
func (s *Solver) Expect(n int) {
	if len(s.names)+n <= cap(s.names) {
		return
	}
	s.names = grow.Room(s.names, n)
	n = cap(s.names) - len(s.names)
	s.values, s.watches = grow.Room(s.values, 2*n), grow.Room(s.watches, 2*n)
	s.assigned, s.phases, s.atoms = grow.Room(s.assigned, n), grow.Room(s.phases, n), grow.Room(s.atoms, n)
	s.units, s.marks, s.targets = grow.Room(s.units, n), grow.Room(s.marks, n), grow.Room(s.targets, n)
	s.trail = grow.Room(s.trail, cap(s.names)-len(s.trail))
	o := &s.order
	o.activity, o.position = grow.Room(o.activity, n), grow.Room(o.position, n)
	s.arena, s.pool = grow.Room(s.arena, 6*n), grow.Room(s.pool, 4*n)
}

// Vars returns the number of variables.
func (s *Solver) Vars() int { return len(s.names) }

// Name returns the literal of the certificate that l stands for.
func (s *Solver) Name(l Lit) format.Lit { return s.names[l>>1] ^ format.Lit(l&1) }

// Value returns 1 if l is true, -1 if it is false, and 0 if it is open.
func (s *Solver) Value(l Lit) int8 { return s.values[l] }

// Assignment returns the Value of each literal. It changes as the search goes on.
func (s *Solver) Assignment() []int8 { return s.values }

// Level returns the present decision level.
func (s *Solver) Level() int { return len(s.levelStarts) }

// Assumptions returns the number of levels that the search's assumptions take.
func (s *Solver) Assumptions() int { return len(s.assumptions) }

// Refuted reports whether a conflict is waiting; at level 0 it is final.
func (s *Solver) Refuted() bool { return s.conflict != noClause }

// LevelOf returns the level at which l's variable was assigned.
func (s *Solver) LevelOf(l Lit) int { return int(s.assigned[l>>1].level) }

// Trail returns the true literals, oldest first.
func (s *Solver) Trail() []Lit { return s.trail }

// Want makes sure that l's variable has a value in every model.
func (s *Solver) Want(l Lit) {
	if s.order.want(l.Var()); s.relevance != nil {
		s.relevance.insist(l.Var())
	}
}

// Decide opens a level with the open literal l.
func (s *Solver) Decide(l Lit) {
	s.Decisions++
	s.newLevel()
	s.assign(l, noClause)
}

func (s *Solver) newLevel() {
	s.levelStarts = append(s.levelStarts, int32(len(s.trail)))
	s.theory.NewLevel()
	for _, e := range s.extensions {
		e.NewLevel()
	}
}

func (s *Solver) assign(l Lit, reason clauseRef) {
	s.values[l], s.values[l^1] = 1, -1
	s.assigned[l>>1] = assignment{int32(len(s.levelStarts)), reason}
	s.trail = append(s.trail, l)
}

// Backtrack undoes the levels above level.
func (s *Solver) Backtrack(level int) {
	if s.paused = false; level >= len(s.levelStarts) {
		return
	}
	s.unassignFrom(int(s.levelStarts[level]))
	s.levelStarts = s.levelStarts[:level]
	s.theory.Backtrack(level)
	for _, e := range s.extensions {
		e.Backtrack(level)
	}
	s.implyLate()
}

func (s *Solver) unassignFrom(start int) {
	values, phases, position := s.values, s.phases, s.order.position
	for _, l := range s.trail[start:] {
		values[l], values[l^1], phases[l>>1] = 0, 0, l
		if position[l>>1] == outside {
			s.order.insert(l.Var())
		}
	}
	s.trail = s.trail[:start]
	s.head = min(s.head, start)
}
