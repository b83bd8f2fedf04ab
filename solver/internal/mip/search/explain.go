package search

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// note adds an inference to a node or, if that is nil, to the root.
func (s *search) note(node *guide.Node, inference guide.Inference) {
	if node == nil {
		s.host.Infer(inference)
	} else {
		node.Inferences = append(node.Inferences, inference)
	}
}

// explain notes what propagation has put on the trail since mark.
func (s *search) explain(node *guide.Node, mark int) { s.explainChanges(node, s.dom.trail[mark:]) }

func (s *search) explainChanges(node *guide.Node, changes []change) {
	if s.aside {
		return
	}
	if node != nil {
		runs := 0
		for k, c := range changes {
			if c.reason != decided && (k == 0 || c.reason != changes[k-1].reason) {
				runs++
			}
		}
		node.Inferences = slices.Grow(node.Inferences, runs)
	}
	for len(changes) > 0 {
		reason, count := changes[0].reason, 1
		for count < len(changes) && changes[count].reason == reason {
			count++
		}
		if reason != decided {
			bounds := s.newBounds(count)
			for k := range bounds {
				bounds[k] = s.m.liftBound(changes[k].slot, changes[k].value)
			}
			s.note(node, guide.Inference{Bounds: bounds, Why: guide.Node{Weights: s.reasonWeights(reason)}})
		}
		changes = changes[count:]
	}
}

// newBounds cuts bounds from a larger array, since the collector's work goes by the number of objects.
func (s *search) newBounds(count int) []guide.Bound {
	if len(s.spareBounds) < count {
		s.spareBounds = make([]guide.Bound, max(count, 256))
	}
	bounds := s.spareBounds[:count:count]
	s.spareBounds = s.spareBounds[count:]
	return bounds
}

// explainBounds notes the changes since mark on which the present bounds of some slots rest.
func (s *search) explainBounds(node *guide.Node, mark int, slots []int32) {
	if !s.aside {
		s.explainChanges(node, s.dom.ancestors(mark, slots))
	}
}

// explainConflict returns the argument for the conflict that propagation has just met, from the changes since mark.
func (s *search) explainConflict(mark int) *guide.Node {
	d := s.dom
	node := &guide.Node{Weights: s.reasonWeights(d.conflict)}
	d.used = d.reasonSlots(d.conflict, d.used[:0])
	s.explainBounds(node, mark, d.used)
	return node
}

// ancestors returns, in their order, the changes since mark on which the present bounds of some slots rest.
func (d *domain) ancestors(mark int, slots []int32) []change {
	d.needed = append(d.needed[:0], make([]bool, len(d.trail)-mark)...)
	needed, count := d.needed, 0
	need := func(slots []int32, before int32) {
		for _, slot := range slots {
			if at := d.changeBefore(slot, before); int(at) >= mark && !needed[int(at)-mark] {
				needed[int(at)-mark], count = true, count+1
			}
		}
		d.work += 1 + int64(len(slots))/2
	}
	need(slots, int32(len(d.trail)))
	scanned := int32(decided) // the reason of the present run of changes, once its row has been looked at
	for at := len(d.trail) - 1; at >= mark; at-- {
		reason := d.trail[at].reason
		if reason != scanned {
			scanned = decided
		}
		if needed[at-mark] && reason != scanned {
			scanned, d.used = reason, d.reasonSlots(reason, d.used[:0])
			need(d.used, int32(at))
		}
	}
	changes := make([]change, 0, count)
	for k, c := range d.trail[mark:] {
		if needed[k] {
			changes = append(changes, c)
		}
	}
	return changes
}

// changeBefore returns the last change of a slot before a place on the trail, or -1.
func (d *domain) changeBefore(slot, before int32) int32 {
	at := d.latest[slot]
	for at >= before {
		at = d.trail[at].previous
	}
	return at
}
