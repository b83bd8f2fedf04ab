// Package omega decides conjunctions of bounds over integer and real columns
// with Pugh's Omega test, in the online, proof-producing form of Berezin,
// Ganesh and Dill.
//
// Constraints arrive one at a time and are retracted in the reverse order.
// Equalities are eliminated as they appear. Every other constraint is filed
// under its variable that is projected first; real variables go before integer
// ones. Of all the shadows, only those are cast that a model needs: values are
// chosen by back-substitution, and a variable that has no room between two of
// its bounds is projected out of that pair (as in the conflict resolution of
// Korovin, Tsiskaridze and Voronkov). If the pair's real shadow holds and there
// is still no integer between them, the search tries the dark shadow, and then
// the gray range, a half at a time. Any narrower range of an integer form is
// split in its place.
//
// The search ends. Between two eliminations the order of the variables is
// fixed, so each variable can receive only finitely many bounds: shadows of the
// finitely many on the variables projected before it, and bounds within
// finite ranges of those. Every step adds a bound that is not yet implied by the
// stored ones or removes a variable, and every split has two cases.
package omega

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Solver keeps its constraints, and what it has derived from them, from one
// call to the next. It is valid for as long as the terms it has seen are.
//
// Each input, and after the inputs each open split, is one level, counted from
// 1. A level begins only when there is no conflict and no equality waits.
type Solver struct {
	env *engine.Env
	database

	index   map[format.Term]linear.Var
	columns []linear.Column // Term and Integer of the column that each variable began as

	levels []level
	inputs int // how many of the levels are inputs

	serial  uint64 // facts made so far
	visit   uint64 // the stamp of the latest walk over facts
	ceiling int    // the most bytes to hold
	limits  [2][]limit
	counts  counts
}

// counts are the statistics of one call.
type counts struct{ equalities, real, dark, gray int64 }

// New returns a solver with no constraints.
func New(env *engine.Env) *Solver {
	return &Solver{env: env, index: map[format.Term]linear.Var{}, ceiling: memoryCeiling}
}

// Decide returns Feasible or Infeasible, or Unknown if the budget or the
// solver's share of memory runs out. The bounds that sys has in common with the
// start of the last system are kept; if the two are the same, the search goes
// on from where it stopped.
func (s *Solver) Decide(sys *linear.System, budget int64) linear.Outcome {
	deadline := s.env.Deadline(budget)
	defer s.report()
	variables := s.declare(sys)
	arrivals := arrivalsOf(sys)
	s.env.Work += int64(4 * (len(variables) + len(arrivals)))
	s.keepCommonStart(arrivals)
	for {
		switch {
		case s.conflict != nil && s.conflict.level <= s.inputs:
			return s.refutation()
		case s.env.Exhausted(deadline):
			return linear.Outcome{}
		case s.outOfMemory():
			s.env.Stats.Add("omega.overflows", 1)
			s.retract(0, false)
			return linear.Outcome{}
		case s.conflict != nil:
			s.backjump()
		case len(s.equalities) > 0:
			s.eliminateNext()
		case s.inputs < len(arrivals):
			s.receive(sys, variables, arrivals[s.inputs])
		case !s.ordered:
			s.chooseOrder()
		case s.assigned < len(s.order):
			s.extend()
		default:
			return linear.Outcome{Status: linear.Feasible, Values: s.model(variables)}
		}
	}
}

// declare returns the variable for each column of sys.
func (s *Solver) declare(sys *linear.System) []linear.Var {
	variables := make([]linear.Var, len(sys.Columns))
	for i := range sys.Columns {
		c := &sys.Columns[i]
		v, known := s.index[c.Term]
		if !known {
			v = s.addVariable()
			s.index[c.Term] = v
			s.columns = append(s.columns, linear.Column{Term: c.Term, Integer: c.Integer})
		}
		variables[i] = v
	}
	return variables
}

// arrival is one bound of a system.
type arrival struct {
	*linear.Bound
	index int // of its column or row
	lower bool
}

// arrivalsOf lists the bounds of sys in the order in which they were asserted.
func arrivalsOf(sys *linear.System) []arrival {
	var arrivals []arrival
	for i := range sys.Len() {
		r := sys.Range(i)
		if r.Lower.Present() {
			arrivals = append(arrivals, arrival{&r.Lower, i, true})
		}
		if r.Upper.Present() {
			arrivals = append(arrivals, arrival{&r.Upper, i, false})
		}
	}
	slices.SortStableFunc(arrivals, func(a, b arrival) int { return cmp.Compare(a.Order, b.Order) })
	return arrivals
}

// keepCommonStart retracts the inputs from the first that is not the next
// arrival, and with any change of the inputs all splits.
func (s *Solver) keepCommonStart(arrivals []arrival) {
	common := 0
	for common < min(s.inputs, len(arrivals)) && s.levels[common].fact.input.lit == arrivals[common].Lit {
		common++
	}
	if common < s.inputs || common < len(arrivals) {
		// Shadows cast for earlier systems help, until they outnumber the inputs.
		s.retract(common, len(s.rows) < 4*len(arrivals)+256)
	}
}

// receive adds one bound of sys, rewritten by the eliminations so far.
func (s *Solver) receive(sys *linear.System, variables []linear.Var, a arrival) {
	var form linear.Form
	if a.index < len(variables) {
		form = linear.Unit(variables[a.index])
	} else {
		form = slices.Clone(sys.Rows[a.index-len(variables)].Form)
		for i := range form {
			form[i].Var = variables[form[i].Var]
		}
		form = linear.NewForm(form)
	}
	value := a.Value
	if a.lower {
		form, value = form.Neg(), value.Neg()
	}
	s.inputs++
	f := s.newFact(fact{rule: given, value: value, strict: a.Strict, level: s.inputs, input: &input{a.Lit, form}})
	s.levels = append(s.levels, level{start: len(s.trail), fact: f})
	s.ordered = false
	c := constraint{form, f}
	for _, e := range s.eliminations {
		c = s.rewrite(c, e)
	}
	s.add(c)
}

// model returns the values of the given columns, once every variable has one.
func (s *Solver) model(variables []linear.Var) []num.Rat {
	point := slices.Clone(s.values)
	for _, e := range slices.Backward(s.eliminations) {
		e.solve(point)
		e.unshear(point)
	}
	values := make([]num.Rat, len(variables))
	for i, v := range variables {
		values[i] = point[v]
	}
	return values
}

func (s *Solver) report() {
	s.env.Stats.Add("omega.equalities", s.counts.equalities)
	s.env.Stats.Add("omega.shadows.real", s.counts.real)
	s.env.Stats.Add("omega.shadows.dark", s.counts.dark)
	s.env.Stats.Add("omega.shadows.gray", s.counts.gray)
	s.counts = counts{}
}
