package search

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/mip/spool"
)

// An excursion is a job for the second core. It shares nothing with the main
// search but its dispatches, each stamped with the work done by then. The main search reads one
// only when it has done as much work itself, and waits if need be, so runs repeat exactly.
type excursion struct {
	dispatches chan dispatch // closed at the end
	cancel     chan struct{}
	start      int64            // the main search's work when this one set out
	last       dispatch         // the last that was received; its point is still to be offered
	learn      func(*excursion) // called by the main search once this one has ended
	budget     int64
	delegated  bool // whether it works for the present tree, and not just for points
	improved   bool // whether a point has been accepted

	// These may be read once dispatches is closed.
	exhausted bool // whether it has ended within its budget
	failure   any  // a panic, which the main search raises again
}

type dispatch struct {
	work  int64
	point []float64 // a better one, as the host numbers its columns, or nil
}

const dispatchPeriod = 20_000

// A sandbox hosts an excursion. Only points leave it, so it checks nothing.
type sandbox struct {
	*excursion
	model       *model  // the one that the search started from
	floor       float64 // the main search's bound
	best        float64
	work, sent  int64
	nodes       int64 // that are left
	interrupted bool
}

func (b *sandbox) Offer(point []float64) bool {
	objective := &b.model.Objective
	if b.best = objective.Activity(gather(point, b.model.columns)) + b.model.offset; objective.Integral {
		b.best = math.Round(b.best/objective.Unit) * objective.Unit
	}
	b.send(point)
	// Nothing is left to gain once the point is as good as the bound.
	if cutoff, _ := guide.Cutoff(objective, b.best); len(objective.Index) == 0 || cutoff < b.floor {
		b.interrupted = true
	}
	return true
}

func (b *sandbox) Best() float64                        { return b.best }
func (b *sandbox) BestPoint() []float64                 { return nil }
func (b *sandbox) Infer(guide.Inference)                {}
func (b *sandbox) AddCut(*guide.Cut) (int32, bool)      { return 0, true }
func (b *sandbox) Restate(func() []guide.Equation) bool { return false }
func (b *sandbox) Report(nodes int64, _ float64)        { b.nodes -= nodes }
func (b *sandbox) Spool() *spool.Spool                  { return nil }
func (b *sandbox) Deputy() guide.Deputy                 { return nil }
func (b *sandbox) Allowance() int64                     { return 0 }

func (b *sandbox) Spend(work int64) bool {
	if b.work += work; b.work >= b.sent+dispatchPeriod {
		b.send(nil)
	}
	return b.work < b.budget && b.nodes > 0 && !b.interrupted
}

func (b *sandbox) send(point []float64) {
	b.sent = b.work
	select {
	case <-b.cancel:
		b.interrupted = true
	default:
		select {
		case b.dispatches <- dispatch{b.work, point}:
		case <-b.cancel:
			b.interrupted = true
		}
	}
}

// setOut starts an excursion that explores a model for points. The search that it is given is its own.
func (s *search) setOut(m *model, budget int64, learn func(*excursion), explore func(inner *search)) {
	e := &excursion{budget: budget, learn: func(e *excursion) {
		s.effort.neighbourhoods += e.last.work
		s.effort.searchSuccesses += int64(direction(e.improved))
		learn(e)
	}}
	box := &sandbox{excursion: e, model: m, floor: s.root.limit, best: s.best + s.m.offset, nodes: 500}
	history, average, conflictWeight := slices.Clone(s.history), s.average, s.conflictWeight
	s.effort.searchCount++
	s.launch(box, func() {
		inner := newSearch(m, box, history)
		inner.aside, inner.average, inner.conflictWeight = true, average, conflictWeight
		explore(inner)
		e.exhausted = !inner.stopped
	})
}

// launch starts the excursion of a sandbox, while none is under way.
func (s *search) launch(box *sandbox, job func()) {
	e := box.excursion
	e.dispatches, e.cancel, e.start, s.excursion = make(chan dispatch, 256), make(chan struct{}), s.work, e
	go func() {
		defer func() {
			e.failure = recover()
			close(e.dispatches)
		}()
		job()
		box.send(nil)
	}()
}

// hearExcursion offers the last point that the excursion had found after as much work as the main
// search has done since, and learns from it if it had ended by then.
func (s *search) hearExcursion() {
	e := s.excursion
	if e == nil {
		return
	}
	var point []float64
	for open := true; e.last.work <= s.work-e.start; {
		if e.last.point != nil {
			point = e.last.point
		}
		work := e.last.work
		if e.last, open = <-e.dispatches; !open {
			s.excursion, e.last.work = nil, work
			break
		}
	}
	if point != nil && s.m.Objective.Activity(gather(point, s.m.columns)) < s.tieLevel() && s.offerLifted(point) {
		e.improved = true
	}
	if s.excursion == nil {
		if e.failure != nil {
			panic(e.failure)
		}
		e.learn(e)
	}
}

// recallExcursion makes an excursion end soon, and ignores what else it finds.
func (s *search) recallExcursion() {
	if s.excursion != nil {
		close(s.excursion.cancel)
		s.excursion = nil
	}
}
