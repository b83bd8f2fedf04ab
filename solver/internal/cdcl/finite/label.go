package finite

import (
	"math/rand/v2"

	"github.com/linproof/linproof/solver/internal/cdcl/sat"
)

// valuesPerLabel is how many values one decision looks at, so that a large problem pays no more.
const valuesPerLabel = 1 << 13

type labelling struct {
	next   int // the domain at which the last look stopped
	chance rand.PCG
}

// Labels is part of sat.Labeller.
func (t *Theory) Labels() int { return t.literals }

// Label is part of sat.Labeller. It takes the term with the most activity for each value that is
// left to it, after Boussemart and others' dom/wdeg, and gives it its last value if it can.
func (t *Theory) Label() sat.Lit {
	const inactive = 1e-3 // so that terms with no activity go by their values alone
	var best *domain
	bestScore, bestOpen, looked := 0.0, 0, 0
	for i := 0; i < len(t.domains) && (looked < valuesPerLabel || best == nil); i++ {
		t.next %= len(t.domains)
		d := t.domains[t.next]
		t.next++
		if _, ok := t.fixed(d); ok {
			looked++
			continue
		}
		open, activity := 0, inactive
		for _, l := range d.values {
			if activity += t.sat.Activity(l); t.sat.Value(l) == 0 {
				open++
			}
		}
		if looked += len(d.values); open > 0 && activity > bestScore*float64(open) {
			best, bestScore, bestOpen = d, activity/float64(open), open
		}
	}
	if t.charge(looked / 4); best == nil {
		return 0
	}
	if last := best.is(best.latest); t.sat.Value(last) == 0 {
		return last
	}
	return t.openValue(best, int(t.chance.Uint64()%uint64(bestOpen)))
}

// openValue returns the open literal of a domain that has so many open ones before it.
func (t *Theory) openValue(d *domain, skipped int) sat.Lit {
	for _, l := range d.values {
		if t.sat.Value(l) == 0 {
			if skipped--; skipped < 0 {
				return l
			}
		}
	}
	return 0
}
