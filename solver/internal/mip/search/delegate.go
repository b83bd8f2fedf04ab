package search

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// headStart is the work that a tree does before anything is delegated. Many end sooner.
const headStart = 1_000_000

// twin returns a second search of the model with its first rows, for the second core. It has no domain and no LP yet.
func (s *search) twin(rows int) *search {
	m := *s.m
	m.Rows, m.Lower, m.Upper = slices.Clone(m.Rows[:rows]), slices.Clone(m.Lower), slices.Clone(m.Upper)
	return &search{
		m: &m, pool: slices.Clone(s.pool), history: slices.Clone(s.history), conflictWeight: s.conflictWeight,
		rests: s.rests, cutGain: s.cutGain, effort: s.effort, nodes: s.nodes,
	}
}

// delegate runs a job of a twin as an excursion, with the present bounds of the root. The host gets what the twin
// has inferred only when the job has ended, and then done is called.
func (t *tree) delegate(twin *search, stopsAtPoint bool, job func(), done func(*excursion)) {
	deputy, room := t.host.Deputy(), t.cutRoom
	lower, upper := slices.Clone(t.rootLower), slices.Clone(t.rootUpper)
	e := &excursion{budget: math.MaxInt64, delegated: true, learn: func(e *excursion) {
		deputy.HandOver()
		t.cutRoom -= room - twin.cutRoom
		done(e)
	}}
	box := &sandbox{excursion: e, model: twin.m, best: t.hostBest, nodes: math.MaxInt64}
	twin.host, twin.stopped, twin.cutRoom = &office{box, deputy, math.Inf(1), stopsAtPoint}, false, room
	t.launch(box, func() {
		if twin.dom == nil {
			twin.dom = newDomain(twin.m)
		}
		d := twin.dom
		for j := range int32(len(lower)) {
			d.tighten(slotOf(j, false), lower[j], decided)
			d.tighten(slotOf(j, true), upper[j], decided)
		}
		d.forget()
		d.rooted = len(d.trail)
		twin.readBest()
		job()
		twin.spend(int64(len(lower)))
	})
}

// An office hosts a twin. What a twin infers must hold under the true cutoff, so it cannot count on its own points.
type office struct {
	*sandbox
	deputy       guide.Deputy
	offered      float64 // the least objective
	stopsAtPoint bool
}

func (o *office) Offer(point []float64) bool {
	if objective := o.model.Objective.Activity(gather(point, o.model.columns)); objective < o.offered {
		o.offered = objective
		o.send(point)
		o.interrupted = o.interrupted || o.stopsAtPoint
	}
	return false
}

func (o *office) Infer(inference guide.Inference)     { o.deputy.Infer(inference) }
func (o *office) AddCut(cut *guide.Cut) (int32, bool) { return o.deputy.AddCut(cut) }
func (o *office) Spend(work int64) bool               { return o.sandbox.Spend(work + o.deputy.TakeWork()) }

// employSecondCore gives an idle second core to the rival or the partner, unless a search for points is due.
func (t *tree) employSecondCore() {
	switch {
	case t.aside || t.excursion != nil:
	case t.rivalDue():
		t.sendRival()
	case t.excursionDue():
	case t.partnerDue():
		t.sendPartner()
	}
}
