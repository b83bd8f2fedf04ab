// Package engine is what every engine works in: the options of the user, the count of work, the
// statistics, the stop flag, and the log that takes its steps.
package engine

import (
	"sync"
	"sync/atomic"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
)

// Kind selects the technique for integer problems.
type Kind uint8

// The engines, in the order of Names.
const (
	Auto Kind = iota
	Branch
	Cuts
	Hermite
	Lattice
	Cube
	Omega
	MIP
)

// Names returns the name of each Kind.
func Names() []string {
	return []string{"auto", "branch", "cuts", "hermite", "lattice", "cube", "omega", "mip"}
}

// Guide selects the floating-point solver whose hints exact arithmetic confirms.
type Guide uint8

// The guides, in the order of GuideNames.
const (
	GuideBuiltin Guide = iota
	GuideGLPK
	GuideNone
)

// GuideNames returns the name of each Guide.
func GuideNames() []string { return []string{"builtin", "glpk", "none"} }

// Options are the user's choices; the zero value is the default.
type Options struct {
	Engine Kind
	LP     Guide

	// Bounds says that a search which is cut short will be asked to prove a bound.
	Bounds bool
}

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

// Counter is a named statistic.
type Counter struct {
	Name  string
	Count int64
}

// Stats holds counters in the order of their first use. Adding is too slow
// for an inner loop: count there in a field, and add the total.
type Stats struct {
	mutex    sync.Mutex
	counters []Counter
}

// Add adds n to the counter with a name such as "mip.replay.failed".
func (s *Stats) Add(name string, n int64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.counter(name).Count += n
}

// Set gives a counter a value.
func (s *Stats) Set(name string, n int64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.counter(name).Count = n
}

func (s *Stats) counter(name string) *Counter {
	for i := range s.counters {
		if s.counters[i].Name == name {
			return &s.counters[i]
		}
	}
	s.counters = append(s.counters, Counter{Name: name})
	return &s.counters[len(s.counters)-1]
}

// Counters returns a copy of the counters.
func (s *Stats) Counters() []Counter {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return append([]Counter(nil), s.counters...)
}

// Count returns the value of one counter.
func (s *Stats) Count(name string) int64 {
	for _, c := range s.Counters() {
		if c.Name == name {
			return c.Count
		}
	}
	return 0
}
