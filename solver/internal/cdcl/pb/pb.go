// Package pb solves pseudo-Boolean problems, those whose columns all have two values, by clause
// learning. Rows that are clauses go to the search as they are. The others are its theory: they
// propagate by counters, with no simplex, and take part in conflicts as cutting planes.
package pb

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

const keptRows, planeShare, clauseShare = 200, 1, 2

// Solver looks for ever better points of one system.
type Solver struct {
	env       *engine.Env
	sys       *linear.System
	objective linear.Objective
	search    *sat.Solver

	columns  []column
	columnOf []linear.Var // by variable; the variables after these are cutoffs
	cutoff   sat.Lit      // the assumption that the objective is below the best value, or sat.True
	goal     int32        // the index of the objective's row, once there is a cutoff

	counters
	planes
	prover

	spent       [2]int64 // work with clauses alone, and with cutting planes
	learnedRows int64
	involved    []sat.Var
	clause      []sat.Lit
	chosen      []summand
}

// New returns a solver for a system that Suits it. It calls prove for the step of a bound's literal.
func New(env *engine.Env, sys *linear.System, objective linear.Objective, prove func(format.Lit) proofs.Step) *Solver {
	s := &Solver{env: env, sys: sys, objective: objective}
	s.proveBound = prove
	s.search, s.stated = sat.New(env, s, s), map[proofs.Step]*row{}
	s.addColumns()
	s.fit()
	s.addRows()
	s.planes.possible = len(s.rows) > 0 || len(objective.Form) > 0
	return s
}

func (s *Solver) isCutoff(l sat.Lit) bool { return int(l.Var()) >= len(s.columnOf) }

// Demand asks from here on for points at which the objective's form is below value, which is less
// than in any earlier call.
func (s *Solver) Demand(value num.Rat) {
	s.search.Backtrack(0)
	better, old := s.env.Better(s.sys, s.objective, value), s.cutoff
	s.cutoff = s.search.NewVar(better.Lit, false)
	s.fit()
	r := s.rowOf(s.objective.Form, better, -1, nil)
	if r.guard = s.cutoff; old == sat.True {
		s.goal = int32(s.permanent)
		s.permanent++
		s.rewatch(slices.Insert(s.rows, int(s.goal), &r))
		return
	}
	s.search.AddProved([]sat.Lit{s.cutoff.Not(), old}, s.proveOlderCutoff(old))
	s.gauges[s.goal].slack -= r.degree - s.rows[s.goal].degree
	s.rows[s.goal] = &r
}

// Search goes on for about so much work. A Feasible outcome meets the last Demand. The step of an
// Infeasible one assumes what Used lists: that demand's cutoff, or nothing.
func (s *Solver) Search(budget int64) linear.Outcome {
	var assumptions []sat.Lit
	if s.cutoff != sat.True {
		assumptions = []sat.Lit{s.cutoff}
	}
	for deadline := s.env.Deadline(budget); !s.env.Exhausted(deadline); {
		start, mode := s.env.Work, 0
		s.active = s.possible && s.spelled <= maxSpelled && s.spent[1]*clauseShare < (s.spent[0]+1)*planeShare
		if s.active {
			mode = 1
		}
		s.search.Deadline = min(deadline, start+50000+s.spent[mode]/4)
		result := s.search.Solve(assumptions)
		s.spent[mode] += s.env.Work - start
		switch result.Status {
		case linear.Feasible:
			return s.point()
		case linear.Infeasible:
			out := linear.Outcome{Status: linear.Infeasible, Step: result.Step}
			if len(result.Clause) > 0 {
				out.Used = []format.Lit{s.search.Name(s.cutoff)}
			}
			return out
		}
		if len(s.rows) > s.permanent+2*keptRows {
			s.search.Backtrack(0)
			s.forget(keptRows)
		}
	}
	return linear.Outcome{}
}

func (s *Solver) point() linear.Outcome {
	values := make([]num.Rat, len(s.columns))
	for j, c := range s.columns {
		values[j] = num.Whole(c.least + int64(s.search.Value(c.lit)+1)/2)
	}
	s.env.Work += int64(len(values) + 2*len(s.objective.Form))
	return linear.Outcome{Status: linear.Feasible, Values: values, Value: s.objective.Form.Eval(values)}
}

// Close lets go of the solver's steps, and adds to the statistics.
func (s *Solver) Close() {
	s.dropStated()
	s.env.Stats.Add("pb.conflicts", s.search.Conflicts)
	s.env.Stats.Add("pb.planes", s.learnedRows)
}
