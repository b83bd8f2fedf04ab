// Package spool holds records of bytes: the first few million in memory, and the rest in a temporary file.
package spool

import (
	"fmt"
	"os"
)

// A Spool is a sequence of records. The zero value is empty, and sends every full page to its file.
type Spool struct {
	// Resident is how many bytes may stay in memory. If no file can be written, all do.
	Resident int

	pages []page
	held  int // the bytes of the full pages that are in memory
	file  *os.File
	size  int64 // of the file
}

// A page is a run of whole records.
type page struct {
	data []byte // nil if the page is in the file
	at   int64
}

// A Span is a stretch of one record.
type Span struct{ Page, Start, Size uint32 }

// Pages double in size, so that a small spool costs little.
const (
	firstPageBytes = 4 << 10
	pageDoublings  = 8
)

// Append copies a record to the end of the spool.
func (s *Spool) Append(record []byte) Span {
	last := len(s.pages) - 1
	if last < 0 || len(s.pages[last].data)+len(record) > cap(s.pages[last].data) {
		var data []byte
		if last >= 0 {
			data = s.seal(&s.pages[last])
		}
		last++
		if size := max(firstPageBytes<<min(last, pageDoublings), len(record)); cap(data) < size {
			data = make([]byte, 0, size)
		}
		s.pages = append(s.pages, page{data: data})
	}
	p := &s.pages[last]
	span := Span{uint32(last), uint32(len(p.data)), uint32(len(record))}
	p.data = append(p.data, record...)
	return span
}

// seal moves a full page to the file, if memory has its share, and then returns its buffer.
func (s *Spool) seal(p *page) (spare []byte) {
	if s.held+len(p.data) <= s.Resident || !s.write(p.data) {
		s.held += len(p.data)
		return nil
	}
	spare, *p, s.size = p.data[:0], page{at: s.size}, s.size+int64(len(p.data))
	return spare
}

func (s *Spool) write(data []byte) bool {
	if s.file == nil {
		file, err := os.CreateTemp("", "linproof-")
		if err != nil {
			return false
		}
		s.file = file
		os.Remove(file.Name()) // where an open file can go, not even a kill leaves it behind
	}
	_, err := s.file.WriteAt(data, s.size)
	return err == nil
}

// Read returns the bytes of a span, which the caller must not change.
func (s *Spool) Read(span Span) []byte {
	p := &s.pages[span.Page]
	if p.data != nil {
		return p.data[span.Start:][:span.Size]
	}
	data := make([]byte, span.Size)
	mustSucceed(s.file.ReadAt(data, p.at+int64(span.Start)))
	return data
}

// Overwrite replaces the first bytes of a span.
func (s *Spool) Overwrite(span Span, data []byte) {
	if p := &s.pages[span.Page]; p.data != nil {
		copy(p.data[span.Start:], data)
	} else {
		mustSucceed(s.file.WriteAt(data, p.at+int64(span.Start)))
	}
}

// mustSucceed is for bytes that the file has taken already. Only a failing device loses those, and then nothing can go on.
func mustSucceed(_ int, err error) {
	if err != nil {
		panic(fmt.Errorf("the temporary file of branch and cut has failed: %w", err))
	}
}

// Filed returns how many bytes are in the file.
func (s *Spool) Filed() int64 { return s.size }

// Clear empties the spool and removes its file.
func (s *Spool) Clear() {
	if s.file != nil {
		s.file.Close()
		os.Remove(s.file.Name())
	}
	*s = Spool{Resident: s.Resident}
}
