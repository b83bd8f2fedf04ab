package checker

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/linproof/linproof/format"
)

const header = "linproof 1\nsource smt2 utf-8 \"a\"\n"

// storedCases returns the certificates in testdata/*.txtar, by name. The last line of each says
// what it must give: "=> " and its claims, or "!! " and a part of the rejection. One that does not
// start with a header gets one, for SMT-LIB.
func storedCases(t testing.TB) (cases []txtar.File) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		cases = append(cases, archive.Files...)
	}
	if len(cases) == 0 {
		t.Fatal("no cases")
	}
	return cases
}

func splitCase(file txtar.File) (certificate, want string) {
	text := strings.TrimSpace(string(file.Data))
	at := strings.LastIndexByte(text, '\n') + 1
	if certificate, want = text[:at], text[at:]; !strings.HasPrefix(text, "linproof") {
		certificate = header + certificate
	}
	return certificate, want
}

func outcome(in io.Reader) string {
	result, err := Verify(in, Options{})
	if _, rejected := errors.AsType[*Rejection](err); rejected {
		return "!! " + err.Error()
	} else if err != nil {
		return "error " + err.Error()
	}
	words := []string{"=>"}
	for _, claim := range result.Claims {
		words = append(append(words, claim.String()), claim.Limits()...)
	}
	return strings.Join(words, " ")
}

func expect(t *testing.T, certificate, want string) {
	t.Helper()
	got := outcome(strings.NewReader(certificate))
	if got != want && !(strings.HasPrefix(want, "!! ") && strings.HasPrefix(got, "!! ") && strings.Contains(got, want[3:])) {
		t.Errorf("got  %.300s\nwant %s", got, want)
	}
}

func TestTableCertificates(t *testing.T) {
	for _, file := range storedCases(t) {
		t.Run(file.Name, func(t *testing.T) {
			certificate, want := splitCase(file)
			expect(t, certificate, want)
			expect(t, strings.ReplaceAll(certificate, "\n", "\r\n"), want)
			if whole, bytewise := outcome(strings.NewReader(certificate)), outcome(iotest.OneByteReader(strings.NewReader(certificate))); whole != bytewise {
				t.Errorf("read whole: %s\nbyte by byte: %s", whole, bytewise)
			}
		})
	}
}

func TestSpecExamplesVerify(t *testing.T) {
	spec, err := os.ReadFile("../SPEC.md")
	examples := regexp.MustCompile("(?s)```certificate\r?\n(.*?)```").FindAllSubmatch(spec, -1)
	if len(examples) == 0 {
		t.Fatal("no examples:", err)
	}
	for _, example := range examples {
		if _, err := Verify(bytes.NewReader(example[1]), Options{}); err != nil {
			t.Errorf("%v\n%s", err, example[1])
		}
	}
}

func TestNoPrefixVerifies(t *testing.T) {
	for _, file := range storedCases(t) {
		certificate, want := splitCase(file)
		for size := 0; want[0] == '=' && size < len(strings.TrimRight(certificate, " \n")); size++ {
			expect(t, certificate[:size], "!! line ")
		}
	}
}

func TestTableUnanswered(t *testing.T) {
	var heard []string
	result, err := Verify(strings.NewReader(header+"> (check-sat)(check-sat)\nquestion\nclaim unknown\nquestion\nclaim sat\nend\n"),
		Options{OnClaim: func(c Claim) { heard = append(heard, c.String()) }})
	if !errors.Is(err, ErrUnanswered) || len(result.Claims) != 2 || !slices.Equal(heard, []string{"unknown", "sat"}) {
		t.Errorf("got %v, %v, %v", result, err, heard)
	}
}

