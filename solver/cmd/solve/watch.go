package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/signal"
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

	// boundsGrace is longer, since a disk that is slower than foreseen should not cost the user a long run's bounds.
	boundsGrace = 5 * time.Second

	memoryPeriod = 5 * time.Millisecond

	// settling puts off watching, which costs a thread, until most runs have ended.
	settling = 20 * time.Millisecond
)

// startWatch returns a context that ends at a limit.
func (j *job) startWatch() context.Context {
	ctx, giveUp := context.WithCancelCause(context.Background())
	interrupts, delay := make(chan os.Signal, 1), settling
	switch {
	case j.worker:
		go func() {
			io.Copy(io.Discard, os.Stdin) // ends when the batch does
			j.exit(session.ErrInterrupted)
		}()
	case j.path == files.Standard:
		signal.Notify(interrupts, os.Interrupt) // a client may send one at any time
	}
	if j.timeout > 0 {
		delay = min(delay, j.timeout)
	}
	time.AfterFunc(delay, func() { j.watch(ctx, giveUp, interrupts) })
	return ctx
}

// watch enforces the limits and handles interrupts, for as long as the process lives.
func (j *job) watch(ctx context.Context, giveUp context.CancelCauseFunc, interrupts chan os.Signal) {
	if !j.worker {
		signal.Notify(interrupts, os.Interrupt)
	}
	var timeUp, measure, overdue <-chan time.Time
	if j.timeout > 0 {
		timeUp = time.After(j.timeout - time.Since(j.start))
	}
	if j.memory > 0 {
		measure = time.Tick(memoryPeriod)
	}
	for {
		var exceeded error
		abandon := false
		select {
		case <-interrupts:
			if !j.session.Interrupt() {
				j.exit(session.ErrInterrupted)
			}
		case <-timeUp:
			exceeded = session.ErrTimeout
		case <-measure:
			// Stopping takes memory too, so it is asked for a little early.
			if used := heap.Resident(); used > j.memory-j.memory/16 {
				exceeded, abandon = errMemory, used > j.memory
			}
		case <-overdue:
			abandon = true
		}
		if exceeded != nil && ctx.Err() == nil {
			giveUp(exceeded)
			if overdue = time.After(grace); j.bounds && exceeded == session.ErrTimeout {
				overdue = time.After(boundsGrace)
			}
		}
		if abandon && j.session.Abandon(context.Cause(ctx)) {
			j.exit(session.ErrAbandoned)
		}
	}
}

// describe is the line of progress. It is empty while a dialogue waits for its next command.
func (j *job) describe() string {
	if j.path == files.Standard && !j.session.Searching() {
		return ""
	}
	line := fmt.Sprint("solve: ", time.Since(j.start).Truncate(time.Second))
	progress := &j.session.Env.Progress
	if n := progress.Conflicts.Load(); n > 0 {
		line += fmt.Sprintf(", %d conflicts", n)
	}
	if n := progress.Nodes.Load(); n > 0 {
		line += fmt.Sprintf(", %d nodes", n)
	}
	if gap := math.Float64frombits(progress.Gap.Load()); gap > 0 {
		line += fmt.Sprintf(", gap %.3g%%", 100*gap)
	}
	return line + fmt.Sprintf(", %d MiB", heap.Resident()>>20)
}
