package combine

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/congruence"
	"github.com/linproof/linproof/solver/internal/num"
)

// Classes is the graph's part of a model. It is valid until the next Pop, and nil has no nodes.
type Classes struct {
	combiner *Combiner
	class    []congruence.Node // by node
}

// Classes returns a copy of the present classes.
func (c *Combiner) Classes() *Classes {
	class := make([]congruence.Node, c.graph.Len())
	for n := range class {
		class[n] = c.graph.Class(congruence.Node(n))
	}
	return &Classes{c, class}
}

// Applications returns the applications to which the model gives a value. Any other may have any.
func (m *Classes) Applications() []format.Term {
	if m == nil {
		return nil
	}
	nodes := m.combiner.graph.Applications()
	known, _ := slices.BinarySearch(nodes, congruence.Node(len(m.class)))
	terms := make([]format.Term, known)
	for i := range terms {
		terms[i] = m.combiner.graph.Term(nodes[i])
	}
	return terms
}

// Value returns the value of a term at a point, if it has a node: 0 or 1 for a
// Boolean one, and for an element the number of its class. A direction leaves out constants.
func (m *Classes) Value(t format.Term, point []num.Rat, direction bool) (num.Rat, bool) {
	if m == nil {
		return num.Rat{}, false
	}
	c := m.combiner
	switch n := c.graph.Find(t); {
	case n == 0 || int(n) >= len(m.class):
		return num.Rat{}, false
	case c.isNumeric(n) && direction:
		return c.sums[n].at(point, num.Rat{}), true
	case c.isNumeric(n):
		return c.sums[n].at(point, c.sums[n].Constant), true
	case direction || m.class[n] == congruence.False:
		return num.Rat{}, true
	default:
		return num.Whole(int64(m.class[n])), true // that of True is 1
	}
}
