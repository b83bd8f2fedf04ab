// Package heap sets up memory management for a command, and measures its use.
package heap

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
)

// floor is the heap size below which a collection costs more than the fresh pages it saves.
const floor = 64 << 20

// goHeapMinimum is the size at which Go first collects when its percentage is 100.
const goHeapMinimum = 4 << 20

// Tune sets the collector for a short run over data with few pointers. A limit that is not 0 is
// the most bytes that the process should hold. GOGC in the environment is respected.
func Tune(limit int64) {
	if limit > 0 {
		debug.SetMemoryLimit(limit - limit/4)
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(100 * floor / goHeapMinimum)
		afterNextCollection()
	}
}

// afterNextCollection keeps the next goal at the floor, or at half as much again as is live.
func afterNextCollection() {
	runtime.SetFinalizer(new(*byte), func(**byte) {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		live := max(int64(stats.HeapAlloc), goHeapMinimum)
		debug.SetGCPercent(int(max(100*floor/live-100, 50)))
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
