package text

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct{ raw, text, encoding string }{
		{"", "", "utf-8"},
		{"(", "(", "utf-8"},
		{"; caf\xe9", "; caf\xe9", "utf-8"},
		{"\xff\xfe(\x00\xe9\x00\x3d\xd8\x00\xde", "\uFEFF(é😀", "utf-16le"},
		{"\xfe\xff\x00(", "\uFEFF(", "utf-16be"},
		{"(\x00)\x00", "()", "utf-16le"},
		{"\x00(\x00)", "()", "utf-16be"},
	} {
		in, e := Decode(iotest.OneByteReader(strings.NewReader(c.raw)))
		text, err := io.ReadAll(in)
		if named, _ := LookupEncoding(c.encoding); err != nil || string(text) != c.text || e != named {
			t.Errorf("%q is read as %q in %v, with error %v", c.raw, text, e, err)
		}
	}
}

// The digest of a source is taken from its text, so decoding must lose nothing.
func FuzzEncodingRoundTrip(f *testing.F) {
	f.Add([]byte("\xff\xfe(\x00\x3d\xd8\x00\xde\xfd\xff"))
	f.Add([]byte("\xfe\xff" + strings.Repeat("\x00a\xd8\x3d\xde\x00", 2000)))
	f.Add([]byte("plain \xe9"))
	f.Fuzz(func(t *testing.T, raw []byte) {
		in, e := Decode(bytes.NewReader(raw))
		var again bytes.Buffer
		if _, err := io.Copy(e.Writer(&again), iotest.OneByteReader(in)); err == nil && !bytes.Equal(again.Bytes(), raw) {
			t.Errorf("%q comes back as %q", raw, again.Bytes())
		}
	})
}

func TestSyntaxOf(t *testing.T) {
	for path, want := range map[string]string{"a.smt2": "smt2", "d.lp/A.MPS.GZ": "mps", "a.b.opb.zst": "opb", "lp": "", "a.gz": "", "a.lp.txt": ""} {
		if got, ok := SyntaxOf(path); ok != (want != "") || ok && got.String() != want {
			t.Errorf("%s is %v, %v", path, got, ok)
		}
	}
}
