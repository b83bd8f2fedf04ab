package record

import (
	"sync/atomic"

	"github.com/linproof/linproof/format/internal/table"
)

const (
	// readAheadAfter bytes of one question are scanned in place; only a longer one repays a
	// second goroutine.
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

// batch is a run of records, and the error that follows them, if any. The slices of the
// records point into those of pool, so that a batch is a few flat arrays.
type batch struct {
	records []Record
	pool    Record
	err     error
}

func startReadAhead(s *Scanner) *readAhead {
	a := &readAhead{
		full:    make(chan *batch, maxBatches),
		empty:   make(chan *batch, maxBatches),
		current: new(batch),
	}
	for range maxBatches - 1 {
		a.empty <- new(batch)
	}
	go a.run(s)
	return a
}

func (a *readAhead) run(s *Scanner) {
	defer close(a.full)
	var r Record
	for b := range a.empty {
		b.reset()
		for limit := s.offset + batchBytes; s.offset < limit && len(b.records) < batchRecords && !a.stopped.Load(); {
			if b.err = s.scan(&r); b.err == nil {
				b.add(&r)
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
	for a.position == len(a.current.records) {
		if a.current.err != nil {
			return nil, a.current.err
		}
		a.empty <- a.current
		a.current, a.position = <-a.full, 0
	}
	a.position++
	return &a.current.records[a.position-1], nil
}

func (a *readAhead) stop() {
	a.stopped.Store(true)
	close(a.empty)
	for range a.full {
	}
}

func (b *batch) reset() {
	p := &b.pool
	b.records, p.Args, p.Numbers, p.From, p.Text = b.records[:0], p.Args[:0], p.Numbers[:0], p.From[:0], p.Text[:0]
}

// add copies r, and empties it so that nothing is copied twice.
func (b *batch) add(r *Record) {
	b.records = append(table.Room(b.records, batchRecords-len(b.records)), *r)
	kept, p := &b.records[len(b.records)-1], &b.pool
	kept.Hypotheses = moveInto(&p.Args, &r.Hypotheses)
	kept.Conclusions = moveInto(&p.Args, &r.Conclusions)
	kept.Args = moveInto(&p.Args, &r.Args)
	kept.Numbers = moveInto(&p.Numbers, &r.Numbers)
	kept.Weights = moveInto(&p.Numbers, &r.Weights)
	kept.From = moveInto(&p.From, &r.From)
	kept.Text = moveInto(&p.Text, &r.Text)
}

func moveInto[E any](pool, from *[]E) []E {
	if len(*from) == 0 {
		return nil
	}
	start := len(*pool)
	*pool, *from = append(table.Room(*pool, len(*from)), *from...), (*from)[:0]
	return (*pool)[start:len(*pool):len(*pool)]
}
