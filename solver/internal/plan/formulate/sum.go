package formulate

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A summand is a multiple of a term.
type summand struct {
	term format.Term
	coef num.Rat
}

type entry struct {
	column linear.Var
	coef   num.Rat
}

// A sum is linear in the columns. Its entries are sorted, and none is zero.
type sum struct {
	entries  []entry
	constant num.Rat
	replaced []summand // the leaves that made way for their definitions
}

func one() num.Rat { return num.Whole(1) }

func (p *Program) number(x num.Rat) format.Term { return p.terms.Number(x.Number()) }

// multiplyOut takes summands apart, and returns their constant. It offers each leaf to visit, which
// may return a term to take apart in its place. A leaf may come more than once.
func (p *Program) multiplyOut(summands []summand, visit func(summand) format.Term) (constant num.Rat) {
	// A term is greater than its arguments, so taking the greatest first finds a shared one only once.
	var pending []summand
	add := func(coef num.Rat, t format.Term) {
		if value, ok := p.terms.Constant(t); ok {
			constant = constant.Add(coef.Mul(num.FromNumber(value)))
			return
		}
		at := len(pending)
		for pending = append(pending, summand{}); at > 0 && pending[(at-1)/2].term < t; at = (at - 1) / 2 {
			pending[at] = pending[(at-1)/2]
		}
		pending[at] = summand{t, coef}
		p.env.Work += 6
	}
	for _, s := range summands {
		add(s.coef, s.term)
	}
	for len(pending) > 0 {
		next := summand{term: pending[0].term}
		for len(pending) > 0 && pending[0].term == next.term {
			next.coef, pending = next.coef.Add(pending[0].coef), removeGreatest(pending)
		}
		if next.coef.IsZero() {
			continue
		}
		if linear.IsSum(p.terms, next.term) {
			linear.TakeApart(p.terms, next.coef, next.term, add)
		} else if replacement := visit(next); replacement != 0 {
			add(next.coef, replacement)
		}
	}
	return constant
}

func removeGreatest(heap []summand) []summand {
	last, at := heap[len(heap)-1], 0
	for child := 1; child < len(heap)-1; at, child = child, 2*child+1 {
		if heap[child+1].term > heap[child].term {
			child++
		}
		if heap[child].term <= last.term {
			break
		}
		heap[at] = heap[child]
	}
	heap[at] = last
	return heap[:len(heap)-1]
}

// leavesOf returns summands over the leaves of the checker's normal forms, with nothing replaced.
func (p *Program) leavesOf(summands ...summand) (leaves []summand, constant num.Rat) {
	constant = p.multiplyOut(summands, func(s summand) format.Term {
		leaves = append(leaves, s)
		return 0
	})
	return leaves, constant
}

// expand returns summands over the columns. Each new leaf gets a column or a definition.
func (p *Program) expand(summands ...summand) sum {
	var out sum
	out.constant = p.multiplyOut(summands, func(s summand) format.Term {
		l := p.leafOf(s.term)
		if l.value == 0 {
			out.entries = append(out.entries, entry{l.column, s.coef})
		} else {
			out.replaced = append(out.replaced, s)
		}
		return l.value
	})
	out.merge()
	return out
}

func (s *sum) merge() {
	slices.SortFunc(s.entries, func(a, b entry) int { return cmp.Compare(a.column, b.column) })
	merged := s.entries[:0]
	for _, e := range s.entries {
		if last := len(merged) - 1; last >= 0 && merged[last].column == e.column {
			e.coef, merged = e.coef.Add(merged[last].coef), merged[:last]
		}
		if !e.coef.IsZero() {
			merged = append(merged, e)
		}
	}
	s.entries = merged
}

// content gathers the greatest number of which some coefficients are whole multiples.
type content struct{ divisor, multiple num.Int }

func (c *content) add(coef num.Rat) {
	if c.multiple.IsZero() {
		c.multiple = num.NewInt(1)
	}
	c.divisor, c.multiple = c.divisor.GCD(coef.Num()), c.multiple.LCM(coef.Den())
}

// value is 1 if there is no coefficient.
func (c content) value() num.Rat {
	if c.divisor.IsZero() {
		return one()
	}
	return num.Ratio(c.divisor, c.multiple)
}

// form returns the entries as a primitive form, and the positive factor that makes them so.
func (s sum) form() (linear.Form, num.Rat) {
	var common content
	for _, e := range s.entries {
		common.add(e.coef)
	}
	form, scale := make(linear.Form, len(s.entries)), common.value().Inv()
	for i, e := range s.entries {
		form[i] = linear.Entry{Var: e.column, Coef: e.coef.Mul(scale).Num()}
	}
	return form, scale
}

// spell returns the term for a sum without its constant.
func (p *Program) spell(s sum) format.Term {
	args := make([]format.Term, 0, 2*len(s.entries))
	for _, e := range s.entries {
		args = append(args, p.number(e.coef), p.System.Columns[e.column].Term)
	}
	return p.env.Apply(format.OpSum, args...)
}

// side returns the bound of a column that keeps a multiple of it from growing.
func (p *Program) side(e entry) linear.Bound {
	if e.coef.Sign() > 0 {
		return p.ranges[e.column].Upper
	}
	return p.ranges[e.column].Lower
}

// greatest returns a value that a sum never exceeds within the ranges, if there is one.
func (p *Program) greatest(s sum) (num.Rat, bool) {
	most := s.constant
	for _, e := range s.entries {
		bound := p.side(e)
		if !bound.Present() {
			return most, false
		}
		most = most.Add(e.coef.Mul(bound.Value))
	}
	return most, true
}

// A comparison says that left - right is at most 0, or below it, or else that it is or is not 0.
type comparison struct {
	left, right format.Term
	op          format.Op // OpLe, OpLt, OpEq or OpDistinct
}

// comparisonOf reads a literal on a comparison of two numbers.
func (p *Program) comparisonOf(l format.Lit) (c comparison, ok bool) {
	args := p.terms.Args(l.Term())
	if len(args) != 2 || p.terms.Sort(args[0]) == format.Bool {
		return c, false
	}
	switch op := p.terms.Op(l.Term()); op {
	case format.OpLe, format.OpLt, format.OpEq:
		c = comparison{args[0], args[1], op}
	case format.OpGe:
		c = comparison{args[1], args[0], format.OpLe}
	case format.OpGt:
		c = comparison{args[1], args[0], format.OpLt}
	default:
		return c, false
	}
	switch {
	case !l.Negated():
	case c.op == format.OpEq:
		c.op = format.OpDistinct
	case c.op == format.OpLe:
		c = comparison{c.right, c.left, format.OpLt}
	default:
		c = comparison{c.right, c.left, format.OpLe}
	}
	return c, true
}

// times returns a multiple of left - right.
func (c comparison) times(k num.Rat) []summand { return []summand{{c.left, k}, {c.right, k.Neg()}} }

// holds reports whether the comparison is true where left - right has the given value.
func (c comparison) holds(difference num.Rat) bool {
	switch sign := difference.Sign(); c.op {
	case format.OpLe:
		return sign <= 0
	case format.OpLt:
		return sign < 0
	default:
		return (sign == 0) == (c.op == format.OpEq)
	}
}

// directions returns the multiples of left - right that the comparison keeps from being positive.
func (c comparison) directions() []num.Rat {
	if c.op == format.OpEq {
		return []num.Rat{one(), one().Neg()}
	}
	return []num.Rat{one()}
}
