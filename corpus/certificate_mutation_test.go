package corpus

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/corpus/internal/generate"
	"github.com/linproof/linproof/solver"
)

// TestMutatedCertificatesStaySound changes a word or two of good certificates, in their problem or
// in their records. Brute force then judges each step and claim that the checker still accepts.
func TestMutatedCertificatesStaySound(t *testing.T) {
	good, _ := storedCertificates(t)
	for _, seed := range seeds(5) {
		name, text := "random.smt2", generate.NewFormula(seed, generate.Boxed).Text
		switch seed % 8 {
		case 0:
			text = generate.NewDialogue(seed, generate.Boxed, 20).Text
		case 1, 2:
			name = "random.lp"
			text, _ = generate.SmallProgram(seed)
		}
		var certificate bytes.Buffer
		options := solver.Options{Certificate: &certificate, Engine: []string{"auto", "cuts", "omega"}[seed%3]}
		if err := solver.Run(t.Context(), name, strings.NewReader(text), new(bytes.Buffer), options); err != nil {
			t.Fatal(err)
		}
		good = append(good, certificate.Bytes())
	}
	random := rand.New(rand.NewPCG(*firstSeed, 0))
	judged, rejected := map[string]bool{}, 0
	for _, certificate := range good {
		for range 80 {
			mutant := mutate(random, string(certificate))
			r := &referee{judged: judged}
			if _, err := checker.Verify(strings.NewReader(mutant), checker.Options{Trace: r.observe}); err != nil {
				rejected++
			}
			if r.verdict != "" {
				t.Fatalf("%s\n%s", r.verdict, mutant)
			}
		}
	}
	if t.Logf("%d of %d rejected; %d steps and claims judged", rejected, 80*len(good), len(judged)); rejected < 20*len(good) || len(judged) < 10*len(good) {
		t.Error("too few mutants were rejected, or too few judged")
	}
}

var (
	mutableWord = regexp.MustCompile(`\|-|[^\s()*]+`)
	numeral     = regexp.MustCompile(`^(~?[st]|)(-?\d+)$`)
	// A word may become another of its group.
	lookalikes = []string{
		"<= < >= > = distinct", "and or => xor", "+ -", "div mod", "Int Real", "true false", "push pop", "x y z", "p q",
		"Minimize Maximize", "minimize maximize", "infimum supremum optimal", "box lex", "sat unbounded", "farkas gomory mir real-shadow dark-shadow", "resolve not trichotomy gray-shadow",
		"given or-elim and-intro and-elim or-intro implies-elim implies-intro iff ite unfold ite-def ite-cases abs to_int",
		"congruence transitivity", "f g",
	}
)

func mutate(random *rand.Rand, certificate string) string {
	lines := strings.SplitAfter(certificate, "\n")
	for changes, tries := 1+random.IntN(2), 0; changes > 0 && tries < 100; tries++ {
		at := 2 + random.IntN(len(lines)-3)
		line := lines[at]
		places := mutableWord.FindAllStringIndex(line, -1)
		if len(places) < 2 || strings.HasPrefix(line, "> ;") {
			continue
		}
		place := places[1+random.IntN(len(places)-1)]
		if word := mutateWord(random, line[place[0]:place[1]]); word != line[place[0]:place[1]] {
			lines[at] = line[:place[0]] + word + line[place[1]:]
			changes--
		}
	}
	return strings.Join(lines, "")
}

func mutateWord(random *rand.Rand, word string) string {
	if part := numeral.FindStringSubmatch(word); part != nil {
		n, _ := strconv.Atoi(part[2])
		choices := []string{fmt.Sprint(part[1], n+1), fmt.Sprint(part[1], n-1), "", "0", fmt.Sprint(-n), fmt.Sprint(n, "/2")}
		if part[1] != "" {
			choices = append(choices[:3], strings.TrimPrefix("~"+word, "~~"))
		}
		return choices[random.IntN(len(choices))]
	}
	for _, group := range lookalikes {
		if words := strings.Fields(group); slices.Contains(words, word) {
			return words[random.IntN(len(words))]
		}
	}
	return word
}
