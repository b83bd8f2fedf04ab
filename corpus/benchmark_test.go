package corpus

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/pprof"
	"strings"
	"testing"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/corpus/internal/generate"
	"github.com/linproof/linproof/solver"
)

func solveInto(tb testing.TB, certificate io.Writer, name string, problem io.Reader) {
	if err := solver.Run(tb.Context(), name, problem, nil, solver.Options{Certificate: certificate}); err != nil {
		tb.Fatal(err)
	}
}

// forEachFamily gives a benchmark three problems of middling size. Their profiles are what
// .ci/pgo makes the default.pgo files from.
func forEachFamily(b *testing.B, run func(b *testing.B, name string, problems []string)) {
	for _, family := range generate.Families() {
		b.Run(family.Name, func(b *testing.B) {
			var problems []string
			for seed := range uint64(3) {
				problems = append(problems, family.Make(seed+1, family.Medium))
			}
			run(b, family.File(), problems)
		})
	}
}

// loopAs is the timed loop, labelled in a profile with the command whose work it does.
func loopAs(b *testing.B, command string, work func()) {
	pprof.Do(b.Context(), pprof.Labels("command", command), func(context.Context) {
		for b.Loop() {
			work()
		}
	})
}

func BenchmarkSolve(b *testing.B) {
	forEachFamily(b, func(b *testing.B, name string, problems []string) {
		loopAs(b, "solve", func() {
			for _, text := range problems {
				solveInto(b, io.Discard, name, strings.NewReader(text))
			}
		})
	})
}

func BenchmarkCheck(b *testing.B) {
	forEachFamily(b, func(b *testing.B, name string, problems []string) {
		certificates := make([]bytes.Buffer, len(problems))
		for i, text := range problems {
			solveInto(b, &certificates[i], name, strings.NewReader(text))
		}
		loopAs(b, "check", func() {
			for i := range certificates {
				if _, err := checker.Verify(bytes.NewReader(certificates[i].Bytes()), checker.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	})
}

// BenchmarkDialogue times whole processes on a k-induction dialogue of 1,000 questions.
func BenchmarkDialogue(b *testing.B) {
	folder := b.TempDir()
	in := func(name string) string { return filepath.Join(folder, name) }
	run := func(b *testing.B, program string, args ...string) {
		if output, err := exec.Command(program, args...).CombinedOutput(); err != nil {
			b.Fatalf("%s: %v: %s", program, err, output)
		}
	}
	run(b, "go", "build", "-o", folder, "../solver/cmd/solve", "../checker/cmd/check")
	if err := os.WriteFile(in("dialogue.smt2"), []byte(generate.KInduction(1, 1000)), 0o666); err != nil {
		b.Fatal(err)
	}
	b.Run("solve+check", func(b *testing.B) {
		for b.Loop() {
			run(b, in("solve"), "--proof", in("dialogue.pf"), in("dialogue.smt2"))
			run(b, in("check"), in("dialogue.pf"))
		}
	})
	b.Run("z3", func(b *testing.B) {
		if _, err := exec.LookPath("z3"); err != nil {
			b.Skip("z3 is not installed")
		}
		for b.Loop() {
			run(b, "z3", in("dialogue.smt2"))
		}
	})
}

// BenchmarkRounds should show ns/round and live-KiB level from one size to the next.
func BenchmarkRounds(b *testing.B) {
	for _, rounds := range []int{2000, 20_000, 200_000} {
		b.Run(fmt.Sprint(rounds), func(b *testing.B) {
			text := generate.Rounds(1, rounds)
			for b.Loop() {
				solveInto(b, io.Discard, "rounds.smt2", strings.NewReader(text))
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*rounds), "ns/round")
			b.ReportMetric(float64(liveAtEnd(b, text))/1024, "live-KiB")
		})
	}
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// atEnd is an empty reader that measures the heap when it is read.
type atEnd struct{ live int64 }

func (a *atEnd) Read([]byte) (int, error) {
	a.live = liveHeap()
	return 0, io.EOF
}

// liveAtEnd returns the bytes that the solver holds when it has answered the whole script.
func liveAtEnd(tb testing.TB, script string) int64 {
	var end atEnd
	before := liveHeap()
	solveInto(tb, io.Discard, "script.smt2", io.MultiReader(strings.NewReader(script), &end))
	runtime.KeepAlive(script)
	return end.live - before
}

func TestMemoryStaysFlatOverRounds(t *testing.T) {
	few, many := liveAtEnd(t, generate.Rounds(1, 2000)), liveAtEnd(t, generate.Rounds(1, 20_000))
	if many > few+2<<20 { // the proof log grows until its first collection
		t.Errorf("the solver holds %d bytes after 2,000 rounds, and %d after 20,000", few, many)
	}
}
