package arith_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/linproof/linproof/solver"
)

// adder says that a ripple-carry circuit differs from the sum of its inputs.
// The gate for the carry out of the bit faulty, if there is one, ignores the carry in.
func adder(bits, faulty int) string {
	var text strings.Builder
	text.WriteString("(define-const k0 Bool false)\n")
	for _, word := range []string{"a", "b", "c"} {
		sum := ""
		for i := range bits {
			fmt.Fprintf(&text, "(declare-const %[1]s%[2]d Int) (assert (<= 0 %[1]s%[2]d 1))\n", word, i)
			sum += fmt.Sprintf(" (* %d %s%d)", uint64(1)<<i, word, i)
		}
		fmt.Fprintf(&text, "(declare-const %[1]s Int) (assert (= %[1]s (+%[2]s)))\n", word, sum)
	}
	for i := range bits {
		a, b, carry := fmt.Sprintf("(>= a%d 1)", i), fmt.Sprintf("(>= b%d 1)", i), fmt.Sprint("k", i)
		fmt.Fprintf(&text, "(assert (= (>= c%d 1) (xor %s %s %s)))\n", i, a, b, carry)
		if i == faulty {
			carry = "false"
		}
		fmt.Fprintf(&text, "(declare-const k%d Bool) (assert (= k%[1]d (ite (xor %s %s) %s %[2]s)))\n", i+1, a, b, carry)
	}
	fmt.Fprintf(&text, "(assert (not k%d)) (assert (distinct c (+ a b))) (check-sat)\n", bits)
	return text.String()
}

// Without diagrams, the number of conflicts doubles with each bit.
func TestAddersAreDecidedByTheirCarries(t *testing.T) {
	for _, test := range []struct {
		bits, faulty int
		want         string
	}{{24, -1, "unsat\n"}, {64, -1, "unsat\n"}, {40, 31, "sat\n"}} {
		var answer strings.Builder
		err := solver.Run(t.Context(), "adder.smt2", strings.NewReader(adder(test.bits, test.faulty)), &answer, solver.Options{Check: true})
		if err != nil || answer.String() != test.want {
			t.Errorf("%d bits: got %q, %v; want %q", test.bits, answer.String(), err, test.want)
		}
	}
}
