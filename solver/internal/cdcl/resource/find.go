// Package resource finds tasks that may not overlap, and bounds the time that they take together.
//
// A search must try every order of such tasks to learn that they do not fit,
// as with pigeons. Adding up their durations takes one derivation of cubic length.
package resource

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
)

// The number of tasks in a bound. A proof for n has about n³ steps, and the most
// are only spent on one that refutes the problem.
const fewestTasks, mostTasksToBound, mostTasksToRefute = 6, 48, 128

// None stands for the number zero among columns, and for the machine of a task that has no choice.
const None linear.Var = -1

// Disjunction says that Starts[1] - Starts[0] >= Gaps[0] or Starts[0] - Starts[1] >= Gaps[1],
// unless two Machines, in either order, differ.
type Disjunction struct {
	Starts, Machines [2]linear.Var
	Gaps             [2]int64
}

// Network is what is known of the columns for good.
type Network interface {
	// Least returns a lower bound on to - from.
	Least(from, to linear.Var) (int64, bool)
	// Integer reports whether a column takes whole values only.
	Integer(column linear.Var) bool
	// Choices returns bounds on a machine.
	Choices(machine linear.Var) (Choices, bool)
}

// Choices bounds a machine less an origin.
type Choices struct {
	Origin      linear.Var
	Least, Most int64
}

// Task occupies a machine for a time.
type Task struct {
	Start, Machine linear.Var
	Duration       int64

	disjunctions map[linear.Var]int // by the other start
	neighbours   []linear.Var
	machines     []linear.Var // those that are in all its disjunctions
	covered      bool         // it is in some clique
	triedFor     *Task        // the seed of the last clique that it was tried for
}

// Load is a set of tasks that start at least Head after From and end at least Tail before To.
// So To - From is at least Bound. If From is To, any positive Bound is a contradiction.
type Load struct {
	Tasks      []*Task
	From, To   linear.Var
	Head, Tail int64
	Choices    Choices
	Bound      int64

	gain int64 // over the network's bound
}

type finder struct {
	Network
	disjunctions []Disjunction
	tasks        map[linear.Var]*Task
	best         Load
}

// Find returns the load that raises a bound between two hubs most, or that refutes the network.
func Find(network Network, disjunctions []Disjunction, hubs []linear.Var) (Load, bool) {
	f := &finder{Network: network, disjunctions: disjunctions, tasks: map[linear.Var]*Task{}}
	for id, d := range disjunctions {
		f.note(id, d, 0)
		f.note(id, d, 1)
	}
	for _, t := range f.tasks {
		if t.Machine = None; len(t.machines) == 1 {
			t.Machine = t.machines[0]
		}
	}
	for _, d := range disjunctions {
		if seed := f.tasks[d.Starts[0]]; !seed.covered {
			f.weigh(f.clique(seed), hubs)
		}
	}
	return f.best, f.best.gain > 0
}

func (f *finder) note(id int, d Disjunction, side int) {
	start, other := d.Starts[side], d.Starts[1-side]
	t := f.tasks[start]
	if t == nil {
		t = &Task{Start: start, Duration: d.Gaps[side], disjunctions: map[linear.Var]int{}}
		f.tasks[start] = t
	}
	if _, known := t.disjunctions[other]; known {
		return
	}
	t.disjunctions[other], t.neighbours, t.Duration = id, append(t.neighbours, other), min(t.Duration, d.Gaps[side])
	if d.Machines[0] != None && t.machines == nil {
		t.machines = d.Machines[:]
	} else if d.Machines[0] != None {
		t.machines = slices.DeleteFunc(t.machines, func(m linear.Var) bool { return !slices.Contains(d.Machines[:], m) })
	}
}

// precedes reports whether the network has one task end before another starts.
func precedes(network Network, first, second *Task) bool {
	gap, ok := network.Least(first.Start, second.Start)
	return ok && gap >= first.Duration
}

