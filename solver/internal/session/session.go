// Package session runs one problem from its text to its answers: an SMT-LIB script, a command at
// a time, or a model in MPS, LP or OPB. It joins the readers, the engines, the certificate and,
// if asked, the checker.
package session

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/plan"
)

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
