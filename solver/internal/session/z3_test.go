package session

import (
	"strings"
	"testing"
	"time"

	"github.com/linproof/linproof/format"
)

func TestTacticLimits(t *testing.T) {
	s := &Script{Session: New(Config{Z3: new(Z3)})}
	for tactic, ms := range map[string]time.Duration{
		"smt":                                            0,
		"(try-for smt 250)":                              250,
		"(then simplify (try-for smt 250))":              250,
		"(try-for (try-for smt 100) 250)":                100,
		"(or-else (try-for qflia 100) smt)":              0,
		"(or-else (try-for qflia 100) (try-for smt 50))": 150,
		"(using-params smt :random-seed 7 :timeout 40)":  40,
		"(repeat smt 3)":                                 0,
	} {
		if got := s.timeLimit(&format.Command{Value: "check-sat-using " + tactic + ")"}); got != ms*time.Millisecond {
			t.Errorf("%s: got %v, want %d ms", tactic, got, ms)
		}
	}
}

func TestResponsesSpellSymbolsExactly(t *testing.T) {
	var out strings.Builder
	script := "(declare-const |a\tb| Bool)(declare-const |a b| Bool)(declare-const |push| Bool)(declare-const |par| Bool)" +
		"(assert (and |a\tb| (not |a b|) |push| |par|))(check-sat)(get-model)(get-value (|a\tb|))"
	if err := New(Config{Responses: &out}).Run(t.Context(), strings.NewReader(script)); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"|a\tb| () Bool true", "|a b| () Bool false", "|push| ()", "|par| ()", "((|a\tb| true))"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%q is not in\n%s", want, &out)
		}
	}
}
