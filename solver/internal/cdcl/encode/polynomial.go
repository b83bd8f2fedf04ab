package encode

import (
	"container/heap"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// monomial is a multiple of a leaf: a symbol, or an ite, abs, div, mod or to_int term.
type monomial struct {
	leaf format.Term
	coef num.Rat
}

// polynomial is a linear sum, sorted by leaf, with no zero coefficient.
type polynomial struct {
	monomials []monomial
	constant  num.Rat
}

// storedSum is a polynomial whose monomials are a stretch of linearizer.monomials.
type storedSum struct {
	start, end int32
	constant   num.Rat
}

// longestStored bounds the polynomial that is kept for a shared sum, or else a
// chain of ever longer ones would take quadratic space.
const longestStored = 256

// linearizer builds one polynomial at a time, and keeps those of shared sums.
type linearizer struct {
	sum       polynomial // in no order until merged
	pending   []monomial // terms that are still to be taken apart, with their weights
	long      byTerm     // likewise, for shared sums that are too long to store
	sums      []storedSum
	monomials []monomial
}

// byTerm is a heap with the greatest term on top. A term is greater than its
// arguments, so each comes off only once all its weights are in.
type byTerm []monomial

func (h byTerm) Len() int           { return len(h) }
func (h byTerm) Less(i, j int) bool { return h[i].leaf > h[j].leaf }
func (h byTerm) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *byTerm) Push(m any)        { *h = append(*h, m.(monomial)) }
func (h *byTerm) Pop() any {
	m, _ := pop((*[]monomial)(h))
	return m
}

func one() num.Rat { return num.Whole(1) }

func (e *Encoder) constant(t format.Term) (num.Rat, bool) {
	if value, ok := e.terms.Constant(t); ok {
		return num.FromNumber(value), true
	}
	return num.Rat{}, false
}

func (e *Encoder) isSum(t format.Term) bool { return linear.IsSum(e.terms, t) }

// isCompoundSum reports whether t is worth storing: it is long, or has a sum among its arguments.
func (e *Encoder) isCompoundSum(t format.Term) bool {
	return e.isSum(t) && (len(e.terms.Args(t)) > 4 || slices.ContainsFunc(e.terms.Args(t), e.isSum))
}

func (e *Encoder) clearSum() { e.sum = polynomial{monomials: e.sum.monomials[:0]} }

// addTerm adds weight times t to the sum.
func (e *Encoder) addTerm(weight num.Rat, t format.Term) {
	e.addShort(weight, t)
	for len(e.long) > 0 {
		next := heap.Pop(&e.long).(monomial)
		for len(e.long) > 0 && e.long[0].leaf == next.leaf {
			next.coef = next.coef.Add(heap.Pop(&e.long).(monomial).coef)
		}
		e.pending = append(e.pending, next)
		e.takePendingApart()
	}
}

// addShort is addTerm, but leaves the long shared sums within t in the heap.
func (e *Encoder) addShort(weight num.Rat, t format.Term) {
	e.addPart(weight, t)
	e.takePendingApart()
}

func (e *Encoder) takePendingApart() {
	for next, ok := pop(&e.pending); ok; next, ok = pop(&e.pending) {
		linear.TakeApart(e.terms, next.coef, next.leaf, e.addPart)
	}
}

func (e *Encoder) addPart(weight num.Rat, t format.Term) {
	if value, ok := e.constant(t); ok {
		e.sum.constant = e.sum.constant.Add(weight.Mul(value))
	} else if !e.isSum(t) {
		e.sum.monomials = append(e.sum.monomials, monomial{t, weight})
	} else if n := e.note(t); n.flags&summed != 0 {
		stored := e.sums[n.slot]
		e.addPolynomial(weight, polynomial{e.monomials[stored.start:stored.end], stored.constant})
	} else if n.flags&longSum != 0 {
		heap.Push(&e.long, monomial{t, weight})
	} else {
		e.pending = append(e.pending, monomial{t, weight})
	}
}

func (e *Encoder) addPolynomial(weight num.Rat, p polynomial) {
	for _, m := range p.monomials {
		e.sum.monomials = append(e.sum.monomials, monomial{m.leaf, m.coef.Mul(weight)})
	}
	e.sum.constant = e.sum.constant.Add(weight.Mul(p.constant))
}

// merge puts the sum in order and returns it. It is valid until the sum next changes.
func (e *Encoder) merge() polynomial {
	all := e.sum.monomials
	if len(all) == 2 && all[0].leaf > all[1].leaf {
		all[0], all[1] = all[1], all[0]
	} else if len(all) > 2 {
		slices.SortFunc(all, func(a, b monomial) int { return int(a.leaf) - int(b.leaf) })
	}
	merged := all[:0]
	for _, m := range all {
		if last := len(merged) - 1; last >= 0 && merged[last].leaf == m.leaf {
			m.coef, merged = m.coef.Add(merged[last].coef), merged[:last]
		}
		if !m.coef.IsZero() {
			merged = append(merged, m)
		}
	}
	e.sum.monomials = merged
	return e.sum
}

// difference makes the sum a-b.
func (e *Encoder) difference(a, b format.Term) polynomial {
	e.clearSum()
	e.addTerm(one(), a)
	e.addTerm(one().Neg(), b)
	return e.merge()
}

func (e *Encoder) linearize(t format.Term) polynomial {
	e.clearSum()
	e.addTerm(one(), t)
	return e.merge()
}

func (e *Encoder) storeSum(t format.Term) {
	e.clearSum()
	e.addShort(one(), t)
	p, n := e.merge(), e.edit(t)
	if len(e.long) > 0 || len(p.monomials) > longestStored {
		e.long, n.flags = e.long[:0], n.flags|longSum
		return
	}
	n.slot, n.flags = uint32(len(e.sums)), n.flags|summed
	e.sums = grow.Push(e.sums, storedSum{int32(len(e.monomials)), int32(len(e.monomials) + len(p.monomials)), p.constant})
	e.monomials = append(grow.Room(e.monomials, len(p.monomials)), p.monomials...)
}

func (p polynomial) clone() polynomial { return polynomial{slices.Clone(p.monomials), p.constant} }

// scale returns the positive factor that makes p's coefficients coprime integers.
func (p polynomial) scale() num.Rat {
	var divisor num.Int
	multiple := num.NewInt(1)
	for _, m := range p.monomials {
		if !divisor.IsOne() {
			divisor = divisor.GCD(m.coef.Num())
		}
		if !m.coef.IsInt() {
			multiple = multiple.LCM(m.coef.Den())
		}
	}
	if divisor.IsZero() {
		return one()
	}
	return num.Ratio(multiple, divisor)
}

// termOf spells a polynomial.
func (e *Encoder) termOf(p polynomial) format.Term {
	constant := e.terms.Number(p.constant.Number())
	if len(p.monomials) == 0 {
		return constant
	}
	args := make([]format.Term, 0, 2*len(p.monomials))
	for _, m := range p.monomials {
		args = append(args, e.terms.Number(m.coef.Number()), m.leaf)
	}
	sum := e.env.Apply(format.OpSum, args...)
	if p.constant.IsZero() {
		return sum
	}
	return e.env.Apply(format.OpAdd, sum, constant)
}
