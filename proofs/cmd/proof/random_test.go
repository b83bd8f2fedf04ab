package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// randomModel is a small bounded program in LP format. Its rows are tight enough to need cuts and branches,
// and often to be infeasible.
func randomModel(seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 0))
	columns := 2 + r.IntN(4)
	sum := func() (text string) {
		for j := range columns {
			text += fmt.Sprintf(" %+d x%d", r.IntN(19)-9, j)
		}
		return text
	}
	text := fmt.Sprintf("%s\n goal:%s + %d\nSubject To\n", []string{"Minimize", "Maximize"}[r.IntN(2)], sum(), r.IntN(3))
	for i := range 2 + r.IntN(4) {
		text += fmt.Sprintf(" r%d:%s %s %d.5\n", i, sum(), []string{"<=", ">=", "<=", ">=", "="}[r.IntN(5)], r.IntN(21)-10)
	}
	text += "Bounds\n"
	integers := ""
	for j := range columns {
		text += fmt.Sprintf(" %d <= x%d <= %d\n", -r.IntN(8), j, 1+r.IntN(8))
		if r.IntN(4) > 0 {
			integers += fmt.Sprintf(" x%d", j)
		}
	}
	return text + "General\n" + integers + "\nEnd\n"
}

var effort = flag.Uint64("effort", 1, "try this many times as many random models")

// A bench is a folder with a solved model in it, and its certificate in model.pf.
type bench struct {
	*testing.T
	folder, answer string
}

func forRandomModels(t *testing.T, count uint64, test func(bench)) {
	for seed := range count * *effort {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			b := bench{T: t, folder: t.TempDir()}
			if err := os.WriteFile(b.path("model.lp"), []byte(randomModel(seed)), 0o666); err != nil {
				t.Fatal(err)
			}
			b.answer = b.solve("model.lp", "--proof", b.path("model.pf"))
			test(b)
		})
	}
}

func (b bench) path(name string) string { return filepath.Join(b.folder, name) }

func (b bench) solve(name string, flags ...string) string {
	output, err := exec.Command(filepath.Join(bin, "solve"), append(flags, b.path(name))...).Output()
	if err != nil {
		b.Fatalf("solving %s: %v", name, err)
	}
	answer, _, _ := strings.Cut(string(output), "\n")
	return answer
}

func (b bench) proof(args ...string) []byte {
	var stdout, stderr bytes.Buffer
	j := &job{stdout: &stdout, stderr: &stderr}
	if status := j.run(append(args, b.path("model.pf"))); status != exitDone {
		b.Fatalf("proof %v: status %d: %s", args, status, &stderr)
	}
	return stdout.Bytes()
}

func TestCoresProveTheirClaims(t *testing.T) {
	forRandomModels(t, 40, func(b bench) {
		for name, want := range map[string]string{"core.lp": b.answer, "core.mps": b.answer, "core.smt2": "unsat"} {
			if b.proof("core", "-o", b.path(name)); b.solve(name) != want {
				b.Errorf("%s is %s, not %s", name, b.solve(name), want)
			}
		}
		if text := string(b.proof("explain")); !strings.Contains(text, "verified "+b.answer+"\n") {
			b.Errorf("explain printed\n%s", text)
		}
	})
}

func TestMinimalCoresAreIrreducible(t *testing.T) {
	forRandomModels(t, 12, func(b bench) {
		var report coreReport
		output := b.proof("core", "--minimal", "--json", "--solve", filepath.Join(bin, "solve"), "-o", b.path("core.smt2"))
		if err := json.Unmarshal(output, &report); err != nil || !report.Minimal || b.solve("core.smt2") != "unsat" {
			b.Fatalf("%v: %s", err, output)
		}
		text, _ := os.ReadFile(b.path("core.smt2"))
		lines := strings.SplitAfter(string(text), "\n")
		first := strings.Count(string(text[:bytes.Index(text, []byte("(assert"))]), "\n")
		for i := range report.Core {
			os.WriteFile(b.path("less.smt2"), []byte(strings.Join(lines[:first+i], "")+strings.Join(lines[first+i+1:], "")), 0o666)
			if b.solve("less.smt2") != "sat" {
				b.Errorf("%+v can be left out", report.Core[i])
			}
		}
	})
}

func TestViprchkAccepts(t *testing.T) {
	viprchk, err := exec.LookPath("viprchk")
	if err != nil {
		t.Skip("viprchk is not installed")
	}
	confirm := func(t *testing.T, path string) {
		if output, err := exec.Command(viprchk, path).CombinedOutput(); err != nil || !bytes.Contains(output, []byte("Successfully")) {
			t.Errorf("%s: %v\n%s", path, err, output)
		}
	}
	stored, _ := filepath.Glob("../../internal/vipr/testdata/*.vipr")
	for _, path := range stored {
		confirm(t, path)
	}
	forRandomModels(t, 60, func(b bench) {
		b.proof("export", "--vipr", "-o", b.path("model.vipr"))
		confirm(b.T, b.path("model.vipr"))
	})
}
