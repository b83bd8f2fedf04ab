package derivation_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
	"github.com/linproof/linproof/proofs/internal/sample"
)

func TestLoadRejects(t *testing.T) {
	good := sample.Text(t, "box")
	for _, bad := range []string{strings.Replace(good, "0 1 2 within", "0 1 0 within", 1), strings.TrimSuffix(good, "end\n"), ""} {
		if _, err := derivation.Load(strings.NewReader(bad), format.Reading{}); !errors.As(err, new(*checker.Rejection)) {
			t.Errorf("got %v for\n%s", err, bad)
		}
	}
}

func TestClaimsKnowTheirScope(t *testing.T) {
	c := sample.Load(t, "dialogue")
	var got []string
	for _, claim := range c.Claims {
		text := fmt.Sprint(claim.String(), " line ", claim.Line, " step ", claim.Step)
		for _, a := range claim.InForce() {
			text += fmt.Sprintf(" %s:%s:%d", a.Noun(), a.Name, a.Pos.Line)
		}
		for _, v := range claim.Values {
			text += fmt.Sprintf(" %s=%s", v.Name, v.Number)
		}
		got = append(got, text)
	}
	const base = " assertion:limits:2 assertion:idle:2 assertion::3"
	want := "unsat line 5 step 4" + base + " assumption::5\nunsat line 8 step 8" + base + " assertion:floor:7\nsat line 10 step 0" + base + " x=3 a b=1/2 p=0"
	if strings.Join(got, "\n") != want {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestSummands(t *testing.T) {
	for _, test := range []struct {
		name string
		step uint32
		want string
	}{
		{"dialogue", 4, "1*(< 0, scale -1, step 1) 1*(<= -1/2, scale 1/2, step 3) : 0 leaves < -1/2"},
		{"dialogue", 7, "1*(<= -4, scale -1/3, step 0) 1*(<= 3, scale 1, step 0) : 0 leaves <= -1"},
		{"box", 2, "1*(<= 3, scale 1, step 0) 2*(<= -3, scale -1, step 0) 1*(<= 2, scale 1, step 0) boxed : 0 leaves <= -1"},
		{"cuts", 2, "1*(<= 1, scale 1, step 0) 1*(<= 2, scale 1, step 0) : 1 leaves <= 3"},
	} {
		c := sample.Load(t, test.name)
		s, got := c.Step(test.step), ""
		rows := c.Summands(&s)
		for _, r := range rows {
			if got += fmt.Sprintf("%s*(%s %s, scale %s, step %d) ", r.Multiplier, r.Comparison, r.Bound, r.Scale, r.Premise); r.Boxed {
				got += "boxed "
			}
		}
		form, limit := derivation.Sum(rows)
		if got += fmt.Sprintf(": %d leaves %s %s", len(form), limit.Comparison, limit.Bound); got != test.want {
			t.Errorf("%s step %d: got %s", test.name, test.step, got)
		}
	}
}

func TestRoundingGivesTheCut(t *testing.T) {
	c := sample.Load(t, "cuts")
	s := c.Step(1)
	r := c.Round(&s)
	form, bound := r.Substitute(r.Rounded)
	got, want := c.Normalize(form, derivation.Limit{Bound: bound}), c.Normal(s.Conclusions[0])
	if fmt.Sprint(got.Form, got.Limit) != fmt.Sprint(want.Form, want.Limit) {
		t.Errorf("got %v, want %v", got, want)
	}
}
