package session

import (
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/linproof/linproof/format"
)

// A transcript carries all that a session says. It is locked, so that another goroutine can have
// the last word. Responses are buffered until the session is about to wait or to search.
type transcript struct {
	mutex    sync.Mutex
	pending  []byte // responses not yet written
	err      error  // the first failed write
	answered func(Answer)
	gaveUp   error // the reason for the last answer, if that was unknown
	ended    bool  // no further answer will be given
	silenced bool
	unknown  string // the line for that answer

	channels [2]io.Writer // by channel; any may be nil
	opened   []io.Closer
}

// A channel is one of SMT-LIB's two output channels.
type channel int

const (
	regular channel = iota
	diagnostic
)

func (t *transcript) start(config Config) {
	t.channels, t.answered = [2]io.Writer{config.Responses, config.Diagnostics}, config.Answered
	if t.unknown = "unknown"; config.Competition {
		t.unknown = "s UNKNOWN"
	}
}

// respond adds a line to the regular channel.
func (t *transcript) respond(line string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.pending = append(append(t.pending, line...), '\n')
}

// answer gives an answer, in the words of line.
func (t *transcript) answer(answer Answer, line string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.give(answer, line)
}

func (t *transcript) give(answer Answer, line string) {
	if t.silenced {
		return
	}
	t.pending = append(append(t.pending, line...), '\n')
	t.gaveUp = answer.Reason
	if t.answered != nil {
		t.answered(answer)
	}
}

func (t *transcript) warn(warning error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.write(); t.channels[diagnostic] != nil && !t.silenced {
		fmt.Fprintln(t.channels[diagnostic], "warning:", warning)
	}
}

// flush writes the pending responses, and returns the first error of any write.
func (t *transcript) flush() error {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.write()
	return t.err
}

func (t *transcript) write() {
	if w := t.channels[regular]; w != nil && len(t.pending) > 0 && t.err == nil && !t.silenced {
		_, t.err = w.Write(t.pending)
	}
	t.pending = t.pending[:0]
}

// redirect points a channel at w. If file is not nil, it is closed when the session ends.
func (t *transcript) redirect(c channel, w io.Writer, file io.Closer) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.write()
	if t.channels[c] = w; file != nil {
		t.opened = append(t.opened, file)
	}
}

// end notes that the last answer has been given, and reports whether that was in time.
func (t *transcript) end() bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.ended = true
	return !t.silenced
}

func (t *transcript) close() error {
	err := t.flush()
	for _, file := range t.opened {
		err = errors.Join(err, file.Close())
	}
	return err
}

func (t *transcript) abandon(cause error) bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.ended {
		return false
	}
	if t.gaveUp != cause {
		t.give(Answer{Kind: format.Unknown, Reason: cause}, t.unknown)
	}
	t.write()
	t.silenced = true
	return true
}
