package model

import (
	"bytes"

	"github.com/linproof/linproof/format/internal/text"
)

// lineReader splits a stream into lines.
type lineReader struct {
	text.Window
	file    string
	pos     int
	number  int  // of the last line returned
	afterCR bool // that line ended in CR, so an LF at pos belongs to it
}

// next returns a line without its LF, CRLF or CR, valid until the next call, if
// there is one.
func (l *lineReader) next() ([]byte, bool) {
	length := 0
	for {
		if l.afterCR && l.pos < l.End {
			if l.afterCR = false; l.Buf[l.pos] == '\n' {
				l.pos++
			}
		}
		if length += text.LineLength(l.Buf[l.pos+length : l.End]); l.pos+length < l.End {
			break
		}
		dropped, more := l.Refill(l.pos)
		if l.pos -= dropped; more {
			continue
		}
		if text.Abort(l.Failure(l.file, lineStart(l.number+1))); length == 0 {
			return nil, false
		}
		break
	}
	line := l.Buf[l.pos : l.pos+length]
	l.afterCR = l.Buf[l.pos+length] == '\r'
	l.pos = min(l.pos+length+1, l.End)
	if l.number++; l.number == 1 {
		line = bytes.TrimPrefix(line, []byte(text.ByteOrderMark))
	}
	return line, true
}
