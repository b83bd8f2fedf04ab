package integer

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/cube"
	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/integer/exact"
	"github.com/linproof/linproof/solver/internal/integer/lattice"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip"
)

// In each round every technique works for its share of a slice, and the next
// slice is longer. So each gets any amount of time in the end, and the time
// lost to the others is a bounded multiple of that.
const (
	firstSlice  = 1 << 22
	sliceGrowth = 4
	fullShare   = 64
	maxShare    = 2 * fullShare
)

// technique is one way to decide a problem.
type technique struct {
	name   string
	run    func(p *derive.Problem, deadline int64) derive.Result
	native bool // it writes its own steps, so it needs the caller's literals
	once   bool // if it gives up early, it would do so again

	// suit says how well it fits a problem, from 0, not at all, to fullShare.
	suit func(p *derive.Problem) int64

	wins int // recent answers, less recent failures
}

func always(share int64) func(*derive.Problem) int64 {
	return func(*derive.Problem) int64 { return share }
}

func advised(advisor func(*derive.Problem) exact.Advisor) func(*derive.Problem, int64) derive.Result {
	return func(p *derive.Problem, deadline int64) derive.Result { return exact.Search(p, advisor(p), deadline) }
}

func adopted(decide func(*linear.Env, *linear.System, int64) linear.Outcome) func(*derive.Problem, int64) derive.Result {
	return func(p *derive.Problem, deadline int64) derive.Result {
		return derive.Adopt(decide(p.Env, &p.System, deadline-p.Env.Work))
	}
}

func (s *Solver) techniquesOf(engine linear.Engine) []*technique {
	branch := &technique{name: "branch", suit: always(4), run: advised(func(*derive.Problem) exact.Advisor { return nil })}
	cuts := &technique{name: "cuts", suit: always(2), run: advised(exact.Gomory)}
	hermite := &technique{name: "hermite", suit: suitsHermite, run: advised(exact.Hermite)}
	reduced := &technique{name: "lattice", suit: suitsLattice, run: lattice.Decide}
	guided := &technique{name: "mip", suit: suitsMIP, run: adopted(mip.Feasible), native: true}
	alone := func(t *technique) []*technique {
		t.suit = always(fullShare)
		return []*technique{t}
	}
	switch engine {
	case linear.EngineBranch:
		return alone(branch)
	case linear.EngineCuts:
		return alone(cuts)
	case linear.EngineHermite:
		return alone(hermite)
	case linear.EngineLattice:
		return append(alone(reduced), branch)
	case linear.EngineMIP:
		return append(alone(guided), branch)
	}
	return []*technique{
		{name: "cube", suit: suitsCube, run: adopted(cube.Test), once: true},
		reduced, branch, guided, cuts, hermite,
		{name: "bounded", suit: always(1), run: exact.Complete},
		{name: "omega", suit: always(1), native: true, run: adopted(func(_ *linear.Env, sys *linear.System, budget int64) linear.Outcome {
			return s.omegaSolver().Decide(sys, budget)
		})},
	}
}

// narrow returns the number of integer columns that have at most two values.
func narrow(p *derive.Problem) int {
	count := 0
	for v := range p.Columns {
		if c := &p.Columns[v]; c.Integer && c.Lower.Present() && c.Upper.Present() && c.Upper.Value.Sub(c.Lower.Value).Num().BitLen() < 2 {
			count++
		}
	}
	return count
}

func suitsCube(p *derive.Problem) int64 {
	if narrow(p) > 0 {
		return 0
	}
	return 16
}

func suitsLattice(p *derive.Problem) int64 {
	if lattice.Cost(p) == linear.Unlimited {
		return 0
	}
	return fullShare
}

func suitsMIP(p *derive.Problem) int64 {
	switch {
	case p.CoefficientBits() > 40:
		return 1
	case 2*narrow(p) > len(p.Columns):
		return fullShare
	}
	return 8
}

func suitsHermite(p *derive.Problem) int64 {
	if len(p.Columns) > lattice.MaxColumns {
		return 0
	}
	return 1
}

// takeTurns runs the techniques that apply to t, until one answers.
func (s *Solver) takeTurns(t *task, slice, deadline int64) derive.Result {
	type turn struct {
		*technique
		share int64
	}
	var turns []turn
	var total int64
	for _, way := range s.techniques {
		if t.spent[way] || way.native && !t.native || !way.native && t.smaller != nil {
			continue
		}
		if share := way.suit(t.Problem); share > 0 {
			share = min(share<<way.wins, maxShare)
			turns, total = append(turns, turn{way, share}), total+share
		}
	}
	for _, turn := range turns {
		if s.env.Exhausted(deadline) {
			break
		}
		portion := min(slice/fullShare, (deadline-s.env.Work)/total+1) * turn.share
		start, limit, notes := s.env.Work, s.env.Deadline(portion), t.Ledger.Mark()
		result := turn.run(t.Problem, limit)
		s.env.Stats.Add("integer."+turn.name+".work", s.env.Work-start)
		if result.Status != linear.Unknown {
			s.env.Stats.Add("integer."+turn.name+"."+result.Status.String(), 1)
			s.reward(turn.technique)
			return result
		}
		t.Ledger.Forget(notes)
		turn.wins, total = max(turn.wins-1, 0), total-turn.share
		if turn.once && !s.env.Exhausted(limit) {
			if t.spent == nil {
				t.spent = make(map[*technique]bool)
			}
			t.spent[turn.technique] = true
		}
	}
	return derive.Result{}
}

// reward gives a technique that has answered more time and an earlier turn.
func (s *Solver) reward(winner *technique) {
	const mostWins = 5
	winner.wins = min(winner.wins+1, mostWins)
	slices.SortStableFunc(s.techniques, func(a, b *technique) int { return b.wins - a.wins })
}
