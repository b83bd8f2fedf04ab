package pb

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// counters propagates the rows that are no clauses. A row's slack is what its summands that are not
// false add up to, less its degree. It implies each open literal that is heavier than its slack.
type counters struct {
	rows      []*row
	permanent int            // the rows before it are never forgotten
	gauges    []gauge        // by row
	occurs    [][]occurrence // by literal
	pending   []int32        // rows that may imply a literal, or be false
	guarded   []int32

	backtracks int64
	counted    []sat.Lit // the start of the trail, which the slacks take in
	place      []int32   // by variable: where it is or last was on the trail
	causes     []cause   // by variable
	implied    []sat.Var // those with a cause, oldest first

	chosen []summand

	falsified *row // the conflict that the search has, if it is a row
}

type gauge struct {
	slack    int64
	heaviest int64
}

// settled is how many of a row's first summands had values, at some count of backtracks.
type settled struct {
	summands   int
	backtracks int64
}

type occurrence struct {
	row  int32
	coef int64
}

// A cause is a row that implied a literal, when so many were counted.
type cause struct {
	row     *row
	counted int32
}

// fit makes room for the search's variables.
func (s *Solver) fit() {
	n := s.search.Vars()
	s.occurs, s.place, s.causes = grow.To(s.occurs, 2*n), grow.To(s.place, n), grow.To(s.causes, n)
}

// falseBefore reports whether l is false among the first n literals of the trail, which have places.
func (s *Solver) falseBefore(l sat.Lit, n int32) bool {
	at := s.place[l.Var()]
	return at < n && s.search.Trail()[at] == l.Not()
}

// watch starts to count a sorted row, and returns its index.
func (s *Solver) watch(r *row) int32 {
	index, slack := int32(len(s.rows)), -r.degree
	for _, m := range r.summands {
		s.occurs[m.lit] = append(s.occurs[m.lit], occurrence{index, m.coef})
		if !s.falseBefore(m.lit, int32(len(s.counted))) {
			slack += m.coef
		}
	}
	s.rows, s.gauges = append(s.rows, r), append(s.gauges, gauge{slack: slack})
	if len(r.summands) > 0 {
		s.gauges[index].heaviest = r.summands[0].coef
	}
	if s.pending = append(s.pending, index); r.guard != sat.True {
		s.guarded = append(s.guarded, index)
	}
	s.env.Work += int64(2 * len(r.summands))
	return index
}

// Propagate is part of sat.Theory.
func (s *Solver) Propagate() sat.Verdict {
	for {
		for len(s.pending) > 0 {
			last := len(s.pending) - 1
			index := s.pending[last]
			if s.pending = s.pending[:last]; s.visit(index) {
				return sat.Changed
			}
		}
		trail := s.search.Trail()
		if len(s.counted) == len(trail) {
			return sat.Consistent
		}
		s.count(trail[len(s.counted):])
	}
}

// count takes in literals until some row is to be visited.
func (s *Solver) count(lits []sat.Lit) {
	for _, l := range lits {
		s.place[l.Var()] = int32(len(s.counted))
		s.counted = append(s.counted, l)
		if l == s.cutoff {
			s.pending = append(s.pending, s.guarded...)
		}
		list := s.occurs[l.Not()]
		for _, o := range list {
			g := &s.gauges[o.row]
			if g.slack -= o.coef; g.slack < g.heaviest {
				s.pending = append(s.pending, o.row)
			}
		}
		if s.env.Work += int64(1 + len(list)/2); len(s.pending) > 0 {
			return
		}
	}
}

// visit implies what a row implies, or reports that it is false, and says whether it did either.
func (s *Solver) visit(index int32) bool {
	r, slack, values := s.rows[index], s.gauges[index].slack, s.search.Assignment()
	if r.guard != sat.True && !s.falseBefore(s.cutoff.Not(), int32(len(s.counted))) {
		return false
	}
	if slack < 0 {
		s.falsified = r
		s.pending = append(s.pending, index) // it may still be false after the backjump
		s.search.Refute(s.explain(r, sat.False, int32(len(s.counted))))
		return true
	}
	if r.settled.backtracks != s.backtracks {
		r.settled = settled{0, s.backtracks}
	}
	before, scanned := len(s.implied), 0
	for _, m := range r.summands[r.settled.summands:] {
		if m.coef <= slack {
			break
		}
		if scanned++; values[m.lit] == 0 {
			s.search.Imply(m.lit)
			s.causes[m.lit.Var()] = cause{r, int32(len(s.counted))}
			s.implied = append(s.implied, m.lit.Var())
		}
	}
	r.settled.summands += scanned
	s.env.Work += int64(2 + scanned/6)
	return len(s.implied) > before
}

