package sat

// Activity alone decides badly among the values of a variable: it mostly denies one value at a
// time, and seldom restarts. So where such variables are much of the problem, short runs alternate
// between activity and the choices of a Labeller, as in Chu's Chuffed.

// A Labeller is an Extension whose variables have a literal for each value.
type Labeller interface {
	// Labels returns the number of those literals.
	Labels() int
	// Label returns an open one to make true, or 0 if it has no choice left.
	Label() Lit
}

const (
	varsPerLabel   = 8  // the most, for runs to alternate
	alternatingRun = 30 // conflicts, times Luby's sequence
)

func (s *Solver) alternates() bool {
	return s.labeller != nil && s.relevance == nil && varsPerLabel*s.labeller.Labels() >= len(s.names)-s.fixed()
}

// decideLabel reports whether it is the labeller's run, and it has made a decision.
func (s *Solver) decideLabel() bool {
	if s.runs%2 != 0 || !s.alternates() {
		return false
	}
	l := s.labeller.Label()
	if l != 0 {
		s.Decide(l)
	}
	return l != 0
}

// Activity returns how much l's variable has taken part in recent conflicts. The latest counts as 1.
func (s *Solver) Activity(l Lit) float64 { return s.order.activity[l>>1] / s.order.increment }
