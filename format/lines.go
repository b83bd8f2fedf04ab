package format

import (
	"bytes"
	"io"
)

// lineReader splits a stream into lines.
type lineReader struct {
	window
	file    string
	pos     int
	number  int  // of the last line returned
	afterCR bool // that line ended in CR, so an LF at pos belongs to it
}

func newLineReader(in io.Reader, file string) *lineReader {
	return &lineReader{window: newWindow(in), file: file}
}

// next returns a line without its LF, CRLF or CR, valid until the next call, or
// io.EOF.
func (l *lineReader) next() ([]byte, error) {
	length := 0
	for {
		if l.afterCR && l.pos < l.end {
			if l.afterCR = false; l.buf[l.pos] == '\n' {
				l.pos++
			}
		}
		if length += lineLength(l.buf[l.pos+length : l.end]); l.pos+length < l.end {
			break
		}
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
	l.afterCR = l.buf[l.pos+length] == '\r'
	l.pos = min(l.pos+length+1, l.end)
	if l.number++; l.number == 1 {
		line = bytes.TrimPrefix(line, []byte(byteOrderMark))
	}
	return line, nil
}

// lineLength returns the index of the first CR or LF, or else len(text). It
// searches in pieces, since a file may have only one of the two.
func lineLength(text []byte) int {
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

// last returns the position for a fault at the end of the input.
func (l *lineReader) last() Position { return Position{max(l.number, 1), 1} }

func isBlank(c byte) bool { return c == ' ' || c-'\t' <= '\r'-'\t' }
