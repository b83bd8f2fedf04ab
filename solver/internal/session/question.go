package session

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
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

// ErrTimeout is the cause of an unknown answer at a time limit, in the word of :reason-unknown.
var ErrTimeout = errors.New("timeout")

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

// publishModel gives the model to the certificate, as evidence for a claim of some kind, and, if it
// is wanted there, to the answer.
func (s *Script) publishModel(kind format.Answer) {
	log, terms := s.Env.Log, s.Env.Terms
	if log == nil && !s.config.WantPoint {
		return
	}
	at := s.evidence(kind)
	for _, symbol := range s.reader.Symbols() {
		p := at(symbol)
		log.Value(symbol, p.Value)
		log.Ray(symbol, p.Slope)
		if s.config.WantPoint {
			value := s.valueOf(symbol)
			text := value.String()
			if terms.Sort(symbol) == format.Bool {
				text = strconv.FormatBool(!value.IsZero())
			}
			s.last.Point = append(s.last.Point, Assignment{terms.Name(symbol), text})
		}
	}
	s.publishSignatures(at)
	if s.config.WantPoint {
		s.last.Point = append(s.last.Point, s.signaturePoint()...)
	}
}

// valueOf returns a symbol's value in the model; false is 0 and true is 1.
func (s *Script) valueOf(symbol format.Term) format.Number {
	switch {
	case s.Env.Terms.Sort(symbol) != format.Bool:
		return s.solver.Value(symbol).Number()
	case s.solver.Truth(symbol):
		return format.Integer(1)
	}
	return format.Number{}
}

func (s *Script) hasModel() bool { return s.last != nil && s.last.hasModel }

// lacks explains why there is no model or no core.
func (s *Script) lacks(what string) error {
	if s.config.Z3 != nil && what != "reason" {
		return errors.New(strings.Replace(what, "core", "unsat core", 1) + " is not available")
	}
	if s.last == nil {
		return errors.New("there is no " + what + ": nothing has been checked since the assertions last changed")
	}
	return errors.New("there is no " + what + ": the last answer was " + s.last.Kind.String())
}

// startEvaluator returns the evaluator, with the last model.
func (s *Script) startEvaluator() *rules.Evaluator {
	if s.evaluator == nil {
		s.evaluator = rules.NewEvaluator(s.Env.Terms, nil)
		s.evaluator.Functions = func(function format.Term, args []rules.Point) (rules.Point, bool) {
			return s.interpretation().tables.apply(function, args)
		}
	}
	s.evaluator.Start(format.Integer(1), func(symbol format.Term) (rules.Point, bool) {
		return rules.Point{Value: s.valueOf(symbol)}, true
	})
	return s.evaluator
}

// Evaluate returns the value of each term in the last model; false is 0 and true is 1.
func (s *Script) Evaluate(terms ...format.Term) ([]format.Number, error) {
	if !s.hasModel() {
		return nil, s.lacks("model")
	}
	evaluator, values := s.startEvaluator(), make([]format.Number, len(terms))
	for i, t := range terms {
		point, err := evaluator.Evaluate(t)
		if err != nil {
			return nil, err
		}
		values[i] = point.Value
	}
	return values, nil
}

// coreSet returns the literals that the last refutation assumes.
func (s *Script) coreSet() (map[format.Lit]bool, error) {
	if s.last == nil || s.last.Kind != format.Unsat {
		return nil, s.lacks("core")
	}
	core := map[format.Lit]bool{}
	for _, l := range s.solver.Core() {
		core[l] = true
	}
	return core, nil
}

// takeFrom reports whether the core holds t, and removes it, so that what is stated twice is listed once.
func (s *Script) takeFrom(core map[format.Lit]bool, t format.Term) bool {
	l := s.Env.Terms.Lit(t)
	defer delete(core, l)
	return core[l]
}

// UnsatAssumptions returns the positions of the assumptions that the last refutation uses.
func (s *Script) UnsatAssumptions() ([]int, error) {
	core, err := s.coreSet()
	if err != nil {
		return nil, err
	}
	var used []int
	for i, t := range s.last.assumptions {
		if s.takeFrom(core, t) {
			used = append(used, i)
		}
	}
	return used, nil
}
