package encode

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
	"github.com/linproof/linproof/solver/internal/cdcl/congruence"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
)

// A long distinct of elements that must fail needs two equal members. A model
// nearly always has room for that, so a few pairs are tried before all get atoms.
const (
	triedPairs       = 64
	longestUnfolding = 2800 // the checker has no room for the pairs of more
)

// makeCollisions sees to the first distinct that must fail and whose members all differ.
func (f *functions) makeCollisions() sat.Verdict {
	for _, l := range f.failing {
		if t := f.Search.Name(l).Term(); f.Search.Value(l) > 0 && f.note(t).flags&inGraph == 0 && !f.collides(t) {
			return f.collide(t)
		}
	}
	return sat.Consistent
}

func (f *functions) collides(distinct format.Term) bool {
	members := f.terms.Args(distinct)
	classes := make(map[congruence.Node]bool, len(members))
	for _, member := range members {
		classes[f.graph.Class(f.graph.Find(member))] = true
	}
	f.env.Work += int64(4 * len(members))
	return len(classes) < len(members)
}

// collide decides that two members are equal or, if the pairs that it tries are all false, unfolds the distinct.
func (f *functions) collide(distinct format.Term) sat.Verdict {
	members := f.terms.Args(distinct)
	for i := len(members) - 1; i > 0; i -= 1 + len(members)/triedPairs {
		pair := congruence.Pair{f.graph.Find(members[i-1]), f.graph.Find(members[i])}
		f.Equate([]congruence.Request{{Pair: pair}})
		if l := f.literal(format.Pos(f.spell(pair))); f.Search.Value(l) == 0 {
			f.Search.Decide(l)
			return sat.Changed
		}
	}
	if len(members) > longestUnfolding {
		return sat.GaveUp
	}
	f.Search.Backtrack(0)
	f.edit(distinct).flags |= inGraph
	pairs := rules.Unfold(f.terms, distinct)
	f.countUses([]format.Term{pairs})
	f.addByRule(format.RuleUnfold, format.Pos(distinct), 1, format.Pos(distinct), f.terms.Lit(pairs).Not())
	f.defineAll()
	return sat.Changed
}
