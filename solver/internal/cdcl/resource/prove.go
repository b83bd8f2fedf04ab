package resource

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/farkas"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
)

// Evidence is a network that proves what it knows. All its comparisons have the coefficients 1 and -1.
type Evidence interface {
	Network
	// Term returns the leaf of a column.
	Term(column linear.Var) format.Term
	// ProveLeast proves the bound that Least returns.
	ProveLeast(from, to linear.Var) proofs.Step
	// ProveDisjunction proves that one of a disjunction's gaps holds, if its machines are equal.
	// That is said by two literals, of which sameMachine[i] is Machines[i] <= Machines[1-i].
	ProveDisjunction(id int) (d Disjunction, gaps, sameMachine [2]format.Lit, step proofs.Step)
}

// timeline is tasks on one machine between two times, with the steps that say so.
//
// The proof takes the last task out, and moves the end and every later task
// forward by its duration. The rest are then again a timeline, and the last one
// left must still fit. Several machines are first laid end to end.
type timeline struct {
	env        *engine.Env
	sum        farkas.Sum
	given      []format.Lit // hypotheses of every step
	begin, end format.Term
	tasks      []slot
}

type slot struct {
	duration      int64
	start, finish format.Term
	begins, ends  proofs.Step   // within the timeline
	apart         []proofs.Step // from each earlier slot: one of the two precedes the other
}

func (t *timeline) plus(a format.Term, k int64) format.Term {
	return t.env.Apply(format.OpAdd, a, t.env.Terms.Number(format.Integer(k)))
}

func (t *timeline) atMost(a, b format.Term) format.Lit {
	return format.Pos(t.env.Apply(format.OpLe, a, b))
}

func (t *timeline) precedes(a, b *slot) format.Lit { return t.atMost(a.finish, b.start) }

func (t *timeline) denying(goal format.Lit) *farkas.Sum {
	return t.sum.Assume(0, t.given...).Assume(1, goal.Not())
}

// Prove derives a load's bound, given as a literal, or a contradiction if that is 0.
func Prove(env *engine.Env, evidence Evidence, load Load, bound format.Lit) proofs.Step {
	t := lay(env, evidence, load, bound)
	for len(t.tasks) > 1 {
		t.removeLast()
		env.Work += 100 * int64(len(t.tasks)*len(t.tasks))
		env.Poll()
	}
	if t.sum.Assume(0, t.given...); bound != 0 && t.given == nil {
		t.denying(bound)
	}
	return t.sum.Cite(1, t.tasks[0].begins, t.tasks[0].ends).Refute(env.Log)
}

// layer puts the tasks of a load on a timeline, where a machine is worth the width of the window.
type layer struct {
	*timeline
	Evidence
	Load
	width        int64 // 0 with no choice of machines
	heads, tails []proofs.Step
}

func lay(env *engine.Env, evidence Evidence, load Load, bound format.Lit) *timeline {
	l := &layer{timeline: &timeline{env: env}, Evidence: evidence, Load: load}
	if load.Tasks[0].Machine != None {
		if bound != 0 {
			// The window needs a constant width, which denying the bound gives it.
			l.given, load.To, load.Tail = []format.Lit{bound.Not()}, load.From, load.Tail-load.Bound+1
		}
		l.width = -load.Head - load.Tail
	}
	choices := load.Choices
	l.begin = l.plus(l.place(load.From, choices.Origin), load.Head+l.width*choices.Least)
	l.end = l.plus(l.place(load.To, choices.Origin), l.width*choices.Most-load.Tail)
	for i, task := range load.Tasks {
		s := slot{duration: task.Duration, start: l.place(task.Start, task.Machine)}
		s.finish = l.plus(s.start, s.duration)
		l.heads, l.tails = append(l.heads, l.ProveLeast(load.From, task.Start)), append(l.tails, l.ProveLeast(task.Start, l.To))
		if l.given != nil {
			ends := l.atMost(l.plus(l.place(task.Start, None), task.Duration+load.Tail), l.place(load.From, None))
			l.tails[i] = l.sum.Assume(1, bound.Not(), ends.Not()).Cite(1, l.tails[i]).Refute(env.Log)
		}
		if l.denying(l.atMost(l.begin, s.start)).Cite(1, l.heads[i]); l.width != 0 {
			l.sum.Cite(l.width, l.ProveLeast(choices.Origin, task.Machine))
		}
		s.begins = l.sum.Refute(env.Log)
		if l.denying(l.atMost(s.finish, l.end)).Cite(1, l.tails[i]); l.width != 0 {
			l.sum.Cite(l.width, l.ProveLeast(task.Machine, choices.Origin))
		}
		s.ends = l.sum.Refute(env.Log)
		l.tasks = append(l.tasks, s)
		for j := range i {
			l.tasks[i].apart = append(l.tasks[i].apart, l.separate(i, j))
		}
	}
	return l.timeline
}

// place spells a time on a machine as a sum, which no term of the source is.
func (l *layer) place(time, machine linear.Var) format.Term {
	var args []format.Term
	for i, column := range [...]linear.Var{time, machine} {
		if column != None {
			args = append(args, l.env.Terms.Number(format.Integer([...]int64{1, l.width}[i])), l.Term(column))
		}
	}
	if len(args) == 0 {
		return l.env.Terms.Number(format.Number{})
	}
	return l.env.Apply(format.OpSum, args...)
}

