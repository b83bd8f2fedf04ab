package heap

import (
	"runtime"
	"testing"
)

func TestTuneTouchesLittleAndStillCollects(t *testing.T) {
	t.Setenv("GOGC", "")
	const slack = 16 << 20
	before := Resident()
	Tune(0)
	if after := Resident(); runtime.GOOS == "linux" && after > before+slack {
		t.Errorf("Tune raised the resident size from %d to %d", before, after)
	}
	var garbage []byte
	for range 1000 {
		garbage = make([]byte, 1<<20)
		for i := 0; i < len(garbage); i += 4096 {
			garbage[i] = 1
		}
	}
	if after := Resident(); after < int64(len(garbage)) || after > 4*roomyGoal {
		t.Errorf("after a gigabyte of garbage, the resident size is %d", after)
	}
}
