package smtlib

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
)

// letChain binds v to first, then n times to step, around body.
func letChain(first, step string, n int, body string) string {
	return "(assert (let ((v " + first + "))" + strings.Repeat("(let ((v "+step+"))", n) + body + strings.Repeat(")", n+2)
}

// macroTower defines f0 to fn, each by a body in which F is the one before.
func macroTower(body string, n int) string {
	script := "(define-fun f0 ((a Int)) Int (+ a 1))"
	for i := range n {
		script += fmt.Sprintf("(define-fun f%d ((a Int)) Int %s)", i+1, strings.ReplaceAll(body, "F", fmt.Sprint("f", i)))
	}
	return script + fmt.Sprintf("(assert (< (f%d x) x))", n)
}

func numbered(pattern string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, pattern, i+1)
	}
	return text.String()
}

func TestScriptLimits(t *testing.T) {
	large := strings.Repeat("9", 20_000)
	for name, c := range map[string]struct{ script, refusal string }{
		"deep lets":          {letChain("x", "(+ v 1)", 200_000, "(< v x)"), ""},
		"deep sums":          {letChain("x", "(+ v y)", 200_000, "(< v x)"), ""},
		"shared sums":        {letChain("x", "(+ v v)", 5000, "(< v x)"), ""},
		"shared calls":       {macroTower("(+ (F a) (F a))", 200), ""},
		"large numerals":     {numbered("(assert (< (* (- (/ "+large+"%d 7)) x) 1))", 50), ""},
		"nesting":            {"(assert " + strings.Repeat("(- ", maxNesting), "nesting is deeper"},
		"digits":             {"(assert (< x " + strings.Repeat("1", number.MaxDigits+1) + "))", "digits"},
		"long fraction":      {"(assert (< x " + strings.Repeat(large, 20) + "/" + strings.Repeat(large, 20) + "))", "limit on arithmetic"},
		"long quotient":      {"(assert (< x (/ " + strings.Repeat(large, 20) + " " + strings.Repeat(large, 20) + ")))", "limit on arithmetic"},
		"squared constant":   {letChain("10", "(* v v)", 60, "(< v x)"), "past the limit"},
		"reused constant":    {letChain("10", "(* v v)", 17, "(< "+numbered("(+ v %d)", 10_000)+")"), "past the limit"},
		"doubled variable":   {letChain("x", "(+ v v)", 100_000, "(< v x)"), "past the limit"},
		"scaled variable":    {letChain("x", "(* 1000 v)", 100_000, "(< v x)"), "past the limit"},
		"sum of fractions":   {"(assert (< x (+ " + numbered("(/ 1 1000000000000000%d)", 20_000) + ")))", "past the limit"},
		"exponential macros": {macroTower("(F (F a))", 60), "macro expansion"},
		"one push":           {"(push 99999999999999999999)", "scopes at a time"},
		"all pushes":         {strings.Repeat("(push 10000)", 101), "scopes are open"},
	} {
		t.Run(name, func(t *testing.T) {
			r := NewReader(term.NewTerms(), strings.NewReader(declarations+c.script), "f")
			var err error
			for err == nil {
				_, err = r.Next()
			}
			if (err == io.EOF) != (c.refusal == "") || !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("got %v, want %q", err, c.refusal)
			}
		})
	}
}
