package difference

// settleCost is the work of taking a node from the heap, in arcs looked at.
const settleCost = 6

type state uint8

const (
	unseen state = iota
	queued
	settled
)

// label is what a search knows of a node.
type label struct {
	distance int64
	via      int32 // the place of the last edge of the path, or -1 at the start
	state    state
}

type entry struct {
	distance int64
	node     Node
}

// search is the state of Dijkstra's algorithm. A node whose label improves is
// queued again, and its older entries are dropped when they come to the top.
type search struct {
	labels []label // by node
	seen   []Node
	heap   []entry
}

func (s *search) start(x Node) {
	s.reset()
	s.improve(x, 0, -1)
}

func (s *search) reset() {
	for _, x := range s.seen {
		s.labels[x].state = unseen
	}
	s.seen, s.heap = s.seen[:0], s.heap[:0]
}

// improve queues x, unless it has been reached by a path as short.
func (s *search) improve(x Node, distance int64, via int32) bool {
	l := &s.labels[x]
	if l.state == unseen {
		s.seen = append(s.seen, x)
	} else if l.distance <= distance {
		return false
	}
	*l = label{distance, via, queued}
	s.heap = append(s.heap, entry{})
	heap, i := s.heap, len(s.heap)-1
	for ; i > 0 && heap[(i-1)/2].distance > distance; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = entry{distance, x}
	return true
}

// radius returns the distance of the nearest queued node, which it brings to
// the top of the heap, or otherwise if there is none.
func (s *search) radius(otherwise int64) int64 {
	for len(s.heap) > 0 {
		if top := s.heap[0]; s.labels[top.node].state == queued {
			return top.distance
		}
		s.dropTop()
	}
	return otherwise
}

// settle takes the node that radius found.
func (s *search) settle() Node {
	x := s.heap[0].node
	s.labels[x].state = settled
	s.dropTop()
	return x
}

func (s *search) dropTop() {
	last, heap := s.heap[len(s.heap)-1], s.heap[:len(s.heap)-1]
	if s.heap = heap; len(heap) == 0 {
		return
	}
	i := 0
	for child := 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1].distance < heap[child].distance {
			child++
		}
		if heap[child].distance >= last.distance {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = last
}
