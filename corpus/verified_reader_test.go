package corpus

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver"
)

// numbering follows what package checker reads. Its records are valid only for a checker that
// finds the same questions, and at each has given the same numbers to the same terms.
type numbering struct {
	terms    *format.Terms
	numbered []format.Term
	scopes   []int
	records  strings.Builder
	steps    int
}

func (n *numbering) add(terms ...format.Term) {
	for _, t := range terms {
		if !slices.Contains(n.numbered, t) && n.spelled(t) == "" {
			n.add(n.terms.Args(t)...)
			n.numbered = append(n.numbered, t)
		}
	}
}

// spelled returns the word for a term that has no number.
func (n *numbering) spelled(t format.Term) string {
	switch n.terms.Op(t) {
	case format.OpTrue, format.OpFalse:
		return n.terms.Op(t).String()
	case format.OpNumber:
		value, _ := n.terms.Constant(t)
		if text := value.String(); n.terms.Sort(t) == format.Int || strings.Contains(text, "/") {
			return text
		}
		return value.String() + ".0"
	}
	return ""
}

func (n *numbering) observe(e *checker.Event) {
	if n.terms = e.Terms; e.Model != nil {
		for _, column := range e.Model.Columns {
			n.add(column.Term)
		}
		n.add(e.Model.Objective)
		n.add(e.Model.Assertions...)
		n.ask()
	}
	if e.Command == nil {
		return
	}
	switch c := e.Command; c.Kind {
	case format.CommandAssert, format.CommandMinimize, format.CommandMaximize, format.CommandAssertSoft:
		n.add(c.Term)
	case format.CommandCheckSat:
		n.add(c.Terms...)
		n.ask()
	case format.CommandPush:
		n.scopes = append(n.scopes, slices.Repeat([]int{len(n.numbered)}, c.Count)...)
	case format.CommandPop:
		for range c.Count {
			n.numbered, n.scopes = n.numbered[:n.scopes[len(n.scopes)-1]], n.scopes[:len(n.scopes)-1]
		}
	case format.CommandReset, format.CommandResetAssertions:
		n.numbered, n.scopes = nil, nil
	}
}

// ask writes a question, and for each numbered term a step that spells it out.
func (n *numbering) ask() {
	n.records.WriteString("question\n")
	for i, t := range n.numbered {
		definition := n.terms.Op(t).String()
		if n.terms.Op(t) == format.OpSymbol {
			name := ""
			for _, b := range []byte(n.terms.Name(t)) {
				name += fmt.Sprintf(`\x%02x`, b)
			}
			definition = fmt.Sprintf(`symbol "%s" %s`, name, n.terms.Sort(t))
		}
		for _, argument := range n.terms.Args(t) {
			word := n.spelled(argument)
			if word == "" {
				word = fmt.Sprint("s", 1+slices.Index(n.numbered, argument))
			}
			definition += " " + word
		}
		n.steps++
		fmt.Fprintf(&n.records, "term t%[2]d %[5]s\nterm t%[3]d = s%[1]d s%[1]d\nterm t%[4]d = s%[1]d t%[2]d\n%[6]d t%[3]d |- t%[4]d by not\n",
			i+1, 3*n.steps-2, 3*n.steps-1, 3*n.steps, definition, n.steps)
	}
	n.records.WriteString("claim unknown\n")
}

type problemText struct{ ending, text string }

