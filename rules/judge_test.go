package rules

import (
	"fmt"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
)

func TestTableShape(t *testing.T) {
	runTable(t, `
		p |- p by not
		p |- p by not p !! takes 0 terms, not 1
		p |- p by not 1 !! takes 0 numbers, not 1
		p |- p by not within p !! only farkas
		p |- q by resolve from [~p q]*1 !! take no multipliers
		x |- x by not !! x is not Boolean
		(and p q) |- p by or-intro (and p q) 1 !! operator of (and p q) is not or
	`)
}

func TestTableLimits(t *testing.T) {
	w := newWorld()
	meter := new(format.Meter)
	meter.Grant(1000)
	j := NewJudge(w.terms, meter)
	j.unfolded = maxUnfolded - 800
	var numbers strings.Builder
	for i := range 30 {
		fmt.Fprint(&numbers, " ", i)
	}
	err := j.Check(w.step("|- by unfold (distinct" + numbers.String() + ")"))
	if err == nil || !strings.Contains(err.Error(), "unfolding is over the limit") {
		t.Errorf("one distinct too many gives %v", err)
	}
	step := w.step("(<= r 1) (>= r 2) |- by farkas 1 1")
	for count := 0; j.Check(step) == nil; count++ {
		if count == 1000 {
			t.Fatal("the meter never runs out")
		}
	}
	meter.Grant(1 << 40)
	if err := j.Check(step); err != format.ErrOverwork {
		t.Errorf("after the meter has run out, a step gives %v", err)
	}
}

func TestResetForgetsAssertions(t *testing.T) {
	w := newWorld()
	j := NewJudge(w.terms, nil)
	j.Give(w.lit("(and p q)"))
	j.Reset()
	if j.Check(w.step("|- p by given p")) == nil {
		t.Error("p is still given")
	}
}

func TestExplanation(t *testing.T) {
	w := newWorld()
	j := NewJudge(w.terms, nil)
	j.Explain = true
	s := w.step("(and (<= x 2) (= y 2)) |- by farkas 0 from [(>= (- x (* 2 y)) 0)]*1/2 within (and (<= x 2) (= y 2))")
	if err := j.Check(s); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, part := range s.Parts {
		got = append(got, w.terms.Message("%s*%s", part.Multiplier, part.Lit))
	}
	if want := "1/2*(>= (- x (* 2 y)) 0), 1/2*(<= x 2), -1*(= y 2)"; strings.Join(got, ", ") != want {
		t.Errorf("the parts are %q, want %s", got, want)
	}
	n, ok := j.Normal(w.lit("~(<= (+ (* 4 x) (* 6 y) 1) 4)"))
	if got, want := fmt.Sprint(n.Coefficients, n.Relation, n.Bound, n.Untightened, n.Scale, ok), "[-2 -3] <= -2 -3/2 1/2 true"; got != want {
		t.Errorf("the normal form is %s, want %s", got, want)
	}
	if _, ok := j.Normal(w.lit("p")); ok {
		t.Error("p has a normal form")
	}
}
