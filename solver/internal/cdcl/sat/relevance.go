package sat

import (
	"slices"

	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/grow"
)

// relevance spares the decisions that no clause of the problem is waiting for,
// as in de Moura and Bjørner's relevancy propagation. A clause waits while its
// guard is true and none of its other literals is. A variable that is left open
// costs the theories nothing, which pays where most of a problem is axioms that do not apply.
//
// It is an Extension only to follow the trail, the levels and the scopes.
type relevance struct {
	s *Solver

	clauses []Lit // each is its length, and then its literals
	links   []link
	vars    []relevantVar // it may be shorter than their number

	head    int
	spared  []Var // passed over since their clauses hold, and so due again after a backtrack
	woken   []Var // no longer parked, and without activity; they are kept from the cursor, which would go back far
	levels  []relevanceMark
	scopes  []relevanceMark
	skipped int64
}

type relevantVar struct {
	holders, guarded int32   // the newest link of the clauses that want it, and of those that it guards
	always           bool    // Want has been called
	awaited          [2]bool // by sign: a clause that the literal guards may have a parked variable
	parked           bool    // it has been passed over, and is out of the order
}

// link is an entry in a variable's list of clauses.
type link struct {
	clause, next int32
	v            Var
	guards       bool
}

type relevanceMark struct{ head, spared, links, clauses int }

// SpareDecisions makes WantFor differ from Want, from here on.
func (s *Solver) SpareDecisions() {
	if s.relevance == nil {
		r := &relevance{s: s, links: make([]link, 1), vars: make([]relevantVar, len(s.names))}
		for v := range r.vars {
			r.vars[v].always = s.order.position[v] != unwanted
		}
		s.relevance = r
		s.Join(r)
	}
}

// Sparing reports whether SpareDecisions has been called.
func (s *Solver) Sparing() bool { return s.relevance != nil }

// AssignedShare returns what part of the variables, level 0 aside, has a value at the mean conflict.
func (s *Solver) AssignedShare() float64 {
	return float64(s.assignedAtConflicts) / float64(max(s.Conflicts*int64(len(s.names)-s.fixed()), 1))
}

// WantFor makes sure that in every model the guard is not true, or one of the
// literals is, or the first n of them have values.
func (s *Solver) WantFor(guard Lit, lits []Lit, n int) {
	r := s.relevance
	at := int32(0)
	if r != nil && n > 0 {
		r.vars, at = grow.To(r.vars, len(s.names)), int32(len(r.clauses))
		r.clauses = append(append(grow.Room(r.clauses, 2+len(lits)), Lit(len(lits)), guard), lits...)
		if guard != True {
			r.link(&r.vars[guard.Var()].guarded, link{clause: at, v: guard.Var(), guards: true})
		}
	}
	for _, l := range lits[:n] {
		if s.order.want(l.Var()); r != nil {
			r.link(&r.vars[l.Var()].holders, link{clause: at, v: l.Var()})
		}
	}
}

func (r *relevance) link(list *int32, l link) {
	l.next, *list = *list, int32(len(r.links))
	r.links = grow.Push(r.links, l)
}

func (r *relevance) clause(at int32) (guard Lit, lits []Lit) {
	return r.clauses[at+1], r.clauses[at+2 : at+2+int32(r.clauses[at])]
}

// insist is the part of Want that no clause can take back.
func (r *relevance) insist(v Var) {
	r.vars = grow.To(r.vars, len(r.s.names))
	r.vars[v].always = true
}

// next returns the best open variable that is needed, or 0.
func (r *relevance) next() Var {
	o := &r.s.order
	for {
		v := o.next(r.s.values)
		if last := len(r.woken) - 1; last >= 0 && o.position[v] <= outside {
			if v, r.woken = r.woken[last], r.woken[:last]; r.s.values[v.Lit()] != 0 || o.position[v] == unwanted {
				continue
			}
		}
		if v == 0 || r.needs(v) {
			return v
		}
		if r.skipped++; o.position[v] > outside {
			o.remove(v)
		}
		r.vars[v].parked, o.position[v] = true, unwanted
	}
}

// wake puts a parked variable back in the order.
func (r *relevance) wake(v Var) {
	o := &r.s.order
	if !r.vars[v].parked || o.position[v] != unwanted {
		return
	}
	if r.vars[v].parked, o.position[v] = false, outside; o.activity[v] == 0 {
		r.woken = append(r.woken, v)
	} else {
		o.insert(v)
	}
}

func (r *relevance) needs(v Var) bool {
	if r.vars[v].always {
		return true
	}
	values, active := r.s.values, false
scan:
	for at := r.vars[v].holders; at != 0; at = r.links[at].next {
		r.s.env.Work++
		guard, lits := r.clause(r.links[at].clause)
		if values[guard] <= 0 {
			r.vars[guard.Var()].awaited[guard&1] = true
			continue
		}
		active = true
		for _, l := range lits {
			if values[l] > 0 {
				continue scan
			}
		}
		return true
	}
	if active {
		r.spared = append(r.spared, v)
	}
	return false
}

// Propagate puts the variables of the clauses whose guards have become true back in the order.
func (r *relevance) Propagate() Verdict {
	s := r.s
	for ; r.head < len(s.trail); r.head++ {
		l := s.trail[r.head]
		if int(l.Var()) >= len(r.vars) || !r.vars[l.Var()].awaited[l&1] {
			continue
		}
		r.vars[l.Var()].awaited[l&1] = false
		for at := r.vars[l.Var()].guarded; at != 0; at = r.links[at].next {
			if guard, lits := r.clause(r.links[at].clause); guard == l {
				for _, member := range slices.Backward(lits) {
					r.wake(member.Var())
				}
			}
		}
	}
	return Consistent
}

func (r *relevance) mark() relevanceMark {
	return relevanceMark{r.head, len(r.spared), len(r.links), len(r.clauses)}
}

func (r *relevance) recall(to relevanceMark) {
	for _, v := range r.spared[to.spared:] {
		r.wake(v)
	}
	r.head, r.spared = to.head, r.spared[:to.spared]
}

func (r *relevance) NewLevel() { r.levels = append(r.levels, r.mark()) }

func (r *relevance) Backtrack(level int) {
	r.recall(r.levels[level])
	r.levels = r.levels[:level]
}

func (r *relevance) Push() { r.scopes = append(r.scopes, r.mark()) }

func (r *relevance) Pop() {
	top := r.scopes[len(r.scopes)-1]
	r.recall(top)
	for at := len(r.links) - 1; at >= top.links; at-- {
		if l := r.links[at]; l.guards {
			r.vars[l.v].guarded = l.next
		} else {
			r.vars[l.v].holders = l.next
		}
	}
	r.links, r.clauses, r.scopes = r.links[:top.links], r.clauses[:top.clauses], r.scopes[:len(r.scopes)-1]
	vars := r.s.scopes[len(r.s.scopes)-1].vars
	r.vars, r.woken = r.vars[:min(len(r.vars), vars)], slices.DeleteFunc(r.woken, func(v Var) bool { return int(v) >= vars })
}

func (r *relevance) Complete() Verdict { return Consistent }

func (r *relevance) Explain(Lit) ([]Lit, proofs.Step) { return nil, 0 } // it implies nothing

func (r *relevance) Report() {
	r.s.env.Stats.Add("sat.spared", r.skipped)
	r.skipped = 0
}
