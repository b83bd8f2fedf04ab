package record

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
	"pgregory.net/rapid"

	"github.com/linproof/linproof/format/internal/term"
)

// The reference grammar of certificates. SPEC.md shows its EBNF, and the Scanner must accept the
// same texts.
type (
	refCertificate struct {
		Source  refSource   `parser:"'linproof' '1' EOL+ @@ EOL+"`
		Records []refRecord `parser:"(@@ EOL+)* 'end' EOL*"`
	}
	refSource struct {
		Format   string  `parser:"'source' @('smt2' | 'mps' | 'lp' | 'opb')"`
		Encoding string  `parser:"@('utf-8' | 'utf-16le' | 'utf-16be')"`
		Name     refName `parser:"@@"`
	}
	refRecord struct {
		Text     string       `parser:"@Text | @'question'"`
		Term     *refTerm     `parser:"| @@"`
		Step     *refStep     `parser:"| @@"`
		Delete   []string     `parser:"| 'delete' @Index+"`
		Evidence *refEvidence `parser:"| @@"`
		Claim    *refClaim    `parser:"| @@"`
		Format   string       `parser:"| 'format' @'2'"`
		Reading  *refReading  `parser:"| @@"`
	}
	refReading struct {
		Flag      string     `parser:"'reading' ( @('maximize' | 'relax')"`
		Tolerance *refNumber `parser:"| 'tolerance' @@ )"`
	}
	refTerm struct {
		ID       string        `parser:"'term' @NewTerm"`
		Symbol   *refName      `parser:"( 'symbol' @@"`
		Sort     string        `parser:"@('Bool' | 'Int' | 'Real' | 'Element')"`
		Operator *refOperator  `parser:"| @@"`
		Args     []refArgument `parser:"@@* )"`
	}
	refOperator struct {
		Name string `parser:"@('not' | 'and' | 'or' | '=>' | 'xor' | '=' | 'distinct' | 'ite' | '<=' | '<' | '>=' | '>' | '+' | '-' | '*' | '/' | 'div' | 'mod' | 'abs' | 'divisible' | 'to_real' | 'to_int' | 'is_int' | 'sum' | 'apply')"`
	}
	refArgument struct {
		Term   string     `parser:"@(SourceTerm | NewTerm | Truth)"`
		Number *refNumber `parser:"| @@"`
	}
	refStep struct {
		ID          string       `parser:"@Index"`
		Hypotheses  []refLiteral `parser:"@@* '|-'"`
		Conclusions []refLiteral `parser:"@@* 'by'"`
		Rule        refRule      `parser:"@@"`
		Args        []refLiteral `parser:"@@*"`
		Numbers     []refNumber  `parser:"@@*"`
		From        []string     `parser:"('from' @(Index | Weighted)+)?"`
		Within      *refLiteral  `parser:"('within' @@)?"`
	}
	refRule struct {
		Name string `parser:"@('given' | 'or-elim' | 'implies-elim' | 'and-intro' | 'and-elim' | 'or-intro' | 'implies-intro' | 'not' | 'iff' | 'xor' | 'ite' | 'unfold' | 'resolve' | 'farkas' | 'trichotomy' | 'gomory' | 'mir' | 'branch' | 'real-shadow' | 'dark-shadow' | 'gray-shadow' | 'ite-def' | 'ite-cases' | 'abs' | 'div' | 'mod' | 'to_int' | 'congruence' | 'transitivity')"`
	}
	refEvidence struct {
		Denominator *refNumber `parser:"'denominator' @@"`
		Symbol      *refName   `parser:"| 'value' @@"`
		Truth       string     `parser:"(@Truth"`
		Value       *refNumber `parser:"| @@)"`
		Moved       *refName   `parser:"| 'ray' @@"`
		Slope       *refNumber `parser:"@@"`
		Table       *refTable  `parser:"| @@"`
	}
	refTable struct {
		Otherwise *refName    `parser:"'default' @@"`
		Default   *refNumber  `parser:"@@"`
		Function  *refName    `parser:"| 'entry' @@"`
		First     *refNumber  `parser:"@@"`
		Rest      []refNumber `parser:"@@+"`
		Slopes    []refNumber `parser:"('ray' @@+)?"`
	}
	refBounds struct {
		Lower *refNumber `parser:"'bounds' ('-inf' | @@)"`
		Upper *refNumber `parser:"('inf' | @@)"`
		Step  string     `parser:"@Index?"`
	}
	refClaim struct {
		Answer  string     `parser:"'claim' ( @('sat' | 'unbounded' | 'unknown') | ( @('unsat' | 'infeasible')"`
		Optimum *refNumber `parser:"| ('optimal' | 'infimum' | 'supremum') @@ )"`
		Step    string     `parser:"@Index"`
		Bounds  *refBounds `parser:"| @@ )"`
	}
	refLiteral struct {
		Text string `parser:"@(SourceTerm | NewTerm | Truth | Negated)"`
	}
	refNumber struct {
		Text string `parser:"@(Index | Rational)"`
	}
	refName struct {
		Text string `parser:"@(Quoted | Word | SourceTerm | NewTerm | Truth | Negated | Index | Rational | Weighted)"`
	}
)

const (
	indexPattern    = `[1-9][0-9]*`
	rationalPattern = `-?[0-9]+(/0*[1-9][0-9]*|\.0)?`
	escapePattern   = `\\[\\r]|\\x[0-9a-fA-F]{2}`
)