// apart reports whether two tasks cannot overlap on one machine.
func (f *finder) apart(a, b *Task) bool {
	if (a.Machine == None) != (b.Machine == None) || a.Machine != None && (a.Machine == b.Machine || a.Machine == b.Start || a.Start == b.Machine) {
		return false
	}
	if id, ok := a.disjunctions[b.Start]; ok {
		machines := f.disjunctions[id].Machines
		return machines[0] == None || machines == [2]linear.Var{a.Machine, b.Machine} || machines == [2]linear.Var{b.Machine, a.Machine}
	}
	return precedes(f, a, b) || precedes(f, b, a)
}

// clique grows a set of tasks that are pairwise apart.
func (f *finder) clique(seed *Task) []*Task {
	clique := []*Task{seed}
	seed.covered, seed.triedFor = true, seed
	for i := 0; i < len(clique); i++ {
		for _, start := range clique[i].neighbours {
			t := f.tasks[start]
			if t.triedFor == seed {
				continue
			}
			if t.triedFor = seed; len(clique) < mostTasksToRefute && !slices.ContainsFunc(clique, func(member *Task) bool { return !f.apart(member, t) }) {
				clique, t.covered = append(clique, t), true
			}
		}
	}
	return clique
}

// weigh looks for the best load among the tasks of a clique.
func (f *finder) weigh(clique []*Task, hubs []linear.Var) {
	if len(clique) < fewestTasks {
		return
	}
	all := Choices{Origin: None}
	for i := 0; i < len(clique) && clique[0].Machine != None; i++ {
		own, ok := f.Choices(clique[i].Machine)
		if !ok || clique[i].Machine == clique[i].Start || i > 0 && own.Origin != all.Origin || f.tasks[own.Origin] != nil {
			return
		}
		if i == 0 {
			all = own
		}
		all.Least, all.Most = min(all.Least, own.Least), max(all.Most, own.Most)
	}
	for _, from := range hubs {
		for _, to := range hubs {
			if from == to || clique[0].Machine == None || f.Integer(clique[0].Start) {
				f.weighBetween(clique, Load{From: from, To: to, Choices: all})
			}
		}
	}
}

// weighBetween tries, as Carlier does, the tasks whose heads and tails reach each pair of thresholds.
func (f *finder) weighBetween(clique []*Task, load Load) {
	type placed struct {
		*Task
		head, tail int64
	}
	var tasks []placed
	for _, t := range clique {
		head, begins := f.Least(load.From, t.Start)
		if rest, ends := f.Least(t.Start, load.To); begins && ends && (t.Machine == None || t.Machine != load.From && t.Machine != load.To) {
			tasks = append(tasks, placed{t, head, rest - t.Duration})
		}
	}
	slices.SortStableFunc(tasks, func(a, b placed) int { return cmp.Compare(b.tail, a.tail) })
	machines := load.Choices.Most - load.Choices.Least + 1
	known, _ := f.Least(load.From, load.To)
	for _, first := range tasks {
		var work int64
		load.Tasks, load.Head = nil, first.head
		for _, t := range tasks {
			if t.head < load.Head {
				continue
			}
			load.Tasks, load.Tail, work = append(load.Tasks, t.Task), t.tail, work+t.Duration
			load.Bound = load.Head + (work+machines-1)/machines + load.Tail
			if load.gain = load.Bound - known; load.gain > 0 && work > machines && len(load.Tasks) >= fewestTasks && load.beats(&f.best) {
				f.best = load
			}
		}
	}
}

// Refutes reports whether the load is a contradiction by itself.
func (l *Load) Refutes() bool { return l.From == l.To }

func (l *Load) beats(other *Load) bool {
	refuted := other.gain > 0 && other.Refutes()
	if l.Refutes() {
		return !refuted || len(l.Tasks) < len(other.Tasks)
	}
	return !refuted && len(l.Tasks) <= mostTasksToBound && l.gain > other.gain
}
