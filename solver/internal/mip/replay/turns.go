package replay

import (
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// An aim is what a replay is working for.
type aim uint8

const (
	optimum   aim = iota // the guide searches to the end, and its tree is replayed
	treeBound            // the guide stops, and its tree is replayed with a cutoff that closes the open nodes
	rootBound            // only the root is left to refute, which is too short a job to interrupt
	nothing              // the replay has been closed, or has given up
)

// turns suspends a replay between its turns. The replay has a goroutine, which runs only while
// the caller waits. It is no iter.Pull, since GLPK calls back from a locked thread.
type turns struct {
	end     int64 // the reading of Work at which this turn is over
	resume  chan struct{}
	paused  chan struct{} // closed when the replay has ended
	failure any           // a panic, which the caller raises again
	ended   bool
	result  linear.Outcome
}

// Turn is Run for about budget work, or until the stop flag is set. Unless the replay has ended,
// the outcome is Unknown and the next turn goes on from there. Close must follow the last turn.
func (r *Replay) Turn(g guide.Guide, budget int64) (_ linear.Outcome, ended bool) {
	if r.turns == nil {
		t := &turns{resume: make(chan struct{}), paused: make(chan struct{})}
		r.turns = t
		go func() {
			defer func() {
				t.failure, t.ended = recover(), true
				close(t.paused)
			}()
			<-t.resume
			t.result = r.Run(g)
		}()
	}
	r.turns.end = r.env.Deadline(budget)
	if r.proceed(); r.turns.ended {
		return r.turns.result, true
	}
	return r.unfinished(), false
}

// proceed lets the replay run until it pauses or ends.
func (r *Replay) proceed() {
	t := r.turns
	if t.ended {
		return
	}
	r.start = r.env.Work
	t.resume <- struct{}{}
	if <-t.paused; t.failure != nil {
		panic(t.failure)
	}
}

// Prove ends a replay that has had a turn. It refutes Env.Better of as high a Limit as it can
// within about budget work, or of the root's if the stop flag is set on the way. The outcome has
// Used only if it has succeeded, and is Unknown unless that settles the problem.
func (r *Replay) Prove(budget int64) linear.Outcome {
	if r.turns == nil {
		return r.unfinished()
	}
	if r.aim == optimum {
		r.aim, r.allowance = treeBound, budget
		if r.treeRefuted {
			r.aim = rootBound
		}
	}
	r.proceed()
	return r.turns.result
}

// Allowance implements guide.Host.
func (r *Replay) Allowance() int64 {
	if r.aim != treeBound || r.halted() {
		return 0
	}
	return r.allowance
}

// Close ends a replay that has had turns.
func (r *Replay) Close() {
	if r.turns != nil {
		r.aim = nothing
		r.proceed()
	}
}

// halted reports whether the replay is over, for good or ill, short of a refutation.
// It is where a replay that takes turns pauses.
func (r *Replay) halted() bool {
	if t := r.turns; t != nil && r.aim == optimum && !r.settled() && r.env.Exhausted(t.end) {
		r.publish()
		t.paused <- struct{}{}
		<-t.resume
	}
	switch {
	case r.aim == nothing || r.settled():
		return true
	case r.aim == treeBound:
		return r.env.Stop.Load() || r.replayed > r.allowance
	}
	return r.aim == optimum && r.turns == nil && r.env.Exhausted(r.deadline)
}

// settled reports whether the answer needs no refutation.
func (r *Replay) settled() bool { return r.ray != nil || r.best != nil && len(r.objective.Form) == 0 }
