package model

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
	"pgregory.net/rapid"

	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// The reference grammars of the statements of LP and OPB.
type (
	refStatement struct {
		Objective  *refObjective  `parser:"  'Minimize' @@"`
		Constraint *refConstraint `parser:"| 'st' @@"`
		Bounds     []refBound     `parser:"| 'Bounds' @@*"`
		Names      []string       `parser:"| 'General' @Name*"`
		Sets       []refSet       `parser:"| 'SOS' @@*"`
	}
	refObjective struct {
		Label string  `parser:"@Label?"`
		Sum   *refSum `parser:"@@?"`
	}
	refConstraint struct {
		Label  string    `parser:"@Label?"`
		Guard  *refGuard `parser:"@@?"`
		First  *refSum   `parser:"@@? Relation"`
		Second *refSum   `parser:"@@?"`
		Third  *refSum   `parser:"(Relation @@)?"`
	}
	refGuard struct {
		Name  string   `parser:"@Name Relation"`
		Value refValue `parser:"@@ '->'"`
	}
	refSum struct {
		First refTerm   `parser:"Sign* @@"`
		Rest  []refTerm `parser:"(Sign+ @@)*"`
	}
	refTerm struct {
		Words []string `parser:"@Number ('*'? @Name)? | @Name"`
	}
	refValue struct {
		Number string `parser:"Sign* @Number"`
	}
	refBound struct {
		Left  []refValue `parser:"  @@ Relation Name (Relation @@)?"`
		Right *refValue  `parser:"| Name ('free' | Relation @@)"`
	}
	refSet struct {
		Weights []refValue `parser:"Label? SetType (Label @@)*"`
	}
	refOpb struct {
		Objective  *refSummands `parser:"( Label @@?"`
		Constraint *refSummands `parser:"| @@? Relation"`
		Degree     *refValue    `parser:"  @@ )? ';'"`
	}
	refSummands struct {
		Terms []refTerm `parser:"(Sign* @@)+"`
	}
)

func referenceParser[G any]() *participle.Parser[G] {
	return participle.MustBuild[G](participle.UseLookahead(participle.MaxLookahead), participle.Elide("Blank"),
		participle.Lexer(lexer.MustSimple([]lexer.SimpleRule{
			{Name: "Blank", Pattern: `\s+`},
			{Name: "SetType", Pattern: `S[12] *::`},
			{Name: "Label", Pattern: `[a-z]\w* *:`},
			{Name: "Number", Pattern: `[0-9.]+([eE][+-]?[0-9]+|/[0-9]+)?`},
			{Name: "Name", Pattern: `~?[A-Za-z]\w*(\[[^ \]]*\])?`},
			{Name: "Mark", Pattern: `->|[*;]`},
			{Name: "Sign", Pattern: `[+-]`},
			{Name: "Relation", Pattern: `[<>]=?|=[<>=]?`},
		})))
}

func TestDocsShowTheReferenceGrammars(t *testing.T) {
	page, err := os.ReadFile("../../../docs/model-formats.md")
	if err != nil {
		t.Fatal(err)
	}
	flat := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	_, statements, _ := strings.Cut(referenceParser[refStatement]().String(), "\n")
	opb, _, _ := strings.Cut(referenceParser[refOpb]().String(), "\nRefTerm")
	for _, grammar := range []string{statements, opb} {
		if grammar = strings.ReplaceAll(grammar, "Ref", ""); !strings.Contains(flat(string(page)), flat(grammar)) {
			t.Errorf("model-formats.md lacks this grammar:\n%s", grammar)
		}
	}
}

// Statements are good ones with a few words changed. The conditions that the docs state beside the
// grammar let a scanner refuse more, but it never accepts more.
func TestScannersAgreeWithTheReferenceGrammars(t *testing.T) {
	lp, opb := referenceParser[refStatement](), referenceParser[refOpb]()
	words := strings.Fields(`x y 0 1 2.5 1/2 3x x+y 2e1 x[a-b] + - * <= >= = =< < -> c: S1:: <=-1`)
	conditions := regexp.MustCompile(`a range has|is missing|indicator|is twice|leave its order|expected a bound such|` +
		`nonlinear|expected a variable|expected 'min:'|whole coefficients|no objective`)
	rapid.Check(t, func(t *rapid.T) {
		for range 6 {
			line := strings.Fields(rapid.SampledFrom([]string{
				"Minimize c: 2 x + y - 3", "st c: x - 2 * y <= 3", "st -1 <= x + y <= 2", "st b = 1 -> x >= 2", "General x y",
				"Bounds 0 <= x <= 1 y free", "Bounds x >= - 1", "SOS s: S1:: x: 1 y: 2", "; min: +1 x -2 ~y", "; +1 x 2 y >= - 1",
			}).Draw(t, "statement"))
			for range rapid.IntRange(0, 2).Draw(t, "changes") {
				at, word := rapid.IntRange(1, len(line)-1).Draw(t, "at"), rapid.SampledFrom(words).Draw(t, "word")
				line[at] = rapid.SampledFrom([]string{word, "", line[at] + " " + word}).Draw(t, "change")
			}
			statement, syntax := strings.Join(line, " "), text.LP
			if line[0] == "st" && strings.Contains(strings.Join(line[2:], ""), ":") || line[0] == "st" && strings.Count(line[1], " ") > 0 ||
				strings.TrimSpace(statement) == line[0] {
				continue // that may be two constraints, or none
			}
			_, referenceErr := lp.ParseString("", statement)
			file := line[0] + "\n " + strings.Join(line[1:], " ")
			if line[0] != "Minimize" {
				file = "Minimize\n" + file
			}
			if file += "\nBinary\n b\nEnd"; line[0] == ";" {
				syntax, file = text.OPB, statement[1:]+" ;"
				_, referenceErr = opb.ParseString("", file)
			}
			_, err := Reading{}.ReadModel(term.NewTerms(), strings.NewReader(file), syntax, "f")
			if err == nil && referenceErr != nil || err != nil && referenceErr == nil && !conditions.MatchString(err.Error()) {
				t.Fatalf("%q: the scanner says %v, and the grammar %v", statement, err, referenceErr)
			}
		}
	})
}
