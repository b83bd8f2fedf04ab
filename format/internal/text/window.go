package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// Window is a sliding view of a stream, shared by the scanners.
//
// Buf[:End] holds the bytes from offset Base on. At least slack more bytes follow, the first of them zero, so that a
// scanner may stop at that byte without a test for the end, and may load a whole word at any token.
type Window struct {
	in   io.Reader
	Buf  []byte
	Base int64
	End  int
	Err  error // a failed read; the end of the input is not kept, since more may come
}

const (
	slack = 8
	// A small input touches little memory, and a large one stays in the cache.
	firstWindow, usualWindow = 4 << 10, 64 << 10
	ByteOrderMark            = "\uFEFF"
)

// fault is a failure of reading that is the text's fault, and so is reported with a position.
type fault string

func (f fault) Error() string { return string(f) }

// NewWindow returns a window before the first byte of in.
func NewWindow(in io.Reader) Window { return Window{in: in, Buf: make([]byte, firstWindow)} }

// Refill reads more bytes and reports whether there were any. It may first drop up to keep bytes from the front, and
// returns how many it dropped. It makes one successful read, so it waits for no more than a pipe already holds.
func (w *Window) Refill(keep int) (dropped int, more bool) {
	if w.End-keep > maxLength {
		w.Err = fault(fmt.Sprintf("a token or line is longer than the limit of %d bytes", maxLength))
	} else if w.Base+int64(w.End) > maxSize {
		w.Err = fault(fmt.Sprintf("the text is longer than the limit of %d bytes", int64(maxSize)))
	}
	if w.Err != nil {
		return 0, false
	}
	if free := len(w.Buf) - slack - w.End; free < len(w.Buf)/4 {
		kept := w.Buf[keep:w.End]
		if len(kept) > len(w.Buf)/2 || len(w.Buf) < usualWindow && w.Base >= int64(len(w.Buf)) {
			w.Buf = make([]byte, 2*len(w.Buf))
		}
		w.End, dropped = copy(w.Buf, kept), keep
		w.Base += int64(keep)
	}
	n, err := readSome(w.in, w.Buf[w.End:len(w.Buf)-slack])
	w.End += n
	w.Buf[w.End] = 0
	if err != io.EOF {
		w.Err = err
	}
	return dropped, n > 0
}

// readSome reads until it has a byte or an error.
func readSome(in io.Reader, p []byte) (int, error) {
	for range 100 {
		if n, err := in.Read(p); n > 0 || err != nil {
			return n, err
		}
	}
	return 0, io.ErrNoProgress
}

// Failure returns why Refill brought nothing, or nil at the end of the input.
func (w *Window) Failure(file string, at Position) error {
	if fault, ok := errors.AsType[fault](w.Err); ok {
		return ErrorAt(file, at, "%s", fault)
	}
	return w.Err
}

// The limits on input. Past one, a reader stops with an error that names it.
const (
	maxLength = 1 << 27 // the number of bytes in one token of SMT-LIB or one line of MPS, LP or OPB
	maxSize   = 3 << 30 // the number of bytes in a problem's text
)

// IsLetter reports whether c is an ASCII letter.
func IsLetter(c byte) bool { return (c|0x20)-'a' < 26 }

// IsDigit reports whether c is a decimal digit.
func IsDigit(c byte) bool { return c-'0' < 10 }

// CutDigits splits text after its leading digits.
func CutDigits(text []byte) (digits, rest []byte) {
	i := 0
	for i < len(text) && IsDigit(text[i]) {
		i++
	}
	return text[:i], text[i:]
}

// IsBlank reports whether c is ASCII white space.
func IsBlank(c byte) bool { return c == ' ' || c-'\t' <= '\r'-'\t' }

// LineLength returns the index of the first CR or LF, or else len(text). It
// searches in pieces, since a file may have only one of the two.
func LineLength(text []byte) int {
	const piece = 256
	for start := 0; start < len(text); start += piece {
		part := text[start:min(start+piece, len(text))]
		end := bytes.IndexByte(part, '\n')
		if end >= 0 {
			part = part[:end]
		}
		if i := bytes.IndexByte(part, '\r'); i >= 0 {
			end = i
		}
		if end >= 0 {
			return start + end
		}
	}
	return len(text)
}
