package corpus

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/linproof/linproof/checker"
)

func scriptCertificate(source, records string) string {
	return "linproof 1\nsource smt2 utf-8 a\n> (declare-const x Int)(declare-const p Bool)" + source + "(check-sat)\nquestion\n" + records + "\nend\n"
}

// doubled is the term that step makes of itself, written as a, 200 times over.
func doubled(first, step, body string) string {
	return "(let ((a " + first + "))" + strings.Repeat("(let ((a "+step+"))", 200) + body + strings.Repeat(")", 201)
}

func TestVerifiedSharesSubterms(t *testing.T) {
	needVerified(t)
	spelled := "term t1 + s1 s1\n"
	for n := 2; n <= 200; n++ {
		spelled += fmt.Sprintf("term t%d + t%d t%[2]d\n", n, n-1)
	}
	sum := "(assert " + doubled("x", "(+ a a)", "(< a a)") + ")"
	for name, certificate := range map[string]string{
		"a normal form":     scriptCertificate("(assert "+doubled("x", "(+ a a)", "(< 0 a 1)")+")", "term t1 < 0 s201\nterm t2 < s201 1\nterm t3 and t1 t2\n1 s202 |- t3 by unfold s202\n2 t3 |- t1 by and-elim t3 1\n3 t3 |- t2 by and-elim t3 2\n4 s202 |- by farkas 0 from 1 2*1 3*1\nclaim unsat 4"),
		"a term made twice": scriptCertificate(sum, spelled+"term t201 < t200 t200\n1 t201 |- by farkas 1\nclaim unsat 1"),
		"a value":           scriptCertificate("(assert "+doubled("x", "(+ a a)", "(< 0 a)")+")", "value x 1\nclaim sat"),
		"a constant":        scriptCertificate("(assert "+doubled("0.5", "(+ a a)", "(< 0 a)")+")", "claim sat"),
		"conjuncts":         scriptCertificate("(assert "+doubled("false", "(and a a)", "a")+")", "1 |- by given false\nclaim unsat 1"),
		"disjuncts":         scriptCertificate("(assert "+doubled("false", "(or a a)", "a")+")", "1 |- by given s200\nclaim unsat 1"),
		"a box":             scriptCertificate("(assert (> x 0))(assert "+doubled("(< x 0)", "(and a a)", "a")+")", "1 s2 s203 |- by farkas 1 0 within s203\nclaim unsat 1"),
		"cases":             scriptCertificate("(assert "+doubled("1", "(ite p a a)", "(= a 0)")+")", "1 s202 |- by ite-cases s202\nclaim unsat 1"),
	} {
		if got, status := runVerified(t, certificate, "-"); status != 0 {
			t.Errorf("%s: %s", name, got)
		}
		agree(t, certificate)
	}
}

func TestVerifiedSurvivesHugeInput(t *testing.T) {
	needVerified(t)
	const n = 300_000
	for name, c := range map[string]struct{ certificate, want string }{
		"a deep term":     {scriptCertificate("(assert (< "+strings.Repeat("(+ 1 ", n)+"x"+strings.Repeat(")", n)+" x))", fmt.Sprintf("1 s%d |- by farkas 1\nclaim unsat 1", n+2)), "verified unsat"},
		"a wide term":     {scriptCertificate("(assert (or"+strings.Repeat(" p", n)+"))", "value p true\nclaim sat"), "verified sat"},
		"a long step":     {scriptCertificate("(assert false)", "1"+strings.Repeat(" false", n)+" |- by not\nclaim unsat 1"), "verified unsat"},
		"open brackets":   {scriptCertificate(strings.Repeat("(", 10*n), "claim sat"), "unclosed parenthesis"},
		"more of them":    {scriptCertificate(strings.Repeat("(", 20*n), "claim sat"), "over the limit"},
		"repeated square": {scriptCertificate("(assert "+doubled("3", "(* a a)", "(< 0 a)")+")", "claim sat"), "over the limit"},
		"many scopes":     {scriptCertificate("(push 99999999999999999999)", "claim sat"), "up to the limit"},
	} {
		if got, status := runVerified(t, c.certificate, "-"); !strings.Contains(got, c.want) || status > 1 {
			t.Errorf("%s: exit status %d after %.200s", name, status, got)
		}
	}
}

func TestVerifiedRejectsEveryPrefix(t *testing.T) {
	needVerified(t)
	whole := read(t, "certificates/infeasible.pf")
	for size := range len(whole) - 1 {
		if agree(t, whole[:size]) {
			t.Errorf("verified: %s", whole[:size])
		}
	}
}

func TestVerifiedNeedsTheReadingFromItsUser(t *testing.T) {
	needVerified(t)
	const certificate = `linproof 1
source lp utf-8 a
> min x st x <= 2 general x end
format 2
reading maximize
reading relax
reading tolerance 1/2
question
term t1 > s2 5/2
1 t1 s4 |- by farkas 1 1
value x 5/2
claim optimal 5/2 1
end
`
	want, err := checkLines(certificate, checker.Options{Reading: everyFlag()})
	if got, status := runVerified(t, certificate, "--maximize", "-", "--relax", "--tolerance=0.5"); err != nil || status != 0 || got != want {
		t.Errorf("got %q with status %d, want %q and %v", got, status, want, err)
	}
	for _, flags := range []string{"-", "- --maximize --relax", "- --maximize --tolerance 0.5", "- --relax --tolerance 0.5"} {
		if got, status := runVerified(t, certificate, strings.Fields(flags)...); status != 1 {
			t.Errorf("%s: status %d after %s", flags, status, got)
		}
	}
}

func TestVerifiedExitStatuses(t *testing.T) {
	needVerified(t)
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	fmt.Fprint(packer, read(t, "certificates/big-m.pf"))
	if err := packer.Close(); err != nil {
		t.Fatal(err)
	}
	file := func(name string, content []byte) string {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, content, 0o644); err != nil {
			t.Fatal(err)
		}
		return path
	}
	for _, c := range []struct {
		arguments []string
		status    int
	}{
		{[]string{"certificates/big-m.pf"}, 0},
		{[]string{file("a.pf.gz", packed.Bytes())}, 0},
		{[]string{"--help"}, 0},
		{[]string{file("cut.pf.gz", packed.Bytes()[:packed.Len()-2])}, 1},
		{[]string{"certificates/unknown.pf"}, 1},
		{[]string{"certificates/absent.pf"}, 2},
		{[]string{"certificates"}, 2},
		{[]string{"certificates/big-m.pf", "certificates/cover.pf"}, 0},
		{[]string{"certificates/unknown.pf", "certificates/big-m.pf"}, 1},
		{[]string{"certificates/unknown.pf", "certificates/absent.pf"}, 2},
		{[]string{"--tolerance", "-1", "certificates/big-m.pf"}, 2},
		{[]string{"--fast", "certificates/big-m.pf"}, 2},
		{nil, 2},
	} {
		got, status := runVerified(t, "", c.arguments...)
		if status != c.status || got == "" || status != 0 && strings.HasPrefix(got, "verified") {
			t.Errorf("%v: status %d after %s", c.arguments, status, got)
		}
	}
}
