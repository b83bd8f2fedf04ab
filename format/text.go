package format

import (
	"io"

	"github.com/linproof/linproof/format/internal/text"
)

// Position is a place in a text. Lines and columns count from 1, columns in
// bytes.
type Position = text.Position

// Error is a fault in the input, or a warning about it.
type Error = text.Error

// Printable returns s with each line break, control character and invalid
// byte replaced by its escape in Go, so that a name can neither drive a
// terminal nor forge a line of output.
func Printable(s string) string { return text.Printable(s) }

// Encoding is how the bytes of a file spell its text.
type Encoding = text.Encoding

// The encodings. UTF8 means the bytes as they are, valid or not.
const (
	UTF8    = text.UTF8
	UTF16LE = text.UTF16LE
	UTF16BE = text.UTF16BE
)

// Decode returns the text of in as UTF-8, and its encoding. A byte-order mark
// stays in the text, so that [Encoding.Writer] restores the very same bytes.
// Decode waits for two bytes of input.
func Decode(in io.Reader) (io.Reader, Encoding) { return text.Decode(in) }

// Syntax is the language of an input.
type Syntax = text.Syntax

// The languages that are read.
const (
	SMTLIB = text.SMTLIB
	MPS    = text.MPS
	LP     = text.LP
	OPB    = text.OPB
)

// LookupSyntax returns the syntax whose String is name.
func LookupSyntax(name string) (Syntax, bool) { return text.LookupSyntax(name) }

// SyntaxOf returns the syntax that the extension of path names, in any letter
// case and before any .gz, .bz2 or .zst.
func SyntaxOf(path string) (Syntax, bool) { return text.SyntaxOf(path) }
