package corpus

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/linproof/linproof/corpus/internal/generate"
)

var lastNumeral = regexp.MustCompile(`(\(- )?(\d+)\)*\s*\)\s*$`)

// optimum returns the certified answer to a problem in the words of a model, whatever its format.
func optimum(t *testing.T, seed uint64, spelling generate.Spelling) string {
	t.Helper()
	lines := mustCertify(t, seed, spelling.File, spelling.Text, "")
	switch lines[0] {
	case "unsat":
		return "infeasible"
	case "sat":
		value := lastNumeral.FindStringSubmatch(strings.Join(lines, " "))
		return "optimal " + strings.Trim(value[1], "( ") + value[2]
	}
	return lines[0]
}

func TestEveryFormatAgreesWithBruteForce(t *testing.T) {
	for _, kind := range generate.BinaryKinds() {
		t.Run(kind.Name, func(t *testing.T) {
			for _, seed := range seeds(20) {
				problem := kind.Make(seed, kind.Small)
				want := problem.BruteForce()
				for _, spelling := range problem.Spellings() {
					if got := optimum(t, seed, spelling); got != want {
						t.Fatalf("seed %d: got %s, want %s\n%s", seed, got, want, spelling.Text)
					}
				}
			}
		})
	}
}

// Each of these hangs in some format unless its structure picks the engine.
func TestEveryFormatAgreesOnHarderProblems(t *testing.T) {
	for _, kind := range generate.BinaryKinds() {
		t.Run(kind.Name, func(t *testing.T) {
			for _, seed := range seeds(200) {
				spellings := kind.Make(seed, kind.Medium).Spellings()
				want := optimum(t, seed, spellings[0])
				for _, spelling := range spellings[1:] {
					if got := optimum(t, seed, spelling); got != want {
						t.Fatalf("seed %d: got %s, but as OPB %s\n%s", seed, got, want, spelling.Text)
					}
				}
			}
		})
	}
}

// BenchmarkFormats reports the counted work of each spelling, over a few seeds, and its ratio to that of OPB.
func BenchmarkFormats(b *testing.B) {
	const seeds = 5
	work := workCounter(b)
	for _, kind := range generate.BinaryKinds() {
		var first float64
		for i, spelling := range kind.Make(1, kind.Small).Spellings() {
			b.Run(fmt.Sprint(kind.Name, "/", spelling.File), func(b *testing.B) {
				var own float64
				for b.Loop() {
					own = 0
					for seed := range uint64(seeds) {
						own += work(b, spelling.File, kind.Make(seed+1, kind.Medium).Spellings()[i].Text) / seeds
					}
				}
				if b.ReportMetric(own, "work"); i == 0 {
					first = own
				}
				if first > 0 {
					b.ReportMetric(own/first, "×opb")
				}
			})
		}
	}
}
