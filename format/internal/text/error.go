// Package text holds what the readers share: positions and errors, encodings, the
// names of the syntaxes, and a sliding window on a stream.
package text

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Position is a place in a text. Lines and columns count from 1, columns in bytes.
type Position struct{ Line, Column int }

// Error is a fault in the input, or a warning about it.
type Error struct {
	File         string
	Line, Column int
	Cause        string
}

// Error returns "file:line:column: cause", safe to print on a terminal.
func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", Printable(e.File), e.Line, e.Column, Printable(e.Cause))
}

// ErrorAt returns an error whose cause is formatted as by fmt.Sprintf.
func ErrorAt(file string, at Position, cause string, args ...any) *Error {
	return &Error{File: file, Line: at.Line, Column: at.Column, Cause: fmt.Sprintf(cause, args...)}
}

// Printable returns text with each line break, control character and invalid byte replaced by its escape in Go, so that
// a name can neither drive a terminal nor forge a line of output.
func Printable(text string) string {
	var out strings.Builder
	copied := 0
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		if !strconv.IsGraphic(r) || r == utf8.RuneError && size == 1 {
			quoted := strconv.QuoteToASCII(text[i : i+size])
			out.WriteString(text[copied:i])
			out.WriteString(quoted[1 : len(quoted)-1])
			copied = i + size
		}
		i += size
	}
	return out.String() + text[copied:]
}

// Mention quotes a piece of the input for an error message.
func Mention(text string) string {
	const most = 60
	if len(text) > most {
		text = text[:most] + "..."
	}
	return "'" + Printable(text) + "'"
}

// Warnings keeps the first few warnings of each pattern. The zero value is empty.
type Warnings struct {
	List   []*Error
	counts map[string]int
}

// Add adds a warning whose cause is formatted as by fmt.Sprintf.
func (w *Warnings) Add(file string, at Position, pattern string, args ...any) {
	const most = 3
	if w.counts == nil {
		w.counts = map[string]int{}
	}
	if w.counts[pattern]++; w.counts[pattern] <= most {
		w.List = append(w.List, ErrorAt(file, at, pattern, args...))
	} else if w.counts[pattern] == most+1 {
		w.List = append(w.List, ErrorAt(file, at, pattern+" (more like this are not reported)", args...))
	}
}

// abort carries a fault from Abort to Catch.
type abort struct{ err error }

// Abort abandons the reading under way, unless err is nil. The nearest Catch returns err.
func Abort(err error) {
	if err != nil {
		panic(abort{err})
	}
}

// Catch runs read, and returns the fault that it has given to Abort, if any.
func Catch(read func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			aborted, ok := cause.(abort)
			if err = aborted.err; !ok {
				panic(cause)
			}
		}
	}()
	read()
	return nil
}
