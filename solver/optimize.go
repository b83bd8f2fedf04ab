package solver

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/linproof/linproof/format"
)

// An Objective is a numeric term to make least or, with Maximize, greatest.
type Objective struct {
	Term     Term
	Maximize bool
}

// Priority says how several objectives bear on each other.
type Priority uint8

// The priorities.
const (
	// Lex takes the objectives in order, each among the models that keep those before it at their
	// best. It stops at the first whose answer is not Optimal.
	Lex Priority = iota
	// Box takes each objective by itself. The model is that of the last.
	Box
)

// An Optimum is what has been proved about one objective.
type Optimum struct {
	// Answer is Optimal, Unbounded or Bounds; or Sat, if strict inequalities keep the objective from
	// reaching the value that it tends to.
	Answer Answer

	// Value is the best value under Optimal, the one that models approach under Sat, and otherwise nil.
	Value *big.Rat

	// Lower and Upper enclose the best value under Bounds. Nil is infinite.
	Lower, Upper *big.Rat
}

// AssertSoft adds a wish: a Boolean term that costs its weight, a constant, where it is false. The
// costs of one group add up to an objective, which every later question minimises. Groups come in
// the order of their first wishes, and before the question's own objectives.
//
// The name of a group may be empty, and must be free of '|' and '\'.
func (s *Solver) AssertSoft(t, weight Term, group string) error {
	if err := s.resume(); err != nil {
		return err
	}
	if strings.ContainsAny(group, `|\`) {
		return fmt.Errorf("%q cannot name a group", group)
	}
	if err := errors.Join(s.prepare(true, t), s.prepare(false, weight)); err != nil {
		return err
	}
	if lowered, err := s.lower(weight); err != nil {
		return err
	} else if !s.graph().IsConstant(lowered.terms[0]) {
		return errors.New("a weight must be a constant")
	}
	if group != "" {
		group = " :id " + format.QuoteSymbol(group)
	}
	s.send("(assert-soft %s :weight %s%s)", s.spell(t), s.spell(weight), group)
	return s.err
}

// Minimize is [Solver.Optimize] with one objective. After Optimal, [Solver.Value] of the objective is the minimum.
func (s *Solver) Minimize(ctx context.Context, objective Term, assumptions ...Term) (Answer, error) {
	return s.Optimize(ctx, Lex, []Objective{{Term: objective}}, assumptions...)
}

// Maximize is [Solver.Minimize] in the other direction.
func (s *Solver) Maximize(ctx context.Context, objective Term, assumptions ...Term) (Answer, error) {
	return s.Optimize(ctx, Lex, []Objective{{Term: objective, Maximize: true}}, assumptions...)
}

// Optimize is [Solver.Check] with objectives. It answers Unsat; Optimal, if that is the answer for
// every objective; or else the first other answer of an [Optimum]. [Solver.Optima] has them all.
func (s *Solver) Optimize(ctx context.Context, priority Priority, objectives []Objective, assumptions ...Term) (Answer, error) {
	if err := s.Push(); err != nil {
		return Unknown, err
	}
	s.optimizing = true
	if priority > Box {
		return Unknown, fmt.Errorf("there is no priority %d", priority)
	}
	terms := make([]Term, len(objectives))
	for i, o := range objectives {
		terms[i] = o.Term
	}
	if err := errors.Join(s.prepare(false, terms...), s.prepare(true, assumptions...)); err != nil {
		return Unknown, err
	}
	for _, o := range objectives {
		if o.Maximize {
			s.send("(maximize %s)", s.spell(o.Term))
		} else {
			s.send("(minimize %s)", s.spell(o.Term))
		}
	}
	s.setPriority(priority)
	return s.ask(ctx, assumptions)
}

func (s *Solver) setPriority(priority Priority) {
	if priority != s.priority {
		s.priority = priority
		s.send("(set-option :opt.priority %s)", [...]string{Lex: "lex", Box: "box"}[priority])
	}
}

// Optima returns what the last question has proved about its objectives, in order, groups of soft
// assertions first. It is empty after Unsat and Unknown.
func (s *Solver) Optima() []Optimum {
	var optima []Optimum
	for _, claim := range s.answer.Optima {
		o := Optimum{Answer: claim.Answer, Lower: ratOf(claim.Lower), Upper: ratOf(claim.Upper)}
		if o.Answer == Optimal || o.Answer == Sat {
			o.Value = ratOf(&claim.Value)
		}
		optima = append(optima, o)
	}
	return optima
}

func ratOf(x *format.Number) *big.Rat {
	if x == nil {
		return nil
	}
	return new(big.Rat).SetFrac(x.Big())
}
