package record

import (
	"bytes"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/linproof/linproof/format/internal/text"
)

const (
	firstLine = "linproof 1"

	maxRecordLine  = 512 << 20 // the bytes on one line of a certificate
	textRecordSize = 15 << 10  // about the most source text that one record gathers
)

// Scanner reads the records of a certificate: a header first, an end last. Having read a claim,
// it asks for no more input until Next is called again, so it can follow a live pipe.
type Scanner struct {
	in      io.Reader
	name    string
	buffer  []byte // buffer[unread:] has been read from in and not yet scanned
	unread  int
	readErr error
	line    int
	offset  int64
	ended   bool
	parser  parser

	// While ahead is running, its goroutine owns the fields above.
	ahead   *readAhead
	record  Record
	claimed int64 // the End of the last claim
	err     error
}

// NewScanner returns a scanner of in. Errors in the syntax are of type *Error, with the given
// file name. The caller must call Close.
func NewScanner(in io.Reader, name string) *Scanner { return &Scanner{in: in, name: name} }

// LimitDigits is like [Terms.LimitDigits], for the numbers in records. It comes before Next.
func (s *Scanner) LimitDigits(total int64) { s.parser.DigitLimit = total }

// Next returns the next record, which is valid until the next call, and io.EOF after the end record. An error is final.
func (s *Scanner) Next() (*Record, error) {
	if s.err != nil {
		return nil, s.err
	}
	if s.ahead == nil && s.offset-s.claimed > readAheadAfter {
		s.ahead = startReadAhead(s)
	}
	r := &s.record
	if s.ahead != nil {
		r, s.err = s.ahead.next()
	} else {
		s.err = s.scan(r)
	}
	if s.err != nil {
		return nil, s.err
	}
	if r.Kind == RecordClaim {
		s.claimed = r.End
		s.Close()
	}
	return r, nil
}

// Close stops reading ahead, and waits for a read that is under way. It does not close the input.
func (s *Scanner) Close() {
	if s.ahead != nil {
		s.ahead.stopped.Store(true)
		close(s.ahead.empty)
		for range s.ahead.full {
		}
		s.ahead = nil
	}
}

func (s *Scanner) errorAt(column int, cause string) error {
	return &text.Error{File: s.name, Line: max(s.line, 1), Column: column, Cause: cause}
}

func (s *Scanner) scan(r *Record) error {
	p := &s.parser
	if r.Kind = RecordEnd; s.line == 0 {
		if err := s.scanFirstLine(); err != nil {
			return err
		}
		r.Kind = RecordHeader
	}
	line, err := s.nextLine()
	for err == nil && len(line) == 0 {
		line, err = s.nextLine()
	}
	switch {
	case err == io.EOF && !s.ended:
		return s.errorAt(1, "the certificate is cut off: it has no end record")
	case err != nil:
		return err
	case s.ended:
		return s.errorAt(1, "there is text after the end record")
	}
	r.Line = s.line
	switch p.start(line); {
	case r.Kind == RecordHeader:
		p.header(r)
	case isTextLine(line):
		s.scanText(r)
	default:
		p.record(r)
	}
	if p.fault != "" {
		if s.readErr == io.EOF && s.buffer[len(s.buffer)-1] != '\n' {
			p.fault = "the certificate is cut off: " + p.fault
		}
		return s.errorAt(p.column, p.fault)
	}
	r.End, s.ended = s.offset, r.Kind == RecordEnd
	return nil
}

func (s *Scanner) scanFirstLine() error {
	line, err := s.nextLine()
	line = bytes.TrimRight(bytes.TrimPrefix(line, []byte("\ufeff")), " ")
	switch {
	case err == io.EOF:
		return s.errorAt(1, "the certificate is empty")
	case err != nil:
		return err
	case string(line) != firstLine:
		return s.errorAt(1, "not a certificate of format 1: its first line must be '"+firstLine+"', not "+text.Mention(string(line)))
	}
	return nil
}

func isTextLine(line []byte) bool { return len(line) > 0 && (line[0] == '>' || line[0] == '+') }

