//go:build linux

package corpus

import (
	"flag"
	"io/fs"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

var certificateFolder = flag.String("certificates", "certificates", "the folder whose .pf files BenchmarkVerified checks")

// verdict is what one checker made of one certificate, and at what cost.
type verdict struct {
	lines     string
	status    int
	wall, cpu time.Duration
	peakMiB   float64
}

func timeChecker(b *testing.B, program, certificate string) verdict {
	command, start := exec.Command(program, certificate), time.Now()
	lines, err := command.Output()
	state := command.ProcessState
	if state == nil {
		b.Fatal(err)
	}
	peakKiB := state.SysUsage().(*syscall.Rusage).Maxrss
	return verdict{string(lines), state.ExitCode(), time.Since(start), state.UserTime() + state.SystemTime(), float64(peakKiB) / 1024}
}

// BenchmarkVerified runs check and check-verified on each certificate of a folder, one process at a time.
func BenchmarkVerified(b *testing.B) {
	needVerified(b)
	check := filepath.Join(b.TempDir(), "check")
	if output, err := exec.Command("go", "build", "-o", check, "../checker/cmd/check").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	var paths []string
	err := filepath.WalkDir(*certificateFolder, func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".pf" {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil || len(paths) == 0 {
		b.Fatalf("found %d certificates: %v", len(paths), err)
	}
	var totals [2]verdict
	var worstRatio float64
	var slowest, largest string
	for b.Loop() {
		for _, path := range paths {
			first, second := timeChecker(b, check, path), timeChecker(b, *verifiedCommand, path)
			if first.status != second.status || first.status == 0 && first.lines != second.lines {
				b.Errorf("%s: check exits with %d after\n%.500scheck-verified with %d after\n%.500s", path, first.status, first.lines, second.status, second.lines)
			}
			if ratio := second.wall.Seconds() / first.wall.Seconds(); ratio > worstRatio {
				worstRatio, slowest = ratio, path
			}
			if second.peakMiB > totals[1].peakMiB {
				largest = path
			}
			for i, v := range []verdict{first, second} {
				totals[i] = verdict{wall: totals[i].wall + v.wall, cpu: totals[i].cpu + v.cpu, peakMiB: max(totals[i].peakMiB, v.peakMiB)}
			}
		}
	}
	for i, name := range []string{"check", "check-verified"} {
		b.ReportMetric(totals[i].wall.Seconds()/float64(b.N), name+"-s")
		b.ReportMetric(totals[i].peakMiB, name+"-peak-MiB")
	}
	b.ReportMetric(totals[1].wall.Seconds()/totals[0].wall.Seconds(), "ratio")
	b.ReportMetric(totals[1].cpu.Seconds()/totals[0].cpu.Seconds(), "CPU-ratio")
	b.ReportMetric(worstRatio, "worst-ratio")
	b.Logf("%d certificates; the worst ratio is on %s, and the most memory on %s", len(paths), slowest, largest)
}
