package explain

import (
	"bufio"
	_ "embed"
	"encoding/json"
	"fmt"
	"html"
	"io"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/core"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

var (
	//go:embed page.css
	style string
	//go:embed page.js
	script string
)

// summary is the page's data, but for the steps.
type summary struct {
	Name        string      `json:"name"`
	Digest      string      `json:"digest"`
	Caveats     []string    `json:"caveats,omitempty"`
	Claims      []claimView `json:"claims"`
	Source      [][]string  `json:"source"`
	Definitions []string    `json:"definitions"`
	Phrases     []string    `json:"phrases"`
}

type claimView struct {
	Verdict  string    `json:"verdict"`
	Line     int       `json:"line"`
	Step     uint32    `json:"step"`
	Sections []section `json:"sections"`
	Plot     *plot     `json:"plot"`
}

// Page writes the given claims of c as one HTML page that needs nothing else.
//
// All that comes from the problem is JSON, in which < is escaped, and the script puts it on the page as text.
// Each step is a line of its own, parsed only when it is first shown, so the page opens at once at any size.
func Page(w io.Writer, c *derivation.Certificate, claims []*derivation.Claim) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>%s: linproof</title>
<style>
%s</style>
<body>
<noscript>This page needs JavaScript. <code>proof explain</code> prints the same as text.</noscript>
<script id="steps" type="text/plain">`, html.EscapeString(format.Printable(c.Name)), style)

	e, encoder := newExplainer(c), json.NewEncoder(out)
	page := summary{Name: format.Printable(c.Name), Digest: c.Digest, Caveats: c.Caveats()}
	packed := phraseBook{numbers: map[string]uint32{}}
	told := make([]bool, c.StepCount()+1)
	var marked []*derivation.Assertion
	for _, claim := range claims {
		e.enter(claim)
		used := core.Find(c, claim)
		marked = append(marked, used...)
		page.Claims = append(page.Claims, claimView{verdict(claim), claim.Line, claim.Step, e.evidence(claim, used), e.plot(claim)})
		for _, id := range c.Needed(claim.Step) {
			if told[id] {
				continue
			}
			told[id] = true
			fmt.Fprintf(out, "%d ", id)
			if err := encoder.Encode(packed.step(e, id)); err != nil {
				return err
			}
		}
	}
	page.Source, page.Definitions, page.Phrases = markSource(c, marked), e.definitions, packed.phrases

	out.WriteString("</script>\n<script id=\"summary\" type=\"application/json\">")
	if err := encoder.Encode(page); err != nil {
		return err
	}
	fmt.Fprintf(out, "</script>\n<script>\n%s</script>\n</body>\n</html>\n", script)
	return out.Flush()
}

// A phraseBook numbers the texts of the steps, most of which recur many times.
type phraseBook struct {
	numbers map[string]uint32
	phrases []string
}

func (b *phraseBook) append(list []uint32, texts ...string) []uint32 {
	for _, text := range texts {
		number, ok := b.numbers[text]
		if !ok {
			number = uint32(len(b.phrases))
			b.numbers[text], b.phrases = number, append(b.phrases, text)
		}
		list = append(list, number)
	}
	return list
}

// step packs a step as lists of numbers: its rule and remark; hypotheses; conclusions; for each line of working
// its lead, formula and note; and for each premise its id, its case and what it gives.
func (b *phraseBook) step(e *explainer, id uint32) [5][]uint32 {
	s := e.c.Step(id)
	a := e.account(&s)
	working, premises := []uint32{}, []uint32{}
	for _, l := range a.working {
		working = b.append(working, l.Lead, l.Formula, l.Note)
	}
	gives := make(map[uint32]string, len(a.yields))
	for _, y := range a.yields {
		gives[y.step] = y.text
	}
	for _, p := range e.premises(&s) {
		premises = b.append(append(premises, p.step), p.refutes, gives[p.step])
	}
	return [...][]uint32{
		b.append(nil, a.rule, a.remark), b.append([]uint32{}, a.hypotheses...), b.append(nil, a.conclusions...), working, premises,
	}
}
