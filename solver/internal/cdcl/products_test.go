package cdcl

import (
	"fmt"
	"strings"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
)

// bothProducts declares a and b by n bits each, and their product in both orders, as ab and ba.
func bothProducts(n int) string {
	var declarations, facts strings.Builder
	for _, names := range [][2]string{{"a", "b"}, {"b", "a"}} {
		own, other, bits, parts := names[0], names[1], "", ""
		fmt.Fprintf(&declarations, "(declare-const %s Int) (declare-const %[1]s%s Int)\n", own, other)
		for i := range n {
			bit := fmt.Sprint(own, i)
			fmt.Fprintf(&declarations, "(declare-const %s Int) (declare-const part_%[1]s Int) (declare-const on_%[1]s Bool)\n", bit)
			fmt.Fprintf(&facts, "(assert (and (<= 0 %s) (<= %[1]s 1) (=> on_%[1]s (= 1 %[1]s)) (or on_%[1]s (= %[1]s 0))))\n", bit)
			fmt.Fprintf(&facts, "(assert (and (=> on_%s (= %s part_%[1]s)) (or on_%[1]s (= part_%[1]s 0))))\n", bit, other)
			bits, parts = bits+fmt.Sprintf(" (* %d %s)", 1<<i, bit), parts+fmt.Sprintf(" (* %d part_%s)", 1<<i, bit)
		}
		fmt.Fprintf(&facts, "(assert (= %s (+%s))) (assert (= %[1]s%[3]s (+%[4]s)))\n", own, bits, other, parts)
	}
	return declarations.String() + facts.String()
}

func TestProductsThatShareTheirBitsAreMultipliedOut(t *testing.T) {
	for _, c := range []struct{ claim, want string }{
		{"(distinct ab ba)", "unsat"},
		{"(or (> ab ba) (= ab (* 997 991)))", "sat"},
	} {
		env := &engine.Env{}
		if got, _ := certifyIn(t, bothProducts(10)+"(assert "+c.claim+") (check-sat)", env); got != c.want {
			t.Errorf("%s: got %s, want %s", c.claim, got, c.want)
		}
		if products := env.Stats.Count("products"); products != 20 {
			t.Errorf("%s: %d products were multiplied out, want 20", c.claim, products)
		}
	}
}
