package corpus

import (
	"hash/crc32"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/linproof/linproof/corpus/internal/generate"
)

// chanceFor seeds the changes to a text by that text, so that a new case leaves the others' as they are.
func chanceFor(text string) *rand.Rand {
	return rand.New(rand.NewPCG(*firstSeed, uint64(crc32.ChecksumIEEE([]byte(text)))))
}

var piece = regexp.MustCompile(`[^\s();:*]+|[();:*]`)

// scramble drops, repeats, replaces or moves a word or a line, and so tries the syntax too.
func scramble(random *rand.Rand, text string) string {
	places := piece.FindAllStringIndex(text, -1)
	if random.IntN(4) == 0 {
		places = regexp.MustCompile(`.*\n`).FindAllStringIndex(text, -1)
	}
	if len(places) == 0 {
		return text
	}
	here, there := places[random.IntN(len(places))], places[random.IntN(len(places))]
	word, other := text[here[0]:here[1]], text[there[0]:there[1]]
	choices := []string{"", other, other, other + " " + word, other + word, "\n" + word, "-" + word, mutateWord(random, word)}
	return text[:here[0]] + choices[random.IntN(len(choices))] + text[here[1]:]
}

func TestVerifiedAgreesOnMutatedCertificates(t *testing.T) {
	needVerified(t)
	originals := tableCertificates(t)
	stored, _ := storedCertificates(t)
	for _, text := range stored {
		originals = append(originals, string(text))
	}
	for _, seed := range seeds(2) {
		engine := []string{"auto", "cuts", "omega", "mip"}[seed%4]
		originals = append(originals, certificateOf(t, "random.smt2", generate.NewFormula(seed, generate.Boxed).Text, engine))
	}
	tried, accepted := 0, 0
	for _, original := range originals {
		random := chanceFor(original)
		for range len(seeds(50)) * min(1+strings.Count(original, "\n")/10, 10) {
			// Most changes go to the records, since most changes to a source spoil its first step.
			cut := max(strings.Index(original, "\nquestion\n"), 0) * min(random.IntN(4), 1)
			mutant := original[:cut] + scramble(random, original[cut:])
			if random.IntN(2) == 0 && strings.Count(original, "\n") > 3 {
				mutant = mutate(random, original)
			}
			if tried++; agree(t, mutant) {
				accepted++
			}
		}
	}
	if t.Logf("%d of %d mutants verified", accepted, tried); accepted < tried/20 || accepted > tried/2 {
		t.Error("too few mutants were verified, or too few rejected")
	}
}
