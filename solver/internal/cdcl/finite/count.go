package finite

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/farkas"
	"github.com/linproof/linproof/solver/internal/num"
)

// The pigeonhole principle is proved by counting. For a member t, let
// t[k] be (ite (<= t k) 1 0), so that t[k] - t[k-1] is 1 if t is k, and else 0.
// Summed over the members that is at most 1. Summed over an interval from a to b
// it is t[b] - t[a-1], which is 1 for a member inside and at least 0 for any
// other. So one Farkas step, with a row for each value, refutes a crowd.

// sharedRows is the size up to which a group's rows are over all its integer
// members, and serve every crowd. A row takes a step for each pair in it.
const sharedRows = 64

// indicator returns t[k].
func (p *prover) indicator(t format.Term, k int64) format.Term {
	terms := p.env.Terms
	return p.env.Apply(format.OpIte, atMost(p.env, t, k).Term(), terms.Number(format.Integer(1)), terms.Number(format.Number{}))
}

// byCases proves a bound on t[k], which may depend on whether t <= k.
func (p *prover) byCases(t format.Term, k int64, op format.Op, bound int64, given ...format.Lit) proofs.Step {
	denied := p.env.Compare(op, p.indicator(t, k), num.Whole(bound)).Not()
	return p.env.Log.Add(append(given, denied), nil, proofs.Reason{Rule: format.RuleIteCases, Terms: []format.Lit{denied}})
}

func (p *prover) atLeastZero(t format.Term, k int64) proofs.Step {
	return p.remember(askZero, t, k, func() proofs.Step { return p.byCases(t, k, format.OpGe, 0) })
}

func (p *prover) atMostOne(t format.Term, k int64) proofs.Step {
	return p.remember(askOne, t, k, func() proofs.Step { return p.byCases(t, k, format.OpLe, 1) })
}

// isOne proves t[k] >= 1 from t <= k, and isZero t[k] <= 0 from its negation.
func (p *prover) isOne(t format.Term, k int64) proofs.Step {
	return p.remember(askWithin, t, k, func() proofs.Step { return p.byCases(t, k, format.OpGe, 1, atMost(p.env, t, k)) })
}

func (p *prover) isZero(t format.Term, k int64) proofs.Step {
	return p.remember(askBeyond, t, k, func() proofs.Step { return p.byCases(t, k, format.OpLe, 0, atMost(p.env, t, k).Not()) })
}

// weaken proves t <= high from t <= low.
func (p *prover) weaken(t format.Term, low, high int64) proofs.Step {
	return p.env.Log.Farkas([]format.Lit{atMost(p.env, t, low), atMost(p.env, t, high).Not()}, []int64{1, 1})
}

// jump returns t[k] - t[k-1].
func (p *prover) jump(t format.Term, k int64) format.Term {
	return p.env.Apply(format.OpSub, p.indicator(t, k), p.indicator(t, k-1))
}

// skipped proves t[k] - t[k-1] <= 0 from the negation of t = k.
func (p *prover) skipped(t format.Term, k int64) proofs.Step {
	return p.remember(askSkipped, t, k, func() proofs.Step {
		goal, within, before := p.env.Compare(format.OpLe, p.jump(t, k), num.Rat{}), atMost(p.env, t, k), atMost(p.env, t, k-1)
		equation := equals(p.env, t, k)
		return p.env.Log.Resolve([]format.Lit{equation, goal}, []proofs.Step{
			farkas.Denying(goal).Assume(0, within.Not()).Cite(1, p.isZero(t, k), p.atLeastZero(t, k-1)).Refute(p.env.Log),
			farkas.Denying(goal).Assume(0, before).Cite(1, p.isOne(t, k-1), p.atMostOne(t, k)).Refute(p.env.Log),
			p.env.Log.Add([]format.Lit{within, before.Not()}, []format.Lit{equation}, proofs.Reason{Rule: format.RuleTrichotomy}),
		})
	})
}

