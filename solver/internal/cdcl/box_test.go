package cdcl

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
)

// shortRow is the sum of coefs times some of the symbols, at most limit.
type shortRow struct {
	symbols, coefs []int
	limit          int
}

func signed(n int) string { return strings.Replace(fmt.Sprintf("(+ 0 %d)", n), "+ 0 -", "- ", 1) }

func (r shortRow) String() string {
	sum := ""
	for i, symbol := range r.symbols {
		sum += fmt.Sprintf(" (* %s x%d)", signed(r.coefs[i]), symbol)
	}
	return fmt.Sprintf("(<= (+ 0%s) %s)", sum, signed(r.limit))
}

func (r shortRow) holds(point []int) bool {
	sum := 0
	for i, symbol := range r.symbols {
		sum += r.coefs[i] * point[symbol]
	}
	return sum <= r.limit
}

func TestAConfinedSearchFindsAModelIfTheBoxHasOne(t *testing.T) {
	const symbols, low, high = 4, -1, 2
	found := map[bool]int{}
	for seed := range uint64(300) {
		random, script := rand.New(rand.NewPCG(seed, 3)), ""
		for i := range symbols {
			script += fmt.Sprintf("(declare-const x%d Int)", i)
		}
		differing := make([][2]shortRow, 6)
		for i := range differing {
			for k := range 2 {
				r := shortRow{symbols: random.Perm(symbols)[:2+random.IntN(3)], limit: random.IntN(7) - 3}
				for range r.symbols {
					r.coefs = append(r.coefs, []int{1, -1, 1, -1, 2, -3}[random.IntN(6)])
				}
				differing[i][k] = r
			}
			script += fmt.Sprintf("(assert (xor %v %v))", differing[i][0], differing[i][1])
		}
		satisfies := func(point []int) bool {
			for _, pair := range differing {
				if pair[0].holds(point) == pair[1].holds(point) {
					return false
				}
			}
			return true
		}
		exists, point := false, make([]int, symbols)
		for code := range 1 << (2 * symbols) {
			for i := range point {
				point[i] = low + code>>(2*i)&3
			}
			exists = exists || satisfies(point)
		}

		env := &engine.Env{Terms: format.NewTerms()}
		solver, reader := NewConfined(env, low, high), format.NewReader(env.Terms, strings.NewReader(script), "test")
		for c, err := reader.Next(); err == nil; c, err = reader.Next() {
			if c.Kind == format.CommandAssert {
				solver.Assert(c.Term)
			}
		}
		if status := solver.Check(nil); (status == linear.Feasible) != exists {
			t.Fatalf("%v, but a point in the box: %v\n%s", status, exists, script)
		}
		if found[exists]++; exists {
			for i, symbol := range reader.Symbols() {
				point[i] = int(solver.Value(symbol).Float64())
			}
			if !satisfies(point) {
				t.Fatalf("%v is no model of\n%s", point, script)
			}
		}
	}
	if min(found[true], found[false]) < 10 {
		t.Errorf("the scripts are too much alike: %v", found)
	}
}
