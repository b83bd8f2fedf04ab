package session

import (
	"cmp"
	"context"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/plan"
)

// solveModel answers the one question of an MPS, LP or OPB file.
func (s *Session) solveModel(ctx context.Context) error {
	log := s.Env.Log
	m, err := format.ReadModel(s.Env.Terms, s.source, s.config.Syntax, s.config.Name)
	if err != nil {
		return err
	}
	if err := s.source.readRest(false); err != nil {
		return err
	}
	for _, warning := range m.Warnings {
		s.out.warn(warning)
	}
	s.source.embedAll()
	log.Model(m)
	log.Question(nil)

	var outcome linear.Outcome
	stopped := s.search(ctx, func() { outcome = plan.Model(s.Env, m) })
	answer := modelAnswer(outcome, stopped)
	if answer.Kind == format.Optimal || answer.Kind == format.Unbounded {
		s.writePoint(m, outcome)
	}
	if s.config.WantPoint {
		for i, value := range outcome.Point() {
			answer.Point = append(answer.Point, Assignment{m.Columns[i].Name, value.String()})
		}
	}
	if err := s.claim(answer, outcome.Step); err != nil {
		return err
	}
	s.out.answer(answer, answer.report())
	s.out.end()
	return nil
}

func modelAnswer(outcome linear.Outcome, stopped error) Answer {
	switch outcome.Status {
	case linear.Optimal:
		return Answer{Kind: format.Optimal, Optimum: outcome.Value.Number()}
	case linear.Infeasible:
		return Answer{Kind: format.Infeasible}
	case linear.Unbounded:
		return Answer{Kind: format.Unbounded}
	}
	answer := Answer{Kind: format.Unknown, Reason: cmp.Or(stopped, errIncomplete)}
	if outcome.Values != nil {
		answer.Best = new(outcome.Value.Number())
	}
	if outcome.HasLimit {
		answer.Bound = new(outcome.Limit.Number())
	}
	return answer
}

func (s *Session) writePoint(m *format.Model, outcome linear.Outcome) {
	log := s.Env.Log
	if !outcome.Denominator.IsZero() {
		log.Denominator(outcome.Denominator.Number())
	}
	for i, value := range outcome.Values {
		log.Value(m.Columns[i].Term, value.Number())
	}
	for i, slope := range outcome.Ray {
		log.Ray(m.Columns[i].Term, slope.Number())
	}
}