// referenceTokens lists the kinds of token. A word is of the first kind that matches all of it.
var referenceTokens = [][2]string{
	{"Index", indexPattern},
	{"Rational", rationalPattern},
	{"Weighted", indexPattern + `\*` + rationalPattern},
	{"SourceTerm", `s` + indexPattern},
	{"NewTerm", `t` + indexPattern},
	{"Truth", `true|false`},
	{"Negated", `~([st]` + indexPattern + `|true|false)`},
	{"Quoted", `"([^"\\]|` + escapePattern + `)*"`},
	{"Word", `[!#-~]+`},
	{"Text", `[>+]( ([^\\]|` + escapePattern + `)*)?`},
}

// referenceLexer cuts lines into words, which participle's own lexers cannot do without lookahead.
type referenceLexer struct {
	kinds []*regexp.Regexp
	word  *regexp.Regexp
}

func (l *referenceLexer) Symbols() map[string]lexer.TokenType {
	symbols := map[string]lexer.TokenType{"EOF": lexer.EOF, "EOL": lexer.TokenType(len(referenceTokens))}
	for i, token := range referenceTokens {
		symbols[token[0]] = lexer.TokenType(i)
	}
	return symbols
}

func (l *referenceLexer) Lex(_ string, in io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(in)
	var tokens tokenList
	for line := range strings.SplitSeq(string(text), "\n") {
		line = strings.TrimSuffix(line, "\r")
		words, first, last := l.word.FindAllString(line, -1), 0, len(l.kinds)-1
		if strings.IndexAny(line, ">+") == 0 {
			words, first, last = []string{line}, last, last+1
		} else if strings.HasPrefix(line, " ") {
			return nil, fmt.Errorf("%q starts with a space", line)
		}
		for _, word := range words {
			kind := first
			for kind < last && !l.kinds[kind].MatchString(word) {
				kind++
			}
			if kind == last {
				return nil, fmt.Errorf("%q is no token", word)
			}
			tokens = append(tokens, lexer.Token{Type: lexer.TokenType(kind), Value: word})
		}
		tokens = append(tokens, lexer.Token{Type: lexer.TokenType(len(l.kinds)), Value: "\n"})
	}
	return &tokens, err
}

type tokenList []lexer.Token

func (l *tokenList) Next() (token lexer.Token, err error) {
	if len(*l) == 0 {
		return lexer.EOFToken(lexer.Position{}), nil
	}
	token, *l = (*l)[0], (*l)[1:]
	return token, nil
}

func referenceParser() *participle.Parser[refCertificate] {
	words := &referenceLexer{word: regexp.MustCompile(`("[^"]*"|[^ ])+`)}
	for _, token := range referenceTokens {
		words.kinds = append(words.kinds, regexp.MustCompile(`^(?:`+token[1]+`)$`))
	}
	return participle.MustBuild[refCertificate](participle.Lexer(words))
}

func TestSpecShowsTheReferenceGrammar(t *testing.T) {
	spec, err := os.ReadFile("../../../SPEC.md")
	if err != nil {
		t.Fatal(err)
	}
	flat := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	grammar := strings.ReplaceAll(referenceParser().String(), "Ref", "")
	if !strings.Contains(flat(string(spec)), flat(grammar)) {
		t.Errorf("SPEC.md lacks this grammar:\n%s", grammar)
	}
	for _, token := range referenceTokens {
		if line := strings.ToLower(token[0]) + " " + token[1]; !strings.Contains(flat(string(spec)), line) {
			t.Errorf("SPEC.md lacks the token %s", line)
		}
	}
	for _, name := range append(ruleNames[:], term.OpNames[term.OpNot:]...) {
		if !strings.Contains(grammar, `"`+name+`"`) {
			t.Errorf("the grammar lacks %s", name)
		}
	}
}

// Lines are good ones with a few words changed, so that about half of them stay good.
func TestScannerAgreesWithTheReferenceGrammar(t *testing.T) {
	parser := referenceParser()
	lines := strings.Split(strings.TrimSuffix(strings.TrimPrefix(sampleCertificate, sampleHeader), "\nend\n"), "\n")
	words := append(strings.Fields(sampleCertificate), ruleNames[:]...)
	words = append(words, strings.Fields(`0 01 -0 1/0 1/02 1.5 1.00 1. - s0 s01 t ~ ~~s1 ~3 truer 3* *3 3*x 0*1 " "a"b \ \x4 \n é`)...)
	// The grammar leaves out the limit on the size of an index, and does not count an entry's slopes.
	large := regexp.MustCompile(`[0-9]{9}|^entry .* ray `)
	agree := func(line string) error {
		text := sampleHeader + line + "\nend\n"
		_, referenceErr := parser.ParseString("", text)
		if _, err := rewrite(strings.NewReader(text)); (err == nil) != (referenceErr == nil) && (err == nil || !large.MatchString(line)) {
			return fmt.Errorf("%q: the scanner says %v, and the grammar %v", line, err, referenceErr)
		}
		return nil
	}
	for _, line := range lines {
		if err := agree(line); err != nil {
			t.Error(err)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			line := strings.Split(rapid.SampledFrom(lines).Draw(t, "line"), " ")
			for range rapid.IntRange(1, 2).Draw(t, "changes") {
				at, word := rapid.IntRange(0, len(line)-1).Draw(t, "at"), rapid.SampledFrom(words).Draw(t, "word")
				line[at] = rapid.SampledFrom([]string{word, "", line[at] + " " + word, line[at] + word}).Draw(t, "change")
			}
			if err := agree(strings.Join(line, " ")); err != nil {
				t.Fatal(err)
			}
		}
	})
}
