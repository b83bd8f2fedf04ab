package guide

import "github.com/linproof/linproof/solver/internal/mip/spool"

// A Store keeps a tree in a spool, so that its size costs no memory. Nodes are put in as they are
// finished, parents first. The record of a node begins with the spans of its children, which are filled in later.
type Store struct {
	spool  *spool.Spool
	root   spool.Span
	record spool.Writer
}

// A Place is where a node belongs in a stored tree. The zero value is the root.
type Place struct{ link spool.Span }

// NewStore starts a tree.
func NewStore(s *spool.Spool) *Store { return &Store{spool: s} }

// Put copies a node to its place, and returns the places of its children. A child that is never put is empty.
func (s *Store) Put(at Place, node *Node) (down, up Place) {
	w := append(s.record[:0], make([]byte, 2*spool.SpanBytes)...)
	writeNode(&w, node, nil)
	span := s.spool.Append(w)
	if at == (Place{}) {
		s.root = span
	} else {
		w = w[:0]
		w.Span(span)
		s.spool.Overwrite(at.link, w)
	}
	s.record, span.Size = w, spool.SpanBytes
	down, up = Place{span}, Place{span}
	up.link.Start += spool.SpanBytes
	return down, up
}

// Root returns the first node of the tree.
func (s *Store) Root() *Node { return load(s.spool, s.root) }

// storedChildren are the children of a Branch that was read from a store.
type storedChildren struct {
	spool    *spool.Spool
	down, up spool.Span
}

// Children returns the two sides of a branch, which may be nil.
func (b *Branch) Children() (down, up *Node) {
	if c := b.stored; c != nil {
		return load(c.spool, c.down), load(c.spool, c.up)
	}
	return b.Down, b.Up
}

func load(from *spool.Spool, span spool.Span) *Node {
	node := &Node{}
	if span.Size == 0 {
		return node
	}
	r := reader{Reader: from.Read(span)}
	down, up := r.Span(), r.Span()
	if r.node(node, nil); node.Branch != nil {
		node.Branch.stored = &storedChildren{from, down, up}
	}
	return node
}

// The flags that a node begins with.
const (
	hasBranch = 1 << iota
	hasChildren
	sharesWeights // with the node that it gives a reason for, as a fixing by reduced costs does
	flagBits      = iota
)

func writeNode(w *spool.Writer, node *Node, outer []Weight) {
	head, b := uint64(len(node.Inferences))<<flagBits, node.Branch
	if b != nil {
		if head |= hasBranch; b.Down != nil && b.Up != nil {
			head |= hasChildren
		}
	}
	if len(outer) > 0 && len(node.Weights) == len(outer) && &node.Weights[0] == &outer[0] {
		w.Uint(head | sharesWeights)
	} else {
		w.Uint(head)
		w.Uint(uint64(len(node.Weights)))
		last := int32(0)
		for _, weight := range node.Weights {
			w.Int(int64(weight.Row - last))
			w.Float(weight.Value)
			last = weight.Row
		}
	}
	for k := range node.Inferences {
		inference := &node.Inferences[k]
		w.Uint(uint64(len(inference.Bounds)))
		for _, bound := range inference.Bounds {
			slot := 2 * uint64(bound.Column)
			if bound.Upper {
				slot++
			}
			w.Uint(slot)
			w.Float(bound.Value)
		}
		writeNode(w, &inference.Why, node.Weights)
	}
	if b != nil {
		w.Int(int64(b.Column))
		w.Float(b.Floor)
		w.Float(b.Limit)
	}
	if head&hasChildren != 0 {
		writeNode(w, b.Down, nil)
		writeNode(w, b.Up, nil)
	}
}

// A reader cuts the short lists of a node from longer arrays, since the collector's work goes by the number of objects.
type reader struct {
	spool.Reader
	bounds  []Bound
	weights []Weight
}

func cut[T any](from *[]T, count, more int) []T {
	if len(*from) < count {
		*from = make([]T, count+more)
	}
	part := (*from)[:count:count]
	*from = (*from)[count:]
	return part
}

func (r *reader) node(node *Node, outer []Weight) {
	head := r.Uint()
	node.Inferences, node.Weights = make([]Inference, head>>flagBits), outer
	if head&sharesWeights == 0 {
		node.Weights = cut(&r.weights, int(r.Uint()), len(node.Inferences))
		last := int32(0)
		for k := range node.Weights {
			last += int32(r.Int())
			node.Weights[k] = Weight{last, r.Float()}
		}
	}
	for k := range node.Inferences {
		inference := &node.Inferences[k]
		inference.Bounds = cut(&r.bounds, int(r.Uint()), len(node.Inferences)-k-1)
		for i := range inference.Bounds {
			slot := r.Uint()
			inference.Bounds[i] = Bound{int32(slot / 2), slot&1 == 1, r.Float()}
		}
		r.node(&inference.Why, node.Weights)
	}
	if head&hasBranch != 0 {
		node.Branch = &Branch{Column: int32(r.Int()), Floor: r.Float(), Limit: r.Float()}
	}
	if head&hasChildren != 0 {
		node.Branch.Down, node.Branch.Up = &Node{}, &Node{}
		r.node(node.Branch.Down, nil)
		r.node(node.Branch.Up, nil)
	}
}
