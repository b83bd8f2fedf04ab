package echelon

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// accumulator is a sparse sum under construction, with a queue that orders the
// eliminations still to be done on it. Between uses it is empty.
type accumulator struct {
	coefs   []num.Rat
	listed  []bool
	touched []linear.Var
	queue   []int32 // a binary heap, least first
	terms   []Term
}

// add reports whether v is new to the sum.
func (a *accumulator) add(v linear.Var, coef num.Rat) bool {
	if missing := int(v) + 1 - len(a.coefs); missing > 0 {
		a.coefs = append(a.coefs, make([]num.Rat, missing)...)
		a.listed = append(a.listed, make([]bool, missing)...)
	}
	if a.listed[v] {
		a.coefs[v] = a.coefs[v].Add(coef)
		return false
	}
	a.coefs[v], a.listed[v], a.touched = coef, true, append(a.touched, v)
	return true
}

func (a *accumulator) take(v linear.Var) (coef num.Rat) {
	coef, a.coefs[v] = a.coefs[v], num.Rat{}
	return coef
}

// drain empties the sum into sorted terms, which last until the next drain.
func (a *accumulator) drain() []Term {
	slices.Sort(a.touched)
	a.terms = a.terms[:0]
	for _, v := range a.touched {
		if coef := a.take(v); !coef.IsZero() {
			a.terms = append(a.terms, Term{v, coef})
		}
		a.listed[v] = false
	}
	a.touched = a.touched[:0]
	return a.terms
}

func (a *accumulator) pending() bool { return len(a.queue) > 0 }

func (a *accumulator) schedule(key int32) {
	i := len(a.queue)
	a.queue = append(a.queue, key)
	for ; i > 0 && a.queue[(i-1)/2] > key; i = (i - 1) / 2 {
		a.queue[i] = a.queue[(i-1)/2]
	}
	a.queue[i] = key
}

func (a *accumulator) next() int32 {
	q, last := a.queue, len(a.queue)-1
	least, key := q[0], q[last]
	i := 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && q[child+1] < q[child] {
			child++
		}
		if q[child] >= key {
			break
		}
		q[i] = q[child]
	}
	q[i], a.queue = key, q[:last]
	return least
}
