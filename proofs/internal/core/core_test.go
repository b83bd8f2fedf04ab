package core

import (
	"errors"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
	"github.com/linproof/linproof/proofs/internal/sample"
)

func problem(t *testing.T, name string, claim int) Problem {
	c := sample.Load(t, name)
	return Problem{c, &c.Claims[claim], Find(c, &c.Claims[claim])}
}

func TestFind(t *testing.T) {
	for _, test := range []struct {
		name  string
		claim int
		want  string
	}{
		{"dialogue", 0, "assertion limits on line 2; assertion on line 3; assumption on line 5"},
		{"dialogue", 1, "assertion limits on line 2; assertion floor on line 7"},
		{"dialogue", 2, ""},
		{"box", 0, "upper bound of column z on line 10; upper bound of row wood on line 4"},
	} {
		var got []string
		for _, a := range problem(t, test.name, test.claim).Assertions {
			got = append(got, Describe(a))
		}
		if strings.Join(got, "; ") != test.want {
			t.Errorf("%s claim %d: got %q", test.name, test.claim, got)
		}
	}
}

func TestText(t *testing.T) {
	for _, syntax := range []format.Syntax{format.SMTLIB, format.MPS, format.LP} {
		sample.Expect(t, "box."+syntax.String(), string(problem(t, "box", 0).Text(syntax)))
	}
	sample.Expect(t, "functions.smt2", string(problem(t, "functions", 1).Text(format.SMTLIB)))
	sample.Expect(t, "dialogue.smt2", string(problem(t, "dialogue", 1).Text(format.SMTLIB)))
}

func TestNamesAreMadeLegal(t *testing.T) {
	used := nameSet{}
	var got []string
	for _, name := range []string{"x", "x", "a b", "a-b", "1st", "Free", "x_2"} {
		got = append(got, used.claim(name, isLPName))
	}
	if want := "x x_2 _a_b _a_b_2 _1st _Free x_2_2"; strings.Join(got, " ") != want {
		t.Errorf("got %q", got)
	}
}

func TestMinimizeBelievesOnlyCertificates(t *testing.T) {
	p := problem(t, "dialogue", 0)
	_, _, err := Minimize(p, func([]byte, format.Syntax) (*derivation.Certificate, error) { return sample.Load(t, "shadows"), nil }, func(int, int) {})
	if err == nil || !strings.Contains(err.Error(), "another problem") {
		t.Errorf("a certificate of another problem gave %v", err)
	}
	for _, failure := range []error{ErrUndecided, errors.New("broken")} {
		got, undecided, err := Minimize(p, func([]byte, format.Syntax) (*derivation.Certificate, error) { return nil, failure }, func(int, int) {})
		if gaveUp := failure == ErrUndecided; gaveUp && (err != nil || undecided != 3 || len(got.Assertions) != 3) || !gaveUp && err != failure {
			t.Errorf("%v gave %d undecided, %v", failure, undecided, err)
		}
	}
}
