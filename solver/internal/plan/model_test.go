package plan_test

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/session"
)

// certified returns the answer to an LP file, which the checker has verified, and its certificate.
func certified(t testing.TB, text, engine string) (answer, certificate string) {
	t.Helper()
	var output, written strings.Builder
	options := solver.Options{Check: true, Certificate: &written, Engine: engine}
	if err := solver.Run(context.Background(), "test.lp", strings.NewReader(text), &output, options); err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	answer, _, _ = strings.Cut(output.String(), "\n")
	return answer, written.String()
}

func TestAnswers(t *testing.T) {
	const freeXY = "Bounds\n x free\n y free\nGeneral\n x y\n"
	for _, c := range []struct{ name, text, want string }{
		{"no integer column", "Maximize\n x + y + 2\nSubject To\n x + 2 y <= 4\n 3 x + y <= 6\n", "optimal 24/5"},
		{"constant and sense", "Maximize\n 0.5 x + 0.5 y - 7\nSubject To\n x + 2 y <= 4\n 3 x + y <= 6\nGeneral\n x y\n", "optimal -6"},
		{"defined objective", "Maximize\n 3 z + y + 1\nSubject To\n 7 z - 5 x - 10 y = 2\n 2 x + 3 y <= 8\n 2 y <= 3\nGeneral\n x y\n", "optimal 80/7"},
		{"no objective", "Minimize\n 0 x + 3\nSubject To\n 2 x + 3 y = 7\nGeneral\n x y\n", "optimal 3"},
		{"big coefficient", "Minimize\n 500 y + 2 x\nSubject To\n x - 1e12 y <= 0\n x >= 3\nBinary\n y\n", "optimal 506"},
		{"fractional bounds", "Minimize\n x\nSubject To\n -3 x <= -4\nBounds\n 0.5 <= x <= 2.5\nGeneral\n x\n", "optimal 2"},
		{"no whole value", "Minimize\n x\nBounds\n 0.2 <= x <= 0.8\nGeneral\n x\n", "infeasible"},
		{"divisibility", "Minimize\n x\nSubject To\n 2 x - 4 y = 1\n" + freeXY, "infeasible"},
		{"empty row", "Minimize\n x\nSubject To\n 0 x >= 1\nGeneral\n x\n", "infeasible"},
		{"whole ray", "Minimize\n x\nSubject To\n 3 x - 7 y = 1\n" + freeXY, "unbounded"},
		{"real ray", "Maximize\n z\nSubject To\n z - x >= 0.5\nBinary\n x\n", "unbounded"},
		{"ray but no point", "Minimize\n x\nSubject To\n 3 x - 3 y + z = 2\nBounds\n x free\n y free\n z <= 1\nGeneral\n x y z\n", "infeasible"},
		{"endless branching", "Minimize\n z\nSubject To\n 1000003 x - 2000006 y + z = 500000\n" + freeXY, "optimal 500000"},
	} {
		for _, engine := range []string{"auto", "omega"} {
			if got, _ := certified(t, c.text+"End\n", engine); got != c.want {
				t.Errorf("%s, engine %s: got %q, want %q", c.name, engine, got, c.want)
			}
		}
	}
}

// knapsacks returns a problem with three rows, and its optimum by enumeration.
func knapsacks(random *rand.Rand, items int) (text string, optimum int) {
	var rows [4][]int
	var limits [4]int
	var out strings.Builder
	for i := range rows {
		out.WriteString([]string{"Maximize\n", "\nSubject To\n", "\n", "\n"}[i])
		for j := range items {
			rows[i] = append(rows[i], 10+random.IntN(90))
			limits[i] += rows[i][j] / 2
			fmt.Fprintf(&out, " + %d x%d", rows[i][j], j)
		}
		if i > 0 {
			fmt.Fprintf(&out, " <= %d", limits[i])
		}
	}
	out.WriteString("\nBinary\n")
	for j := range items {
		fmt.Fprintf(&out, " x%d", j)
	}
	for chosen := range uint(1) << min(items, 16) {
		var sums [4]int
		for rest := chosen; rest != 0; rest &= rest - 1 {
			for i := range sums {
				sums[i] += rows[i][bits.TrailingZeros(rest)]
			}
		}
		if sums[1] <= limits[1] && sums[2] <= limits[2] && sums[3] <= limits[3] {
			optimum = max(optimum, sums[0])
		}
	}
	return out.String() + "\nEnd\n", optimum
}

