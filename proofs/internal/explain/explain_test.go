package explain

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/core"
	"github.com/linproof/linproof/proofs/internal/derivation"
	"github.com/linproof/linproof/proofs/internal/sample"
)

func told(t *testing.T, tell func(io.Writer, *derivation.Certificate, []*derivation.Claim) error, c *derivation.Certificate) string {
	var claims []*derivation.Claim
	for i := range c.Claims {
		claims = append(claims, &c.Claims[i])
	}
	var out strings.Builder
	if err := tell(&out, c, claims); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestText(t *testing.T) {
	for _, name := range []string{"dialogue", "box", "cuts", "shadows", "functions"} {
		sample.Expect(t, name+".txt", told(t, Text, sample.Load(t, name)))
	}
}

func notate(t *testing.T, term string) (text string, definitions []string) {
	terms := format.NewTerms()
	reader := format.NewReader(terms, strings.NewReader(
		"(declare-const x Int) (declare-const y Real) (declare-const p Bool) (declare-const |1\x1b| Bool) (assert "+term+")"), "")
	for {
		command, err := reader.Next()
		if err != nil {
			t.Fatal(err)
		}
		if command.Kind == format.CommandAssert {
			n := notation{terms: terms, phrases: map[format.Term]phrase{}}
			return n.literal(terms.Lit(command.Term)), n.definitions
		}
	}
}

func TestNotation(t *testing.T) {
	for term, want := range map[string]string{
		"(< (+ x (* (- 2) y) (- x)) (/ 1 2))":    "x - 2*y - x < 1/2",
		"(= (- x (- y 1) (+ x 1)) (- (+ x y)))":  "x - (y - 1) - (x + 1) = -(x + y)",
		"(> (* 3 (+ x 1) 2) (/ (+ x y) 4))":      "6*(x + 1) > (x + y)/4",
		"(> (+ y (+ (- x) 1)) (/ y (/ 1 2)))":    "y - x + 1 > y/(1/2)",
		"(not (<= (to_real x) y))":               "x > y",
		"(not (<= 0 x 5))":                       "not (0 <= x <= 5)",
		"(or (and p (not (= x 1))) (not p))":     "(p and x != 1) or not p",
		"(= p (< x 1))":                          "p = (x < 1)",
		"(=> |1\x1b| (= (ite p x 0) (mod x 3)))": `|1\x1b| => ite(p, x, 0) = mod(x, 3)`,
	} {
		if got, _ := notate(t, term); got != want {
			t.Errorf("%q: got %q, want %q", term, got, want)
		}
	}
}

func TestSharingStaysShort(t *testing.T) {
	const depth = 1000
	text, definitions := notate(t, "(let ((a x)) "+strings.Repeat("(let ((a (+ a a))) ", depth)+"(< a 0)"+strings.Repeat(")", depth+1))
	if size := len(text) + len(strings.Join(definitions, "")); size > longestPhrase*depth {
		t.Errorf("%d bytes", size)
	}
}

func TestSourceIsMarked(t *testing.T) {
	c := sample.Load(t, "dialogue")
	got := markSource(c, core.Find(c, &c.Claims[0]))
	const want = `[["" "(assert (! (and (< (* 2 x) 7) (> |a b| 0)) :named limits))" " (assert (! (> |a b| (- 5)) :named idle))"] ` +
		`["" "(assert (=> p ; a comment, with )"] ["" "  (= (* 2 |a b|) (- 1))))"] ["" "(check-sat-assuming (p))"] ["(push 1)"]]`
	if fmt.Sprintf("%q", got[1:6]) != want {
		t.Errorf("got %q", got)
	}
}

func TestPlot(t *testing.T) {
	plotOf := func(name string) *plot {
		c := sample.Load(t, name)
		e := newExplainer(c)
		e.enter(&c.Claims[0])
		return e.plot(&c.Claims[0])
	}
	if plotOf("box") != nil {
		t.Error("four variables were plotted")
	}
	p := plotOf("shadows")
	var kinds []string
	for _, line := range p.Lines {
		kinds = append(kinds, line.Kind)
	}
	if got := fmt.Sprint(p.Axes, p.Integer, kinds, len(p.Polygon)); got != "[x y] [true true] [constraint constraint constraint cut branch branch] 0" {
		t.Errorf("got %s", got)
	}
	triangle := []border{{Normal: point{-1, 0}}, {Normal: point{0, -1}}, {Normal: point{1, 1}, Bound: 6}, {Normal: point{1, 0}, Bound: 1000}}
	p = &plot{Lines: triangle}
	p.frame(triangle)
	if got := fmt.Sprint(p.Low, p.High, len(p.Polygon), len(p.Lines[2].Ends), len(p.Lines[3].Ends)); got != "[-1 -1] [7 7] 3 2 0" {
		t.Errorf("got %s", got)
	}
}
