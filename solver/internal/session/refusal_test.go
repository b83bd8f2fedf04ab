package session

import (
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/format"
)

// A refused command must leave no trace in how the later ones are read, whatever it had begun.
func TestARefusedCommandIsTakenBack(t *testing.T) {
	sound := []string{
		"(declare-const x Int)", "(declare-const x Real)", "(declare-fun f (Int) Int)", "(declare-sort S 0)", "(declare-const s S)",
		"(define-fun g ((a Int)) Int (+ a x))", "(declare-datatype E ((u) (v)))", "(assert (! (> (g x) (f 1)) :named n))",
		"(assert n)", "(assert (= s s))", "(assert (distinct u v))", "(minimize x)", "(push 1)", "(push 2)", "(pop 1)",
		"(reset-assertions)", "(reset)", "(set-option :global-declarations true)", "(check-sat)",
	}
	// responses has a word for each line of the script, with all errors made alike.
	responses := func(t *rapid.T, script []string) []string {
		var out strings.Builder
		text := "(get-info :error-behavior)(assert)(echo \"|\")\n" + strings.Join(script, "(echo \"|\")\n")
		err := New(Config{Responses: &out, Check: true}).Run(t.Context(), strings.NewReader(text))
		if fault, ok := errors.AsType[*format.Error](err); !ok || fault.Line != 1 {
			t.Fatalf("got the error %v, want the first refusal", err)
		}
		words := strings.Split(out.String(), "\"|\"\n")[1:]
		for i, word := range words {
			if strings.HasPrefix(word, "(error") && strings.Count(word, "\n") == 1 {
				words[i] = "error"
			}
		}
		return words
	}
	rapid.Check(t, func(t *rapid.T) {
		script := append(rapid.SliceOfN(rapid.SampledFrom(sound), 0, 25).Draw(t, "script"), "(get-assertions)")
		at := rapid.IntRange(0, len(script)-1).Draw(t, "at")
		spoiled := strings.TrimSuffix(rapid.SampledFrom(sound).Draw(t, "spoiled"), ")") + " (junk) 1)"
		got := responses(t, append(append(script[:at:at], spoiled), script[at:]...))
		want := responses(t, script)
		want = append(append(want[:at:at], "error"), want[at:]...)
		if strings.Join(got, "|") != strings.Join(want, "|") {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}
