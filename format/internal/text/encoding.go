package text

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Encoding is how the bytes of a file spell its text.
type Encoding uint8

// The encodings. UTF8 means the bytes as they are, valid or not.
const (
	UTF8 Encoding = iota
	UTF16LE
	UTF16BE
)

// String returns "utf-8", "utf-16le" or "utf-16be".
func (e Encoding) String() string { return encodingNames[e] }

var encodingNames = [...]string{"utf-8", "utf-16le", "utf-16be"}

// LookupEncoding returns the encoding whose String is name.
func LookupEncoding(name string) (Encoding, bool) {
	i := slices.Index(encodingNames[:], name)
	return Encoding(max(i, 0)), i >= 0
}

// detectEncoding tells the encoding from the first two bytes of a file: a
// byte-order mark, or else the zero half of an ASCII character.
func detectEncoding(start []byte) Encoding {
	switch {
	case len(start) < 2:
	case start[0] == 0xFF && start[1] == 0xFE, start[0] != 0 && start[1] == 0:
		return UTF16LE
	case start[0] == 0xFE && start[1] == 0xFF, start[0] == 0 && start[1] != 0:
		return UTF16BE
	}
	return UTF8
}

// Decode returns the text of in as UTF-8, and its encoding. A byte-order mark stays in the text, so that
// [Encoding.Writer] restores the very same bytes. Decode waits for two bytes of input.
func Decode(in io.Reader) (text io.Reader, e Encoding) {
	start := make([]byte, 2)
	n, err := 0, error(nil)
	for n < len(start) && err == nil {
		var more int
		more, err = readSome(in, start[n:])
		n += more
	}
	if e = detectEncoding(start[:n]); e == UTF8 {
		return &decoder{in: in, text: start[:n], err: err}, e
	}
	return &decoder{in: in, encoding: e, raw: append(make([]byte, 0, firstWindow), start...), err: err}, e
}

type decoder struct {
	in       io.Reader
	encoding Encoding
	raw      []byte // read, not yet decoded
	text     []byte // decoded, not yet delivered
	err      error  // to return after text
}

func (d *decoder) Read(p []byte) (int, error) {
	for len(d.text) == 0 {
		switch {
		case d.encoding != UTF8 && d.decode():
		case d.err == io.EOF && len(d.raw) > 0:
			return 0, fault("the UTF-16 text ends in the middle of a character")
		case d.err != nil:
			return 0, d.err
		case d.encoding == UTF8:
			return d.in.Read(p)
		default:
			var n int
			n, d.err = readSome(d.in, d.raw[len(d.raw):cap(d.raw)])
			d.raw = d.raw[:len(d.raw)+n]
		}
	}
	n := copy(p, d.text)
	d.text = d.text[n:]
	return n, nil
}

// decode moves the whole characters of raw to text, and reports if there were any.
func (d *decoder) decode() bool {
	rest := d.raw
	d.text = make([]byte, 0, len(rest))
	for len(rest) >= 2 {
		r, size := d.encoding.unit(rest), 2
		if utf16.IsSurrogate(r) {
			if len(rest) < 4 {
				break
			}
			if r, size = utf16.DecodeRune(r, d.encoding.unit(rest[2:])), 4; r == utf8.RuneError {
				d.err = fault("the UTF-16 text has half of a surrogate pair")
				break
			}
		}
		d.text, rest = utf8.AppendRune(d.text, r), rest[size:]
	}
	d.raw = d.raw[:copy(d.raw, rest)]
	return len(d.text) > 0
}

func (e Encoding) unit(b []byte) rune {
	if e == UTF16BE {
		return rune(b[0])<<8 | rune(b[1])
	}
	return rune(b[1])<<8 | rune(b[0])
}

// Writer returns a writer that encodes UTF-8 text to w. A character may be
// split between writes. For UTF-16, invalid UTF-8 is an error.
func (e Encoding) Writer(w io.Writer) io.Writer {
	if e == UTF8 {
		return w
	}
	return &encoder{out: w, encoding: e}
}

type encoder struct {
	out       io.Writer
	encoding  Encoding
	text, raw []byte // text holds the start of a split character between writes
}

func (e *encoder) Write(p []byte) (int, error) {
	e.text, e.raw = append(e.text, p...), e.raw[:0]
	rest := e.text
	for utf8.FullRune(rest) {
		r, size := utf8.DecodeRune(rest)
		if r == utf8.RuneError && size == 1 {
			return 0, errors.New("text that is not UTF-8 cannot be encoded as UTF-16")
		}
		var units [2]uint16
		for _, unit := range utf16.AppendRune(units[:0], r) {
			if e.encoding == UTF16BE {
				unit = unit<<8 | unit>>8
			}
			e.raw = append(e.raw, byte(unit), byte(unit>>8))
		}
		rest = rest[size:]
	}
	e.text = e.text[:copy(e.text, rest)]
	if _, err := e.out.Write(e.raw); err != nil {
		return 0, err
	}
	return len(p), nil
}

// InCharacter reports whether w, from [Encoding.Writer], waits for the rest of a character.
func InCharacter(w io.Writer) bool {
	e, ok := w.(*encoder)
	return ok && len(e.text) > 0
}

// Syntax is the language of an input.
type Syntax uint8

// The languages that are read.
const (
	SMTLIB Syntax = iota
	MPS
	LP
	OPB
)

// String returns the usual extension: "smt2", "mps", "lp" or "opb".
func (s Syntax) String() string { return syntaxNames[s] }

var syntaxNames = [...]string{"smt2", "mps", "lp", "opb"}

// LookupSyntax returns the syntax whose String is name.
func LookupSyntax(name string) (Syntax, bool) {
	i := slices.Index(syntaxNames[:], name)
	return Syntax(max(i, 0)), i >= 0
}

// SyntaxOf returns the syntax that the extension of path names, in any letter case and before any .gz, .bz2 or .zst.
func SyntaxOf(path string) (Syntax, bool) {
	path = strings.ToLower(path)
	switch ending := filepath.Ext(path); ending {
	case ".gz", ".bz2", ".zst":
		path = strings.TrimSuffix(path, ending)
	}
	return LookupSyntax(strings.TrimPrefix(filepath.Ext(path), "."))
}
