// Package heap sets up memory management for a command, and measures its use.
package heap

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// Below firstGoal, a collection costs more than the fresh pages that it saves. Up to
	// roomyGoal, memory is cheap enough to let the heap grow to several times what is live.
	firstGoal, roomyGoal = 28 << 20, 96 << 20

	// Past scarceGoal, collections come sooner, so that a run stays under 1 GiB if what is live allows.
	scarceGoal = 640 << 20

	// goFirstGoal is the size at which Go first collects when its percentage is 100.
	goFirstGoal = 4 << 20

	// tightLimit is a limit under which heap held ready would count for too much.
	tightLimit = 512 << 20
)

// Tune sets up the heap for a short run over data with few pointers, and should come first in
// main. A limit that is not 0 is the most bytes that the process should hold. If the environment
// sets GOGC, all but the limit is left to Go.
func Tune(limit int64) {
	runtime.MemProfileRate = 0 // a sample walks the stack, which touches pages of the binary
	if limit > 0 {
		debug.SetMemoryLimit(limit - limit/4)
	}
	if os.Getenv("GOGC") != "" || limit > 0 && limit < tightLimit {
		return
	}
	debug.SetGCPercent(100 * firstGoal / goFirstGoal)
	skipSmallPages()
	addHugePages[[15 << 20]byte]()
	needStackFor[[24 << 10]byte](nil) // once, while it is shallow, and not by many doublings
	afterNextCollection()
}

// afterNextCollection sets the next goal from what is live, and has huge pages ready for it.
func afterNextCollection() {
	runtime.SetFinalizer(new(*byte), func(**byte) {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		live := max(int64(stats.HeapAlloc), goFirstGoal)
		goal := max(firstGoal, min(5*live, roomyGoal), min(live+live/2, max(live+live/8, scarceGoal)))
		debug.SetGCPercent(int(100*goal/live - 100))
		if goal > firstGoal && int64(stats.HeapIdle) < goal-live {
			addHugePages[[60 << 20]byte]()
		}
		afterNextCollection()
	})
}

// Resident returns the bytes of memory that the process holds.
func Resident() int64 {
	if text, err := os.ReadFile("/proc/self/statm"); err == nil {
		var size, pages int64
		if _, err := fmt.Sscan(string(text), &size, &pages); err == nil {
			return pages * int64(os.Getpagesize())
		}
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.Sys - stats.HeapReleased)
}

// needStackFor grows the stack by the size of T, without touching it.
//
//go:noinline
func needStackFor[T any](never *T) {
	if never != nil {
		take(*never)
	}
}

//go:noinline
func take[T any](T) {}
