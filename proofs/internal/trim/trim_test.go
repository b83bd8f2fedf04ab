package trim

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/sample"
)

// trimmed returns the trimmed certificate, having verified that it proves the same.
func trimmed(t *testing.T, certificate string) string {
	t.Helper()
	spool, err := os.Create(filepath.Join(t.TempDir(), "spool"))
	if err != nil {
		t.Fatal(err)
	}
	defer spool.Close()
	plan, err := Read(strings.NewReader(certificate), format.Reading{}, spool)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	before, after, err := plan.Write(&out)
	if err != nil || before.Bytes != int64(len(certificate)) || after.Bytes != int64(out.Len()) {
		t.Fatalf("got %v, %v, %v", before, after, err)
	}
	want, _ := checker.Verify(strings.NewReader(certificate), checker.Options{})
	got, err := checker.Verify(strings.NewReader(out.String()), checker.Options{})
	if err != nil || got.Digest != want.Digest || fmt.Sprint(got.Claims) != fmt.Sprint(want.Claims) {
		t.Fatalf("got %v, %v for\n%.2000s", got, err, &out)
	}
	return out.String()
}

func TestUnusedRecordsGo(t *testing.T) {
	got := trimmed(t, sample.Text(t, "dialogue"))
	const want = `question
1 |- s5 by given s5
2 s9 |- s12 by given s13
3 s9 |- by farkas 0 from 1*1 2*1
claim unsat 3
delete 1 2 3
question
term t1 <= s1 3
4 |- s3 by given s3
5 s3 |- t1 by farkas 1 1
`
	if !strings.Contains(got, want) {
		t.Errorf("got\n%s", got)
	}
}

func TestLeanCertificateIsUnchanged(t *testing.T) {
	for _, name := range []string{"box", "cuts", "shadows"} {
		if text := sample.Text(t, name); trimmed(t, text) != text {
			t.Errorf("%s became\n%s", name, trimmed(t, text))
		}
	}
}

// chain is a dialogue of two questions with a reset between them. Each is answered by a chain of steps, after
// each of which come so many useless ones.
func chain(length, useless int) string {
	var text strings.Builder
	text.WriteString("linproof 1\nsource smt2 utf-8 \"chain\"\n> (assert false) (check-sat) (reset) (assert false) (check-sat)\n")
	id := 0
	for range 2 {
		id++
		fmt.Fprintf(&text, "question\n%d |- by given false\n", id)
		last := id
		for range length {
			for range useless + 1 {
				id++
				fmt.Fprintf(&text, "%d |- by resolve from %d\n", id, last)
			}
			last = id
		}
		fmt.Fprintf(&text, "claim unsat %d\n", last)
	}
	return text.String() + "end\n"
}

func TestDeletions(t *testing.T) {
	for _, test := range []struct{ length, useless, mostLive int }{
		{1000, 1, 2 * deletionsPerLine},
		{tolerableSteps * 2 / 3, 0, tolerableSteps + 2*deletionsPerLine},
	} {
		live, most := 0, 0
		for line := range strings.Lines(trimmed(t, chain(test.length, test.useless))) {
			if strings.HasPrefix(line, "delete") {
				live -= strings.Count(line, " ")
			} else if strings.Contains(line, "|-") {
				live++
			}
			most = max(most, live)
		}
		if most > test.mostLive {
			t.Errorf("%+v: %d steps are live at once", test, most)
		}
	}
	if small := chain(1000, 0); len(trimmed(t, small)) > len(small) {
		t.Error("a small certificate grew")
	}
}
