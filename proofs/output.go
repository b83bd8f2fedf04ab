package proofs

import (
	"bytes"
	"io"
	"unicode/utf8"

	"github.com/linproof/linproof/format"
)

// An output gathers the certificate in batches. A full batch gets a goroutine, which formats it at once and
// writes it after the batch before, so the bytes do not depend on timing. A small certificate starts none.
type output struct {
	sink    *sink
	batch   *batch   // being filled
	shipped []*batch // oldest first; at most batchesInFlight
	early   batch    // term records that must wait for the first question
}

const (
	batchBytes      = 64 << 10
	batchesInFlight = 4
)

// A sink remembers the first failure of its writer, and writes nothing after it.
type sink struct {
	w   io.Writer
	err error
}

func (s *sink) write(p []byte) {
	if s.err == nil && len(p) > 0 {
		_, s.err = s.w.Write(p)
	}
}

func (o *output) record(r format.Record) {
	o.batch.add(&r)
	o.shipIfFull()
}

// source embeds text, in pieces that end with a line where they can.
func (o *output) source(text []byte) {
	for len(text) > 0 {
		n := len(text)
		if n > batchBytes {
			if n = bytes.LastIndexByte(text[:batchBytes], '\n') + 1; n == 0 {
				for n = batchBytes; n > batchBytes-utf8.UTFMax && !utf8.RuneStart(text[n]); {
					n--
				}
			}
		}
		b := o.batch
		start := len(b.text)
		b.text = append(b.text, text[:n]...)
		b.endText(tapeSource, start)
		o.shipIfFull()
		text = text[n:]
	}
}

func (o *output) shipIfFull() {
	if 4*len(o.batch.words)+len(o.batch.text)+o.batch.longBytes >= batchBytes*7/8 {
		o.ship()
	}
}

func (o *output) ship() {
	b, sink, words := o.batch, o.sink, len(o.batch.words)
	var before chan struct{}
	if n := len(o.shipped); n > 0 {
		before = o.shipped[n-1].done
	}
	done := make(chan struct{})
	b.done = done
	go func() {
		b.format()
		if before != nil {
			<-before
		}
		sink.write(b.bytes)
		close(done)
	}()
	o.shipped = append(o.shipped, b)
	o.batch = o.spareBatch(words)
}

// spareBatch prefers a batch that has been written, since fresh memory costs page faults. A new one gets
// room for so many words.
func (o *output) spareBatch(words int) *batch {
	oldest := o.shipped[0]
	if len(o.shipped) < batchesInFlight {
		select {
		case <-oldest.done:
		default:
			return &batch{words: make([]uint32, 0, words+words/8)}
		}
	}
	<-oldest.done
	o.shipped = append(o.shipped[:0], o.shipped[1:]...)
	return oldest
}

func (o *output) flush() error {
	o.batch.format()
	if n := len(o.shipped); n > 0 {
		<-o.shipped[n-1].done
	}
	o.sink.write(o.batch.bytes)
	return o.sink.err
}
