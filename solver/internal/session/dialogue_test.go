package session

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
)

// lockstep hands over one line at each Read, and notes what has been said by then.
type lockstep struct {
	lines      []string
	transcript *strings.Builder
}

func (l *lockstep) Read(p []byte) (int, error) {
	if len(l.lines) == 0 {
		return 0, io.EOF
	}
	line := l.lines[0]
	n := copy(p, line)
	l.transcript.WriteString(line[:n])
	if l.lines[0] = line[n:]; n == len(line) {
		l.lines = l.lines[1:]
	}
	return n, nil
}

// prefixed marks each line that is written as a comment.
type prefixed struct {
	prefix     string
	transcript *strings.Builder
}

func (w prefixed) Write(p []byte) (int, error) {
	for line := range strings.Lines(string(p)) {
		w.transcript.WriteString(w.prefix + line)
	}
	return len(p), nil
}

// TestDialogues replays each file of testdata. A line that starts with ";> " is a response, and
// one with ";! " a diagnostic. Each must come before the next line of input is asked for.
func TestDialogues(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.smt2")
	if len(paths) == 0 {
		t.Fatal("no dialogue found")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			want, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			var got strings.Builder
			in := &lockstep{transcript: &got}
			for line := range strings.Lines(string(want)) {
				if !strings.HasPrefix(line, ";> ") && !strings.HasPrefix(line, ";! ") {
					in.lines = append(in.lines, line)
				}
			}
			err = New(Config{Name: "in", Check: true, Responses: prefixed{";> ", &got}, Diagnostics: prefixed{";! ", &got}}).Run(t.Context(), in)
			if _, fatal := errors.AsType[*format.Error](err); fatal != strings.Contains(path, "fatal") || err != nil && !fatal {
				t.Errorf("got the error %v", err)
			}
			if got.String() != string(want) {
				t.Errorf("got the transcript\n%s", got.String())
			}
		})
	}
}

func TestAbandonAnswersOnceForAStuckSession(t *testing.T) {
	var out strings.Builder
	s := New(Config{Responses: &out})
	in, feed := io.Pipe()
	done := make(chan error)
	go func() { done <- s.Run(t.Context(), in) }()
	io.WriteString(feed, "(check-sat)")
	io.WriteString(feed, "(assert") // returns once the answer is out
	if s.Interrupt() || !s.Abandon(ErrTimeout) {
		t.Error("a session that waits for input has no search to interrupt, and can be abandoned")
	}
	io.WriteString(feed, " false)(check-sat)")
	feed.Close()
	if err := <-done; err != ErrAbandoned || out.String() != "sat\nunknown\n" || s.Abandon(ErrTimeout) {
		t.Errorf("got %q and the error %v", out.String(), err)
	}
}

func TestEveryAnswerIsUnknownOnceTheContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(ErrTimeout)
	var out strings.Builder
	err := New(Config{Responses: &out, Check: true}).Run(ctx, strings.NewReader("(check-sat)(check-sat)(get-info :reason-unknown)"))
	if want := "unknown\nunknown\n(:reason-unknown timeout)\n"; err != nil || out.String() != want {
		t.Errorf("got %q and the error %v, want %q", out.String(), err, want)
	}
}

type panicking struct{}

func (panicking) Read([]byte) (int, error) { panic("a bug") }

func TestPanicBecomesAnError(t *testing.T) {
	t.Setenv("GOTRACEBACK", "")
	in := io.MultiReader(strings.NewReader("(check-sat)"), panicking{})
	err := New(Config{Check: true}).Run(t.Context(), in)
	if err == nil || !strings.HasPrefix(err.Error(), "internal error in dialogue_test.go:") {
		t.Errorf("got the error %v", err)
	}
}

func TestCheckHoldsBackAFalseAnswer(t *testing.T) {
	var out strings.Builder
	script := New(Config{Responses: &out, Check: true}).Script(strings.NewReader("(declare-const p Bool)(check-sat)"), format.UTF8)
	script.solver.Assert(format.False) // behind the certificate's back
	var err error
	for err == nil {
		err = script.Next(t.Context())
	}
	if err = script.Close(err); !strings.Contains(err.Error(), "the checker rejects") || out.Len() > 0 {
		t.Errorf("got %q and the error %v", out.String(), err)
	}
}
