package session

import (
	"context"
	"errors"
	"io"

	"github.com/linproof/linproof/format"
)

// run executes the script to its end. A refused command ends it early, unless the client has been
// told that execution continues.
func (s *Script) run(ctx context.Context) error {
	for {
		err := s.step(ctx)
		fault, isFault := errors.AsType[*format.Error](err)
		switch {
		case err == nil:
		case isFault:
			if s.complain(fault); s.source.ended && s.config.Claimed != nil && s.refusal == nil {
				return cutOff{fault}
			}
			if !s.continues || !s.reader.Resume() {
				return fault
			}
			s.refuse(fault)
		case err != io.EOF && err != errExit:
			return err
		case s.refusal != nil:
			return s.refusal
		case err == errExit:
			return s.source.readRest(s.config.Piped)
		default:
			return nil
		}
	}
}

// ErrCutOff matches the fault of a script that ends inside a command.
var ErrCutOff = errors.New("the input is cut off")

type cutOff struct{ fault *format.Error }

func (c cutOff) Error() string   { return c.fault.Error() }
func (c cutOff) Unwrap() []error { return []error{c.fault, ErrCutOff} }

// refuse lets go of the certificate, since the checker reads no further than a refused command.
func (s *Script) refuse(fault *format.Error) {
	if s.refusal == nil {
		s.Env.Log.Flush() // waits for the goroutines that write
		s.refusal, s.Env.Log, s.source.log = fault, nil, nil
	}
}

// errRefused is the reason for every answer after a refused command.
var errRefused = errors.New("refused-command")

// answerAfterRefusal answers unknown. What is left of the script asks another question than its
// writer meant, so even a true sat would mislead.
func (s *Script) answerAfterRefusal(c *format.Command) {
	s.last = &result{Answer: Answer{Kind: format.Unknown, Reason: errRefused}}
	s.out.answer(s.last.Answer, "unknown")
	s.out.warn(s.errorAt(c, "no answer is sought after the error "+s.refusal.Error()))
}
