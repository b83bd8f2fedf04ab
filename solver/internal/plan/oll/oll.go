// Package oll optimises from below, where the objective is a weighted sum of choices. It is the
// core-guided method of Andres, Kaufmann, Matheis and Schaub, and of Morgado, Dodaro and
// Marques-Silva: assume that no soft literal holds, and pay for each core of that assumption.
//
// The heaviest softs go first (Ansótegui et al.), and cores are counted only once no disjoint one is
// left (Berg and Järvisalo). The bound is a sum of linear inequalities, so it needs no rule of its own.
package oll

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A Search raises a lower bound on an objective's Form. At all times
//
//	Form >= bound + the weights of the softs that hold.
type Search struct {
	env         *engine.Env
	solver      *cdcl.Solver
	assumptions []format.Term

	constant, bound num.Rat // constant is the part of the bound that no ladder gives
	softs           []*soft
	byLit           map[format.Lit]*soft
	ladders         []*ladder
	due             []*ladder // their next rungs open at the next model
	counters        map[format.Term]*counter
	stratum         num.Rat // the least weight that is assumed

	sweeping bool // the last core took no conflict, so there may be many like it

	hypotheses   []format.Lit // of the question, as far as cores have used them
	isHypothesis map[format.Lit]bool
	kept         []proofs.Step
}

// New prepares a search under assumptions. It returns nil if the objective is no sum of choices.
func New(env *engine.Env, solver *cdcl.Solver, assumptions []format.Term, objective cdcl.Objective) *Search {
	root, form := solver.Root(objective)
	choices, constant, ok := choicesOf(env.Terms, root, form)
	if !ok || len(choices) == 0 {
		return nil
	}
	s := &Search{
		env: env, solver: solver, assumptions: assumptions, constant: constant, bound: constant,
		byLit: map[format.Lit]*soft{}, counters: map[format.Term]*counter{}, isHypothesis: map[format.Lit]bool{},
	}
	for _, c := range choices {
		s.addChoice(c)
	}
	lits := make([]format.Lit, len(s.softs))
	for i, x := range s.softs {
		lits[i] = x.lit
	}
	solver.Decide(lits)
	s.lowerStratum()
	return s
}

// An Event is the outcome of one step of a search.
type Event uint8

// The events.
const (
	Undecided  Event = iota // the solver has answered Unknown
	Raised                  // the bound is higher
	Model                   // the solver has a model
	LastModel               // likewise, and the bound can rise no further
	Infeasible              // the solver has refuted the assumptions alone
)

// Bound returns a value below which the objective's Form cannot be.
func (s *Search) Bound() num.Rat { return s.bound }

// Step asks the solver, within a budget, for a model in which no soft of the stratum holds.
func (s *Search) Step(budget int64) Event {
	var assumed []*soft
	for _, x := range s.softs {
		if x.assumed = !x.weight.IsZero() && x.weight.Cmp(s.stratum) >= 0; x.assumed {
			assumed = append(assumed, x)
		}
	}
	// A core is made of the first assumptions that will do, and gains most if they are heavy.
	slices.SortStableFunc(assumed, func(a, b *soft) int { return b.weight.Cmp(a.weight) })
	if s.sweeping {
		if s.sweeping = s.sweep(assumed); s.sweeping {
			return Raised
		}
	}
	start, conflicts := s.env.Work, s.solver.Conflicts()
	switch s.solver.CheckWithin(s.denying(assumed), budget) {
	case linear.Unknown:
		return Undecided
	case linear.Feasible:
		if len(s.due) == 0 && !s.lowerStratum() {
			return LastModel
		}
		return Model
	}
	c := s.lastCore()
	if s.sweeping = s.solver.Conflicts() == conflicts; !s.sweeping || len(c.softs) > smallCore {
		c = s.shrink(c, s.env.Work-start)
	}
	if len(c.softs) == 0 {
		return Infeasible
	}
	s.addCore(c)
	return Raised
}

// smallCore is the size up to which a core that propagation has found is taken as it is.
const smallCore = 8

// sweep takes the small cores that propagation finds, as far as they are disjoint, and reports whether there was one.
func (s *Search) sweep(assumed []*soft) (found bool) {
	s.solver.Sweep(s.denying(assumed), func() {
		c := s.lastCore()
		if len(c.softs) > 0 && len(c.softs) <= smallCore && !slices.ContainsFunc(c.softs, func(x *soft) bool { return x.weight.IsZero() }) {
			s.addCore(c)
			found = true
		}
	})
	return found
}

// Relax opens the rungs that cores have made due. It ends the solver's model, and must follow each Model.
func (s *Search) Relax() {
	for _, l := range s.due {
		s.climb(l)
	}
	s.due = s.due[:0]
}

// Release frees the steps that the search holds.
func (s *Search) Release() {
	for _, step := range s.kept {
		s.env.Log.Drop(step)
	}
}

func (s *Search) keep(step proofs.Step) {
	s.env.Log.Keep(step)
	s.kept = append(s.kept, step)
}

func (s *Search) noteHypothesis(l format.Lit) {
	if !s.isHypothesis[l] {
		s.hypotheses, s.isHypothesis[l] = append(s.hypotheses, l), true
	}
}

// denying returns the assumptions of the question, and that none of the softs holds.
func (s *Search) denying(softs []*soft) []format.Term {
	assumed := slices.Grow(slices.Clone(s.assumptions), len(softs))
	for _, x := range softs {
		assumed = append(assumed, x.denial)
	}
	s.env.Work += 10 * int64(len(assumed))
	return assumed
}

// lowerStratum admits the heaviest soft that is not yet assumed, and those nearly as heavy.
// It reports whether there was one.
func (s *Search) lowerStratum() bool {
	var heaviest num.Rat
	for _, x := range s.softs {
		if (s.stratum.IsZero() || x.weight.Cmp(s.stratum) < 0) && x.weight.Cmp(heaviest) > 0 {
			heaviest = x.weight
		}
	}
	if !heaviest.IsZero() {
		s.stratum = heaviest.Mul(num.NewRat(3, 4))
	}
	return !heaviest.IsZero()
}

// lastCore reads the solver's refutation.
func (s *Search) lastCore() *core {
	c := &core{fact: fact{negations(s.solver.Core()), s.solver.Refutation()}}
	for _, l := range c.clause {
		if x := s.byLit[l]; x != nil && x.assumed {
			c.softs = append(c.softs, x)
		}
	}
	return c
}

// Work for shrinking a core: for each question, and in all besides what finding it took.
const shrinkQuestion, shrinkTotal = 20_000, 200_000

// shrink tries to leave each soft out of a core, the lightest first. A small core needs a small
// counter, and leaves more softs for disjoint ones.
func (s *Search) shrink(c *core, effort int64) *core {
	candidates := slices.Clone(c.softs)
	slices.SortStableFunc(candidates, func(a, b *soft) int { return a.weight.Cmp(b.weight) })
	deadline := s.env.Deadline(shrinkTotal + effort)
	for _, x := range candidates {
		at := slices.Index(c.softs, x)
		if len(c.softs) <= 1 || s.env.Exhausted(deadline) {
			break
		} else if at < 0 {
			continue
		}
		s.env.Log.Keep(c.step)
		status := s.solver.CheckWithin(s.denying(slices.Delete(slices.Clone(c.softs), at, at+1)), shrinkQuestion+effort/8)
		if s.env.Log.Drop(c.step); status == linear.Infeasible {
			c = s.lastCore()
		}
	}
	return c
}