func TestTableReadings(t *testing.T) {
	const model = "linproof 1\nsource lp utf-8 a\n> min x st x <= 7\n> end\nformat 2\n%squestion\nvalue x 15/2\nclaim bounds 15/2 inf\nend\n"
	half := format.Fraction(1, 2)
	for _, c := range []struct {
		recorded string
		asked    format.Reading
		want     string
	}{
		{"reading maximize\nreading tolerance 1/2\n", format.Reading{Maximize: true, Tolerance: half}, "<nil>"},
		{"reading maximize\nreading tolerance 1\n", format.Reading{Maximize: true, Tolerance: half}, "--tolerance 1, but"},
		{"reading maximize\nreading tolerance 1/4\n", format.Reading{Maximize: true, Tolerance: half.Mul(half)}, "is false"},
		{"reading relax\n", format.Reading{}, "made with --relax, but"},
		{"reading tolerance 1/2\nreading tolerance 1/2\n", format.Reading{Tolerance: half}, "stated once"},
		{"", format.Reading{Maximize: true}, "is checked with --maximize"},
	} {
		if _, err := Verify(strings.NewReader(fmt.Sprintf(model, c.recorded)), Options{Reading: c.asked}); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%q, read as %v, gives %v", c.recorded, c.asked, err)
		}
	}
}

func TestTableReadErrorIsNoRejection(t *testing.T) {
	if got := outcome(io.MultiReader(strings.NewReader(header), iotest.ErrReader(os.ErrClosed))); got != "error file already closed" {
		t.Error(got)
	}
}

func TestDigestIsOfTheOriginalBytes(t *testing.T) {
	const text = "\ufeff; caf\u00e9 \U0001F600 \\ \x01\r\n(check-sat)"
	var little []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		little = append(little, byte(unit), byte(unit>>8))
	}
	for encoding, original := range map[string][]byte{"utf-8": []byte(text), "utf-16le": little} {
		certificate := (&format.Record{Kind: format.RecordHeader, Format: "smt2", Encoding: encoding}).Append(nil)
		for chunk := range slices.Chunk([]byte(text), 3) {
			certificate = (&format.Record{Kind: format.RecordText, Text: chunk}).Append(certificate)
		}
		var source bytes.Buffer
		result, err := Verify(bytes.NewReader(append(certificate, "question\nclaim sat\nend\n"...)), Options{Source: &source})
		if err != nil || result.Digest != sha256.Sum256(original) || !bytes.Equal(source.Bytes(), original) {
			t.Errorf("%s: got %v, %v, %q", encoding, result, err, &source)
		}
	}
}

// A solver that waits for each verdict must get it, also after a question long enough to be read
// ahead.
func TestClaimsAreStreamed(t *testing.T) {
	in, out := io.Pipe()
	claims, done := make(chan Claim), make(chan error, 1)
	go func() {
		_, err := Verify(in, Options{OnClaim: func(c Claim) { claims <- c }})
		in.Close()
		close(claims)
		done <- err
	}()
	fmt.Fprint(out, header, "> (assert false)\n")
	step := 0
	for _, count := range []int{1, 40_000, 1, 40_000} {
		var text strings.Builder
		for range count {
			step++
			fmt.Fprintf(&text, "%d |- by given false\n", step)
		}
		fmt.Fprintf(out, "+ (check-sat)\nquestion\n%sclaim unsat %d\n", &text, step)
		if claim := <-claims; claim.Answer != format.Unsat {
			t.Fatal(claim, <-done)
		}
	}
	fmt.Fprintln(out, "end")
	out.Close()
	if err := <-done; err != nil {
		t.Error(err)
	}
}

const unsatisfiable = header + "> (declare-const x Int)(assert (< x x))(check-sat)\nquestion\n"

func FuzzVerify(f *testing.F) {
	for _, file := range storedCases(f) {
		certificate, _ := splitCase(file)
		f.Add([]byte(certificate))
	}
	stored, _ := filepath.Glob("../corpus/certificates/*.pf")
	for _, path := range stored {
		if certificate, err := os.ReadFile(path); err == nil {
			f.Add(certificate)
		}
	}
	f.Fuzz(func(t *testing.T, certificate []byte) {
		// Whatever is accepted must also be accepted once it is written anew from its records.
		var rewritten []byte
		result, err := Verify(bytes.NewReader(certificate), Options{Trace: func(e *Event) {
			if e.Record != nil {
				rewritten = e.Record.Append(rewritten)
			}
		}})
		if err != nil {
			if _, rejected := errors.AsType[*Rejection](err); !rejected || strings.ContainsAny(err.Error(), "\n\r\x1b") {
				t.Fatalf("bad error %q", err)
			}
			return
		}
		again, err := Verify(bytes.NewReader(rewritten), Options{})
		if err != nil || fmt.Sprint(again) != fmt.Sprint(result) {
			t.Fatalf("%v becomes %v, %v", result, again, err)
		}
	})
}
