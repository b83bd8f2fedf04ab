package rules

import (
	"crypto/sha256"
	flags "flag"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var certificateFolder = flags.String("certificates", "", "a folder that gets each step of the tables as a certificate, for another checker")

// exportStep writes a certificate that is valid just if the step is. Its premises follow from
// assertions, and its claim from an assumption.
func exportStep(t *testing.T, given []string, step string) {
	if *certificateFolder == "" {
		return
	}
	part := stepSyntax.FindStringSubmatch(step)
	d := &draft{}
	source := strings.Join(strings.Fields(declarations), " ")
	for _, assertion := range given {
		source += "(assert " + assertion + ")"
	}
	record := fmt.Sprintf("%s |- %s by %s %s", d.names(part[1]), d.names(part[2]), part[3], d.names(part[4]))
	premises := words(part[5])
	for i, premise := range premises {
		clause, weight, _ := strings.Cut(premise[1:], "]")
		disjunction := "(or false false"
		for _, literal := range words(clause) {
			if term, negated := strings.CutPrefix(literal, "~"); negated {
				literal = "(not " + term + ")"
			}
			disjunction += " " + literal
		}
		source += "(assert " + disjunction + "))"
		d.lines = append(d.lines, fmt.Sprintf("%d |- %s by given %s", i+1, d.names(clause), d.name(disjunction+")")))
		if i == 0 {
			record += " from"
		}
		record += fmt.Sprint(" ", i+1, weight)
	}
	if part[6] != "" {
		record += " within " + d.name(part[6])
	}
	n := len(premises) + 1
	text := fmt.Sprintf("linproof 1\nsource smt2 utf-8 step\n> %s (check-sat-assuming (false))\nformat 2\nquestion\n%s\n%d %s\n%d false |- by not\nclaim unsat %[5]d\nend\n",
		source, strings.Join(d.lines, "\n"), n, record, n+1)
	if err := os.WriteFile(filepath.Join(*certificateFolder, fmt.Sprintf("%x.pf", sha256.Sum256([]byte(text)))), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

// draft spells terms as records.
type draft struct {
	lines []string
	terms int
}

var symbolSorts = map[string]string{
	"p": "Bool", "q": "Bool", "u": "Bool", "g": "Bool", "x": "Int", "y": "Int", "h": "Int", "r": "Real", "s": "Real",
	"a": "Element", "b": "Element", "c": "Element", "f": "Element", "e": "Element",
}

func (d *draft) names(text string) string {
	list := words(text)
	for i, word := range list {
		list[i] = d.name(word)
	}
	return strings.Join(list, " ")
}

func (d *draft) name(text string) string {
	var definition string
	if term, negated := strings.CutPrefix(text, "~"); negated {
		return "~" + d.name(term)
	} else if sort, ok := symbolSorts[text]; ok {
		definition = "symbol " + text + " " + sort
	} else if value, ok := new(big.Rat).SetString(text); ok && strings.Contains(text, ".") {
		return value.String()
	} else if text[0] != '(' {
		return text
	} else if inside := text[1 : len(text)-1]; symbolSorts[words(inside)[0]] != "" {
		definition = "apply " + d.names(inside)
	} else {
		operator := words(inside)[0]
		definition = strings.Trim(operator, "(_ )") + " " + d.names(inside[len(operator):])
	}
	d.terms++
	d.lines = append(d.lines, fmt.Sprintf("term t%d %s", d.terms, definition))
	return fmt.Sprint("t", d.terms)
}
