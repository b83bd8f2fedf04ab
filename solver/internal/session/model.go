package session

import (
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

	bounded := s.config.wantsBounds()
	found, stopped := s.inquire(ctx, bounded, func() inquiry {
		q := plan.AskModel(s.Env, m, s.config.gap())
		q.Search()
		return q
	})
	var answer Answer
	claim, outcome := answer.addResult(found, format.Objective{Maximize: m.Maximize}, bounded, stopped), found.ByColumn(m)
	if claim.Answer == format.Unsat {
		claim.Answer, answer.Kind = format.Infeasible, format.Infeasible
	}
	if claim.Answer != format.Unknown {
		s.writePoint(m, outcome)
	}
	if s.config.WantPoint {
		for i, value := range outcome.Point() {
			answer.Point = append(answer.Point, Assignment{m.Columns[i].Name, value.String()})
		}
	}
	s.writeClaim(claim, found)
	if err := s.confirm(answer); err != nil {
		return err
	}
	s.out.answer(answer, answer.report())
	s.out.end()
	return nil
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
