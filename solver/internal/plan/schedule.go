package plan

import "github.com/linproof/linproof/solver/internal/engine"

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

// A seat is an engine's place in the schedule.
type seat struct {
	counter string // of its work, in the statistics
	share   int64  // of the work, against the other seats' shares
	delay   int64  // the work, for each unit of their shares, that the others do before its first turn
	start   func(*problem) contender

	state  state
	engine contender
	spent  int64
}

// due is the seat's place in line: the least goes next.
func (s *seat) due() int64 { return s.delay + s.spent/s.share }

// Turns grow with the work that an engine has done, so that there are few of them.
const (
	shortestTurn = 100_000
	turnGrowth   = 4 // a turn is at least the engine's work so far, divided by this
)

// solve gives turns to the engines that suit the problem, until it is settled or they are stopped.
// It reports false if the work runs out first, and may then be called again.
func (p *problem) solve(work int64) (over bool) {
	if p.schedule == nil {
		p.schedule = p.seats()
	}
	for deadline := p.env.Deadline(work); !p.settled() && !p.env.Stop.Load(); {
		if p.env.Work >= deadline {
			return false
		}
		next, budget := nextTurn(p.schedule)
		if next == nil {
			break
		}
		start := p.env.Work
		if work < engine.Unlimited {
			budget = min(budget, deadline-start)
		}
		p.env.Interruptible(func() {
			if next.state == waiting {
				next.engine = next.start(p)
			}
			next.state = next.engine.turn(budget)
		})
		next.spent += max(p.env.Work-start, 1)
		p.env.Stats.Add(next.counter, p.env.Work-start)
	}
	return true
}

// proveFloor has the engines that have had a turn prove what bounds they can. Each gets an equal
// part of the work that is left.
func (p *problem) proveFloor(budget int64) {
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

// release ends the engines. The board's step stays valid until the log is next tidied.
func (p *problem) release() {
	for _, s := range p.schedule {
		if s.engine != nil {
			s.engine.release()
		}
	}
	p.env.Log.Drop(p.proof.step)
}

// nextTurn returns the seat that is due, or nil, and its budget. An engine that is alone is never interrupted.
func nextTurn(seats []seat) (*seat, int64) {
	var first, second *seat
	for i := range seats {
		switch s := &seats[i]; {
		case s.state == retired:
		case first == nil || s.due() < first.due():
			first, second = s, first
		case second == nil || s.due() < second.due():
			second = s
		}
	}
	if second == nil {
		return first, engine.Unlimited
	}
	return first, max(shortestTurn, first.spent/turnGrowth, (second.due()-first.due())*first.share)
}
