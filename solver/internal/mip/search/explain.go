package search

import "github.com/linproof/linproof/solver/internal/mip/guide"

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
	if s.depth > 0 {
		return
	}
	for len(changes) > 0 {
		reason, count := changes[0].reason, 1
		for count < len(changes) && changes[count].reason == reason {
			count++
		}
		if reason != decided {
			bounds := make([]guide.Bound, count)
			for k := range bounds {
				bounds[k] = s.m.liftBound(changes[k].slot, changes[k].value)
			}
			s.note(node, guide.Inference{Bounds: bounds, Why: guide.Node{Weights: s.reasonWeights(reason)}})
		}
		changes = changes[count:]
	}
}

// explainBounds notes the changes since mark on which the present bounds of some slots rest.
func (s *search) explainBounds(node *guide.Node, mark int, slots []int32) {
	if s.depth == 0 {
		s.explainChanges(node, s.dom.ancestors(mark, slots))
	}
}

// explainConflict returns the argument for the conflict that propagation has just met, from the changes since mark.
func (s *search) explainConflict(mark int) *guide.Node {
	d := s.dom
	node := &guide.Node{Weights: s.reasonWeights(d.conflict)}
	s.explainBounds(node, mark, d.reasonSlots(d.conflict, nil))
	return node
}

// ancestors returns, in their order, the changes since mark on which the present bounds of some slots rest.
func (d *domain) ancestors(mark int, slots []int32) []change {
	needed := make([]bool, len(d.trail)-mark)
	need := func(slots []int32, before int32) {
		for _, slot := range slots {
			if at := d.changeBefore(slot, before); int(at) >= mark {
				needed[int(at)-mark] = true
			}
		}
		d.work += 1 + int64(len(slots))/2
	}
	need(slots, int32(len(d.trail)))
	var used []int32
	scanned := int32(decided) // the reason of the present run of changes, once its row has been looked at
	for at := len(d.trail) - 1; at >= mark; at-- {
		reason := d.trail[at].reason
		if reason != scanned {
			scanned = decided
		}
		if needed[at-mark] && reason != scanned {
			scanned, used = reason, d.reasonSlots(reason, used[:0])
			need(used, int32(at))
		}
	}
	var changes []change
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
