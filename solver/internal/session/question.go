package session

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/rules"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A result is an answer together with what it was asked under.
type result struct {
	Answer
	assumptions []format.Term
	texts       []string // the assumptions as written

	interpretation *interpretation // see Script.interpretation
}

// ErrTimeout is the cause of an unknown answer at a time limit, in the word of :reason-unknown.
var ErrTimeout = errors.New("timeout")

func (s *Script) checkSat(ctx context.Context, c *format.Command) error {
	if err := s.out.flush(); err != nil {
		return err
	}
	if s.options.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, s.options.timeout, ErrTimeout)
		defer cancel()
	}
	s.source.embedThrough(s.reader.Offset())
	s.Env.Log.Question(c.Terms)
	s.last = &result{Answer: s.decide(ctx, c.Terms), assumptions: slices.Clone(c.Terms), texts: slices.Clone(c.Texts)}

	var refutation proofs.Step
	if s.last.Kind == format.Unsat || s.last.Kind == format.Optimal {
		refutation = s.solver.Refutation()
	}
	response := s.last.Kind.String()
	if s.hasModel() {
		response = "sat"
		s.publishModel()
	}
	if err := s.claim(s.last.Answer, refutation); err != nil {
		return err
	}
	s.out.answer(s.last.Answer, response)
	if s.hasModel() {
		s.warnOfDivisionByZero(c)
	}
	if (s.status == "sat" || s.status == "unsat") && s.last.Kind != format.Unknown && response != s.status {
		s.out.warn(s.errorAt(c, "the answer is "+response+", but :status says "+s.status))
	}
	s.status = ""
	return nil
}

func (s *Script) decide(ctx context.Context, assumptions []format.Term) Answer {
	var status linear.Status
	var optimum num.Rat
	stopped := s.search(ctx, func() {
		if s.objective.term == 0 {
			status = s.solver.Check(assumptions)
		} else {
			status, optimum = s.solver.Optimize(assumptions, s.objective.term, s.objective.maximize)
		}
	})
	switch status {
	case linear.Feasible:
		return Answer{Kind: format.Sat}
	case linear.Infeasible:
		return Answer{Kind: format.Unsat}
	case linear.Optimal:
		return Answer{Kind: format.Optimal, Optimum: optimum.Number()}
	case linear.Unbounded:
		return Answer{Kind: format.Unbounded}
	}
	return Answer{Kind: format.Unknown, Reason: cmp.Or(stopped, errIncomplete)}
}

// publishModel gives the model to the certificate and, if it is wanted there, to the answer.
func (s *Script) publishModel() {
	log, terms := s.Env.Log, s.Env.Terms
	if log == nil && !s.config.WantPoint {
		return
	}
	var scale num.Int
	if s.last.Kind == format.Unbounded {
		scale = stride(terms, s.solver.Ray)
	}
	for _, symbol := range s.reader.Symbols() {
		value, numeric := s.valueOf(symbol), terms.Sort(symbol) != format.Bool
		log.Value(symbol, value)
		if numeric && s.last.Kind == format.Unbounded {
			log.Ray(symbol, s.solver.Ray(symbol).MulInt(scale).Number())
		}
		if s.config.WantPoint {
			text := value.String()
			if !numeric {
				text = strconv.FormatBool(!value.IsZero())
			}
			s.last.Point = append(s.last.Point, Assignment{terms.Name(symbol), text})
		}
	}
	s.publishSignatures(func(t format.Term) rules.Point {
		p := rules.Point{Value: s.valueOf(t)}
		if s.last.Kind == format.Unbounded && terms.Sort(t) != format.Bool {
			p.Slope = s.solver.Ray(t).MulInt(scale).Number()
		}
		return p
	})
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

func (s *Script) hasModel() bool {
	return s.last != nil && s.last.Kind != format.Unsat && s.last.Kind != format.Unknown
}

// lacks explains why there is no model or no core.
func (s *Script) lacks(what string) error {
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
