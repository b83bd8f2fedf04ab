package oll

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/num"
)

// A counter is a node of an incremental totalizer (Bailleux and Boufkhad; Martins et al.). Its
// outputs are named by comparisons of the sum that it counts, so that each of its clauses is one
// Farkas step. The search takes them for plain symbols, and the simplex never sees them.
type counter struct {
	sum         format.Term // of the indicators of its softs
	size        int
	soft        *soft // of a leaf
	left, right *counter
	outputs     []format.Lit // outputs[k] holds if more than k of the softs do
	natural     fact         // sum >= 0, once proved
}

func (s *Search) counterOf(softs []*soft) *counter {
	c := &counter{size: len(softs)}
	if c.size == 1 {
		c.soft, c.outputs = softs[0], []format.Lit{softs[0].lit}
		c.sum = s.indicatorOf(c.soft)
	} else {
		c.left, c.right = s.counterOf(softs[:c.size/2]), s.counterOf(softs[c.size/2:])
		// No source spells a sum within a +, so the outputs are new to the search.
		wrap := func(t format.Term) format.Term { return s.env.Apply(format.OpSum, s.number(num.Whole(1)), t) }
		c.sum = s.env.Apply(format.OpAdd, wrap(c.left.sum), c.right.sum)
	}
	if known := s.counters[c.sum]; known != nil {
		return known
	}
	s.counters[c.sum] = c
	return c
}

// extend gives a counter its outputs up to a count, with the clauses that force them.
func (s *Search) extend(c *counter, count int) {
	if count = min(count, c.size); len(c.outputs) >= count {
		return
	}
	s.extend(c.left, count)
	s.extend(c.right, count)
	for k := len(c.outputs) + 1; k <= count; k++ {
		c.outputs = append(c.outputs, s.atLeast(c, k))
		s.solver.Opaque(c.outputs[k-1].Term())
		for i := max(0, k-c.right.size); i <= min(k, c.left.size); i++ {
			carry := s.carry(c, i, k-i)
			s.solver.Lemma(carry.clause, carry.step)
			s.env.Work += 50
		}
	}
}

func (s *Search) atLeast(c *counter, k int) format.Lit {
	return s.env.Compare(format.OpGe, c.sum, num.Whole(int64(k)))
}

// carry proves that a counter's sum is at least i+j if its left half's is at least i and its right
// half's at least j.
func (s *Search) carry(c *counter, i, j int) fact {
	var hyps []format.Lit
	why := proofs.Reason{Rule: format.RuleFarkas}
	one := format.Integer(1)
	for side, half := range [...]*counter{c.left, c.right} {
		var premise fact
		switch k := [...]int{i, j}[side]; {
		case k == 0:
			premise = s.natural(half)
		case half.soft != nil:
			premise = s.byCases(half.soft.lit, s.atLeast(half, 1))
			hyps, why.Numbers = append(hyps, half.soft.lit), append(why.Numbers, format.Number{})
		default:
			hyps, why.Numbers = append(hyps, s.atLeast(half, k)), append(why.Numbers, one)
			continue
		}
		why.From, why.Weights = append(why.From, premise.step), append(why.Weights, one)
	}
	conclusion := s.atLeast(c, i+j)
	why.Numbers = append(why.Numbers, one)
	return fact{append(negations(hyps), conclusion), s.env.Log.Add(hyps, []format.Lit{conclusion}, why)}
}

// natural proves that a counter's sum is not negative.
func (s *Search) natural(c *counter) fact {
	if c.natural.clause == nil {
		if c.soft != nil {
			c.natural = s.byCases(0, s.atLeast(c, 0))
		} else {
			c.natural = s.carry(c, 0, 0)
		}
		s.keep(c.natural.step)
	}
	return c.natural
}

// appendNone lists the facts by which, if a counter's sum is below 1, none of its softs holds.
func (s *Search) appendNone(facts []fact, c *counter) []fact {
	if c.soft != nil {
		return facts
	}
	facts = append(facts, s.carry(c, 1, 0), s.carry(c, 0, 1))
	return s.appendNone(s.appendNone(facts, c.left), c.right)
}
