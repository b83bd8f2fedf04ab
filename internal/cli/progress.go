package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/linproof/linproof/format"
)

// Progress keeps one line of a terminal up to date while work goes on. A nil *Progress shows
// nothing.
type Progress struct {
	terminal *os.File
	describe func() string

	mutex   sync.Mutex // guards the terminal and the fields below
	timer   *time.Timer
	visible bool
	stopped bool
}

const (
	progressDelay  = time.Second
	progressPeriod = 250 * time.Millisecond
)

// StartProgress shows describe's text on w from one second on, or returns nil if w is not a
// terminal. describe runs on a goroutine of its own; when it returns "", no line is shown.
func StartProgress(w io.Writer, describe func() string) *Progress {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return nil
	}
	p := &Progress{terminal: file, describe: describe}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.timer = time.AfterFunc(progressDelay, p.draw)
	return p
}

func (p *Progress) draw() {
	line := []rune(format.Printable(p.describe()))
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.stopped {
		return
	}
	p.timer.Reset(progressPeriod)
	if len(line) == 0 {
		p.erase()
		return
	}
	// A line that wraps could not be erased.
	if width, _, err := term.GetSize(int(p.terminal.Fd())); err == nil && width > 0 && len(line) >= width {
		line = line[:width-1]
	}
	fmt.Fprintf(p.terminal, "\r%s\x1b[K", string(line))
	p.visible = true
}

func (p *Progress) erase() {
	if p.visible {
		fmt.Fprint(p.terminal, "\r\x1b[K")
		p.visible = false
	}
}

// Stop erases the line for good.
func (p *Progress) Stop() {
	if p == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.stopped = true
	p.timer.Stop()
	p.erase()
}

// Around returns a writer to w that erases the line before each write, for output that may
// reach the same terminal.
func (p *Progress) Around(w io.Writer) io.Writer {
	if p == nil {
		return w
	}
	return aroundProgress{p, w}
}

type aroundProgress struct {
	progress *Progress
	w        io.Writer
}

func (a aroundProgress) Write(text []byte) (int, error) {
	a.progress.mutex.Lock()
	defer a.progress.mutex.Unlock()
	a.progress.erase()
	return a.w.Write(text)
}
