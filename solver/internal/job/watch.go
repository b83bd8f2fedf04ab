package job

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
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

	// boundsGrace is longer, since a disk that is slower than foreseen should not cost the user a long run's bounds.
	boundsGrace = 5 * time.Second

	// lastWrite is how long a terminated job may wait for its certificate's reader or disk.
	lastWrite = 10 * time.Second

	memoryPeriod   = 5 * time.Millisecond
	listenerPeriod = 50 * time.Millisecond

	// settling puts off watching, which costs a thread, until most runs have ended.
	settling = 20 * time.Millisecond
)

// Terminated is the error of a job that a signal has ended.
type Terminated struct{ os.Signal }

func (t Terminated) Error() string { return t.String() }

// die ends the process as the signal would have, for a parent that looks at how it went.
func (t Terminated) die() {
	signal.Reset(t.Signal)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(t.Signal) == nil {
		time.Sleep(time.Second)
	}
	os.Exit(1)
}

// awaitTermination ends the certificate of the answers so far when the client ends its solver.
func (j *Job) awaitTermination() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	go func() {
		cause := Terminated{<-signals}
		time.AfterFunc(lastWrite, cause.die)
		j.end(cause)
		cause.die()
	}()
}

// startWatch returns a context that ends at a limit.
func (j *Job) startWatch() context.Context {
	ctx, giveUp := context.WithCancelCause(context.Background())
	interrupts, delay := make(chan os.Signal, 1), settling
	switch {
	case j.Worker:
		go func() {
			io.Copy(io.Discard, os.Stdin) // ends when the batch does
			j.Stop(session.ErrInterrupted)
		}()
	case j.Path == files.Standard:
		signal.Notify(interrupts, os.Interrupt) // a client may send one at any time
	}
	if j.stage != nil {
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

// describe is the line of progress. It is empty while a dialogue waits for its next command.
func (j *Job) describe() string {
	if j.Path == files.Standard && !j.session.Searching() {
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