// readAlike reports whether a problem can be read. Both readers must refuse it, or else make the same
// terms of it, need the same format, and verify what the solver says of it.
func (p *panel) readAlike(problem problemText) bool {
	escaped := strings.NewReplacer(`\`, `\\`, "\r", `\r`, "\n", `\x0a`).Replace(problem.text)
	source := "linproof 1\nsource " + problem.ending + " utf-8 a\n+ " + escaped + "\n"
	start, example := source+"format 2\n"+p.records, fmt.Sprintf("the %s text %.1500q", problem.ending, problem.text)
	unanswered := start + strings.Repeat("question\nclaim unknown\n", 2+strings.Count(problem.text, "check-sat"))
	expect := func(certificate, want string, said error) {
		p.ask(certificate, func(got string) {
			if !strings.Contains(got, want) {
				p.differ(said, got, example)
			}
		})
	}
	var n numbering
	_, err := checkLines(unanswered, checker.Options{Trace: n.observe, Reading: p.reading})
	if _, refused := errors.AsType[*format.Error](err); refused {
		if !isOverLimit(err) {
			expect(unanswered, "in the source", err)
		}
		return false
	}
	expect(start+n.records.String()+"end\n", "nothing is proved", nil)
	if !p.reading.IsZero() {
		return true
	} else if problem.ending != "smt2" {
		_, err := checkLines(source+"question\n", checker.Options{})
		expect(source+"question\n", map[bool]string{true: "cut off", false: "format 2"}[strings.Contains(err.Error(), "cut off")], err)
	}
	ctx, cancel := context.WithTimeout(p.t.Context(), time.Second)
	defer cancel()
	var certificate bytes.Buffer
	// A fault in a query is an error, but leaves a certificate.
	_ = solver.Run(ctx, "a."+problem.ending, strings.NewReader(problem.text), io.Discard, solver.Options{Certificate: &certificate})
	p.agree(certificate.String())
	return true
}

// tableTexts returns the first string of each pair in the tests of one of format's packages, by file.
func tableTexts(t *testing.T, folder string) map[string][]string {
	paths, _ := filepath.Glob(filepath.Join("../format/internal", folder, "*_test.go"))
	set, info := token.NewFileSet(), &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	var files []*ast.File
	for _, path := range paths {
		file, err := parser.ParseFile(set, path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, file)
	}
	// Only the constants matter, so the imports may stay unresolved.
	_, _ = (&types.Config{Error: func(error) {}}).Check(folder, set, files, info)
	texts := map[string][]string{}
	for i, file := range files {
		for node := range ast.Preorder(file) {
			var first ast.Expr
			if pair, ok := node.(*ast.CompositeLit); ok && pair.Type == nil && len(pair.Elts) == 2 {
				first = pair.Elts[0]
			} else if pair, ok := node.(*ast.KeyValueExpr); ok {
				first = pair.Key
			}
			if value := info.Types[first].Value; value != nil && value.Kind() == constant.String {
				name := strings.TrimSuffix(filepath.Base(paths[i]), "_test.go")
				texts[name] = append(texts[name], constant.StringVal(value))
			}
		}
	}
	return texts
}

// readerCases returns the small problems of the corpus, and those in the tables of the readers.
func readerCases(t *testing.T) (cases []problemText) {
	paths, _ := filepath.Glob("problems/*/*")
	for _, path := range paths {
		if text := read(t, path); len(text) < 1000 {
			cases = append(cases, problemText{filepath.Ext(path)[1:], text})
		}
	}
	models, scripts := tableTexts(t, "model"), tableTexts(t, "smtlib")
	scripts["corners"] = strings.Split(strings.TrimSpace(read(t, "testdata/corners.smt2")), "\n")
	for _, name := range []string{"mps", "lp", "opb", "reader", "language", "doubts", "corners"} {
		if len(models[name])+len(scripts[name]) == 0 {
			t.Fatalf("found no table of %s cases", name)
		}
		for _, text := range models[name] {
			cases = append(cases, problemText{name, text})
		}
		for _, text := range scripts[name] {
			const declarations = "(declare-const x Int)(declare-const y Int)(declare-const r Real)(declare-const p Bool)\n"
			cases = append(cases, problemText{"smt2", declarations + text + "\n(check-sat)"})
		}
	}
	return cases
}

// everyFlag is the reading that changes a model most.
func everyFlag() format.Reading {
	return format.Reading{Maximize: true, Relax: true, Tolerance: format.Integer(1).Quo(format.Integer(2))}
}

// The second reader has its own tables of characters, so this tries both sides of each edge of Go's.
func TestVerifiedSeesTheSameLookalikes(t *testing.T) {
	p := newPanel(t, format.Reading{})
	defer p.close()
	for _, class := range []*unicode.RangeTable{
		unicode.Z, unicode.Cc, unicode.Cf, unicode.N, unicode.Dash, unicode.Quotation_Mark, unicode.Variation_Selector,
		unicode.Other_Default_Ignorable_Code_Point,
	} {
		for r := range rune(unicode.MaxRune) {
			if unicode.Is(class, r) != unicode.Is(class, r+1) {
				for _, sum := range []string{"%c", "é%c + é", "x[%c] + x[-] + x[']"} {
					p.readAlike(problemText{"lp", "min " + fmt.Sprintf(sum, r)})
					p.readAlike(problemText{"lp", "min " + fmt.Sprintf(sum, r+1)})
				}
			}
		}
	}
	for high := range byte(0x80) {
		for _, sum := range []string{"%s", "\xe9%s", "x[%s] + x[-] + x['] + x[×]"} {
			p.readAlike(problemText{"lp", "min " + fmt.Sprintf(sum, []byte{0x80 + high})})
		}
	}
}

func TestVerifiedReadsAlike(t *testing.T) {
	plain, flagged := newPanel(t, format.Reading{}), newPanel(t, everyFlag())
	defer plain.close()
	defer flagged.close()
	for _, problem := range readerCases(t) {
		if plain.readAlike(problem); problem.ending != "smt2" {
			flagged.readAlike(problem)
		}
	}
}