// monotone proves t[low] <= t[high].
func (p *prover) monotone(t format.Term, low, high int64) proofs.Step {
	return p.recall(question{askMonotone, t, low, high}, func() fact {
		goal := format.Pos(p.env.Apply(format.OpLe, p.indicator(t, low), p.indicator(t, high)))
		above := farkas.Denying(goal).Assume(0, atMost(p.env, t, low).Not()).Cite(1, p.isZero(t, low), p.atLeastZero(t, high)).Refute(p.env.Log)
		return fact{step: farkas.Denying(goal).Cite(0, above, p.weaken(t, low, high)).Cite(1, p.isOne(t, high), p.atMostOne(t, low)).Refute(p.env.Log)}
	}).step
}

// once proves from a group that the jumps of some members at k sum to at most 1, by induction on the members.
func (p *prover) once(g *group, members []int32, k int64) proofs.Step {
	var total format.Term
	var step proofs.Step
	values, skips := make([]valued, len(members)), make([]proofs.Step, len(members))
	for n, j := range members {
		t := g.members[j]
		values[n], skips[n] = p.valued(g, int(j), k), p.skipped(t, k)
		if n == 0 {
			total = p.jump(t, k)
			step = farkas.Denying(p.env.Compare(format.OpLe, total, num.Whole(1))).Cite(1, p.atMostOne(t, k), p.atLeastZero(t, k-1)).Refute(p.env.Log)
			continue
		}
		total = p.env.Apply(format.OpAdd, total, p.jump(t, k))
		goal := p.env.Compare(format.OpLe, total, num.Whole(1))
		taken := farkas.Denying(goal).Assume(0, format.Pos(g.term), equals(p.env, t, k)).Cite(1, p.atMostOne(t, k), p.atLeastZero(t, k-1))
		for i := range n {
			taken.Cite(0, p.notBoth(g, values[i], values[n])).Cite(1, skips[i])
		}
		step = farkas.Denying(goal).Assume(0, format.Pos(g.term)).Cite(0, taken.Refute(p.env.Log)).Cite(1, skips[n], step).Refute(p.env.Log)
		p.env.Poll()
	}
	return step
}

// integers returns the members that can be counted: a real one may lie between k - 1 and k.
func (p *prover) integers(g *group) (members []int32) {
	for i, t := range g.members {
		if p.env.Terms.Sort(t) == format.Int {
			members = append(members, int32(i))
		}
	}
	return members
}

// refuteCrowd proves the clause of a crowd.
func (p *prover) refuteCrowd(c *crowd, clause []format.Lit) proofs.Step {
	g, s := c.group, new(farkas.Sum)
	for _, l := range clause {
		s.Assume(0, l.Not())
	}
	counted, shared := c.members, len(g.members) <= sharedRows || 2*len(c.members) > len(g.members)
	if shared {
		counted = p.integers(g)
	}
	for k := c.least; k <= c.most; k++ {
		switch {
		case slices.Contains(c.missing, k):
			p.citeAbsence(s, c, k)
		case shared:
			s.Cite(1, p.remember(askOnce, g.term, k, func() proofs.Step { return p.once(g, counted, k) }))
		default:
			s.Cite(1, p.once(g, counted, k))
		}
	}
	for _, i := range counted {
		t, d := g.members[i], g.domains[i]
		if !slices.Contains(c.members, i) {
			s.Cite(1, p.monotone(t, c.least-1, c.most))
			continue
		}
		if d.most < c.most {
			s.Cite(0, p.weaken(t, d.most, c.most))
		}
		if d.least > c.least {
			s.Cite(0, p.weaken(t, c.least-1, d.least-1))
		}
		s.Cite(1, p.isOne(t, c.most), p.isZero(t, c.least-1))
	}
	return s.Refute(p.env.Log)
}

// citeAbsence adds that no member of a crowd jumps at a missing value.
func (p *prover) citeAbsence(s *farkas.Sum, c *crowd, k int64) {
	for _, i := range c.members {
		d := c.group.domains[i]
		if !d.holds(k) {
			lower, upper := c.bounds(p.env, i)
			bound, weight := lower, int64(1)
			if k > d.most {
				bound, weight = upper, -1
			}
			s.Cite(0, p.env.Log.Farkas([]format.Lit{bound, equals(p.env, d.term, k)}, []int64{1, weight}))
		}
		s.Cite(1, p.skipped(d.term, k))
	}
}
