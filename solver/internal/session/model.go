package session

import (
	"context"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
	"github.com/linproof/linproof/solver/internal/plan"
)

// solveModel answers the one question of an MPS, LP or OPB file.
func (s *Session) solveModel(ctx context.Context) error {
	log := s.Env.Log
	m, err := s.config.Reading.ReadModel(s.Env.Terms, s.source, s.config.Syntax, s.config.Name)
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
	log.Reading(s.config.Reading)
	log.Model(m)
	log.Question(nil)

	bounded := s.config.wantsBounds()
	found, stopped := s.searchWithBounds(ctx, bounded, func() inquiry {
		q := plan.AskModel(s.Env, m, s.config.gap())
		q.Search()
		return q
	})
	answer := Answer{Model: m}
	claim, outcome := answer.addResult(found, format.Objective{Maximize: m.Maximize}, bounded, stopped), found.ByColumn(m)
	if claim.Answer == format.Unsat {
		claim.Answer, answer.Kind = format.Infeasible, format.Infeasible
	}
	if claim.Answer != format.Unknown {
		s.writePoint(m, outcome)
	}
	if s.config.WantPoint || s.config.Competition {
		for i, value := range outcome.Point() {
			answer.Point = append(answer.Point, Assignment{m.Columns[i].Name, value.String()})
		}
	}
	s.writeClaim(claim, found)
	if err := s.confirm(answer); err != nil {
		return err
	}
	s.annotate(ctx, &answer, found.Used)
	if s.config.Competition {
		s.out.answer(answer, answer.competitionReport())
	} else {
		s.out.answer(answer, answer.report())
	}
	s.out.end()
	return nil
}

// annotate adds to a model's answer what the certificate does not claim.
func (s *Session) annotate(ctx context.Context, a *Answer, used []format.Lit) {
	m := a.Model
	isLinear := len(m.Conditions) == 0 && !slices.ContainsFunc(m.Columns, func(c format.Column) bool { return c.Integer })
	switch {
	case a.Kind == format.Optimal && s.config.WantDuals && isLinear:
		s.search(ctx, func() { a.Duals, a.ReducedCosts = plan.Duals(s.Env, m) })
	case a.Kind == format.Infeasible && s.config.Reading.Tolerance.IsZero():
		var margin num.Rat
		if s.search(ctx, func() { margin = plan.Margin(s.Env, m, used) }); margin.Sign() > 0 {
			a.Margin = numberOf(&margin)
			s.out.warn(marginWarning(s.config.Name, *a.Margin))
		}
	}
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
