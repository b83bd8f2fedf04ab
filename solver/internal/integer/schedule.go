package integer

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/derive"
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

// turn is a technique with its share of a round.
type turn struct {
	*technique
	share int64
}

// turnsAt returns the techniques that apply to t, and the sum of their shares.
func (s *Solver) turnsAt(t *task) (turns []turn, total int64) {
	for _, tech := range s.techniques {
		if slices.Contains(t.spent, tech) || tech.native && !t.native || !tech.native && t.smaller != nil {
			continue
		}
		if share := min(tech.suitability(t.Problem)<<tech.wins, maxShare); share > 0 {
			turns, total = append(turns, turn{tech, share}), total+share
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
