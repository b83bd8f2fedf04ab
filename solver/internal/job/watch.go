package job

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/internal/heap"
	"github.com/linproof/linproof/solver/internal/session"
)

// errMemory is the cause of an unknown answer at the memory limit, in the word of :reason-unknown.
var errMemory = errors.New("memout")

const (
	// grace is how long a session has to stop by itself, and so to report its best point and
	// finish its certificate, before it is abandoned.
	grace = 300 * time.Millisecond

	// boundsGrace is the least grace under Bounds. It is longer, since a disk that is slower
	// than foreseen should not cost the user a long run's bounds.
	boundsGrace = 5 * time.Second

	memoryPeriod   = 5 * time.Millisecond
	listenerPeriod = 50 * time.Millisecond

	// watchDelay puts off watching, which costs a thread, until most runs have ended.
	watchDelay = 20 * time.Millisecond
)

// startWatch returns a context that ends at a limit.
func (j *Job) startWatch() context.Context {
	ctx, giveUp := context.WithCancelCause(context.Background())
	interrupts, delay := make(chan os.Signal, 1), watchDelay
	switch {
	case j.Worker:
		go func() {
			io.Copy(io.Discard, os.Stdin) // ends when the batch does
			j.Stop(session.ErrInterrupted)
		}()
	case j.Path == files.Standard:
		signal.Notify(interrupts, os.Interrupt) // a client may send one at any time
	}
	if j.holdback != nil {
		j.awaitTermination()
	}
	if j.Timeout > 0 {
		delay = min(delay, j.Timeout)
	}
	time.AfterFunc(delay, func() { j.watch(ctx, giveUp, interrupts) })
	return ctx
}

// watch enforces the limits and handles interrupts, until the job ends.
func (j *Job) watch(ctx context.Context, giveUp context.CancelCauseFunc, interrupts chan os.Signal) {
	if !j.Worker {
		signal.Notify(interrupts, os.Interrupt)
	}
	var timeUp, measure, listen, overdue <-chan time.Time
	if j.Timeout > 0 {
		timeUp = time.After(j.Timeout - time.Since(j.start))
	}
	if j.Memory > 0 {
		measure = time.Tick(memoryPeriod)
	}
	if j.isDialogue() {
		listen = time.Tick(listenerPeriod)
	}
	for {
		var exceeded error
		abandon := false
		select {
		case <-interrupts:
			if !j.session.Interrupt() {
				j.Stop(session.ErrInterrupted)
			}
		case <-j.ended:
			return
		case <-listen:
			// A client that has closed its pipes is gone, and the search might go on for ever.
			if j.session.Searching() && nobodyListens() {
				j.Stop(&os.PathError{Op: "write", Path: os.Stdout.Name(), Err: syscall.EPIPE})
			}
		case <-timeUp:
			exceeded = session.ErrTimeout
		case <-measure:
			// Stopping takes memory too, so it is asked for a little early.
			if used := heap.Resident(); used > j.Memory-j.Memory/16 {
				exceeded, abandon = errMemory, used > j.Memory
			}
		case <-overdue:
			abandon = true
		}
		if exceeded != nil && ctx.Err() == nil {
			giveUp(exceeded)
			if overdue = time.After(grace); j.Bounds && exceeded == session.ErrTimeout {
				overdue = time.After(max(boundsGrace, j.Timeout))
			}
		}
		if abandon && j.session.Abandon(context.Cause(ctx)) {
			j.Stop(session.ErrAbandoned)
		}
	}
}
