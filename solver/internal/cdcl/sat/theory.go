package sat

import "github.com/linproof/linproof/proofs"

// Verdict is a theory's answer about an assignment.
type Verdict uint8

// The verdicts.
const (
	Consistent Verdict = iota // nothing to add
	Changed                   // it has implied a literal, or added a variable, clause or conflict
	GaveUp
)

// Theory is what some of the variables mean. It reads the trail from a place of its own.
type Theory interface {
	// Propagate takes in the literals that are new on the trail.
	Propagate() Verdict
	// Complete judges an assignment of all wanted variables, which every Propagate found consistent.
	Complete() Verdict
	// Explain returns the clause, with l first, for which the theory implied l.
	// Its other literals were false before l was true.
	Explain(l Lit) ([]Lit, proofs.Step)
	// NewLevel and Backtrack follow the decision level. The trail is already cut at a Backtrack.
	NewLevel()
	Backtrack(level int)
}

// Base is the theory that every search has, and that opens and closes its scopes.
// It is the dearest, so it propagates last; it builds the model, so it completes first.
type Base interface {
	Theory
	// Phase returns the literal of an atom to decide.
	Phase(atom Var) Lit
}

// Extension is a theory that joins a search once the problem needs it.
type Extension interface {
	Theory
	// Push and Pop follow the scopes. Pop comes before the trail is cut and the scope's variables go.
	Push()
	Pop()
	// Report adds the work since the last Report to the statistics.
	Report()
}

// Seat identifies a theory as the reason of a literal.
type Seat clauseRef

const baseSeat Seat = 1

// Join adds a theory for good. It is told of the scopes and levels that are open.
func (s *Solver) Join(e Extension) Seat {
	s.extensions = append(s.extensions, e)
	if labeller, ok := e.(Labeller); ok {
		s.labeller = labeller
	}
	for range s.scopes {
		e.Push()
	}
	for range s.levelStarts {
		e.NewLevel()
	}
	return baseSeat + Seat(len(s.extensions))
}

// Imply makes the open literal l true, for a reason that the base theory can give.
func (s *Solver) Imply(l Lit) { s.ImplyFrom(baseSeat, l) }

// ImplyFrom makes the open literal l true, for a reason that the theory in the seat can give.
func (s *Solver) ImplyFrom(seat Seat, l Lit) { s.assign(l, clauseRef(seat)) }

// ImpliedFrom reports whether the theory in the seat implied the true literal l, and has yet to explain it.
func (s *Solver) ImpliedFrom(seat Seat, l Lit) bool {
	return s.assigned[l>>1].reason == clauseRef(seat)
}

// Steer makes sure that l's variable is decided, and has l tried first. Its phase is from
// then on the saved one, and not the theory's.
func (s *Solver) Steer(l Lit) {
	s.Want(l)
	s.phases[l>>1], s.targets[l>>1], s.atoms[l>>1] = l, 0, false
}

func (s *Solver) seated(seat Seat) Theory {
	if seat == baseSeat {
		return s.theory
	}
	return s.extensions[seat-baseSeat-1]
}

func (s *Solver) propagateTheories() Verdict {
	for _, e := range s.extensions {
		if verdict := e.Propagate(); verdict != Consistent {
			return verdict
		}
	}
	return s.theory.Propagate()
}

func (s *Solver) completeTheories() Verdict {
	verdict := s.theory.Complete()
	for i := 0; i < len(s.extensions) && verdict == Consistent; i++ {
		verdict = s.extensions[i].Complete()
	}
	return verdict
}

func (s *Solver) reportExtensions() {
	for _, e := range s.extensions {
		e.Report()
	}
}

// KeepPhase has an atom decided by its saved phase, and not by the theory's.
func (s *Solver) KeepPhase(l Lit) { s.atoms[l>>1] = false }
