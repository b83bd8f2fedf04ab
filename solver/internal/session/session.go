// Package session runs one problem from its text to its answers: an SMT-LIB script, a command at
// a time, or a model in MPS, LP or OPB. It joins the readers, the engines, the certificate and,
// if asked, the checker.
package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"time"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/plan"
)

// Config says what a session reads and where its results go. Any writer or function may be nil.
type Config struct {
	Name    string // of the problem, for errors and the certificate
	Syntax  format.Syntax
	Reading format.Reading // of a model
	Options engine.Options
	Size    int64 // of the input in bytes, if known
	Piped   bool  // the input may stay open after (exit)

	// With Bounds, or a Gap above 0, an objective that is not settled gets a claim of its bounds.
	Bounds   bool
	Gap      float64   // as in a plan.Question; finite
	Deadline time.Time // when the caller will end the context, if it knows and the context does not tell

	Certificate io.Writer
	Streamed    bool         // someone reads Certificate as it grows, so flush it at each claim
	Check       bool         // verify each answer before giving it
	Claimed     func() error // with Streamed, is called when Certificate has an answer's claims

	Responses   io.Writer // SMT-LIB's responses, or the verdict on a model
	Diagnostics io.Writer // warnings
	Competition bool      // the verdict on a model is in the lines of the pseudo-Boolean competition
	Z3          *Z3       // if set, the responses are z3's

	// Answered is told each answer as it is given. With WantPoint, that includes the point.
	Answered  func(Answer)
	WantPoint bool
	WantDuals bool // for the optimum of a linear program

	// OpenChannel opens the file that a script names as an output channel.
	OpenChannel func(path string) (io.WriteCloser, error)
}

// A Session solves one problem. Only Interrupt, Searching, Abandon and what Env allows may be
// used from another goroutine.
type Session struct {
	Env *engine.Env

	config   Config
	out      transcript
	source   *source
	verifier *verifier // nil without Config.Check

	mutex    sync.Mutex
	running  bool  // a search is in progress
	stopped  error // why it has been asked to stop, or nil
	searches int   // how many have begun
}

// New returns a session that has read nothing yet.
func New(config Config) *Session {
	s := &Session{config: config, Env: &engine.Env{Terms: format.NewTerms(), Options: config.Options}}
	s.out.start(config)
	return s
}

// Run reads the problem to its end, answers it, and ends the certificate. Once ctx is done,
// every answer is unknown. After an error the certificate is incomplete.
func (s *Session) Run(ctx context.Context, in io.Reader) (err error) {
	defer func() { err = s.finish(err) }()
	defer catch(&err)
	text, encoding := format.Decode(in)
	if s.config.Syntax != format.SMTLIB {
		s.open(text, encoding)
		return s.solveModel(ctx)
	}
	return s.Script(text, encoding).run(ctx)
}

// open starts the certificate, and the checker that follows it.
func (s *Session) open(text io.Reader, encoding format.Encoding) {
	certificate := s.config.Certificate
	if s.config.Check {
		s.verifier = startVerifier(s.config.Reading)
		if certificate == nil {
			certificate = s.verifier
		} else {
			certificate = io.MultiWriter(certificate, s.verifier)
		}
	}
	if certificate != nil {
		s.Env.Log = proofs.NewLog(certificate, s.Env.Terms, s.config.Syntax.String(), encoding.String(), s.config.Name)
	}
	s.source = &source{text: text, log: s.Env.Log, beforeRead: s.out.flush}
}

// finish ends the certificate, unless a failure has cut the run short, and releases what the session holds.
func (s *Session) finish(failure error) (err error) {
	defer catch(&err)
	if !s.out.end() {
		return ErrAbandoned
	}
	if err = failure; err == nil {
		s.source.embedAll()
		err = s.Env.Log.Close()
	} else {
		s.Env.Log.Flush() // waits for the goroutines that write
	}
	return cmp.Or(err, s.verifier.stop(), s.out.close())
}

// ErrInterrupted is the cause of an unknown answer after Interrupt.
var ErrInterrupted = errors.New("interrupted")

// Interrupt makes the search in progress answer unknown, and reports whether there was one.
func (s *Session) Interrupt() bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.stop(ErrInterrupted)
}

// stop asks the search in progress to stop, unless that has been done. The mutex must be held.
func (s *Session) stop(cause error) bool {
	if !s.running || s.stopped == ErrInterrupted {
		return false
	}
	s.stopped = cmp.Or(s.stopped, cause)
	s.Env.Stop.Store(true)
	return true
}

// Searching reports whether an engine is at work.
func (s *Session) Searching() bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.running && s.stopped != ErrInterrupted
}

// ErrAbandoned is what Run returns, if it does, after Abandon.
var ErrAbandoned = errors.New("abandoned")

// Abandon answers unknown for a session that has not stopped in time, and silences it for good.
// It reports false, and does nothing, if the session has already given all its answers.
func (s *Session) Abandon(cause error) bool { return s.out.abandon(cause) }

// search runs an engine until it returns, asking it to stop when ctx ends or on Interrupt. It
// returns why it asked, or nil.
func (s *Session) search(ctx context.Context, engine func()) (stopped error) {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	s.mutex.Lock()
	s.running, s.stopped, s.searches = true, nil, s.searches+1
	own := s.searches
	s.mutex.Unlock()
	if ctx.Done() != nil {
		defer context.AfterFunc(ctx, func() {
			s.mutex.Lock()
			defer s.mutex.Unlock()
			if s.searches == own {
				s.stop(context.Cause(ctx))
			}
		})()
	}
	defer func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.running, stopped = false, cmp.Or(s.stopped, context.Cause(ctx))
		s.Env.Stop.Store(false)
	}()
	engine()
	return nil
}

// writeClaim ends the evidence for a question, or for one of its objectives.
func (s *Session) writeClaim(claim checker.Claim, found plan.Result) {
	if claim.Answer == format.Bounds {
		s.Env.Log.ClaimBounds(claim.Lower, claim.Upper, found.Step)
	} else {
		s.Env.Log.Claim(recordedAs(claim), claim.Value, found.Step)
	}
}

// confirm waits for whoever must see an answer's claims before the user does.
func (s *Session) confirm(answer Answer) error {
	if !s.config.Streamed && s.verifier == nil {
		return nil
	}
	if err := s.Env.Log.Flush(); err != nil {
		return err
	}
	if err := s.verifier.confirm(answer); err != nil || s.config.Claimed == nil {
		return err
	}
	return s.config.Claimed()
}

// catch, when deferred, turns a panic into an error that says where it happened. GOTRACEBACK
// adds the whole stack.
func catch(err *error) {
	cause := recover()
	if cause == nil {
		return
	}
	var callers [16]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(2, callers[:])])
	frame, more := frames.Next()
	for more && strings.HasPrefix(frame.Function, "runtime.") {
		frame, more = frames.Next()
	}
	*err = fmt.Errorf("internal error in %s:%d: %v", filepath.Base(frame.File), frame.Line, cause)
	if os.Getenv("GOTRACEBACK") != "" {
		debug.PrintStack()
	}
}
