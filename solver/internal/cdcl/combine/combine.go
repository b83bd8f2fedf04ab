// Package combine makes the congruence closure and arithmetic agree, by looking
// at a model of both, after de Moura and Bjørner.
//
// The two agree if the values make a table of each function. Where two
// applications have equal arguments and different results, it first tries to
// move the values apart, and otherwise proposes the equations between them. Once
// the search decides those, that pair cannot clash again, so this ends; and it
// asks for no equality to be implied, so it serves the integers too.
package combine

import (
	"cmp"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/congruence"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Sum is what a numeric node means: a constant plus multiples of columns.
type Sum struct {
	Parts    []Part
	Constant num.Rat
}

// Part is a multiple of a column, which is a variable of arithmetic.
type Part struct {
	Column linear.Var
	Coef   num.Rat
}

// at returns the sum of the parts at a point, plus start.
func (s *Sum) at(point []num.Rat, start num.Rat) num.Rat {
	for _, part := range s.Parts {
		start = start.Add(part.Coef.Mul(point[part.Column]))
	}
	return start
}

// Combiner knows what the nodes of one graph mean in arithmetic.
type Combiner struct {
	env   *engine.Env
	graph *congruence.Theory
	sums  []Sum // by node

	values []value          // by node
	filed  map[uint64]alike // by a digest of function and arguments
}

// value is a number and its slope along a ray. That of a node of another sort is its class.
type value struct{ at, slope num.Rat }

func (v value) equal(w value) bool { return v.at.Cmp(w.at) == 0 && v.slope.Cmp(w.slope) == 0 }

func digest(x num.Rat) uint64 { return x.Num().Hash()*0x9e3779b97f4a7c15 + x.Den().Hash() }

// New returns a combiner for a graph.
func New(env *engine.Env, graph *congruence.Theory) *Combiner {
	return &Combiner{env: env, graph: graph, filed: map[uint64]alike{}}
}

// Define gives a new numeric node its meaning.
func (c *Combiner) Define(n congruence.Node, sum Sum) {
	c.sums = grow.To(c.sums, c.graph.Len())
	c.sums[n] = sum
}

func (c *Combiner) isNumeric(n congruence.Node) bool {
	sort := c.env.Terms.Sort(c.graph.Term(n))
	return sort == format.Int || sort == format.Real
}

// Clash is an application that has the function and the arguments of an earlier one, and another result.
type Clash struct {
	application congruence.Node
	alike            // the earlier ones, of which the first has another result
	lastDiffers bool // and so does the last
}

// alike is the first and the last of some applications that have one function and equal arguments.
type alike struct{ first, last congruence.Node }

// Gap says that a form over columns must not have a value. Deciding the atom splits it into less and greater.
type Gap struct {
	Form  linear.Form
	Value num.Rat
	Atom  sat.Lit
}

// Faults is what keeps a point from being a model.
type Faults struct {
	Clashes []Clash
	Closed  []int // indices of gaps

	// Applications that would clash but that their results happen to be equal too.
	// They are no faults, but a move of either result makes them so.
	near []Clash
}

// Len returns the number of faults.
func (f Faults) Len() int { return len(f.Clashes) + len(f.Closed) }

// Examine returns the faults of a point, with a ray if that is not nil, beside the present classes.
func (c *Combiner) Examine(point, ray []num.Rat, gaps []Gap) Faults {
	faults := c.compareApplications(point, ray)
	for i, gap := range gaps {
		if gap.Form.Eval(point).Cmp(gap.Value) == 0 && (ray == nil || gap.Form.Eval(ray).IsZero()) {
			faults.Closed = append(faults.Closed, i)
		}
	}
	c.env.Work += int64(5 * len(gaps))
	return faults
}

func (c *Combiner) compareApplications(point, ray []num.Rat) (faults Faults) {
	c.values = grow.To(c.values[:0], c.graph.Len())
	for n := congruence.True; int(n) < len(c.values); n++ {
		if !c.isNumeric(n) {
			c.values[n].at = num.Whole(int64(c.graph.Class(n)))
		} else if c.values[n].at = c.sums[n].at(point, c.sums[n].Constant); ray != nil {
			c.values[n].slope = c.sums[n].at(ray, num.Rat{})
		}
	}
	c.env.Work += int64(2*len(c.values) + 8*len(c.graph.Applications()))
	clear(c.filed)
	for _, n := range c.graph.Applications() {
		if earlier := c.enter(n); !c.values[earlier.first].equal(c.values[n]) {
			faults.Clashes = append(faults.Clashes, Clash{n, earlier, !c.values[earlier.last].equal(c.values[n])})
		} else if c.graph.Class(earlier.first) != c.graph.Class(n) {
			faults.near = append(faults.near, Clash{n, earlier, false})
		}
	}
	return faults
}

// enter files an application, and returns those before it that are alike, or else itself.
func (c *Combiner) enter(n congruence.Node) alike {
	key := uint64(c.graph.Function(n))
	for _, arg := range c.graph.Args(n) {
		key = (key<<23|key>>41)*0xc2b2ae3d27d4eb4f + digest(c.values[arg].at) + 31*digest(c.values[arg].slope)
	}
	for ; ; key++ {
		if earlier := cmp.Or(c.filed[key], alike{n, n}); c.sameArguments(earlier.first, n) {
			c.filed[key] = alike{earlier.first, n}
			return earlier
		}
	}
}

func (c *Combiner) sameArguments(a, b congruence.Node) bool {
	mine, theirs := c.graph.Args(a), c.graph.Args(b)
	if c.graph.Function(a) != c.graph.Function(b) || len(mine) != len(theirs) {
		return false
	}
	for i, arg := range mine {
		if !c.values[arg].equal(c.values[theirs[i]]) {
			return false
		}
	}
	return true
}

// Proposals returns the equations that rule out the clashes: between arguments
// that the graph does not know to be equal, or else between the results.
func (c *Combiner) Proposals(clashes []Clash) []congruence.Pair {
	var pairs []congruence.Pair
	for _, clash := range clashes {
		// Neighbours in the problem are more likely to be related than either is to the first.
		other := clash.first
		if clash.lastDiffers {
			other = clash.last
		}
		before, theirs := len(pairs), c.graph.Args(other)
		for i, arg := range c.graph.Args(clash.application) {
			if c.graph.Class(arg) != c.graph.Class(theirs[i]) {
				pairs = append(pairs, congruence.PairOf(arg, theirs[i]))
			}
		}
		if len(pairs) == before {
			pairs = append(pairs, congruence.PairOf(clash.application, other))
		}
	}
	return pairs
}
