package rules

import "github.com/linproof/linproof/format"

// signs is a set of the signs that a difference may have.
type signs uint8

const (
	below signs = 1 << iota
	equal
	above
	anySign = below | equal | above
)

var signsOf = [format.OpApply + 1]signs{
	format.OpEq: equal, format.OpLt: below, format.OpLe: below | equal, format.OpGt: above, format.OpGe: above | equal,
}

// fact says that the sign of term - value is one of signs.
type fact struct {
	value format.Number
	term  format.Term
	signs signs
}

// excludes reports whether no real number satisfies both facts.
func (f *fact) excludes(g *fact) bool {
	order := f.value.Cmp(g.value)
	if order > 0 {
		f, g = g, f
	}
	return order == 0 && f.signs&g.signs == 0 || order != 0 && f.signs&above == 0 && g.signs&below == 0
}

// factOf reads l as a fact, if it compares a term with a constant. If only the constant is
// lacking, the fact has all but its value.
func (j *Judge) factOf(l format.Lit) (f fact, ok bool) {
	args := j.terms.Args(l.Term())
	if f.signs = signsOf[j.terms.Op(l.Term())]; f.signs == 0 || len(args) != 2 {
		return fact{}, false
	}
	if l.Negated() {
		f.signs ^= anySign
	}
	f.term = args[0]
	if f.value, ok = j.terms.Constant(args[1]); !ok && j.terms.IsConstant(args[0]) {
		f.value, ok = j.terms.Constant(args[0])
		f.term, f.signs = args[1], f.signs&equal|f.signs&below<<2|f.signs&above>>2
	}
	return f, ok
}

// iteWalk visits the outcomes of an ite. On the path to a node, the ite equals that node, and
// facts holds those true facts that are equalities or exclude the goal.
type iteWalk struct {
	goal     fact // what the step assumes of the ite
	constant bool // the goal has a value
	facts    []fact
	pending  []iteBranch
}

// iteBranch is a node yet to visit, with so many of the facts, and one more.
type iteBranch struct {
	node  format.Term
	facts int
	gain  fact
}

func (j *Judge) learn(f *fact) {
	if f.signs == equal || f.signs != 0 && j.excludesGoal(f) {
		j.ite.facts = append(j.ite.facts, *f)
	}
}

func (j *Judge) excludesGoal(f *fact) bool {
	j.spend(format.Cost(f.value, j.ite.goal.value))
	return j.ite.constant && f.excludes(&j.ite.goal)
}

// closes reports whether node cannot compare with other as the goal says.
func (j *Judge) closes(node, other format.Term) bool {
	w := &j.ite
	if value, ok := j.terms.Constant(node); ok && j.excludesGoal(&fact{value: value, signs: equal}) {
		return true
	}
	for i := range w.facts {
		if w.facts[i].term == node && j.excludesGoal(&w.facts[i]) {
			return true
		}
	}
	return node == other && w.goal.signs&equal == 0
}

// possible tells which values a condition may have, and the equality that it states, if any.
func (j *Judge) possible(condition format.Lit) (mayHold, mayFail bool, test fact) {
	if j.holds(condition) || j.holds(condition.Not()) {
		return j.holds(condition), !j.holds(condition), fact{}
	}
	test, ok := j.factOf(condition)
	if !ok || j.terms.Op(condition.Term()) != format.OpEq {
		return true, true, fact{}
	}
	for i := range j.ite.facts {
		if known := &j.ite.facts[i]; known.term == test.term && known.signs == equal {
			j.spend(format.Cost(known.value, test.value))
			mayHold = known.value.Equal(test.value) == (test.signs == equal)
			return mayHold, !mayHold, fact{}
		}
	}
	return true, true, test
}

func checkIteCases(j *Judge, s *Step) {
	l, w := s.Args[0], &j.ite
	j.require(j.holds(l), "the step does not assume %s", l)
	args := j.terms.Args(l.Term())
	j.require(j.isAtom(l) && j.terms.Op(args[0]) == format.OpIte, "%s does not compare an ite with a number", l)
	w.goal, w.constant = j.factOf(l)
	w.facts = w.facts[:0]
	for _, assigned := range j.trail {
		if f, ok := j.factOf(assigned); ok {
			j.learn(&f)
		}
	}
	for w.pending = append(w.pending[:0], iteBranch{node: args[0], facts: len(w.facts)}); len(w.pending) > 0; {
		b := w.pending[len(w.pending)-1]
		w.pending, w.facts = w.pending[:len(w.pending)-1], w.facts[:b.facts]
		for j.learn(&b.gain); !j.closes(b.node, args[1]); j.learn(&b.gain) {
			j.spend(16 + len(w.facts))
			j.require(j.terms.Op(b.node) == format.OpIte, "the outcome %s may satisfy %s", b.node, l)
			ite := j.terms.Args(b.node)
			mayHold, mayFail, test := j.possible(j.terms.Lit(ite[0]))
			if b.node, b.gain = ite[2], test; !mayFail {
				b.node = ite[1]
			} else if mayHold && !j.closes(ite[1], args[1]) {
				w.pending = append(w.pending, iteBranch{ite[1], len(w.facts), test})
			}
			if test.signs != 0 {
				b.gain.signs ^= anySign
			}
		}
	}
}
