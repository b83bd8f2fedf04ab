package job

import (
	"fmt"
	"math"
	"time"

	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/internal/heap"
)

// progressLine is the line of progress. It is empty while a dialogue waits for its next command.
func (j *Job) progressLine() string {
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
