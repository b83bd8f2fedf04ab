package integer

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/integer/branch"
	"github.com/linproof/linproof/solver/internal/integer/cube"
	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/integer/lattice"
	"github.com/linproof/linproof/solver/internal/linear"
)

const (
	shortestRound = 1 << 21
	roundGrowth   = 4
	fullShare     = 64
	maxShare      = 2 * fullShare
)

// rounds divides a budget into rounds that grow. In each, every technique
// works for its share, most of them afresh. So each gets any amount of time in the
// end, and the time lost to the others is a bounded multiple of that.
func rounds(budget int64) []int64 {
	lengths := []int64{budget}
	for budget >= roundGrowth*shortestRound {
		budget /= roundGrowth
		lengths = append(lengths, budget)
	}
	slices.Reverse(lengths)
	return lengths
}

// technique is one way to decide a problem.
type technique struct {
	name   string
	run    func(t *task, deadline int64) derive.Result
	native bool // it writes its own steps, so it needs the caller's literals
	once   bool // if it gives up early, it would do so again

	// suit says how well it fits a problem, from 0, not at all, to fullShare.
	suit func(p *derive.Problem) int64

	// setup, if set, is the work below which a turn would be wasted.
	setup func(p *derive.Problem) int64

	wins int // recent answers, less recent failures
}

func always(share int64) func(*derive.Problem) int64 {
	return func(*derive.Problem) int64 { return share }
}

func advised(advisor func(*derive.Problem) branch.Advisor) func(*task, int64) derive.Result {
	return func(t *task, deadline int64) derive.Result {
		return branch.Search(t.Problem, advisor(t.Problem), deadline)
	}
}

func adopted(decide func(*engine.Env, *linear.System, int64) linear.Outcome) func(*task, int64) derive.Result {
	return func(t *task, deadline int64) derive.Result {
		return derive.Adopt(decide(t.Env, &t.System, deadline-t.Env.Work))
	}
}

func runLattice(t *task, deadline int64) derive.Result {
	if t.lattice == nil {
		t.lattice = lattice.New(t.Problem)
	}
	return t.lattice.Run(deadline)
}

func runComplete(t *task, deadline int64) derive.Result { return branch.Complete(t.Problem, deadline) }

func (s *Solver) techniquesOf(kind engine.Kind) []*technique {
	splits := &technique{name: "branch", suit: always(4), run: advised(func(*derive.Problem) branch.Advisor { return nil })}
	cuts := &technique{name: "cuts", suit: always(2), run: advised(branch.Gomory)}
	hermite := &technique{name: "hermite", suit: suitsHermite, run: advised(branch.Hermite)}
	reduced := &technique{name: "lattice", suit: suitsLattice, setup: lattice.Cost, run: runLattice, once: true}
	guided := &technique{name: "mip", suit: suitsMIP, run: adopted(branchAndCut), native: true}
	alone := func(t *technique) []*technique {
		t.suit = always(fullShare)
		return []*technique{t}
	}
	switch kind {
	case engine.Branch:
		return alone(splits)
	case engine.Cuts:
		return alone(cuts)
	case engine.Hermite:
		return alone(hermite)
	case engine.Lattice:
		return append(alone(reduced), splits)
	case engine.MIP:
		return append(alone(guided), splits)
	}
	return []*technique{
		{name: "cube", suit: suitsCube, run: adopted(cube.Test), once: true},
		reduced, splits, guided, cuts, hermite,
		{name: "bounded", suit: always(1), run: runComplete},
		{name: "omega", suit: always(1), native: true, run: adopted(func(_ *engine.Env, sys *linear.System, budget int64) linear.Outcome {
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

// mostlyNarrow reports whether p is a 0-1 problem, in which the columns themselves are thin directions.
func mostlyNarrow(p *derive.Problem) bool { return 2*narrow(p) > len(p.Columns) }

func suitsLattice(p *derive.Problem) int64 {
	switch {
	case len(p.Columns) > lattice.MaxColumns || mixedBinary(p):
		return 0
	case mostlyNarrow(p):
		return 16
	}
	return fullShare
}

func suitsMIP(p *derive.Problem) int64 {
	switch {
	case p.CoefficientBits() > 40:
		return 1
	case mixedBinary(p):
		return maxShare
	case mostlyNarrow(p):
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

// turn is a technique with its share of a round.
type turn struct {
	*technique
	share int64
}

// turnsAt returns the techniques that apply to t, and the sum of their shares.
func (s *Solver) turnsAt(t *task) (turns []turn, total int64) {
	for _, way := range s.techniques {
		if slices.Contains(t.spent, way) || way.native && !t.native || !way.native && t.smaller != nil {
			continue
		}
		if share := min(way.suit(t.Problem)<<way.wins, maxShare); share > 0 {
			turns, total = append(turns, turn{way, share}), total+share
		}
	}
	if i := slices.IndexFunc(turns, func(t turn) bool { return t.name == "mip" }); i > 0 && mixedBinary(t.Problem) {
		turns[0], turns[i] = turns[i], turns[0]
	}
	s.env.Work += t.Size()
	return turns, total
}

// takeTurns runs the techniques that apply to t for one round, until one answers.
func (s *Solver) takeTurns(t *task, round, deadline int64) derive.Result {
	turns, total := s.turnsAt(t)
	if t.smaller != nil {
		total = max(total, fullShare) // the smaller task has had the rest of this round
	}
	round = min(round, deadline-s.env.Work)
	for _, turn := range turns {
		portion := min((round/total+1)*turn.share, deadline-s.env.Work)
		if s.env.Exhausted(deadline) || turn.setup != nil && portion < turn.setup(t.Problem) {
			continue
		}
		start, limit, notes := s.env.Work, s.env.Deadline(portion), t.Ledger.Mark()
		result := turn.run(t, limit)
		s.env.Stats.Add("integer."+turn.name+".work", s.env.Work-start)
		if result.Status != linear.Unknown {
			s.env.Stats.Add("integer."+turn.name+"."+result.Status.String(), 1)
			s.reward(turn.technique)
			return result
		}
		t.Ledger.Forget(notes)
		turn.wins = max(turn.wins-1, 0)
		if turn.once && !s.env.Exhausted(limit) {
			t.spent = append(t.spent, turn.technique)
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
