package corpus

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/linproof/linproof/corpus/internal/generate"
)

// A way is how a client asks about some assertions. It returns the commands, of which the last is a question.
type way struct {
	name string
	ask  func(assertions []string) string
}

// each spells every assertion by a pattern, in which %[1]s is its term and %[2]d its number.
func each(pattern string, assertions []string) string {
	var text strings.Builder
	for i, term := range assertions {
		fmt.Fprintf(&text, pattern+"\n", term, i)
	}
	return text.String()
}

func stated(assertions []string) string { return each("(assert %[1]s)", assertions) }

var ways = []way{
	{"plain", func(all []string) string { return stated(all) + "(check-sat)" }},
	{"scope", func(all []string) string { return "(push 1)" + stated(all) + "(check-sat)" }},
	{"nested", func(all []string) string {
		a, b := len(all)/3, 2*len(all)/3
		return stated(all[:a]) + "(push 1)" + stated(all[a:b]) + "(push 1)" + stated(all[b:]) + "(check-sat)"
	}},
	{"activated", func(all []string) string {
		return "(declare-const active Bool)" + each("(assert (=> active %[1]s))", all) + "(check-sat-assuming (active))"
	}},
	{"named", func(all []string) string {
		return "(set-option :produce-unsat-cores true)" + each("(assert (! %[1]s :named name%[2]d))", all) + "(check-sat)"
	}},
}

// takeApart splits a generated script with one question, or returns no assertions for any other problem.
func takeApart(script string) (declarations string, assertions []string) {
	if strings.Count(script, "(check-sat") != 1 || strings.Contains(script, "(push") || strings.Contains(script, "imize ") {
		return "", nil
	}
	for line := range strings.Lines(script) {
		if term, ok := strings.CutPrefix(strings.TrimSpace(line), "(assert "); ok {
			assertions = append(assertions, term[:len(term)-1])
		} else if !strings.HasPrefix(line, "(check-sat") {
			declarations += line
		}
	}
	return declarations, assertions
}

func askEveryWay(t *testing.T, seed uint64, script string) {
	declarations, assertions := takeApart(script)
	if assertions == nil {
		return
	}
	want := answer(t, seed, "plain.smt2", script, "")
	for _, way := range ways[1:] {
		text := declarations + way.ask(assertions) + "\n(get-unsat-core)\n"
		lines := mustCertify(t, seed, way.name+".smt2", text, "")
		if lines[0] != want {
			t.Fatalf("seed %d: got %s, but plainly %s\n%s", seed, lines[0], want, text)
		}
		if way.name != "named" || want != "unsat" {
			continue
		}
		names := strings.Fields(strings.Trim(lines[1], "()"))
		var core []string
		for i, term := range assertions {
			if slices.Contains(names, fmt.Sprint("name", i)) {
				core = append(core, term)
			}
		}
		if answer(t, seed, "core.smt2", declarations+stated(core)+"(check-sat)", "") != "unsat" {
			t.Fatalf("seed %d: the core %v is satisfiable\n%s", seed, names, text)
		}
	}
}

func TestEveryWayOfAskingAgrees(t *testing.T) {
	forEachDomain(t, func(t *testing.T, domain generate.Domain) {
		for _, seed := range seeds(10) {
			askEveryWay(t, seed, generate.NewFormula(seed, domain).Text)
		}
	})
	for _, family := range generate.Families() {
		t.Run(family.Name, func(t *testing.T) {
			for _, seed := range seeds(100) {
				askEveryWay(t, seed, family.Make(seed, family.Small+1))
			}
		})
	}
}

// workCounter builds solve, and returns a function that has it count its work on a file.
func workCounter(b *testing.B) func(b *testing.B, name, text string) float64 {
	folder := b.TempDir()
	if output, err := exec.Command("go", "build", "-o", folder, "../solver/cmd/solve").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	counter := regexp.MustCompile(`(?m)^\s*work\s+(\d+)`)
	return func(b *testing.B, name, text string) float64 {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			b.Fatal(err)
		}
		output, err := exec.Command(filepath.Join(folder, "solve"), "--stats", "--check", path).CombinedOutput()
		found := counter.FindSubmatch(output)
		if err != nil || found == nil {
			b.Fatalf("%v: %s", err, output)
		}
		count, _ := strconv.ParseFloat(string(found[1]), 64)
		return count
	}
}

// BenchmarkWaysOfAsking reports the counted work of each way, and its ratio to that of the plain one.
func BenchmarkWaysOfAsking(b *testing.B) {
	work := workCounter(b)
	for _, family := range generate.Families() {
		declarations, assertions := takeApart(family.Make(1, family.Medium))
		if assertions == nil {
			continue
		}
		var plain float64
		for _, way := range ways {
			b.Run(family.Name+"/"+way.name, func(b *testing.B) {
				var own float64
				for b.Loop() {
					own = work(b, "problem.smt2", declarations+way.ask(assertions))
				}
				if b.ReportMetric(own, "work"); way.name == "plain" {
					plain = own
				}
				if plain > 0 {
					b.ReportMetric(own/plain, "×plain")
				}
			})
		}
	}
}
