package core

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// A tracer walks back from a refutation, to find what it really rests on.
//
// A search over a model bundles its bounds into conjunctions, and its sums take from these only the members
// that they need. A member that no sum or other inference uses could be struck from every bundle and step, and
// the refutation would stand. So a premise that yields a member is followed only once that member is used.
type tracer struct {
	c       *derivation.Certificate
	bundles map[format.Term]bool     // true until the bundle is used as a whole
	idle    map[format.Term][]uint32 // the members not yet used, each with the premises that wait for it
	reached map[uint32]bool
	queue   []uint32
}

// trace returns the hypotheses of root that count, and the literals that the steps that count take as given.
func trace(c *derivation.Certificate, root uint32) (hypotheses, givens []format.Lit) {
	t := tracer{c: c, bundles: map[format.Term]bool{}, idle: map[format.Term][]uint32{}, reached: map[uint32]bool{}}
	t.findBundles(c.Needed(root))
	last := c.Step(root)
	hypotheses = last.Assumed()
	for _, lit := range hypotheses {
		if t.bundles[lit.Term()] {
			t.use(lit)
		}
	}
	t.reach(root)
	for i := 0; i < len(t.queue); i++ {
		s := c.Step(t.queue[i])
		if t.follow(&s); s.Rule == format.RuleGiven {
			givens = append(givens, s.Args[0])
		}
	}
	return slices.DeleteFunc(hypotheses, t.isIdle), givens
}

func (t *tracer) findBundles(steps []uint32) {
	if !slices.ContainsFunc(steps, func(id uint32) bool { return t.c.Step(id).Within != 0 }) {
		return
	}
	for _, id := range steps {
		if s := t.c.Step(id); s.Rule == format.RuleAndIntro && !t.bundles[s.Args[0].Term()] {
			t.bundles[s.Args[0].Term()] = true
			for _, member := range t.c.Conjuncts(format.Pos(s.Args[0].Term())) {
				if t.c.Normal(member) != nil {
					t.idle[member.Term()] = nil
				}
			}
		}
	}
}

func (t *tracer) isIdle(lit format.Lit) bool {
	_, idle := t.idle[lit.Term()]
	return idle
}

func (t *tracer) reach(steps ...uint32) {
	for _, id := range steps {
		if !t.reached[id] {
			t.reached[id], t.queue = true, append(t.queue, id)
		}
	}
}

func (t *tracer) use(lits ...format.Lit) {
	for stack := slices.Clone(lits); len(stack) > 0; {
		term := stack[len(stack)-1].Term()
		stack = stack[:len(stack)-1]
		t.reach(t.idle[term]...)
		delete(t.idle, term)
		if t.bundles[term] {
			t.bundles[term] = false
			stack = append(stack, t.c.Conjuncts(format.Pos(term))...)
		}
	}
}

// follow notes the literals that a step uses, and reaches the premises that count.
func (t *tracer) follow(s *derivation.Step) {
	if len(t.idle) == 0 || s.Rule == format.RuleBranch {
		t.reach(s.From...)
		return
	}
	yields := t.c.Yields(s)
	mentioned := slices.Concat(s.Hypotheses, s.Conclusions, yields)
	switch {
	case s.Rule == format.RuleFarkas:
		for _, row := range t.c.Summands(s) {
			t.use(row.Lit)
		}
	case s.Rule == format.RuleResolve && len(yields) > 0:
	case s.Rule == format.RuleAndIntro && t.isFlat(s.Args[0].Term()):
	case s.Rule == format.RuleAndElim:
		t.use(slices.DeleteFunc(mentioned, func(lit format.Lit) bool { return lit.Term() == s.Args[0].Term() })...)
	default:
		t.use(mentioned...)
	}
	for i, lit := range yields {
		if t.isIdle(lit) {
			t.idle[lit.Term()] = append(t.idle[lit.Term()], s.From[i])
		} else {
			t.reach(s.From[i])
		}
	}
}

// isFlat reports whether a bundle's conjuncts are all comparisons, and so members.
func (t *tracer) isFlat(bundle format.Term) bool {
	return !slices.ContainsFunc(t.c.Conjuncts(format.Pos(bundle)), func(lit format.Lit) bool { return t.c.Normal(lit) == nil })
}
