package corpus

import (
	"hash/crc32"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/linproof/linproof/corpus/internal/generate"
	"github.com/linproof/linproof/format"
)

// chanceFor seeds the changes to a text by that text, so that a new case leaves the others' as they are.
func chanceFor(text string) *rand.Rand {
	return rand.New(rand.NewPCG(*firstSeed, uint64(crc32.ChecksumIEEE([]byte(text)))))
}

var (
	piece     = regexp.MustCompile(`[^\s();:*]+|[();:*]`)
	wholeLine = regexp.MustCompile(`.*\n`)
	gap       = regexp.MustCompile(`\s+|\b`)
	character = regexp.MustCompile(`.`)
)

func pick[E any](random *rand.Rand, choices ...E) E { return choices[random.IntN(len(choices))] }

// expressions returns where each part of a text in parentheses starts and ends.
func expressions(text string, _ int) (places [][]int) {
	var open []int
	for i, c := range []byte(text) {
		if last := len(open) - 1; c == '(' {
			open = append(open, i)
		} else if c == ')' && last >= 0 {
			places, open = append(places, []int{open[last], i + 1}), open[:last]
		}
	}
	return places
}

// scramble drops, repeats or replaces a character, a word, a line or an expression, or changes the
// layout. What it puts in comes from the donor, which may be the text itself.
func scramble(random *rand.Rand, text, donor string) string {
	words, lines := piece.FindAllStringIndex, wholeLine.FindAllStringIndex
	if strings.Contains(text, "(check-sat") && !strings.Contains(text, "\nquestion") {
		lines = expressions
	}
	if random.IntN(8) == 0 {
		if places := gap.FindAllStringIndex(text, -1); len(places) > 0 {
			here := pick(random, places...)
			return text[:here[0]] + pick(random, "", " ", " ", "\n", "\n", "\n ", "\n    ", "   ", "\t", "\r") + text[here[1]:]
		}
	}
	find := pick(random, words, words, words, words, lines, lines, lines, character.FindAllStringIndex)
	places, parts := find(text, -1), pick(random, find, find, find, words)(donor, -1)
	if len(places) == 0 || len(parts) == 0 {
		return text
	}
	here, there := pick(random, places...), pick(random, parts...)
	word, other := text[here[0]:here[1]], donor[there[0]:there[1]]
	return text[:here[0]] + pick(random, "", other, other, other+" "+word, other+word, word+other, "-"+word, mutateWord(random, word)) + text[here[1]:]
}

func TestVerifiedAgreesOnMutatedSources(t *testing.T) {
	plain, flagged := newPanel(t, format.Reading{}), newPanel(t, everyFlag())
	defer plain.close()
	defer flagged.close()
	byFormat := map[string][]string{}
	for _, problem := range readerCases(t) {
		byFormat[problem.ending] = append(byFormat[problem.ending], problem.text)
	}
	for _, ending := range []string{"smt2", "mps", "lp", "opb"} {
		tried, readable := 0, 0
		for _, original := range byFormat[ending] {
			random := chanceFor(original)
			for range seeds(10) {
				mutant, p := original, plain
				for range pick(random, 1, 1, 2, 3) {
					mutant = scramble(random, mutant, pick(random, mutant, pick(random, byFormat[ending]...)))
				}
				if ending != "smt2" && random.IntN(8) == 0 {
					p = flagged
				}
				if tried++; p.readAlike(problemText{ending, mutant}) {
					readable++
				}
			}
		}
		if t.Logf("%s: %d of %d mutants read", ending, readable, tried); readable < tried/20 || readable > tried*9/10 {
			t.Error("too few mutants were read, or too few refused")
		}
	}
}

// awkwardLP returns a model whose variables are named like sections, in a random layout.
func awkwardLP(random *rand.Rand) string {
	of := func(choices ...string) string { return pick(random, choices...) }
	name := func() string {
		return of("bin", "bin", "st", "st", "end", "end", "bounds", "bounds", "gen", "general", "max", "semi", "sos", "user", "free", "x", "x", "y", "x[a", "b]")
	}
	space := func() string { return of(" ", " ", " ", " ", " ", " ", " ", "\n", "\n ", "\n  ") }
	indent := func() string { return of("\n", "\n ", "\n ", "\n   ", " ") }
	term := func() string { return of(name(), name(), "2"+space()+name(), "3", "2 *"+space()+name()) }
	sum := func() string { return of("", "", "-") + term() + of("", space()+of("+", "-")+space()+term()) }
	relation := func() string { return space() + of("<=", "<=", ">=", "=") + space() }
	row := func() string {
		return of("", "", "c: ", "bounds: ") + sum() + relation() + of("1", "-1", sum(), name()+relation()+"4")
	}
	bound := func() string { return of(name()+relation()+"4", "-1"+relation()+name(), name()+space()+"free") }
	section := func(keyword string, statement func() string) string {
		text := of("\n", "\n", "\n", "\n ", " ") + keyword
		for range random.IntN(3) {
			text += indent() + statement()
		}
		return text
	}
	text := of("min", "min", "max:", " min") + indent() + of("", "obj: ") + of("", sum(), sum())
	for range random.IntN(4) {
		text += of(section("st", row), section(of("st", "subject to", "lazy constraints", "user cuts", "lazy constraints 2"), row),
			section("bounds", bound), section(of("gen", "bin"), name), section(of("bin", "semi", "semi-continuous", "sos"), name))
	}
	return text + of("\nend", "\nend\n", " end", "", "\n", "\nend\n"+sum()+of("", relation()+"1", " end"))
}

func TestVerifiedAgreesOnKeywordsAsNames(t *testing.T) {
	p := newPanel(t, format.Reading{})
	defer p.close()
	random, tried, readable := chanceFor("keywords"), 10*len(seeds(1)), 0
	for range tried {
		if p.readAlike(problemText{"lp", awkwardLP(random)}) {
			readable++
		}
	}
	if t.Logf("%d of %d models read", readable, tried); readable < tried/10 || readable > tried*9/10 {
		t.Error("too few models were read, or too few refused")
	}
}

func TestVerifiedAgreesOnMutatedCertificates(t *testing.T) {
	p := newPanel(t, format.Reading{})
	defer p.close()
	originals := tableCertificates(t)
	stored, _ := storedCertificates(t)
	for _, text := range stored {
		originals = append(originals, string(text))
	}
	for offset := range uint64(100) {
		seed := *firstSeed + offset
		engine := []string{"auto", "cuts", "omega", "mip"}[seed%4]
		originals = append(originals, certificateOf(t, "random.smt2", generate.NewFormula(seed, generate.Boxed).Text, engine))
	}
	tried, accepted := 0, 0
	for _, original := range originals {
		random := chanceFor(original)
		for range len(seeds(50)) * min(1+strings.Count(original, "\n")/10, 10) {
			// Most changes go to the records, since most changes to a source spoil its first step.
			cut := max(strings.Index(original, "\nquestion\n"), 0) * min(random.IntN(4), 1)
			mutant := original[:cut] + scramble(random, original[cut:], pick(random, original[cut:], original[cut:], pick(random, originals...)))
			if random.IntN(2) == 0 && strings.Count(original, "\n") > 3 {
				mutant = mutate(random, original)
			}
			if tried++; p.agree(mutant) {
				accepted++
			}
		}
	}
	if t.Logf("%d of %d mutants verified", accepted, tried); accepted < tried/20 || accepted > tried/2 {
		t.Error("too few mutants were verified, or too few rejected")
	}
}
