// Package search is the built-in guide: branch and cut in floating point, with
// bound propagation, probing, reliability branching, dives and searches of
// neighbourhoods. It keeps the reason for all that it infers.
package search

import (
	"math"
	"math/rand/v2"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// Guide is the built-in guide.
type Guide struct{}

// Search implements guide.Guide.
func (Guide) Search(p *guide.Problem, host guide.Host) *guide.Node {
	s := newSearch(newModel(p), host, make([]history, len(p.Lower)))
	defer s.recallExcursion()
	s.cutRoom = maxCutBytes
	return s.runRoot()
}

// maxCutBytes limits what the host holds of cuts and clauses. Past it, the tree looks for no more.
const maxCutBytes = 160 << 20

const wholeTolerance = 1e-6

// A search solves one problem. Its objective values leave out model.offset.
type search struct {
	host    guide.Host
	m       *model
	dom     *domain
	lp      *fsimplex.Solver
	implied *implications // nil until they are wanted
	pool    []guide.Row   // cuts that have left the LP
	aside   bool          // whether this is an excursion, which keeps no reasons
	cutRoom int           // what is left of maxCutBytes

	best, cutoff float64   // the objective of the best point, and above which a node is pruned
	hostBest     float64   // best, as the host last gave it
	sharp        bool      // see guide.Cutoff
	incumbent    []float64 // the best point, as the host numbers its columns
	foundAt      int64     // the work by then
	improved     bool      // whether it has changed since the root last made use of it

	x, duals       []float64 // of the last LP: a value and a reduced cost for each variable
	fractional     []int32   // the integer columns that are not whole in x
	root           rootLP
	rootConflict   []guide.Weight
	rivalWon       bool      // whether the search has started again from a rival
	cutGain        float64   // by how much cuts have raised the root's objective
	history        []history // for each of the host's columns
	average        [2]mean   // the gain from branching down and up, over all columns
	typicalGain    mean      // of a branch, however far it moved
	gainful        mean      // the share of trial branches that have raised the objective
	conflictWeight float64   // what the next conflict adds to a history

	nodes       int64
	work        int64 // all that the host has been told of
	stopped     bool
	effort      effort
	trial       fsimplex.Snapshot
	excursion   *excursion // or nil
	rests       [families]rest
	freeShare   [2]float64 // of the integer columns, in the next neighbourhood that is not guided, and that is
	random      *rand.Rand
	spareBounds []guide.Bound
	probed      []change // scratch of probeColumn
}

// effort is the work spent on each activity, by which they are kept in proportion.
type effort struct {
	nodes, strong, cuts, recalls, dives, neighbourhoods int64
	diveCount, diveSuccesses                            int64
	searchCount, searchSuccesses                        int64
	nodeIterations                                      int64
}

func newSearch(m *model, host guide.Host, past []history) *search {
	s := &search{
		host: host, m: m, conflictWeight: 1, history: past,
		freeShare: [2]float64{0.3, 0.3}, random: rand.New(rand.NewPCG(0, 0)),
	}
	s.dom = newDomain(m)
	s.readBest()
	return s
}

func (s *search) readBest() {
	best := s.host.Best()
	s.hostBest = best
	s.cutoff, s.sharp = guide.Cutoff(&s.m.Objective, best)
	s.best, s.cutoff = best-s.m.offset, s.cutoff-s.m.offset
	s.dom.setCutoff(s.cutoff)
}

// spend passes the work done so far to the host, and reports whether to go on.
func (s *search) spend(work int64) bool {
	work, s.dom.work = work+s.dom.work, 0
	if s.lp != nil {
		work, s.lp.Work = work+s.lp.Work, 0
	}
	if s.implied != nil {
		work, s.implied.Work = work+s.implied.Work, 0
	}
	s.work += work
	s.stopped = !s.host.Spend(work) || s.stopped
	return !s.stopped
}

// offer proposes a point whose integer columns are whole.
func (s *search) offer(point []float64) bool {
	if !(s.m.Objective.Activity(point) < s.tieLevel()) {
		return false
	}
	return s.offerLifted(s.m.lift(point))
}

func (s *search) offerLifted(point []float64) bool {
	if !s.host.Offer(point) {
		s.spend(0)
		return false
	}
	s.adopt(point)
	s.spend(0)
	return true
}

func (s *search) adopt(point []float64) {
	s.incumbent, s.improved, s.foundAt = point, true, s.work
	s.readBest()
}

// listen takes in the points that an excursion or another engine has found.
func (s *search) listen() {
	s.hearExcursion()
	if !s.aside && (s.host.Best() < s.hostBest || s.incumbent == nil && !math.IsInf(s.hostBest, 1)) {
		if point := s.host.BestPoint(); point != nil {
			s.adopt(point)
		}
	}
}

// tieLevel returns the objective from which on a node holds no clearly better point.
func (s *search) tieLevel() float64 {
	if s.sharp {
		return s.cutoff
	}
	return s.best - (s.cutoff - s.best)
}

// solve brings the LP up to date with the domain and solves it, in at most limit iterations unless that is 0.
func (s *search) solve(limit int) fsimplex.Status {
	s.synchronize()
	s.lp.IterationLimit, s.lp.Cutoff = limit, s.cutoff
	status := s.lp.Solve()
	if status == fsimplex.Optimal && s.lp.Objective() > s.cutoff {
		status = fsimplex.Cutoff
	}
	s.spend(50)
	return status
}

func (s *search) synchronize() {
	d := s.dom
	for _, j := range d.dirty {
		d.isDirty[j] = false
		if lower, upper := s.lp.Bounds(int(j)); lower != d.lower[j] || upper != d.upper[j] {
			s.lp.SetBounds(int(j), d.lower[j], d.upper[j])
		}
	}
	d.dirty = d.dirty[:0]
}

// refuted reports whether an LP's status closes its node.
func refuted(status fsimplex.Status) bool {
	return status == fsimplex.Infeasible || status == fsimplex.Cutoff
}

// readDuals fills in duals from the LP that was just solved.
func (s *search) readDuals(status fsimplex.Status) {
	if status == fsimplex.Infeasible {
		s.duals = s.lp.Farkas(s.duals)
	} else {
		s.duals = s.lp.ReducedCosts(s.duals)
	}
}

func (s *search) weighDuals(status fsimplex.Status) []guide.Weight {
	return guide.Weigh(s.m.Rows, s.duals[len(s.m.Lower):], status != fsimplex.Infeasible)
}

// weights returns the multipliers of the LP that was just solved, for the tree to keep.
func (s *search) weights(status fsimplex.Status) []guide.Weight {
	if s.readDuals(status); s.aside {
		return nil
	}
	return s.weighDuals(status)
}

// readPoint fills in x and fractional from the LP.
func (s *search) readPoint() {
	s.x, s.fractional = s.lp.Values(s.x), s.fractional[:0]
	for j, integer := range s.m.Integer {
		x := s.x[j]
		if integer && math.Abs(x-math.RoundToEven(x)) > wholeTolerance && x > s.dom.lower[j] && x < s.dom.upper[j] {
			s.fractional = append(s.fractional, int32(j))
		}
	}
	s.dom.work += int64(len(s.x)) / 3
}

// propagate propagates and notes the result. On a conflict it returns the weights that show it,
// and once the root has met one, it returns those for good.
func (s *search) propagate(node *guide.Node) (conflict []guide.Weight) {
	if s.rootConflict != nil {
		return s.rootConflict
	}
	d := s.dom
	mark := len(d.trail)
	if !d.propagate() {
		conflict = s.reasonWeights(d.conflict)
	}
	if s.explain(node, mark); node == nil {
		d.rooted, s.rootConflict = len(d.trail), conflict
	}
	return conflict
}

// infer tightens one bound for the given reason.
func (s *search) infer(node *guide.Node, slot int32, value float64, why guide.Node) {
	s.note(node, guide.Inference{Bounds: []guide.Bound{s.m.liftBound(slot, value)}, Why: why})
	s.dom.tighten(slot, value, decided)
}

// fixByCost limits the integer columns that cannot move far from their place
// in an LP's solution x without taking its objective past the cutoff.
func (s *search) fixByCost(node *guide.Node, lp *rootLP) {
	gap, d := s.cutoff-lp.objective, s.dom
	if math.IsInf(gap, 0) || gap < 0 {
		return
	}
	var bounds []guide.Bound
	for j, integer := range s.m.Integer {
		cost := lp.costs[j]
		if !integer || math.Abs(cost) < 1e-7 || d.fixed(j) {
			continue
		}
		steps := math.Floor(gap/math.Abs(cost)*(1+1e-6) + 1e-6)
		slot, value := slotOf(int32(j), cost > 0), math.Round(lp.x[j])+math.Copysign(steps, cost)
		if mark := len(d.trail); steps < 1e6 && d.tighten(slot, value, decided) && len(d.trail) > mark {
			bounds = append(bounds, s.m.liftBound(slot, value))
		}
	}
	d.work += int64(len(s.m.Integer)) / 4
	if len(bounds) > 0 {
		s.note(node, guide.Inference{Bounds: bounds, Why: guide.Node{Weights: lp.weights}})
	}
}
