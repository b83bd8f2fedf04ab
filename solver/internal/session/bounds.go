package session

import (
	"context"
	"time"

	"github.com/linproof/linproof/solver/internal/plan"
)

// An inquiry is a question that has been searched, and not yet ended.
type inquiry interface {
	Settled() bool
	ProveBound(budget int64)
	End() plan.Result
}

// The time that is set aside for a bound: for proving it, and then for writing the proof.
const (
	shortestReserve = 100 * time.Millisecond // after a stop that was not foreseen
	longReserve     = 10 * time.Second       // from here on it grows half as fast
	provingShare    = 0.5
)

// reserve returns the part of a run's time that goes to its bound. A proof takes time in
// proportion to the search behind it.
func reserve(run time.Duration) time.Duration { return max(min(run/5, longReserve), run/10) }

// searchWithBounds runs a search, and returns its result and why it was stopped, if it was. With
// bounded, it stops the search early enough to prove a bound within the time limit.
func (s *Session) searchWithBounds(ctx context.Context, bounded bool, search func() inquiry) (plan.Result, error) {
	var q inquiry
	if s.Env.Options.Bounds = bounded; !bounded {
		stopped := s.search(ctx, func() { q = search() })
		return resultOf(q), stopped
	}
	start, work, searching := time.Now(), s.Env.Work, ctx
	limit, limited := s.deadline(ctx)
	if limited {
		var cancel context.CancelFunc
		searching, cancel = context.WithDeadlineCause(ctx, limit.Add(-reserve(limit.Sub(start))), ErrTimeout)
		defer cancel()
	}
	stopped := s.search(searching, func() { q = search() })
	if q == nil || q.Settled() {
		return resultOf(q), stopped
	}
	elapsed := max(time.Since(start), time.Millisecond)
	left := max(reserve(elapsed), shortestReserve)
	switch {
	case ctx.Err() != nil:
		left = shortestReserve
	case limited && (stopped == ErrTimeout || time.Until(limit) < left):
		left = time.Until(limit)
	}
	left = time.Duration(provingShare * float64(left))
	proving, cancel := context.WithTimeout(context.WithoutCancel(ctx), max(left, time.Millisecond))
	defer cancel()
	pace := float64(s.Env.Work-work) / float64(elapsed)
	s.search(proving, func() { q.ProveBound(int64(pace * float64(left))) })
	return q.End(), stopped
}

func resultOf(q inquiry) plan.Result {
	if q == nil {
		return plan.Result{}
	}
	return q.End()
}

// deadline returns the earlier of the context's and the session's, if there is one.
func (s *Session) deadline(ctx context.Context) (time.Time, bool) {
	limit, ok := ctx.Deadline()
	if own := s.config.Deadline; !own.IsZero() && (!ok || own.Before(limit)) {
		return own, true
	}
	return limit, ok
}
