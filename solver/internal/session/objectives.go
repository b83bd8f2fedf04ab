package session

import (
	"context"
	"slices"
	"strings"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/num"
	"github.com/linproof/linproof/solver/internal/plan"
)

// decide answers a question and writes its claims: one for each objective, as far as the priority
// lets the question go on.
func (s *Script) decide(ctx context.Context, c *format.Command) {
	question := plan.Question{Assumptions: c.Terms}
	if len(c.Objectives) == 0 {
		s.searchAndClaim(ctx, question)
		return
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	for i, goal := range c.Objectives {
		// An objective that comes before another must be at its very best.
		if question.Objective, question.Maximize = goal.Term, goal.Maximize; c.Box || i == len(c.Objectives)-1 {
			question.Gap = s.config.gap()
		}
		question.Kept = !c.Box && i < len(c.Objectives)-1
		claim := s.searchAndClaim(ctx, question)
		if len(s.last.Optima) == 0 || !c.Box && claim.Answer != format.Optimal {
			return
		}
		if s.last.Reason == ErrInterrupted {
			cancel(ErrInterrupted) // it is meant for the whole question
		}
		if question.Kept {
			asGood := format.OpLe
			if goal.Maximize {
				asGood = format.OpGe
			}
			kept := s.Env.Compare(asGood, goal.Term, num.FromNumber(claim.Value))
			question.Assumptions = append(slices.Clip(question.Assumptions), kept.Term())
		}
	}
}

// searchAndClaim puts one question to the engines, and writes its claim.
func (s *Script) searchAndClaim(ctx context.Context, question plan.Question) checker.Claim {
	bounded := question.Objective != 0 && s.config.wantsBounds()
	found, stopped := s.searchWithBounds(ctx, bounded, func() inquiry { return s.solver.Search(question) })
	claim := s.last.addResult(found, format.Objective{Maximize: question.Maximize}, bounded, stopped)
	if claim.Answer == format.Unknown {
		s.last.Best, s.last.Bound = nil, nil
	}
	s.last.Point, s.last.interpretation = nil, nil
	if s.last.hasModel = found.Reached != nil && claim.Answer != format.Unknown; s.last.hasModel {
		s.publishModel(recordedAs(claim))
	}
	s.writeClaim(claim, found)
	return claim
}

// getObjectives prints the best value of each objective as z3 does.
func (s *Script) getObjectives() (string, error) {
	switch {
	case s.goals == 0:
		return "(objectives)", nil
	case s.last == nil || len(s.last.Optima) == 0:
		return "", s.whyMissing("model")
	}
	goals, first := s.last.objectives, s.last.Optima[0]
	if s.config.Z3 == nil && len(goals) == 1 && !goals[0].Soft && (first.Answer == format.Optimal || first.Answer == format.Unbounded) {
		return "(objectives (" + goals[0].Text + " " + s.plainOptimum(goals[0], first) + "))", nil
	}
	lines := []string{"(objectives"}
	for i, goal := range goals {
		claim := checker.Claim{Answer: format.Bounds}
		if i < len(s.last.Optima) {
			claim = s.last.Optima[i]
		}
		lines = append(lines, " ("+goal.Text+" "+optimumText(goal, claim)+")")
	}
	return strings.Join(append(lines, ")"), "\n"), nil
}

// plainOptimum spells the value of a lone objective in its own sort, which clients of format 1 rely on.
func (s *Script) plainOptimum(goal format.Objective, claim checker.Claim) string {
	switch {
	case claim.Answer == format.Optimal:
		return string(format.AppendValue(nil, claim.Value, s.Env.Terms.Sort(goal.Term)))
	case goal.Maximize:
		return "oo"
	}
	return "(- oo)"
}

const minusInfinity = "(* (- 1) oo)"

func optimumText(goal format.Objective, claim checker.Claim) string {
	switch {
	case claim.Answer == format.Optimal:
		return boundText(&claim.Value, "")
	case claim.Answer == format.Bounds:
		return " (interval " + boundText(claim.Lower, minusInfinity) + " " + boundText(claim.Upper, "oo") + ")"
	case claim.Answer == format.Unbounded && goal.Maximize:
		return "oo"
	case claim.Answer == format.Unbounded:
		return minusInfinity
	}
	epsilon := "epsilon"
	if goal.Maximize {
		epsilon = "(* (- 1.0) epsilon)"
	}
	if claim.Value.IsZero() {
		return epsilon
	}
	return "(+ " + string(format.AppendValue(nil, claim.Value, format.Real)) + " " + epsilon + ")"
}

// boundText spells a whole number as an integer, whatever its sort.
func boundText(x *format.Number, infinite string) string {
	switch {
	case x == nil:
		return infinite
	case x.IsInt():
		return string(format.AppendValue(nil, *x, format.Int))
	}
	return string(format.AppendValue(nil, *x, format.Real))
}
