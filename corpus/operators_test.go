package corpus

import (
	"fmt"
	"strings"
	"testing"
)

// operatorPrelude fixes every name that the terms below use, and each division by zero that they meet.
const operatorPrelude = `(declare-datatypes ((Colour 0)) (((red) (green) (blue))))
(declare-const c Colour) (declare-const n Int) (declare-const r Real) (declare-const p Bool) (declare-const q Bool)
(declare-const twin Int) (declare-const twin Bool) (declare-fun g (Real) Int)
(assert (and (= c green) (= n (- 7)) (= r 2.5) p (not q) (= (as twin Int) 4) (as twin Bool)))
(assert (and (= (g (- 7.0)) 8) (= (mod (- 7) 0) 9) (= (div (- 7) 0) 10) (= (/ 2.5 0) 11)))
`

// operatorValues holds z3's meaning of each term, edge cases included.
var operatorValues = []struct{ term, value string }{
	{"(rem n 3)", "2"},
	{"(rem n (- 3))", "(- 2)"},
	{"(rem 7 (- 3))", "(- 1)"},
	{"(rem n 1)", "0"},
	{"(rem n 0)", "9"},
	{"(rem n (ite q 3 (- 4)))", "(- 1)"},
	{"(rem p 2)", "1"},

	{"(^ 2 10)", "1024"},
	{"(^ 2 0)", "1"},
	{"(^ 0 2)", "0"},
	{"(^ (- 2) 3)", "(- 8)"},
	{"(^ 2 (- 1))", "(/ 1.0 2.0)"},
	{"(^ (- 2) (- 3))", "(- (/ 1.0 8.0))"},
	{"(^ 1.5 2)", "(/ 9.0 4.0)"},
	{"(^ 2 2.0)", "4.0"},
	{"(^ (ite p 2 3) (ite q 2 3))", "8"},
	{"(mod n (^ 2 2))", "1"},

	{"(+ p q 1)", "2"},
	{"(- p)", "(- 1)"},
	{"(* p n)", "(- 7)"},
	{"(* p q)", "0"},
	{"(/ p 2)", "(/ 1.0 2.0)"},
	{"(mod n p)", "0"},
	{"(div n q)", "10"},
	{"(abs p)", "1"},
	{"(< q p 2)", "true"},
	{"(= p 2)", "false"},
	{"(= q 0.0)", "true"},
	{"(distinct p q 1)", "false"},
	{"(ite p q 3)", "0"},

	{"(* (ite p 2 3) n)", "(- 14)"},
	{"(* (ite q 2 (ite p 0.5 1.5)) r)", "(/ 5.0 4.0)"},
	{"(* (ite p 2 3) (ite q 4 5) n)", "(- 70)"},
	{"(* (* (ite p 2 3) (ite q 4 5)) n)", "(- 70)"},
	{"(* (- 1 (ite q 1 0)) n)", "(- 7)"},
	{"(div n (ite p 2 0))", "(- 4)"},
	{"(mod n (ite q 2 0))", "9"},
	{"(/ r (ite q 2 0))", "11.0"},
	{"(div (- 14) 2 0)", "10"},
	{"(/ 5 2 0)", "11.0"},

	{"((_ at-most 0) p q)", "false"},
	{"((_ at-most 1) p q)", "true"},
	{"((_ at-most 1) p p)", "false"},
	{"((_ at-least 0) q)", "true"},
	{"((_ at-least 3) p q)", "false"},
	{"((_ pble 2 3 4) p q)", "false"},
	{"((_ pble -1 -3 4) p q)", "true"},
	{"((_ pbge 3 3 4) p q)", "true"},
	{"((_ pbge 4294967296 4294967296 1) p q)", "true"},
	{"((_ pbeq 0 0 4) p q)", "true"},
	{"((_ pbeq 4 3 4) p q)", "false"},

	{"(and p and)", "true"},
	{"(or q or)", "false"},

	{"(ite q red c)", "green"},
	{"((_ is green) c)", "true"},
	{"(is-red c)", "false"},
	{"(distinct red green blue c)", "false"},
	{"(ite (as twin Bool) (as twin Int) 0)", "4"},
	{"(g n)", "8"},
}

// operatorScript asks, for each term, whether it can have its value and whether it can have another.
func operatorScript() string {
	script := operatorPrelude
	for _, test := range operatorValues {
		script += "(echo \"next\")\n"
		for _, relation := range []string{"=", "distinct"} {
			script += fmt.Sprintf("(push 1) (assert (%s %s %s)) (check-sat) (pop 1)\n", relation, test.term, test.value)
		}
	}
	return script
}

// expectOperatorValues judges the responses to operatorScript, and returns the terms that were refused.
func expectOperatorValues(t *testing.T, lines []string) (refused []string) {
	responses := strings.Split(strings.ReplaceAll(strings.Join(lines, " "), `"`, ""), "next")
	if len(responses) != 1+len(operatorValues) || responses[0] != "" {
		t.Fatalf("got %q", responses)
	}
	for i, test := range operatorValues {
		if got := strings.TrimSpace(responses[1+i]); strings.HasPrefix(got, "(error") {
			refused = append(refused, test.term)
		} else if got != "sat unsat" {
			t.Errorf("%s is not just %s: got %s", test.term, test.value, got)
		}
	}
	return refused
}

func TestOperatorsHaveTheirValues(t *testing.T) {
	if refused := expectOperatorValues(t, mustCertify(t, 0, "operators.smt2", operatorScript(), "")); refused != nil {
		t.Errorf("refused: %q", refused)
	}
}

// z3 5.1 takes every term. Version 4.8 refuses some, such as those with a Bool among numbers.
func TestOperatorsHaveTheseValuesInZ3(t *testing.T) {
	if refused := expectOperatorValues(t, askZ3(t, operatorScript())); len(refused) > len(operatorValues)/2 {
		t.Errorf("z3 refuses %q", refused)
	} else if refused != nil {
		t.Logf("z3 refuses %q", refused)
	}
}
