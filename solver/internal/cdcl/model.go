package cdcl

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/combine"
	"github.com/linproof/linproof/solver/internal/cdcl/encode"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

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

// Eval returns the value of an objective's Form in the model.
func (m *Model) Eval(f linear.Form) num.Rat { return f.Eval(m.point) }

func (s *Solver) last() *Model { return &Model{s.encoder, s.point, s.ray, s.classes, s.assignment} }

// Applications returns those of the last model.
func (s *Solver) Applications() []format.Term { return s.classes.Applications() }

// Value returns the value of an arithmetic symbol in the last model.
func (s *Solver) Value(symbol format.Term) num.Rat { return s.last().Value(symbol) }

// Truth returns the value of a Boolean symbol in the last model.
func (s *Solver) Truth(symbol format.Term) bool { return s.last().Truth(symbol) }

// Ray returns the slope of an arithmetic symbol along the ray of an Unbounded answer.
func (s *Solver) Ray(symbol format.Term) num.Rat { return s.last().Ray(symbol) }
