package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// An analysis turns a conflict into a clause, after Achterberg.
// It starts from the changes that a refuting row cannot spare, and replaces each by
// those that implied it, until only literals are left, and only one of them since the last decision.
type analysis struct {
	involved []bool // for each change on the trail
	pending  int    // how many of them, since the last decision, are still to be looked at
	level    int32  // the place of that decision
	loans    []loan

	conflicts, analyses int64
}

// A loan is what a change adds to a row's least activity, over the root's bound.
type loan struct {
	at     int32
	amount float64
}

// maxClauseLength returns the length past which a clause is unlikely to be of use again.
func (d *domain) maxClauseLength() int { return min(60, 8+len(d.lower)/8) }

// learnFromPropagation analyses the conflict that propagation has just met. The last decision is at level on the trail.
func (s *search) learnFromPropagation(level int) {
	d := s.dom
	if !s.beginAnalysis(level) {
		return
	}
	d.involveReason(d.conflict, int32(len(d.trail)))
	s.learnClause(func() []guide.Weight { return s.reasonWeights(d.conflict) })
}

// learnFromLP analyses an LP that has just been refuted, with its multipliers in s.duals.
func (s *search) learnFromLP(status fsimplex.Status, level int, weights func() []guide.Weight) {
	d := s.dom
	if !s.beginAnalysis(level) {
		return
	}
	total, size := 0.0, 0.0
	for v, multiplier := range s.duals {
		if math.Abs(multiplier) < 1e-11 {
			continue
		}
		bound, upper := s.lp.Bounds(v)
		if multiplier < 0 {
			bound = upper
		}
		if math.IsInf(bound, 0) {
			continue
		}
		total, size = total+multiplier*bound, size+math.Abs(multiplier*bound)
		if v < len(d.lower) && d.integer[v] {
			d.borrow(slotOf(int32(v), multiplier < 0), multiplier, int32(len(d.trail)))
		}
	}
	if status != fsimplex.Infeasible {
		total -= s.cutoff
	}
	d.work += int64(len(s.duals)) / 3
	if total > 0 {
		d.involveLoans(0.99*total - 1e-7*size)
		s.learnClause(weights)
	}
}

func (s *search) beginAnalysis(level int) bool {
	d := s.dom
	if !s.aside && s.cutRoom <= 0 || len(d.trail) == d.rooted {
		return false
	}
	// Where clauses seldom come to anything, only a sample of the conflicts is analysed.
	if d.conflicts++; d.analyses > 100+d.hits/2+d.conflicts/20 {
		return false
	}
	d.analyses++
	d.involved = append(d.involved[:0], make([]bool, len(d.trail))...)
	d.pending, d.level, d.loans = 0, int32(level), d.loans[:0]
	return true
}

// borrow notes the last change of a slot before a place on the trail, unless it is the root's, and returns the bound there.
func (d *domain) borrow(slot int32, coef float64, before int32) float64 {
	bound, at := *d.bound(slot), d.latest[slot]
	for ; at >= before; at = d.trail[at].previous {
		bound = d.trail[at].old
	}
	if int(at) >= d.rooted && !d.involved[at] {
		first := at
		for int(d.trail[first].previous) >= d.rooted {
			first = d.trail[first].previous
		}
		d.loans = append(d.loans, loan{at, math.Abs(coef * (bound - d.trail[first].old))})
	}
	return bound
}

// involveLoans involves the loans but for the smallest, as far as a row can spare them.
func (d *domain) involveLoans(spare float64) {
	if slices.ContainsFunc(d.loans, func(l loan) bool { return l.amount < spare }) {
		slices.SortFunc(d.loans, func(a, b loan) int { return cmp.Or(cmp.Compare(a.amount, b.amount), int(b.at-a.at)) })
		d.work += 5 * int64(len(d.loans))
	}
	for _, l := range d.loans {
		if spare -= l.amount; !(spare > 0) {
			d.involve(l.at)
		}
	}
	d.loans = d.loans[:0]
}

func (d *domain) involve(at int32) {
	if int(at) >= d.rooted && !d.involved[at] {
		if d.involved[at] = true; at >= d.level {
			d.pending++
		}
	}
}

// involveReason involves what a side or clause needs to make the change at a place on the trail or, at its end, to be violated.
func (d *domain) involveReason(reason, at int32) {
	if int(reason) >= len(d.sides) {
		for _, l := range d.learned[int(reason)-len(d.sides)].literals {
			d.involve(d.changeBefore(l, at))
		}
		return
	}
	s, implied := &d.sides[reason], change{slot: -1}
	if int(at) < len(d.trail) {
		implied = d.trail[at]
	}
	least, size := 0.0, math.Abs(s.limit)
	for k, j := range s.row.Index {
		coef, bound := s.sign*s.row.Value[k], implied.value
		if slot := slotOf(j, coef < 0); slot^1 != implied.slot {
			bound = d.borrow(slot, coef, at)
		} else if d.integer[j] {
			bound += math.Copysign(1, coef)
		}
		least, size = least+coef*bound, size+math.Abs(coef*bound)
	}
	d.work += 2 + int64(len(s.row.Index))
	d.involveLoans(0.999*(least-s.limit) - 1e-9*size)
}

// learnClause resolves the involved changes into a clause. The conflict has the given weights.
func (s *search) learnClause(weights func() []guide.Weight) {
	d := s.dom
	var literals []literal
	var resolved []change
	for at := int32(len(d.trail) - 1); int(at) >= d.rooted; at-- {
		if !d.involved[at] {
			continue
		}
		c := d.trail[at]
		binary := d.twoValued[c.slot/2]
		if at >= d.level {
			d.pending--
		}
		switch {
		case c.reason != decided && (!binary || at >= d.level && (d.pending > 0 || len(literals) > 0)):
			resolved = append(resolved, c)
			d.involveReason(c.reason, at)
		case !binary || len(literals) == d.maxClauseLength():
			return
		default:
			literals = append(literals, c.slot)
		}
	}
	if len(literals) == 0 {
		return
	}
	var why *guide.Node
	if !s.aside {
		all := guide.Inference{Why: guide.Node{Weights: []guide.Weight{violation}}}
		for _, l := range literals {
			all.Bounds = append(all.Bounds, s.m.liftBound(l, *d.bound(l)))
		}
		why = &guide.Node{Inferences: []guide.Inference{all}, Weights: weights()}
		slices.Reverse(resolved)
		s.explainChanges(why, resolved)
		d.work += 10 * int64(len(literals)+len(resolved))
	}
	s.noteConflict(literals)
	d.addClause(literals, why)
}
