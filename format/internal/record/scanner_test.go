package record

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/text"
)

const sampleHeader = "linproof 1\nsource smt2 utf-8 \"a \\x22b\\x22.smt2\"\n"

// sampleCertificate has every form of record, as Append writes it.
const sampleCertificate = sampleHeader + `> (assert	é \\ \r \x1b \xff)
>
+ (check-sat)
question
term t1 sum 2 s1 -3/2 s2 4.0 t1 -123456789012345678901234567890 true
term t2 symbol "a b" Int
term t3 symbol 12 Bool
term t4 and
1 |- by resolve
2 s4 ~t2 |- t9 ~false by farkas 1 0 -2/3 from 1 7*-5 9 within ~t3
3 |- s1 by and-elim ~s2 1 2
4 true |- by branch s1 ~s26 from 2 3
delete 3 5
denominator 840
value x -3
value "" 7/2
value value false
ray x 1
claim sat
claim unsat 7
claim infeasible 7
claim optimal 433/60 7
claim unbounded
claim unknown
format 2
reading maximize
reading relax
reading tolerance 1/1000
term t90 symbol a Element
term t91 apply s1 t90 2
90 s1 |- s2 by congruence s3 t91
default f -1/2
entry "a b" 1 2/3 -4
entry f 1 2 ray 0 -1
claim infimum -5/2 7
claim supremum 5 7
claim bounds -inf inf
claim bounds -inf 3
claim bounds -7/2 3 8
end
`

// rewrite scans a certificate and appends each record anew.
func rewrite(in io.Reader) (string, error) {
	scanner := NewScanner(in, "x.pf")
	defer scanner.Close()
	var out []byte
	for {
		record, err := scanner.Next()
		if err == io.EOF {
			return string(out), nil
		} else if err != nil {
			return string(out), err
		}
		out = record.Append(out)
	}
}

func TestRecordsRoundTrip(t *testing.T) {
	body := strings.TrimSuffix(strings.TrimPrefix(sampleCertificate, sampleHeader), "end\n")
	steps, _, _ := strings.Cut(body, "claim")
	readAhead := sampleHeader + strings.Repeat(strings.Repeat(steps, 1500)+"claim sat\n", 2) + strings.Repeat(steps, 1500) + "end\n"
	for _, text := range []string{sampleCertificate, readAhead} {
		for name, in := range map[string]io.Reader{
			"plain":            strings.NewReader(text),
			"CRLF":             strings.NewReader(strings.ReplaceAll(text, "\n", "\r\n")),
			"empty lines":      strings.NewReader(strings.ReplaceAll(text, "\n", "\n\n")),
			"no last line end": strings.NewReader(strings.TrimSuffix(text, "\n")),
			"byte by byte":     iotest.OneByteReader(strings.NewReader(text)),
		} {
			if got, err := rewrite(in); err != nil || got != text {
				t.Errorf("%s: %v\n%.2000s", name, err, got)
			}
		}
	}
}

func TestAnyTextRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pieces := rapid.SliceOf(rapid.SampledFrom([]string{
			"\n", "\r", "\\", "x", " ", "\"", "\x00", "\x7f", "\u0085", "\xc3", "\xa9", "end", strings.Repeat("€", textWidth/3),
		})).Draw(t, "pieces")
		text := []byte(strings.Join(pieces, ""))
		certificate := (&Record{Kind: RecordHeader, Format: "lp", Encoding: "utf-8", Text: text}).Append(nil)
		certificate = (&Record{Kind: RecordText, Text: text}).Append(certificate)
		if bytes.ContainsAny(certificate, "\r\x00\x7f\u0085\ufffd") {
			t.Fatalf("not escaped: %q", certificate)
		}
		var got []byte
		scanner := NewScanner(bytes.NewReader(certificate), "")
		defer scanner.Close()
		for record, err := scanner.Next(); err == nil; record, err = scanner.Next() {
			got = append(got, record.Text...)
		}
		if !bytes.Equal(got, append(text, text...)) {
			t.Fatalf("got %q", got)
		}
	})
}

func TestScannerErrors(t *testing.T) {
	long := strings.Repeat("delete 1\n", 100_000)
	for chars, want := range map[string]string{
		"":                                 "x.pf:1:1: the certificate is empty",
		"(set-logic QF_LIA)\n":             "x.pf:1:1: not a certificate of format 1",
		"linproof 1\nend\n":                "x.pf:2:1: expected source, found 'end'",
		sampleHeader:                       "x.pf:2:1: the certificate is cut off",
		sampleHeader + "1 s1 |":            "x.pf:3:6: the certificate is cut off: expected a literal or |-, found '|'",
		sampleHeader + "> a\n> \\q\n":      "x.pf:4:2: a backslash must start",
		sampleHeader + "term t1 and ~s1\n": "x.pf:3:13: expected a term without ~",
		sampleHeader + "claim \x1b[2J\n":   `x.pf:3:7: expected an answer, found '\x1b[2J'`,
		sampleHeader + long + "delete\n":   "x.pf:100003:7: expected a step number",
		sampleHeader + "denominator " + strings.Repeat("9", number.MaxDigits+1) + "\n": "more than 1000000 digits",
		sampleHeader + "delete" + strings.Repeat(" 1", maxRecordFields+1) + "\n":       "over the limit of 4194304 fields",
	} {
		_, err := rewrite(strings.NewReader(chars))
		if _, typed := errors.AsType[*text.Error](err); !typed || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q gives %v, want %s", chars, err, want)
		}
	}
}

func BenchmarkScanSteps(b *testing.B) {
	var text strings.Builder
	for i := range 20_000 {
		fmt.Fprintf(&text, "%d s%d ~t%d s417 |- t88 by farkas 1 2 1234567890123 1 from 10234 10235*77 9921\n", i+1, i+7, i+9)
	}
	certificate := sampleHeader + text.String() + "end\n"
	b.SetBytes(int64(len(certificate)))
	for b.Loop() {
		scanner := NewScanner(strings.NewReader(certificate), "")
		for _, err := scanner.Next(); err == nil; _, err = scanner.Next() {
		}
		scanner.Close()
	}
}
