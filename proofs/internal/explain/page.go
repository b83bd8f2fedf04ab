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
	Claims      []claimView `json:"claims"`
	Source      [][]string  `json:"source"`
	Definitions []string    `json:"definitions"`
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
	page := summary{Name: format.Printable(c.Name), Digest: c.Digest}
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
			if err := encoder.Encode(e.account(id)); err != nil {
				return err
			}
		}
	}
	page.Source, page.Definitions = markSource(c, marked), e.definitions

	out.WriteString("</script>\n<script id=\"summary\" type=\"application/json\">")
	if err := encoder.Encode(page); err != nil {
		return err
	}
	fmt.Fprintf(out, "</script>\n<script>\n%s</script>\n</body>\n</html>\n", script)
	return out.Flush()
}