// Explain is part of sat.Theory.
func (s *Solver) Explain(l sat.Lit) ([]sat.Lit, proofs.Step) {
	why := s.causes[l.Var()]
	return s.explain(why.row, l, why.counted)
}

// explain returns a clause that r implies: l, unless it is sat.False, and as few as will do of the
// literals that are false among the first n of the trail.
func (s *Solver) explain(r *row, l sat.Lit, n int32) ([]sat.Lit, proofs.Step) {
	chosen, shortfall := s.chosen[:0], r.degree
	if l != sat.False {
		chosen = append(chosen, summand{lit: l})
	}
	first := len(chosen)
	for _, m := range r.summands {
		switch {
		case m.lit == l:
			chosen[0] = m
		case s.falseBefore(m.lit, n):
			chosen = append(chosen, m)
		default:
			shortfall -= m.coef
		}
	}
	// The lightest go first, and those of level 0 cost nothing.
	kept := len(chosen)
	for i := len(chosen) - 1; i >= first && chosen[i].coef < shortfall; i-- {
		if s.search.LevelOf(chosen[i].lit) > 0 {
			shortfall -= chosen[i].coef
			kept--
			chosen[i] = chosen[kept]
		}
	}
	s.chosen, r.lastUsed = chosen[:kept], s.search.Conflicts
	s.env.Work += int64(4 + len(r.summands)/2)
	return s.clauseOf(s.chosen, s.guardFor(r)), s.proveClause(r, s.chosen)
}

// guardFor returns the present cutoff if r rests on one, and otherwise sat.True.
func (s *Solver) guardFor(r *row) sat.Lit {
	if r.guard == sat.True {
		return sat.True
	}
	return s.cutoff
}

// Backtrack is part of sat.Theory.
func (s *Solver) Backtrack(int) {
	length := len(s.search.Trail())
	s.backtracks++
	if length < len(s.counted) {
		for _, l := range s.counted[length:] {
			for _, o := range s.occurs[l.Not()] {
				s.gauges[o.row].slack += o.coef
			}
		}
		s.counted = s.counted[:length]
	}
	for n := len(s.implied); n > 0 && s.search.Value(s.implied[n-1].Lit()) == 0; n-- {
		s.causes[s.implied[n-1]] = cause{}
		s.implied = s.implied[:n-1]
	}
}

// NewLevel is part of sat.Theory.
func (*Solver) NewLevel() {}

// Complete is part of sat.Theory.
func (*Solver) Complete() sat.Verdict { return sat.Consistent }

// Phase is part of sat.Base.
func (*Solver) Phase(v sat.Var) sat.Lit { return v.Lit().Not() }

// forget keeps only so many learned rows, those last used. It must be called at level 0.
func (s *Solver) forget(keep int) {
	rows := s.rows
	learned := rows[s.permanent:]
	for _, v := range s.implied {
		s.search.Reason(v) // while its row has a step
	}
	s.implied = s.implied[:0]
	slices.SortStableFunc(learned, func(a, b *row) int { return cmp.Compare(b.lastUsed, a.lastUsed) })
	for _, r := range learned[keep:] {
		s.env.Log.Drop(r.step)
	}
	s.rewatch(rows[:s.permanent+keep])
}

// rewatch counts these rows in place of the present ones.
func (s *Solver) rewatch(rows []*row) {
	for l := range s.occurs {
		s.occurs[l] = s.occurs[l][:0]
	}
	s.rows, s.gauges, s.pending, s.guarded = nil, s.gauges[:0], s.pending[:0], s.guarded[:0]
	for _, r := range rows {
		s.watch(r)
	}
}