// separate proves that one of two tasks precedes the other on the timeline.
func (l *layer) separate(i, j int) proofs.Step {
	log := l.env.Log
	id, disjoined := l.Tasks[i].disjunctions[l.Tasks[j].Start]
	if !disjoined {
		if !precedes(l.Evidence, l.Tasks[i], l.Tasks[j]) {
			i, j = j, i
		}
		order := l.ProveLeast(l.Tasks[i].Start, l.Tasks[j].Start)
		noLater := l.machineAtMost(i, j, 0)
		l.denying(l.precedes(&l.tasks[i], &l.tasks[j])).Assume(0, l.precedes(&l.tasks[j], &l.tasks[i]).Not())
		return l.sum.Cite(l.width, noLater...).Cite(1, order).Refute(log)
	}
	d, gaps, same, either := l.ProveDisjunction(id)
	if d.Starts[0] != l.Tasks[i].Start {
		i, j = j, i
	}
	if d.Machines[0] != l.Tasks[i].Machine {
		same[0], same[1] = same[1], same[0]
	}
	first, second := l.precedes(&l.tasks[i], &l.tasks[j]), l.precedes(&l.tasks[j], &l.tasks[i])
	noLater, noEarlier := l.machineAtMost(i, j, same[0]), l.machineAtMost(j, i, same[1])
	notFirst := l.denying(first).Assume(0, second.Not()).Assume(1, gaps[0]).Cite(l.width, noLater...).Refute(log)
	return l.denying(second).Assume(0, first.Not()).Cite(0, noLater...).Cite(l.width, noEarlier...).Cite(0, notFirst).Cite(1, either).Refute(log)
}

// machineAtMost proves that task i's machine is at most task j's, unless j precedes i on the
// timeline. Goal is a literal that says so, or 0. With no choice of machines there is no step.
func (l *layer) machineAtMost(i, j int, goal format.Lit) []proofs.Step {
	if l.width == 0 {
		return nil
	}
	if goal == 0 {
		goal = l.atMost(l.place(l.Tasks[i].Machine, None), l.place(l.Tasks[j].Machine, None))
	}
	return []proofs.Step{l.denying(l.precedes(&l.tasks[j], &l.tasks[i])).Cite(1, l.heads[i], l.tails[j]).Round(l.env.Log, goal)}
}

// move is a slot before and after the last task is taken out.
type move struct {
	old, new *slot
	follows  format.Lit     // the last task precedes it
	starts   [2]proofs.Step // its new start, if it does not follow and if it does
	leads    proofs.Step    // it precedes the last task, if it does not follow
}

// side returns the literal under which starts[follows] holds.
func (m *move) side(follows int) format.Lit { return m.follows ^ format.Lit(1-follows) }

func (t *timeline) removeLast() {
	log, last := t.env.Log, &t.tasks[len(t.tasks)-1]
	end, tasks, moves := t.plus(t.end, -last.duration), make([]slot, len(t.tasks)-1), make([]move, len(t.tasks)-1)
	for i := range moves {
		m, s := &moves[i], &tasks[i]
		*m = move{old: &t.tasks[i], new: s, follows: t.precedes(last, &t.tasks[i]), leads: last.apart[i]}
		branches := [...]format.Term{m.old.start, t.plus(m.old.start, -last.duration)}
		s.duration, s.start = m.old.duration, t.env.Apply(format.OpIte, m.follows.Term(), branches[1], branches[0])
		s.finish = t.plus(s.start, s.duration)
		for follows, branch := range branches {
			why := proofs.Reason{Rule: format.RuleIteDef, Terms: []format.Lit{format.Pos(s.start)}}
			m.starts[follows] = log.Add([]format.Lit{m.side(follows)}, []format.Lit{format.Pos(t.env.Apply(format.OpEq, s.start, branch))}, why)
		}
		begins, ends := t.atMost(t.begin, s.start), t.atMost(s.finish, end)
		moved := t.denying(begins).Assume(1, m.follows).Cite(-1, m.starts[1]).Cite(1, last.begins).Refute(log)
		s.begins = t.denying(begins).Cite(0, moved).Cite(-1, m.starts[0]).Cite(1, m.old.begins).Refute(log)
		moved = t.denying(ends).Assume(0, m.follows).Cite(1, m.starts[1], m.old.ends).Refute(log)
		s.ends = t.denying(ends).Cite(0, moved).Cite(1, m.starts[0], m.leads, last.ends).Refute(log)
		for j := range i {
			s.apart = append(s.apart, t.stayApart(m, &moves[j], m.old.apart[j]))
		}
	}
	t.end, t.tasks = end, tasks
}

// stayApart proves that two tasks are apart after their moves. If only one
// moves, the last task lay between them, and otherwise their gap is as it was.
func (t *timeline) stayApart(a, b *move, apart proofs.Step) proofs.Step {
	log, first, second := t.env.Log, t.precedes(a.new, b.new), t.precedes(b.new, a.new)
	across := func(stays, moves *move, goal format.Lit) proofs.Step {
		return t.denying(goal).Assume(1, moves.follows).Assume(0, stays.follows.Not()).Cite(1, stays.leads, stays.starts[0]).Cite(-1, moves.starts[1]).Refute(log)
	}
	alike, wasFirst := [...]proofs.Step{across(a, b, first), across(b, a, second)}, t.precedes(a.old, b.old)
	var step proofs.Step
	for follows := 1; follows >= 0; follows-- {
		notFirst := t.denying(first).Assume(1, wasFirst).Assume(0, a.side(follows), b.side(follows)).Cite(1, a.starts[follows]).Cite(-1, b.starts[follows]).Refute(log)
		if t.denying(second).Assume(0, first.Not()); follows == 1 {
			t.sum.Assume(0, a.follows)
		} else {
			t.sum.Cite(0, step)
		}
		step = t.sum.Cite(0, alike[follows], notFirst).Cite(1, apart, b.starts[follows]).Cite(-1, a.starts[follows]).Refute(log)
	}
	return step
}
