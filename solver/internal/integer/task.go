package integer

import (
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/integer/lattice"
	"github.com/linproof/linproof/solver/internal/integer/shrink"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// task is a problem on its way to a verdict. Once prepared it has independent
// parts, or one smaller equivalent, or neither and is searched as it is.
type task struct {
	*derive.Problem
	native    bool // its terms and literals are the caller's own
	connected bool // it is a component already
	prepared  bool

	parts []*part
	point []num.Rat // a solution outside the parts

	smaller *task
	lift    func([]num.Rat) []num.Rat

	lattice *lattice.Search // it goes on where it stopped
	spent   []*technique    // the techniques that more time will not help
}

// part is a component that has no solution yet. Its task is made on first use.
type part struct {
	shrink.Component
	task  *task
	place func(from, into []num.Rat)
}

// advance gives every open piece of t one round.
func (s *Solver) advance(t *task, round, deadline int64) derive.Result {
	if s.env.Exhausted(deadline) {
		return derive.Result{}
	}
	if !t.prepared {
		if result := s.prepare(t, deadline); !t.prepared {
			return result
		}
	}
	if t.point != nil {
		return s.advanceParts(t, round, deadline)
	}
	if t.smaller != nil {
		result := s.advance(t.smaller, round, deadline)
		if result.Status == linear.Feasible {
			result.Point = t.lift(result.Point)
		}
		if result.Status != linear.Unknown {
			return result
		}
	}
	return s.takeTurns(t, round, deadline)
}

// prepare leaves t unprepared if it has a verdict, or if the time is up.
func (s *Solver) prepare(t *task, deadline int64) derive.Result {
	if !t.connected {
		var components []shrink.Component
		t.point, components = shrink.Unsolved(t.Problem)
		for _, c := range components {
			t.parts = append(t.parts, &part{Component: c})
		}
	} else if reduction, found := s.reduce(t.Problem, deadline); found {
		if reduction.Problem == nil {
			return reduction.Result
		}
		t.smaller, t.lift = &task{Problem: reduction.Problem}, reduction.Lift
	}
	t.prepared = true
	return derive.Result{}
}

func (s *Solver) reduce(p *derive.Problem, deadline int64) (shrink.Reduction, bool) {
	kind := s.env.Options.Engine
	if kind != engine.Auto && kind != engine.Cuts && kind != engine.Lattice || kind == engine.Auto && mixedBinary(p) {
		return shrink.Reduction{}, false
	}
	if reduction, found := shrink.Equalities(p, deadline); found || kind == engine.Cuts {
		return reduction, found
	}
	return shrink.Columns(p)
}

func (s *Solver) advanceParts(t *task, round, deadline int64) derive.Result {
	open := t.parts[:0]
	for _, p := range t.parts {
		if p.task == nil && !s.env.Exhausted(deadline) {
			p.task = &task{native: t.native, connected: true}
			p.task.Problem, p.place = p.Extract(t.Problem)
		}
		switch result := s.advance(p.task, round, deadline); result.Status {
		case linear.Infeasible:
			return result
		case linear.Feasible:
			p.place(result.Point, t.point)
		default:
			open = append(open, p)
		}
	}
	if t.parts = open; len(open) > 0 {
		return derive.Result{}
	}
	return derive.Solved(t.point)
}
