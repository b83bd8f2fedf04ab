package cdcl

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/combine"
	"github.com/linproof/linproof/solver/internal/cdcl/encode"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Probe is Check within a budget of work, after which it returns Unknown. What it has learned
// stays, and asking the same again resumes the search.
func (s *Solver) Probe(assumptions []format.Term, budget int64) linear.Status {
	s.encoder.Search.Deadline = s.env.Deadline(budget)
	status := s.Check(assumptions)
	s.encoder.Search.Deadline = s.env.Deadline(engine.Unlimited)
	return status
}

// A Model is a copy of the solver's last model. It is valid until the next Pop.
type Model struct {
	encoder    *encode.Encoder
	point, ray []num.Rat
	classes    *combine.Classes
	assignment []int8
}

// Model returns the last model, which later questions leave unchanged.
func (s *Solver) Model() *Model {
	return &Model{s.encoder, slices.Clone(s.point), s.ray, s.classes, slices.Clone(s.assignment)}
}

// Restore makes m the last model again.
func (s *Solver) Restore(m *Model) {
	s.point, s.ray, s.classes, s.assignment = m.point, m.ray, m.classes, append(s.assignment[:0], m.assignment...)
}

// Applications returns the applications of functions that the model constrains. Value, Truth and
// Ray take these and their arguments, as well as symbols.
func (m *Model) Applications() []format.Term { return m.classes.Applications() }

func (m *Model) at(t format.Term, point []num.Rat, direction bool) num.Rat {
	if value, ok := m.classes.Value(t, point, direction); ok {
		return value
	}
	return m.encoder.Value(t, point, direction)
}

// Value returns the value of a symbol that is not Boolean. That of an element is a number too.
func (m *Model) Value(symbol format.Term) num.Rat { return m.at(symbol, m.point, false) }

// Truth returns the value of a Boolean symbol.
func (m *Model) Truth(symbol format.Term) bool {
	if value, ok := m.classes.Value(symbol, nil, false); ok {
		return !value.IsZero()
	}
	return m.encoder.Truth(symbol, m.assignment)
}

// Ray returns the slope of an arithmetic symbol along the ray that Polish has found.
func (m *Model) Ray(symbol format.Term) num.Rat { return m.at(symbol, m.ray, true) }

// Root returns the bounds that hold before any decision, and the objective's Form over their columns.
func (s *Solver) Root(objective Objective) (*linear.System, linear.Form) {
	s.encode(nil)
	snapshot := s.encoder.Theory.Needed()
	return &snapshot.System, snapshot.Translate(objective.Form)
}

// Decide has every later model give each of the literals its true value.
func (s *Solver) Decide(lits []format.Lit) {
	s.encode(nil)
	for _, l := range lits {
		s.encoder.Decided(l)
	}
	s.encoder.Finish()
}

// Opaque has the search take a Boolean term, which no source can hold, for a new symbol.
func (s *Solver) Opaque(t format.Term) { s.encoder.Opaque(t) }

// Lemma adds a proved clause, whose literals have been given to Decide or Opaque.
func (s *Solver) Lemma(clause []format.Lit, step proofs.Step) {
	s.encoder.Search.Backtrack(0)
	s.encoder.Lemma(clause, step)
}

// Conflicts returns the number of conflicts so far.
func (s *Solver) Conflicts() int64 { return s.encoder.Search.Conflicts }

// Prefer has decisions follow a model, or with nil the search's own phases.
func (s *Solver) Prefer(m *Model) {
	if m == nil {
		s.encoder.Search.Follow(nil)
	} else {
		s.encoder.Search.Follow(m.assignment)
	}
}

// Eval returns the value of an objective's Form in the model.
func (m *Model) Eval(f linear.Form) num.Rat { return f.Eval(m.point) }
