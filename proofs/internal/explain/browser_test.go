package explain

import (
	"context"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// browse opens the certificate's page in Chromium, runs the script in it, and returns what that returns.
func browse(t *testing.T, certificate, script string) string {
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	c, err := derivation.Load(strings.NewReader(certificate), format.Reading{})
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	page := filepath.Join(folder, "page.html")
	probe := `<script>
const count = selector => document.querySelectorAll(selector).length;
const press = label => [...document.querySelectorAll("button")].find(b => b.textContent.endsWith(label)).click();
let result;
try { result = (() => {` + script + `})(); } catch (error) { result = error; }
document.documentElement.textContent = "RESULT " + result + " END";
</script>`
	if err := os.WriteFile(page, []byte(told(t, Page, c)+probe), 0o666); err != nil {
		t.Fatal(err)
	}
	args := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + filepath.Join(folder, "profile"), "--dump-dom"}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	limit, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(limit, chromium, append(args, "file://"+filepath.ToSlash(page))...).Output()
	if err != nil {
		t.Fatal(err)
	}
	_, result, _ := strings.Cut(string(dom), "RESULT ")
	result, _, _ = strings.Cut(result, " END")
	return html.UnescapeString(result)
}

func TestPageShowsNamesAsText(t *testing.T) {
	const hostile = "</script><img src=x><!--"
	got := browse(t, strings.ReplaceAll(`linproof 1
source smt2 utf-8 "NAME"
> (declare-const |NAME| Int) (declare-const y Int)
> (assert (! (< 0 (+ |NAME| y)) :named |<b>NAME|))
> (assert (< (+ |NAME| y) 1))
> (assert (< y 5))
> (check-sat)
question
term t1 <= s3 0
1 s4 t1 |- by farkas 1 1
2 s5 ~t1 |- by farkas 1 1
3 s4 s5 |- by branch t1 ~t1 from 1 2
claim unsat 3
end
`, "NAME", hostile), `return [document.querySelector("h1").textContent, count("img, b"), count("mark"), count(".step"),
		count(".border.constraint"), count(".border.branch"), count("circle.lattice") > 3, document.querySelector(".case").textContent].join("|")`)
	if want := "verified unsat|0|2|3|3|2|true|case |" + hostile + "| + y <= 0: "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPageOfManySteps(t *testing.T) {
	const steps = 100_000
	var certificate strings.Builder
	certificate.WriteString("linproof 1\nsource smt2 utf-8 \"long\"\n" + strings.Repeat("> ; a comment\n", steps))
	certificate.WriteString("> (assert false) (check-sat)\nquestion\n1 |- by given false\n")
	for id := 2; id <= steps; id++ {
		fmt.Fprintf(&certificate, "%d |- by resolve from %d\n", id, id-1)
	}
	fmt.Fprintf(&certificate, "claim unsat %d\nend\n", steps)
	got := browse(t, certificate.String(), `
		const results = [count("*") < 500, count(".step")];
		press("Unfold more");
		results.push(count(".step"));
		press("Fold all");
		results.push(count("details[open]"));
		location.hash = 3;
		onhashchange();
		press(" lines");
		return [...results, count(".step"), count(".source .number"), count("mark")].join(" ")`)
	if want := "true 12 101 0 3 207 1"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
