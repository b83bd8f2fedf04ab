// Package engine is what every engine works in: the options of the user, the count of work, the
// statistics, the stop flag, and the log that takes its steps.
package engine

import (
	"sync/atomic"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
)

// Env is what every engine of one solver works in. Only Stop, Stats and
// Progress may be used from another goroutine.
type Env struct {
	Terms   *format.Terms
	Log     *proofs.Log // nil if no certificate is wanted
	Options Options

	// Work counts effort in units of roughly 10 ns. Engines add to it, and are
	// scheduled by it and never by the clock, so that runs repeat exactly.
	Work int64

	// Stop asks every engine to return Unknown soon.
	Stop atomic.Bool

	// Interruptions counts the times that Poll has abandoned work.
	Interruptions int
	interruptible int // calls of Interruptible in progress

	Stats    Stats
	Progress Progress
}

// Progress is what a long search shows of itself.
type Progress struct {
	Conflicts, Nodes atomic.Int64
	Gap              atomic.Uint64 // the bits of a float64: the relative gap, or 0 if unknown
}

// Unlimited is a budget that never runs out.
const Unlimited int64 = 1 << 61

// Deadline returns the reading of Work at which a budget that starts now is spent.
func (e *Env) Deadline(budget int64) int64 { return e.Work + min(budget, Unlimited) }

// Exhausted reports whether an engine with the given deadline must give up.
func (e *Env) Exhausted(deadline int64) bool { return e.Work >= deadline || e.Stop.Load() }
