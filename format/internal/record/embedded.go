package record

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io"

	"github.com/linproof/linproof/format/internal/text"
)

// maxWaiting limits the bytes of a source that have been given and not yet read.
const maxWaiting = 1 << 30

// Embedded is the source that a certificate holds. It takes the text of the certificate's text
// records, and yields the original bytes: the very bytes that it hashes.
type Embedded struct {
	encoder io.Writer
	waiting [][]byte // hashed, and not yet read
	size    int64    // of waiting
	hash    hash.Hash
}

// NewEmbedded returns an empty source in the encoding that a header names. It also writes the
// original bytes to copyTo, unless that is nil.
func NewEmbedded(header *Record, copyTo io.Writer) *Embedded {
	e := &Embedded{hash: sha256.New()}
	if copyTo == nil {
		copyTo = io.Discard
	}
	encoding, _ := text.LookupEncoding(header.Encoding)
	e.encoder = encoding.Writer(io.MultiWriter(e.hash, (*chunkWriter)(e), copyTo))
	return e
}

// Add appends the text of a record.
func (e *Embedded) Add(text []byte) error {
	if e.size > maxWaiting {
		return fmt.Errorf("the text before a question is over the limit of %d GiB", maxWaiting>>30)
	}
	_, err := e.encoder.Write(text)
	return err
}

type chunkWriter Embedded

func (w *chunkWriter) Write(p []byte) (int, error) {
	if len(p) > 0 {
		w.waiting, w.size = append(w.waiting, bytes.Clone(p)), w.size+int64(len(p))
	}
	return len(p), nil
}

// Len returns the number of bytes that wait to be read.
func (e *Embedded) Len() int64 { return e.size }

// Read reads the original bytes. After io.EOF, Add may bring more.
func (e *Embedded) Read(p []byte) (int, error) {
	if len(e.waiting) == 0 {
		return 0, io.EOF
	}
	n := copy(p, e.waiting[0])
	if e.size, e.waiting[0] = e.size-int64(n), e.waiting[0][n:]; len(e.waiting[0]) == 0 {
		e.waiting[0], e.waiting = nil, e.waiting[1:]
	}
	return n, nil
}

// Digest returns the SHA-256 of the original bytes, read or not. The text must be complete.
func (e *Embedded) Digest() (digest [sha256.Size]byte, err error) {
	if text.InCharacter(e.encoder) {
		return digest, errors.New("the source ends in the middle of a character")
	}
	return [sha256.Size]byte(e.hash.Sum(nil)), nil
}
