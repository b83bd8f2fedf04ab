package encode

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/arith"
	"github.com/linproof/linproof/solver/internal/cdcl/resource"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/linear"
)

const (
	hubsTried          = 3 // how many columns may be the beginning or the end of a schedule
	longestDisjunction = 6 // literals, with those that are false
)

// schedule is the clauses that keep two tasks from overlapping, as a resource.Evidence.
type schedule struct {
	*arith.Network
	e            *Encoder
	disjunctions []resource.Disjunction
	clauses      []disjunctiveClause
	starts       map[linear.Var]bool
}

type disjunctiveClause struct {
	clause sat.Clause
	gaps   [2]sat.Lit
	same   sat.Lit // the equation of the machines, or True
}

// boundLoad adds what follows from the busiest resource, if that is news. It may backtrack to level 0.
func (e *Encoder) boundLoad() {
	if !e.Theory.HasNetwork() {
		return
	}
	e.Search.Backtrack(0)
	s := &schedule{Network: e.Theory.Network(), e: e, starts: map[linear.Var]bool{}}
	if e.Search.EachShort(longestDisjunction, s.read); len(s.disjunctions) == 0 || e.Search.Refuted() {
		return
	}
	load, ok := resource.Find(s, s.disjunctions, s.Hubs(hubsTried, func(v linear.Var) bool { return !s.starts[v] }))
	if !ok {
		return
	}
	var clause []sat.Lit
	var name format.Lit
	if !load.Refutes() {
		clause = append(clause, s.AtLeast(load.From, load.To, load.Bound))
		e.require(clause[0])
		name = e.Search.Name(clause[0])
	}
	var step proofs.Step
	if e.env.Log != nil {
		step = resource.Prove(e.env, s, load, name)
	}
	e.Search.AddProved(clause, step)
	e.env.Stats.Add("resource.bounds", 1)
	e.env.Stats.Add("resource.tasks", int64(len(load.Tasks)))
	e.resume()
}

// read notes a clause if it has two gaps between two columns, and at most a denied
// equation of two others. Any further literal must be false, and so may a gap be.
func (s *schedule) read(c sat.Clause) {
	d, found, gaps := resource.Disjunction{Machines: [2]linear.Var{resource.None, resource.None}}, disjunctiveClause{clause: c}, 0
	for _, value := range [...]int8{0, -1} {
		for _, l := range s.e.Search.Literals(c) {
			if s.e.Search.Value(l) != value {
				continue
			}
			if from, to, least, ok := s.Gap(l); ok && least > 0 && (gaps == 0 || gaps == 1 && d.Starts == [2]linear.Var{to, from}) {
				d.Starts[gaps], d.Starts[1-gaps], d.Gaps[gaps], found.gaps[gaps] = from, to, least, l
				gaps++
			} else if x, y, offset, ok := s.e.equatedPair(l.Not()); ok && offset == 0 && found.same == sat.True {
				d.Machines, found.same = [2]linear.Var{x, y}, l.Not()
			} else if value == 0 {
				return
			}
		}
	}
	if gaps == 2 {
		s.disjunctions, s.clauses = append(s.disjunctions, d), append(s.clauses, found)
		s.starts[d.Starts[0]], s.starts[d.Starts[1]] = true, true
	}
}

// Choices is part of resource.Network.
func (s *schedule) Choices(machine linear.Var) (resource.Choices, bool) {
	origin := resource.None
	if anchor, ok := s.e.Theory.Anchor(machine); ok && anchor.Origin != 0 {
		origin = s.e.column(anchor.Origin)
	}
	least, bounded := s.Least(origin, machine)
	negated, limited := s.Least(machine, origin)
	return resource.Choices{Origin: origin, Least: least, Most: -negated}, bounded && limited
}

// ProveDisjunction is part of resource.Evidence.
func (s *schedule) ProveDisjunction(id int) (d resource.Disjunction, gaps, sameMachine [2]format.Lit, step proofs.Step) {
	e, c := s.e, s.clauses[id]
	gaps = [2]format.Lit{e.Search.Name(c.gaps[0]), e.Search.Name(c.gaps[1])}
	if c.same == sat.True {
		step = e.Search.ProvePart(c.clause, c.gaps[:])
	} else {
		step = e.Search.ProvePart(c.clause, []sat.Lit{c.gaps[0], c.gaps[1], c.same.Not()})
		g := e.gates[c.same.Var()]
		sameMachine = [2]format.Lit{e.Search.Name(g.atMost), e.Search.Name(g.atLeast)}
		equal := e.Prove([]sat.Lit{c.same, g.atMost.Not(), g.atLeast.Not()}, origin(fromTrichotomy, uint32(c.same.Var())))
		step = e.env.Log.Resolve([]format.Lit{sameMachine[0].Not(), sameMachine[1].Not(), gaps[0], gaps[1]}, []proofs.Step{equal, step})
		if g.atMost.Negated() {
			sameMachine[0], sameMachine[1] = sameMachine[1], sameMachine[0]
		}
	}
	return s.disjunctions[id], gaps, sameMachine, step
}