// scanText gathers the parser's line and the text lines after it that have arrived.
func (s *Scanner) scanText(r *Record) {
	p := &s.parser
	r.Kind, r.Text = RecordText, r.Text[:0]
	for p.text(r); p.fault == "" && len(r.Text) < textRecordSize; p.text(r) {
		rest := s.buffer[s.unread:]
		at := bytes.IndexByte(rest, '\n')
		if at < 0 || !isTextLine(rest) {
			return
		}
		p.start(s.take(at, 1))
	}
}

// take passes a line of the given length and its line feed, and returns it without a final CR.
func (s *Scanner) take(length, feed int) []byte {
	line := s.buffer[s.unread : s.unread+length]
	s.unread += length + feed
	s.offset += int64(length + feed)
	s.line++
	return bytes.TrimSuffix(line, []byte{'\r'})
}

func (s *Scanner) nextLine() ([]byte, error) {
	for searched := 0; ; s.fill() {
		rest := s.buffer[s.unread:]
		if at := bytes.IndexByte(rest[searched:], '\n'); at >= 0 {
			return s.take(searched+at, 1), nil
		}
		switch searched = len(rest); {
		case s.readErr == io.EOF && len(rest) > 0:
			return s.take(len(rest), 0), nil
		case s.readErr != nil:
			return nil, s.readErr
		case len(rest) >= maxRecordLine:
			s.line++
			return nil, s.errorAt(1, fmt.Sprintf("the line is over the limit of %d MiB", maxRecordLine>>20))
		}
	}
}

// fill reads once. The buffer starts small, since most certificates are.
func (s *Scanner) fill() {
	const least, usual = 8 << 10, 64 << 10
	rest, size := s.buffer[s.unread:], cap(s.buffer)
	if len(rest) == size || size < usual && s.offset > int64(4*size) {
		s.buffer = append(make([]byte, 0, max(2*size, least)), rest...)
	} else if s.unread > 0 {
		s.buffer = append(s.buffer[:0], rest...)
	}
	s.unread = 0
	n, err := s.in.Read(s.buffer[len(rest):cap(s.buffer)])
	s.buffer, s.readErr = s.buffer[:len(rest)+n], err
}

const (
	// readAheadAfter bytes of one question are scanned in place; only a longer one repays a second goroutine.
	readAheadAfter = 256 << 10

	batchBytes   = 32 << 10
	batchRecords = 256
	maxBatches   = 4
)

// readAhead scans records on a goroutine of its own, up to the next claim or error.
//
// At most maxBatches batches exist. Each is being filled, waits in full, is current, or waits in
// empty, so no send blocks.
type readAhead struct {
	full, empty chan *batch
	stopped     atomic.Bool
	current     *batch
	position    int
}

// batch is a run of records, and the error that follows them, if any. Each record keeps its slices from use to use.
type batch struct {
	records [batchRecords]Record
	count   int
	err     error
}

func startReadAhead(s *Scanner) *readAhead {
	a := &readAhead{full: make(chan *batch, maxBatches), empty: make(chan *batch, maxBatches), current: new(batch)}
	for range maxBatches - 1 {
		a.empty <- new(batch)
	}
	go a.run(s)
	return a
}

func (a *readAhead) run(s *Scanner) {
	defer close(a.full)
	for b := range a.empty {
		b.count = 0
		for limit := s.offset + batchBytes; s.offset < limit && b.count < batchRecords && !a.stopped.Load(); {
			r := &b.records[b.count]
			if cap(r.Text)/8+cap(r.From)+cap(r.Numbers)+cap(r.Weights)+cap(r.Args)+cap(r.Hypotheses)+cap(r.Conclusions) > batchBytes/8 {
				*r = Record{} // or in time every record would be as large as the largest
			}
			if b.err = s.scan(r); b.err == nil {
				b.count++
			}
			if b.err != nil || r.Kind == RecordClaim {
				a.full <- b
				return
			}
		}
		a.full <- b
	}
}

func (a *readAhead) next() (*Record, error) {
	for a.position == a.current.count {
		if a.current.err != nil {
			return nil, a.current.err
		}
		a.empty <- a.current
		a.current, a.position = <-a.full, 0
	}
	a.position++
	return &a.current.records[a.position-1], nil
}
