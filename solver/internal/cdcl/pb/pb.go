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

// Solver looks for ever better points of one system.
type Solver struct {
	env       *engine.Env
	sys       *linear.System
	objective linear.Objective
	search    *sat.Solver

	columns  []column
	columnOf []linear.Var // by variable; the variables after these are cutoffs
	cutoff   sat.Lit      // the assumption that the objective is below the best value, or sat.True
	goal     int          // the index of the objective's row, once there is a cutoff

	counters
	planes
	prover

	mode     mode
	spent    [2]int64 // by mode
	keptRows int      // of those learned, when there are twice as many
	clause   []sat.Lit
}

// A mode is what conflicts give. The search alternates, since a counting argument needs an unbroken
// run of cutting planes, and most other problems are better served by cheap clauses.
type mode uint8

const (
	clausesMode mode = iota
	planesMode
)

const (
	clausesPerPlane  = 2      // the ratio of the modes' work
	shortestSpell    = 50_000 // of work in one mode
	openingConflicts = 150    // these all give cutting planes, while there is no point
)

// New returns a solver for a system that Suits it. It calls prove for the step of a bound's literal.
func New(env *engine.Env, sys *linear.System, objective linear.Objective, prove func(format.Lit) proofs.Step) *Solver {
	s := &Solver{env: env, sys: sys, objective: objective, keptRows: 200}
	s.search, s.proveBound, s.stated = sat.New(env, s, s), prove, map[proofs.Step]*row{}
	s.addColumns()
	s.fit()
	s.addRows()
	s.addCliques()
	s.permanent = len(s.rows)
	return s
}

func (s *Solver) isCutoff(l sat.Lit) bool { return int(l.Var()) >= len(s.columnOf) }

// Demand asks from here on for points at which the objective's form, which is not empty, is below
// value. That is less than in any earlier call.
func (s *Solver) Demand(value num.Rat) {
	s.search.Backtrack(0)
	better, old := s.env.Better(s.sys, s.objective, value), s.cutoff
	s.cutoff = s.search.NewVar(better.Lit, false)
	s.fit()
	r := s.rowOf(s.objective.Form, better, -1, nil)
	s.env.Work += int64(4 * len(r.summands))
	if r.guard = s.cutoff; old == sat.True {
		s.goal = s.permanent
		s.permanent++
		s.rewatch(slices.Insert(s.rows, s.goal, &r))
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
		if s.overfull() {
			s.search.Backtrack(0)
			s.forget(s.keptRows)
		}
		start := s.env.Work
		s.search.Deadline = min(deadline, start+s.chooseMode())
		result := s.search.Solve(assumptions)
		s.spent[s.mode] += s.env.Work - start
		switch {
		case result.Status == linear.Feasible:
			return s.point()
		case result.Status == linear.Unknown:
		case len(result.Clause) == 0:
			return linear.Outcome{Status: linear.Infeasible, Step: result.Step}
		default:
			return linear.Outcome{Status: linear.Infeasible, Step: result.Step, Used: []format.Lit{s.search.Name(s.cutoff)}}
		}
	}
	return linear.Outcome{}
}

func (s *Solver) overfull() bool { return len(s.rows) > s.permanent+2*s.keptRows }

// chooseMode returns the work for which the mode is to last.
func (s *Solver) chooseMode() int64 {
	opening := s.cutoff == sat.True && s.search.Conflicts < openingConflicts
	due := opening || s.spent[planesMode]*clausesPerPlane <= s.spent[clausesMode]
	if s.mode = clausesMode; due && s.permanent > 0 && s.maySpell() {
		s.mode = planesMode
	}
	return shortestSpell + s.spent[s.mode]/4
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
	s.search.Release()
	s.dropStated()
	for _, r := range s.rows {
		s.env.Log.Drop(r.step)
	}
	s.env.Log.Drop(s.box.Step)
	s.env.Stats.Add("pb.conflicts", s.search.Conflicts)
	s.env.Stats.Add("pb.planes", s.learnedRows)
}
