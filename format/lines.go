package format

import (
	"bytes"
	"io"
)

// lineReader splits a stream into lines.
type lineReader struct {
	window
	file   string
	pos    int
	number int // of the last line returned
}

func newLineReader(in io.Reader, file string) *lineReader {
	return &lineReader{window: newWindow(in), file: file}
}

// next returns a line without its ending, valid until the next call, or io.EOF.
func (l *lineReader) next() ([]byte, error) {
	length := 0
	for {
		if i := bytes.IndexByte(l.buf[l.pos+length:l.end], '\n'); i >= 0 {
			length += i
			break
		}
		length = l.end - l.pos
		dropped, more := l.refill(l.pos)
		if l.pos -= dropped; more {
			continue
		}
		if err := l.failure(l.file, Position{l.number + 1, 1}); err != nil {
			return nil, err
		}
		if length == 0 {
			return nil, io.EOF
		}
		break
	}
	line := l.buf[l.pos : l.pos+length]
	l.pos = min(l.pos+length+1, l.end)
	if l.number++; l.number == 1 {
		line = bytes.TrimPrefix(line, []byte(byteOrderMark))
	}
	if n := len(line); n > 0 && line[n-1] == '\r' {
		line = line[:n-1]
	}
	return line, nil
}

// last returns the position for a fault at the end of the input.
func (l *lineReader) last() Position { return Position{max(l.number, 1), 1} }

func isBlank(c byte) bool { return c == ' ' || c-'\t' <= '\r'-'\t' }
