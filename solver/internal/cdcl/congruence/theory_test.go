package congruence

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
)

// idle is a base theory with nothing to say, and a host that adds no equations.
type idle struct {
	sat.Base
	Host
}

func (idle) Propagate() sat.Verdict { return sat.Consistent }
func (idle) NewLevel()              {}
func (idle) Backtrack(int)          {}
func (idle) Equate([]Request)       {}

// A trial is a random graph over one unary and one binary function.
type trial struct {
	*Theory
	chance *rand.Rand
	sides  map[sat.Var]Pair
}

func newTrial(seed uint64) *trial {
	env := &engine.Env{Terms: format.NewTerms()}
	r := &trial{New(env, sat.New(env, idle{}, nil), idle{}), rand.New(rand.NewPCG(seed, 0)), map[sat.Var]Pair{}}
	for i := range 5 {
		r.Leaf(env.Terms.Symbol(fmt.Sprint("c", i), format.Element))
	}
	for range 12 {
		args := []Node{r.anyNode(), r.anyNode()}[:1+r.chance.IntN(2)]
		terms := []format.Term{env.Terms.Symbol(fmt.Sprint("f", len(args)), format.Element)}
		for _, arg := range args {
			terms = append(terms, r.Term(arg))
		}
		if term := env.Apply(format.OpApply, terms...); r.Find(term) == 0 {
			r.Application(term, args)
		}
	}
	return r
}

func (r *trial) anyNode() Node { return firstNode + Node(r.chance.IntN(r.Len()-int(firstNode))) }

func (r *trial) addEquation() {
	if p := (Pair{r.anyNode(), r.anyNode()}); p[0] != p[1] {
		name := format.Pos(r.env.Apply(format.OpEq, r.Term(p[0]), r.Term(p[1])))
		l := r.search.NewVar(name, false)
		r.sides[l.Var()] = p
		r.Equation(p[0], p[1], name, l)
	}
}

// consistent decides a set of literals by comparing all pairs of applications until nothing changes.
func (r *trial) consistent(lits []sat.Lit) bool {
	class := make([]Node, r.Len())
	for n := range class {
		class[n] = Node(n)
	}
	join := func(p Pair) (changed bool) {
		from, into := class[p[0]], class[p[1]]
		for n := range class {
			if class[n] == from {
				class[n] = into
			}
		}
		return from != into
	}
	for _, l := range lits {
		if !l.Negated() {
			join(r.sides[l.Var()])
		}
	}
	for changed := true; changed; {
		changed = false
		for _, a := range r.Applications() {
			for _, b := range r.Applications() {
				x, y := r.Args(a), r.Args(b)
				if len(x) == len(y) && class[x[0]] == class[y[0]] && class[x[len(x)-1]] == class[y[len(y)-1]] && join(Pair{a, b}) {
					changed = true
				}
			}
		}
	}
	for _, l := range lits {
		if p := r.sides[l.Var()]; l.Negated() && class[p[0]] == class[p[1]] {
			return false
		}
	}
	return true
}

func negations(clause []sat.Lit) (lits []sat.Lit) {
	for _, l := range clause {
		lits = append(lits, l.Not())
	}
	return lits
}

// step adds an equation, backtracks or decides, and then compares the theory with brute force.
func (r *trial) step(t *testing.T) (refuted bool) {
	search := r.search
	switch {
	case r.chance.IntN(4) == 0 || search.Vars() < 20:
		r.addEquation()
	case r.chance.IntN(4) == 0:
		search.Backtrack(r.chance.IntN(search.Level() + 1))
	default:
		for range 3 { // one alone could hardly conflict, after all that is implied
			if l := sat.Lit(r.chance.IntN(2 * search.Vars())); search.Value(l) == 0 {
				search.Decide(l)
			}
		}
	}
	known := len(search.Trail())
	if search.Settle(); search.Refuted() {
		if r.consistent(negations(r.clause)) {
			t.Errorf("the conflict %v is none", r.clause)
		}
		return true
	}
	trail := search.Trail()[1:]
	if !r.consistent(trail) {
		t.Errorf("%v is a conflict", trail)
	}
	for _, l := range search.Trail()[known:] {
		if clause, _ := r.Explain(l); clause[0] != l || r.consistent(negations(clause)) {
			t.Errorf("%v does not explain %v", clause, l)
		}
	}
	for v := range r.sides {
		if l := v.Lit(); search.Value(l) == 0 && !r.consistent(append([]sat.Lit{l.Not()}, trail...)) {
			t.Errorf("%v follows from %v, and is not implied", l, trail)
		}
	}
	return false
}

func TestAgainstBruteForce(t *testing.T) {
	var counts counts
	for seed := range uint64(60) {
		r := newTrial(seed)
		for i := 0; i < 100 && !r.step(t); i++ {
		}
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
		counts.conflicts, counts.propagations = counts.conflicts+r.counts.conflicts, counts.propagations+r.counts.propagations
	}
	if counts.conflicts < 10 || counts.propagations < 100 {
		t.Errorf("too little was tried: %+v", counts)
	}
}

func TestTableKeepsItsOrderAsItGrows(t *testing.T) {
	table := newTable()
	find := func(key uint64) uint32 { return table.seek(table.home(key), key) }
	const size, kept = 1000, 300
	for key := range uint64(size) {
		table.fill(find(key), entry{key, int32(key) + 1})
	}
	table.truncate(kept)
	for key := range uint64(size) {
		if id := table.slots[find(key)].id; (id == int32(key)+1) != (key < kept) || key >= kept && id != 0 {
			t.Fatalf("key %d has the id %d", key, id)
		}
	}
}
