package job

import (
	"errors"
	"io"
	"os"
	"sync"

	"github.com/linproof/linproof/format"
)

// A holdback delays what a certificate says after its last claim, so that it can be ended there at any
// moment, whatever the session is doing. What is held back is first in spool, and then in held[settled:].
type holdback struct {
	out   io.Writer
	eager bool // someone waits for each claim

	mutex   sync.Mutex
	held    []byte
	settled int      // the bytes of held that end with a claim, and only wait for a larger write
	spool   *os.File // nil until too much is held back
	spooled int64
	claimed bool
	err     error // the first failure, or errEnded
}

const (
	writeSize = 64 << 10
	mostHeld  = 8 << 20
)

var errEnded = errors.New("the certificate has been ended")

func (h *holdback) Write(p []byte) (int, error) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.held = append(h.held, p...); len(h.held) > mostHeld {
		h.passOn()
		h.spill()
	}
	return len(p), h.err
}

func (h *holdback) spill() {
	if h.spool == nil && h.err == nil {
		if h.spool, h.err = os.CreateTemp("", "linproof-"); h.err == nil {
			os.Remove(h.spool.Name()) // where an open file can go, not even a kill leaves it behind
		}
	}
	if h.err == nil {
		_, h.err = h.spool.WriteAt(h.held, h.spooled)
	}
	h.spooled, h.held = h.spooled+int64(len(h.held)), h.held[:0]
}

// passOn writes what is settled.
func (h *holdback) passOn() {
	if h.err == nil && h.settled > 0 {
		_, h.err = h.out.Write(h.held[:h.settled])
	}
	h.held, h.settled = append(h.held[:0], h.held[h.settled:]...), 0
}

// markClaim notes that all that was written ends with a claim.
func (h *holdback) markClaim() error {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.spooled > 0 && h.err == nil {
		_, h.err = io.Copy(h.out, io.NewSectionReader(h.spool, 0, h.spooled))
	}
	if h.spooled, h.settled, h.claimed = 0, len(h.held), true; h.eager || h.settled >= writeSize {
		h.passOn()
	}
	return h.err
}

// finish writes the rest of a certificate that has its end.
func (h *holdback) finish() error {
	h.markClaim()
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.close()
}

// cutShort ends the certificate after its last claim, and reports whether it has one.
func (h *holdback) cutShort() (bool, error) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.claimed {
		h.held = (&format.Record{Kind: format.RecordEnd}).Append(h.held[:h.settled])
		h.settled = len(h.held)
	}
	return h.claimed, h.close()
}

func (h *holdback) close() (err error) {
	if h.passOn(); h.spool != nil {
		h.spool.Close()
		os.Remove(h.spool.Name())
	}
	err, h.err = h.err, errEnded
	return err
}
