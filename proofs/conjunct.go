package proofs

import (
	"slices"

	"github.com/linproof/linproof/format"
)

// Conjunct records whole |- part, where part is whole itself or one of its nested conjuncts: an argument of
// an and, or the negation of a disjunct of a negated or or =>.
func (l *Log) Conjunct(whole, part format.Lit) Step {
	return l.postpone(uint32(whole), uint32(part))
}

// A conjunctFinder derives the steps of Conjunct. A large conjunction is indexed once, so that asking for
// each of its parts takes linear time in all.
type conjunctFinder struct {
	log     *Log
	terms   *format.Terms
	indexes map[format.Lit]map[format.Lit]conjunctPlace
	indexed []format.Lit // the keys of indexes, oldest first
	marks   []int        // len(indexed) at each open push
	path    []format.Number
}

// A conjunctPlace says which argument of which conjunction a conjunct is, counting from 1.
type conjunctPlace struct {
	parent   format.Lit
	position int32
}

// shortConjunction is the number of arguments that are searched before an index is made.
const shortConjunction = 32

func (f *conjunctFinder) derive(w, p uint32) Step {
	whole, part := format.Lit(w), format.Lit(p)
	hyps, concls := []format.Lit{whole}, []format.Lit{part}
	if whole == part {
		return f.log.Add(hyps, concls, Reason{Rule: format.RuleResolve})
	}
	rule := conjunctRule(f.terms.Op(whole.Term()))
	f.findPath(whole, part)
	return f.log.Add(hyps, concls, Reason{Rule: rule, Terms: []format.Lit{format.Pos(whole.Term())}, Numbers: f.path})
}

// conjunctRule returns the rule that takes a conjunct out of a conjunction with the given operator.
func conjunctRule(op format.Op) format.Rule {
	switch op {
	case format.OpOr:
		return format.RuleOrIntro
	case format.OpImplies:
		return format.RuleImpliesIntro
	}
	return format.RuleAndElim
}

// findPath sets path to the argument positions that lead from whole to part. It is empty if none do.
func (f *conjunctFinder) findPath(whole, part format.Lit) {
	f.path = f.path[:0]
	for i := range min(f.count(whole), shortConjunction) {
		if f.conjunct(whole, i) == part {
			f.path = append(f.path, format.Integer(int64(i+1)))
			return
		}
	}
	index := f.index(whole)
	for place, ok := index[part]; ok; place, ok = index[place.parent] {
		f.path = append(f.path, format.Integer(int64(place.position)))
	}
	slices.Reverse(f.path)
}

// index places every nested conjunct of whole, breadth first so that paths are shortest.
func (f *conjunctFinder) index(whole format.Lit) map[format.Lit]conjunctPlace {
	if index, ok := f.indexes[whole]; ok {
		return index
	}
	index := make(map[format.Lit]conjunctPlace, f.count(whole))
	for queue := []format.Lit{whole}; len(queue) > 0; queue = queue[1:] {
		parent := queue[0]
		for i := range f.count(parent) {
			child := f.conjunct(parent, i)
			if _, seen := index[child]; !seen {
				index[child] = conjunctPlace{parent, int32(i + 1)}
				queue = append(queue, child)
			}
		}
	}
	if f.indexes == nil {
		f.indexes = map[format.Lit]map[format.Lit]conjunctPlace{}
	}
	f.indexes[whole] = index
	f.indexed = append(f.indexed, whole)
	return index
}

// count is the number of direct conjuncts of lit: 0 if it is no conjunction.
func (f *conjunctFinder) count(lit format.Lit) int {
	op := f.terms.Op(lit.Term())
	if op == format.OpAnd && !lit.Negated() || (op == format.OpOr || op == format.OpImplies) && lit.Negated() {
		return len(f.terms.Args(lit.Term()))
	}
	return 0
}

func (f *conjunctFinder) conjunct(lit format.Lit, i int) format.Lit {
	op, args := f.terms.Op(lit.Term()), f.terms.Args(lit.Term())
	if op == format.OpOr || op == format.OpImplies && i == len(args)-1 {
		return f.terms.Lit(args[i]).Not()
	}
	return f.terms.Lit(args[i])
}

// forget drops the indexes of terms from limit on. They were all made since the scope of that depth was opened.
func (f *conjunctFinder) forget(depth, limit int) {
	kept := f.indexed[:f.marks[depth]]
	for _, whole := range f.indexed[len(kept):] {
		if int(whole.Term()) < limit {
			kept = append(kept, whole)
		} else {
			delete(f.indexes, whole)
		}
	}
	f.indexed, f.marks = kept, f.marks[:depth]
}
