// Package guide is the interface between a floating-point search for an
// integer point and the exact code that uses its result, after King, Barrett
// and Tinelli, "Leveraging Linear and Mixed Integer Programming for SMT".
//
// Nothing that a guide says is believed. A wrong hint costs time, never truth.
package guide

import "github.com/linproof/linproof/solver/internal/mip/spool"

// A Guide searches a problem in floating point.
type Guide interface {
	// Search offers the host each good point that it finds, and returns a tree
	// which argues that there is no point below the host's last cutoff. The
	// tree may have gaps, and may be nil. If the host stops it, the tree argues
	// for the limit that was reported last. Search must not change p.
	Search(p *Problem, host Host) *Node
}

// A Host is the exact side of a search.
type Host interface {
	// Offer proposes a value for each column, and reports whether that led to
	// a better exact point.
	Offer(point []float64) bool

	// Best returns the objective of the best exact point, or +Inf. It may fall during
	// any call of Spend, since the host hears of points from elsewhere too.
	Best() float64

	// BestPoint returns a value for each column at that point, or nil.
	BestPoint() []float64

	// Infer records bounds that hold throughout the tree.
	Infer(Inference)

	// AddCut checks a cut under the bounds inferred so far. If it holds, AddCut
	// returns the ID by which weights refer to it.
	AddCut(*Cut) (id int32, ok bool)

	// Restate offers equations, which prove returns if the host asks for them. If it takes them, the
	// search must end, and another is made of the problem that is left once they are substituted.
	Restate(prove func() []Equation) bool

	// Spend accounts for work, and reports whether the search may go on.
	Spend(work int64) bool

	// Allowance returns the work that a search which was stopped may still put into a bound.
	Allowance() int64

	// Deputy returns one that starts from the present bounds and cuts. It replaces the last, which may be abandoned.
	Deputy() Deputy

	// Spool returns room for a Store, which lasts as long as the host needs the tree.
	Spool() *spool.Spool

	// Report tells of further nodes, and of the least objective still possible.
	Report(nodes int64, limit float64)
}

// A Deputy takes bounds and cuts in a host's place, on another goroutine. It gives cuts their final IDs.
type Deputy interface {
	Infer(Inference)
	AddCut(*Cut) (id int32, ok bool)

	// TakeWork returns the work done since the last call.
	TakeWork() int64

	// HandOver gives the host all that the deputy has taken. It is the last call, and is made on the host's goroutine.
	HandOver()
}

// An Equation is two accepted cuts, of which each is the other times -1.
type Equation struct{ AtMost, AtLeast int32 }

// Problem asks for the least Objective over the points within the bounds of
// every column and row. An objective with no entries asks for any point.
type Problem struct {
	Lower, Upper []float64
	Integer      []bool
	Implied      []bool // see linear.Column; may be nil
	Rows         []Row
	Objective    Row
}

// Row is a sparse linear form and its bounds, which may be infinite. It is a
// form with integer coefficients, multiplied by Unit, a power of two.
type Row struct {
	Index        []int32
	Value        []float64
	Lower, Upper float64
	Unit         float64
	Integral     bool // at integer points the activity is a multiple of Unit, as the bounds are
	ID           int32
}

// Activity returns the value of the row's form at a point.
func (r *Row) Activity(point []float64) float64 {
	var a, b, c, d float64 // four chains of additions overlap in time
	index, value := r.Index, r.Value[:len(r.Index)]
	k := 0
	for ; k+3 < len(index); k += 4 {
		a += value[k] * point[index[k]]
		b += value[k+1] * point[index[k+1]]
		c += value[k+2] * point[index[k+2]]
		d += value[k+3] * point[index[k+3]]
	}
	for ; k < len(index); k++ {
		a += value[k] * point[index[k]]
	}
	return a + b + (c + d)
}

// The IDs of rows that are neither a problem's own, which count up from 0, nor accepted cuts.
const (
	ObjectiveID int32 = -1 - iota // the objective, bounded above by the best point
	ClaimID                       // the cut being proved, assumed to be violated
	SplitID                       // the split of the cut being proved
)

// A Weight is a row's multiplier: positive for its upper bound, negative for
// its lower bound. Weights refute a node if no point within the bounds of the
// columns satisfies the weighted sum of the rows.
type Weight struct {
	Row   int32
	Value float64
}

// RealGrid is the denominator of every Bound on a column that is not integer.
const RealGrid = 1000

// A Bound limits a column on one side.
type Bound struct {
	Column int32
	Upper  bool
	Value  float64
}

// An Inference is a set of bounds with one reason: Why refutes the negation of
// each, with no help from the others.
type Inference struct {
	Bounds []Bound
	Why    Node
}

// A Node argues that a region holds no point of interest. Its Inferences
// narrow the region in order. Then Weights refute it, or else the children do.
type Node struct {
	Inferences []Inference
	Weights    []Weight
	Branch     *Branch
}

// A Branch divides a node into Column <= Floor and Column >= Floor+1.
type Branch struct {
	Column   int32
	Floor    float64
	Down, Up *Node // unless they are stored; see Children
	stored   *storedChildren

	// Limit is the bound on the objective that the node's Weights give. If the
	// best point turns out to be no worse, the children are not needed.
	Limit float64
}

// A Cut is an upper bound on a form. Row.Upper is a multiple of Row.Unit. Most cuts hold on both
// sides of a split: Gomory's, mixed-integer roundings and tightened coefficients.
type Cut struct {
	Row

	// Why, if set, refutes a violation of the cut, and there is no split. Like
	// that of an inference, it is checked only if the cut comes to be needed.
	Why *Node

	// Split has whole coefficients on integer columns, and no unit. Down refutes
	// a violation of the cut where Split <= Split.Upper, and Up where it is greater.
	Split    Row
	Down, Up []Weight
}