// lotSizing returns a problem with real flows and binary set-ups, and its optimum by dynamic programming.
func lotSizing(random *rand.Rand, periods int) (text string, optimum int) {
	var costs, rows, binaries strings.Builder
	demand, setup, price := make([]int, periods), make([]int, periods), make([]int, periods)
	for p := range periods {
		demand[p], setup[p], price[p] = 1+random.IntN(60), 50+random.IntN(200), 1+random.IntN(4)
		fmt.Fprintf(&costs, " + %d y%d + %d x%d + s%d", setup[p], p, price[p], p, p+1)
		fmt.Fprintf(&rows, " s%d + x%d - s%d = %d\n x%d - 10000 y%d <= 0\n", p, p, p+1, demand[p], p, p)
		fmt.Fprintf(&binaries, " y%d", p)
	}
	cheapest := make([]int, periods+1)
	for first := periods - 1; first >= 0; first-- {
		cheapest[first] = math.MaxInt
		for last, cost := first, setup[first]; last < periods; last++ {
			cost += demand[last] * (price[first] + last - first)
			cheapest[first] = min(cheapest[first], cost+cheapest[last+1])
		}
	}
	return fmt.Sprintf("Minimize\n%s\nSubject To\n s0 = 0\n%sBinary\n%s\nEnd\n", &costs, &rows, &binaries), cheapest[0]
}

func TestRandomModels(t *testing.T) {
	for seed := range uint64(25) {
		for _, generate := range []func(*rand.Rand, int) (string, int){knapsacks, lotSizing} {
			text, optimum := generate(rand.New(rand.NewPCG(seed, 0)), 16)
			got, certificate := certified(t, text, "auto")
			if want := fmt.Sprint("optimal ", optimum); got != want {
				t.Errorf("got %q, want %q for\n%s", got, want, text)
			}
			if _, again := certified(t, text, "auto"); again != certificate {
				t.Errorf("the certificate differs between runs of\n%s", text)
			}
		}
	}
}

func BenchmarkKnapsacks(b *testing.B) { benchmark(b, knapsacks) }
func BenchmarkLotSizing(b *testing.B) { benchmark(b, lotSizing) }

func benchmark(b *testing.B, generate func(*rand.Rand, int) (string, int)) {
	text, _ := generate(rand.New(rand.NewPCG(1, 0)), 80)
	for b.Loop() {
		certified(b, text, "auto")
	}
}

// With an indicator in place of the big M, nothing but the cost bounds a lot.
func TestCostsBoundTheColumnsOfIndicators(t *testing.T) {
	bigM, cost := regexp.MustCompile(`x(\d+) - 10000 y\d+ <= 0`), regexp.MustCompile(`(?m)^ \+ .*`)
	for seed := range uint64(6) {
		text, optimum := lotSizing(rand.New(rand.NewPCG(seed, 0)), 40)
		text = bigM.ReplaceAllString(text, "y$1 = 0 -> x$1 <= 0")
		if seed%2 == 1 {
			text, optimum = strings.Replace(text, "Minimize", "Maximize", 1), -optimum
			text = cost.ReplaceAllStringFunc(text, strings.NewReplacer("+", "-").Replace)
		}
		for _, gap := range []float64{0, 0.05} {
			var answer session.Answer
			s := session.New(session.Config{Syntax: format.LP, Check: true, Gap: gap, Answered: func(a session.Answer) { answer = a }})
			if err := s.Run(t.Context(), strings.NewReader(text)); err != nil {
				t.Fatalf("%v in\n%s", err, text)
			}
			if !slices.Contains(s.Env.Stats.Counters(), engine.Counter{Name: "plan.capped", Count: 1}) {
				t.Errorf("seed %d: the program was not capped", seed)
			}
			if want := fmt.Sprint("optimal ", optimum); answer.String() != want && (gap == 0 || answer.Kind != format.Bounds || answer.Reason != nil) {
				t.Errorf("got %s, want %s for\n%s", answer, want, text)
			}
		}
	}
}
