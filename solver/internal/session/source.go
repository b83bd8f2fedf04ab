package session

import (
	"bytes"
	"io"
	"time"
	"unicode/utf8"

	"github.com/linproof/linproof/proofs"
)

// A source hands the problem's text to a reader, and embeds it in the certificate.
//
// The certificate must not depend on how the input's reads are cut, so a piece ends only at a
// question or where the text itself decides. Whole pieces may be embedded whenever the reader
// asks for more, because all that it has been given then belongs to the command being read or
// to earlier ones.
type source struct {
	text       io.Reader
	log        *proofs.Log
	beforeRead func() error
	ended      bool // the last read met the end

	held     []byte // held[start:] has been read and not yet embedded
	start    int
	embedded int64 // the offset in the text of held[start]
}

const pieceBytes = 32 << 10

func (s *source) Read(p []byte) (int, error) {
	if err := s.beforeRead(); err != nil {
		return 0, err
	}
	n, err := s.text.Read(p)
	s.hold(p[:n])
	s.ended = err == io.EOF
	return n, err
}

func (s *source) hold(text []byte) {
	if s.log != nil {
		s.embedPieces(s.read())
		s.held = append(append(s.held[:0], s.held[s.start:]...), text...)
		s.start = 0
	}
}

// read returns the offset of the first byte not yet read.
func (s *source) read() int64 { return s.embedded + int64(len(s.held)-s.start) }

// embedPieces embeds each whole piece that ends before the offset.
func (s *source) embedPieces(offset int64) {
	for s.log != nil && offset-s.embedded > pieceBytes {
		text := s.held[s.start:]
		n := bytes.LastIndexByte(text[:pieceBytes], '\n') + 1
		if n == 0 {
			for n = pieceBytes; n > pieceBytes-utf8.UTFMax && !utf8.RuneStart(text[n]); {
				n--
			}
		}
		s.embed(n)
	}
}

// embedThrough embeds all the text before the offset.
func (s *source) embedThrough(offset int64) {
	if s.log != nil {
		s.embedPieces(offset)
		s.embed(int(offset - s.embedded))
	}
}

func (s *source) embedAll() { s.embedThrough(s.read()) }

func (s *source) embed(n int) {
	s.log.Text(s.held[s.start : s.start+n])
	s.start += n
	s.embedded += int64(n)
}

// patience is how long a pipe may be silent after (exit) before its text is taken to have ended.
const patience = 250 * time.Millisecond

// readRest reads what follows (exit), so that the certificate holds the whole file. A client at
// the other end of a pipe may be waiting for us to leave, so there it does not insist on the end.
func (s *source) readRest(piped bool) error {
	if s.log == nil {
		return nil
	}
	if piped {
		s.text = impatient{s.text}
	}
	for buffer := make([]byte, 4<<10); ; {
		if _, err := s.Read(buffer); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// An impatient reader takes silence for the end. It must not be read after that.
type impatient struct{ io.Reader }

func (r impatient) Read(p []byte) (int, error) {
	var n int
	done := make(chan error, 1)
	go func() {
		var err error
		n, err = r.Reader.Read(p)
		done <- err
	}()
	select {
	case err := <-done:
		return n, err
	case <-time.After(patience):
		return 0, io.EOF
	}
}
