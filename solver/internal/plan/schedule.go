package plan

import (
	"github.com/linproof/linproof/solver/internal/engine"
)

// A contender is an engine at work on one problem.
type contender interface {
	// turn goes on from where the last one ended, for about so much work, and posts what it finds
	// on the board. It returns once the board is settled. Steps that it holds between turns must
	// be kept, since other engines tidy the log.
	turn(budget int64) state
	// release frees what the engine holds, after its last turn.
	release()
}

// A prover is a contender that may know a higher floor than it has posted.
type prover interface {
	// proveFloor posts the best floor that about so much work can prove. No turn follows.
	proveFloor(budget int64)
}

// state is where an engine stands with the scheduler.
type state uint8

const (
	waiting state = iota // it has had no turn, and has cost nothing
	running
	retired // it has nothing more to give
)

// The engines, in the order in which they take their first turns.
const (
	learningEngine = iota
	rowsEngine
	unorderedLearningEngine
	unorderedRowsEngine
	searchEngine
	boxedEngine
	sparingEngine
	coresEngine
	descentEngine
	engineCount
)

// A seat is an engine's place in the schedule.
type seat struct {
	state  state
	engine contender
	spent  int64
	due    int64 // its place in line: the work of each of its turns, divided by its share at the time
}

// counters names each engine's work in the statistics.
var counters = [engineCount]string{
	"plan.learning.work", "plan.rows.work", "plan.unordered.learning.work", "plan.unordered.rows.work",
	"plan.search.work", "plan.boxed.work", "plan.sparing.work", "plan.cores.work", "plan.descent.work",
}

func (p *problem) start(index int) contender {
	switch index {
	case learningEngine:
		return startLearning(p, p.program())
	case rowsEngine:
		return startRows(p, p.program())
	case unorderedLearningEngine:
		return startLearning(p, p.unordered())
	case unorderedRowsEngine:
		return startRows(p, p.unordered())
	case searchEngine:
		return startSearch(p)
	case sparingEngine:
		return startSparing(p)
	case boxedEngine:
		return startBoxed(p)
	case coresEngine:
		return startCores(p)
	}
	return startDescent(p)
}

// Turns grow with the work that an engine has done, so that there are few of them.
const (
	shortestTurn = 100_000 // at a full share
	turnGrowth   = 4       // a turn is at least the engine's work so far, divided by this
)

// solve gives turns to the engines that suit the problem, until it is settled or they are stopped.
// It reports false if the work runs out first, and may then be called again.
func (p *problem) solve(work int64) (over bool) {
	for deadline := p.env.Deadline(work); !p.settled() && !p.env.Stop.Load(); {
		if p.env.Work >= deadline {
			return false
		}
		allocation := p.policy()
		next, budget := p.nextTurn(allocation.shares)
		if next < 0 || p.settled() {
			break
		}
		if allocation.until < engine.Unlimited {
			budget = min(budget, allocation.until-p.spent)
		}
		if work < engine.Unlimited {
			budget = min(budget, deadline-p.env.Work)
		}
		p.giveTurn(next, budget, allocation.shares)
	}
	return true
}

func (p *problem) giveTurn(index int, budget int64, shares shares) {
	s, before, estimate := &p.schedule[index], p.env.Work, p.estimate
	p.env.Interruptible(func() {
		if s.state == waiting {
			s.engine = p.start(index)
		}
		s.state = s.engine.turn(budget)
	})
	if p.estimate.Cmp(estimate) != 0 {
		p.bestBounder = index
	}
	work := p.env.Work - before
	s.spent, p.spent = s.spent+work, p.spent+work
	p.env.Stats.Add(counters[index], work)
	// Work that an engine did alone does not put it behind those that join later.
	for i, other := range p.schedule {
		if i != index && shares[i] > 0 && other.state != retired {
			s.due += max(work/shares[index], 1)
			break
		}
	}
}

// askProvers has the engines that have had a turn prove what bounds they can. Each gets an equal
// part of the work that is left.
func (p *problem) askProvers(budget int64) {
	var provers []prover
	for _, s := range p.schedule {
		if able, ok := s.engine.(prover); ok {
			provers = append(provers, able)
		}
	}
	deadline := p.env.Deadline(budget)
	for i, able := range provers {
		if !p.settled() {
			able.proveFloor(max(deadline-p.env.Work, 0) / int64(len(provers)-i))
		}
	}
}

// endEngines releases each engine. The board's step stays valid until the log is next tidied.
func (p *problem) endEngines() {
	for _, s := range p.schedule {
		if s.engine != nil {
			s.engine.release()
		}
	}
	if p.asRows != nil {
		p.asRows.Release()
		p.env.Stats.Set("work", p.env.Work)
	}
	p.env.Log.Drop(p.proof.step)
}

// nextTurn returns the engine that is due, or -1, and its budget. One that is alone is never interrupted.
func (p *problem) nextTurn(shares shares) (first int, budget int64) {
	first, second := -1, -1
	for i, s := range p.schedule {
		switch {
		case s.state == retired || shares[i] == 0:
		case first < 0 || s.due < p.schedule[first].due:
			first, second = i, first
		case second < 0 || s.due < p.schedule[second].due:
			second = i
		}
	}
	if second < 0 {
		return first, engine.Unlimited
	}
	s := p.schedule[first]
	return first, max(shortestTurn*min(shares[first], fullShare)/fullShare, s.spent/turnGrowth, (p.schedule[second].due-s.due)*shares[first])
}
