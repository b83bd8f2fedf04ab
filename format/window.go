package format

import (
	"errors"
	"fmt"
	"io"
)

// window is a sliding view of a stream, shared by the scanners.
//
// buf[:end] holds the bytes from offset base on. At least slack more bytes
// follow, the first of them zero, so that a scanner may stop at that byte
// without a test for the end, and may load a whole word at any token.
type window struct {
	in   io.Reader
	buf  []byte
	base int64
	end  int
	err  error // a failed read; the end of the input is not kept, since more may come
}

const (
	slack = 8
	// A small input touches little memory, and a large one stays in the cache.
	firstWindow, usualWindow = 4 << 10, 64 << 10
	byteOrderMark            = "\uFEFF"
)

// textFault is a failure of reading that is the text's fault, and so is reported
// with a position.
type textFault string

func (f textFault) Error() string { return string(f) }

func newWindow(in io.Reader) window { return window{in: in, buf: make([]byte, firstWindow)} }

// refill reads more bytes and reports whether there were any. It may first drop
// up to keep bytes from the front, and returns how many it dropped. It makes
// one successful read, so it waits for no more than a pipe already holds.
func (w *window) refill(keep int) (dropped int, more bool) {
	if w.end-keep > maxLength {
		w.err = textFault(fmt.Sprintf("a token or line is longer than the limit of %d bytes", maxLength))
	} else if w.base+int64(w.end) > maxSize {
		w.err = textFault(fmt.Sprintf("the text is longer than the limit of %d bytes", int64(maxSize)))
	}
	if w.err != nil {
		return 0, false
	}
	if free := len(w.buf) - slack - w.end; free < len(w.buf)/4 {
		kept := w.buf[keep:w.end]
		if len(kept) > len(w.buf)/2 || len(w.buf) < usualWindow && w.base >= int64(len(w.buf)) {
			w.buf = make([]byte, 2*len(w.buf))
		}
		w.end, dropped = copy(w.buf, kept), keep
		w.base += int64(keep)
	}
	n, err := readSome(w.in, w.buf[w.end:len(w.buf)-slack])
	w.end += n
	w.buf[w.end] = 0
	if err != io.EOF {
		w.err = err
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

// failure returns why refill brought nothing, or nil at the end of the input.
func (w *window) failure(file string, at Position) error {
	if fault, ok := errors.AsType[textFault](w.err); ok {
		return errorAt(file, at, "%s", fault)
	}
	return w.err
}
