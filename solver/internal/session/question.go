package session

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/linproof/linproof/format"
)

// A result is an answer together with what it was asked under.
type result struct {
	Answer
	assumptions []format.Term
	texts       []string // the assumptions as written
	objectives  []format.Objective
	hasModel    bool // that of the last claim

	interpretation *interpretation // see Script.interpretation
}

func (s *Script) checkSat(ctx context.Context, c *format.Command) error {
	if err := s.out.flush(); err != nil {
		return err
	}
	if limit := s.timeLimit(c); limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, limit, ErrTimeout)
		defer cancel()
	}
	s.source.embedThrough(s.reader.Offset())
	s.Env.Log.Question(c.Terms)
	s.last = &result{assumptions: slices.Clone(c.Terms), texts: slices.Clone(c.Texts), objectives: slices.Clone(c.Objectives)}
	s.decide(ctx, c)
	response := "unknown"
	if s.hasModel() {
		response = "sat"
	} else if s.last.Kind == format.Unsat {
		response = "unsat"
	}
	if err := s.confirm(s.last.Answer); err != nil {
		return err
	}
	s.out.answer(s.last.Answer, response)
	if s.hasModel() {
		if s.warnOfDivisionByZero(c); s.options.dumpModels {
			s.query(&format.Command{Kind: format.CommandGetModel, Pos: c.Pos})
		}
	}
	if (s.status == "sat" || s.status == "unsat") && response != "unknown" && response != s.status {
		s.out.warn(s.errorAt(c, "the answer is "+response+", but :status says "+s.status))
	}
	s.status = ""
	return nil
}

// whyMissing explains why there is no model or no core.
func (s *Script) whyMissing(what string) error {
	if s.config.Z3 != nil && what != "reason" {
		return errors.New(strings.Replace(what, "core", "unsat core", 1) + " is not available")
	}
	if s.last == nil {
		return errors.New("there is no " + what + ": nothing has been checked since the assertions last changed")
	}
	return errors.New("there is no " + what + ": the last answer was " + s.last.Kind.String())
}
