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

	"github.com/linproof/linproof/internal/heap"
	"github.com/linproof/linproof/solver/internal/session"
)

// errMemory is the cause of an unknown answer at the memory limit, in the word of :reason-unknown.
var errMemory = errors.New("memout")

const (
	// grace is how long a session has to stop by itself, and so to report its best point and
	// finish its certificate, before it is abandoned.
	grace = 300 * time.Millisecond

	memoryPeriod = 5 * time.Millisecond

	// settling puts off the handling of interrupts, which costs a thread, until most runs have ended.
	settling = 20 * time.Millisecond
)

// watch runs work under the limits, and handles interrupts. If work overruns a limit and does
// not stop when asked, watch answers unknown for it and returns with finished false, leaving it
// running: the process must then exit.
func (j *job) watch(work func(context.Context) error) (finished bool, err error) {
	ctx, giveUp := context.WithCancelCause(context.Background())
	defer giveUp(nil)
	done, interrupts := make(chan error, 2), make(chan os.Signal, 1)
	go func() { done <- work(ctx) }()

	var timeUp, measure, overdue, settled <-chan time.Time
	if j.timeout > 0 {
		timeUp = time.After(j.timeout - time.Since(j.start))
	}
	if j.memory > 0 {
		measure = time.Tick(memoryPeriod)
	}
	switch {
	case j.worker:
		go func() {
			io.Copy(io.Discard, os.Stdin) // ends when the batch does
			done <- session.ErrInterrupted
		}()
	case j.path == standardInput:
		signal.Notify(interrupts, os.Interrupt)
	default:
		settled = time.After(settling)
	}

	for {
		var exceeded error
		abandon := false
		select {
		case err := <-done:
			return true, err
		case <-settled:
			signal.Notify(interrupts, os.Interrupt)
		case <-interrupts:
			if !j.session.Interrupt() {
				return false, session.ErrInterrupted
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
			overdue = time.After(grace)
		}
		if abandon && j.session.Abandon(context.Cause(ctx)) {
			return false, nil
		}
	}
}

// describe is the line of progress. It is empty while a dialogue waits for its next command.
func (j *job) describe() string {
	if j.path == standardInput && !j.session.Searching() {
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
