package linear

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/num"
)

// Status is an engine's verdict.
type Status uint8

// The verdicts. Unknown means that the engine gave up or was stopped.
const (
	Unknown Status = iota
	Feasible
	Infeasible
	Optimal
	Unbounded
)

func (s Status) String() string {
	return [...]string{"unknown", "feasible", "infeasible", "optimal", "unbounded"}[s]
}

// Position is where a column or row stands in a basis.
type Position uint8

// The positions. AtZero is for a nonbasic variable with no bound.
const (
	Basic Position = iota
	AtLower
	AtUpper
	AtZero
)

// Outcome is a verdict on a System, with its evidence.
type Outcome struct {
	Status Status

	// Values has a value for each column: the point of Feasible, Optimal and
	// Unbounded, or with Unknown the best point so far, if there is one. If
	// Denominator is not 0, each of Values and Ray is still to be divided by it.
	Values      []num.Rat
	Ray         []num.Rat
	Denominator num.Int

	// Step refutes the literals of Used: bounds of the system and, for Optimal,
	// perhaps Env.Better of the optimum. Used is set even if no log is kept.
	// The step is not kept: the caller keeps it before the log is next tidied.
	Step proofs.Step
	Used []format.Lit

	// Value is the objective's Form at Values. With Unknown, no point is better
	// than Limit, if HasLimit is set.
	Value    num.Rat
	Limit    num.Rat
	HasLimit bool

	// Basis, if set, has a position for each column and then each row.
	Basis []Position
}

// Point returns Values with the common denominator divided out.
func (o Outcome) Point() []num.Rat { return o.divided(o.Values) }

// Direction returns Ray with the common denominator divided out.
func (o Outcome) Direction() []num.Rat { return o.divided(o.Ray) }

func (o Outcome) divided(values []num.Rat) []num.Rat {
	if o.Denominator.IsZero() {
		return values
	}
	scale := o.Denominator.Rat().Inv()
	divided := make([]num.Rat, len(values))
	for i, value := range values {
		divided[i] = value.Mul(scale)
	}
	return divided
}
