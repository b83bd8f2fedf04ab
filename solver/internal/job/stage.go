package job

import (
	"errors"
	"io"
	"os"
	"sync"

	"github.com/linproof/linproof/format"
)

// A stage holds back what a certificate says after its last claim, so that it can be ended there at
// any moment, whatever the session is doing. What is held back is first in spool, and then in held[settled:].
type stage struct {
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

func (s *stage) Write(p []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.held = append(s.held, p...); len(s.held) > mostHeld {
		s.passOn()
		s.spill()
	}
	return len(p), s.err
}

func (s *stage) spill() {
	if s.spool == nil && s.err == nil {
		if s.spool, s.err = os.CreateTemp("", "linproof-"); s.err == nil {
			os.Remove(s.spool.Name()) // where an open file can go, not even a kill leaves it behind
		}
	}
	if s.err == nil {
		_, s.err = s.spool.WriteAt(s.held, s.spooled)
	}
	s.spooled, s.held = s.spooled+int64(len(s.held)), s.held[:0]
}

// passOn writes what is settled.
func (s *stage) passOn() {
	if s.err == nil && s.settled > 0 {
		_, s.err = s.out.Write(s.held[:s.settled])
	}
	s.held, s.settled = append(s.held[:0], s.held[s.settled:]...), 0
}

// settle notes that all that was written ends with a claim.
func (s *stage) settle() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.spooled > 0 && s.err == nil {
		_, s.err = io.Copy(s.out, io.NewSectionReader(s.spool, 0, s.spooled))
	}
	if s.spooled, s.settled, s.claimed = 0, len(s.held), true; s.eager || s.settled >= writeSize {
		s.passOn()
	}
	return s.err
}

// finish writes the rest of a certificate that has its end.
func (s *stage) finish() error {
	s.settle()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.close()
}

// cutShort ends the certificate after its last claim, and reports whether it has one.
func (s *stage) cutShort() (bool, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.claimed {
		s.held = (&format.Record{Kind: format.RecordEnd}).Append(s.held[:s.settled])
		s.settled = len(s.held)
	}
	return s.claimed, s.close()
}

func (s *stage) close() (err error) {
	if s.passOn(); s.spool != nil {
		s.spool.Close()
		os.Remove(s.spool.Name())
	}
	err, s.err = s.err, errEnded
	return err
}
