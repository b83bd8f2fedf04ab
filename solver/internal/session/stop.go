package session

import (
	"cmp"
	"context"
	"errors"
)

// ErrTimeout is the cause of an unknown answer at a time limit, in the word of :reason-unknown.
var ErrTimeout = errors.New("timeout")

// ErrInterrupted is the cause of an unknown answer after Interrupt.
var ErrInterrupted = errors.New("interrupted")

// Interrupt makes the search in progress answer unknown, and reports whether there was one.
func (s *Session) Interrupt() bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.stop(ErrInterrupted)
}

// stop asks the search in progress to stop, unless that has been done. The mutex must be held.
func (s *Session) stop(cause error) bool {
	if !s.running || s.stopped == ErrInterrupted {
		return false
	}
	s.stopped = cmp.Or(s.stopped, cause)
	s.Env.Stop.Store(true)
	return true
}

// Searching reports whether an engine is at work.
func (s *Session) Searching() bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.running && s.stopped != ErrInterrupted
}

// ErrAbandoned is what Run returns, if it does, after Abandon.
var ErrAbandoned = errors.New("abandoned")

// Abandon answers unknown for a session that has not stopped in time, and silences it for good.
// It reports false, and does nothing, if the session has already given all its answers.
func (s *Session) Abandon(cause error) bool { return s.out.abandon(cause) }

// search runs an engine until it returns, asking it to stop when ctx ends or on Interrupt. It
// returns why it asked, or nil.
func (s *Session) search(ctx context.Context, engine func()) (stopped error) {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	s.mutex.Lock()
	s.running, s.stopped, s.searches = true, nil, s.searches+1
	own := s.searches
	s.mutex.Unlock()
	if ctx.Done() != nil {
		defer context.AfterFunc(ctx, func() {
			s.mutex.Lock()
			defer s.mutex.Unlock()
			if s.searches == own {
				s.stop(context.Cause(ctx))
			}
		})()
	}
	defer func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.running, stopped = false, cmp.Or(s.stopped, context.Cause(ctx))
		s.Env.Stop.Store(false)
	}()
	engine()
	return nil
}
