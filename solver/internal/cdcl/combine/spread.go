package combine

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/cdcl/congruence"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// The simplex leaves most unknowns at 0 or at a bound, so most arguments that
// are equal are so by accident. Spreading moves them to values of their own,
// within the bounds that the model rests on, which spares an equation for each pair.
const (
	spreadRounds = 3
	spreadTries  = 6  // shifts that are tried for any block
	spareLooks   = 64 // for each node and gap: what further tries may take in all, as a narrow range fills up
)

// block is a set of columns that move together, since equations fix their differences.
type block struct {
	columns []linear.Var
	ranges  []share // of the columns and rows, by their shared index
	nodes   []share // the arguments
	gaps    []share
	whole   bool
	round   int // in which it was last tried
}

// share is how fast something changes as a block moves.
type share struct {
	index int32
	rate  num.Rat
}

type spreader struct {
	*Combiner
	bounds   *linear.System
	gaps     []Gap
	widths   []num.Rat // by gap: its form less its value
	column   []int32   // by variable of arithmetic: its index among the columns
	variable []linear.Var
	point    []num.Rat // by variable
	levels   []num.Rat // the value of each column and row
	blockOf  []int32   // by column; while blocks are found, a parent in their forest
	blocks   []block
	taken    map[uint64]bool // the digests of the arguments' values
	spare    int             // looks
	random   uint64
}

// Spread returns a point within the bounds that has fewer faults, if it finds
// one, and its faults. The bounds' columns are the given variables. Examine must
// have just been called on the point.
func (c *Combiner) Spread(bounds *linear.System, variables []linear.Var, gaps []Gap, point []num.Rat, faults Faults) ([]num.Rat, Faults) {
	s := &spreader{Combiner: c, bounds: bounds, gaps: gaps, variable: variables, point: slices.Clone(point), taken: map[uint64]bool{}}
	s.spare = spareLooks * (c.graph.Len() + len(gaps))
	s.findBlocks()
	s.findShares()
	for round, left := 1, faults; round <= spreadRounds && faults.Len() > 0 && s.separateAll(left, round); round++ {
		if left = c.Examine(s.point, nil, gaps); left.Len() < faults.Len() {
			point, faults = slices.Clone(s.point), left
		}
	}
	return point, faults
}

func (s *spreader) findBlocks() {
	s.column, s.blockOf = make([]int32, len(s.point)), make([]int32, len(s.bounds.Columns))
	for i := range s.blockOf {
		s.blockOf[i], s.column[s.variable[i]] = int32(i), int32(i)
		s.levels = append(s.levels, s.point[s.variable[i]])
	}
	for _, row := range s.bounds.Rows {
		s.levels = append(s.levels, row.Form.Eval(s.levels))
		if f := row.Form; len(f) == 2 && row.Fixed() && f[0].Coef.Add(f[1].Coef).IsZero() {
			s.blockOf[s.top(int32(f[0].Var))] = s.top(int32(f[1].Var))
		}
	}
	s.blocks = make([]block, len(s.blockOf))
	for i, column := range s.bounds.Columns {
		s.blockOf[i] = s.top(int32(i))
		b := &s.blocks[s.blockOf[i]]
		b.columns, b.whole = append(b.columns, s.variable[i]), b.whole || column.Integer
	}
}

func (s *spreader) top(i int32) int32 {
	for ; s.blockOf[i] != i; i = s.blockOf[i] {
		s.blockOf[i] = s.blockOf[s.blockOf[i]]
	}
	return i
}

// addShare adds to the rate of the last share if it has the index, and drops it if that leaves 0.
func addShare(shares []share, index int32, rate num.Rat) []share {
	if last := len(shares) - 1; last >= 0 && shares[last].index == index {
		rate, shares = rate.Add(shares[last].rate), shares[:last]
	}
	if rate.IsZero() {
		return shares
	}
	return append(shares, share{index, rate})
}

func (s *spreader) findShares() {
	for i, column := range s.bounds.Columns {
		if b := &s.blocks[s.blockOf[i]]; column.Lower.Present() || column.Upper.Present() {
			b.ranges = append(b.ranges, share{int32(i), num.Whole(1)})
		}
	}
	for i, row := range s.bounds.Rows {
		for _, e := range row.Form {
			b := &s.blocks[s.blockOf[e.Var]]
			b.ranges = addShare(b.ranges, int32(len(s.bounds.Columns)+i), e.Coef.Rat())
		}
	}
	for i, gap := range s.gaps {
		s.widths = append(s.widths, gap.Form.Eval(s.point).Sub(gap.Value))
		for _, e := range gap.Form {
			b := s.blockAt(e.Var)
			b.gaps = addShare(b.gaps, int32(i), e.Coef.Rat())
		}
	}
	seen := make([]bool, s.graph.Len())
	for _, n := range s.graph.Applications() {
		for _, arg := range s.graph.Args(n) {
			if seen[arg] || !s.isNumeric(arg) {
				continue
			}
			seen[arg], s.taken[digest(s.values[arg].at)] = true, true
			for _, part := range s.sums[arg].Parts {
				b := s.blockAt(part.Column)
				b.nodes = addShare(b.nodes, int32(arg), part.Coef)
			}
		}
	}
	s.env.Work += int64(10*(len(s.levels)+len(s.gaps)) + 5*len(seen))
}

func (s *spreader) blockAt(v linear.Var) *block { return &s.blocks[s.blockOf[s.column[v]]] }

// separateAll tries to part one pair of arguments in each clash, and to open each gap. It
// reports whether anything moved.
func (s *spreader) separateAll(faults Faults, round int) (moved bool) {
	for _, i := range faults.Closed {
		if s.widths[i].IsZero() && slices.ContainsFunc(s.gaps[i].Form, func(e linear.Entry) bool { return s.relocate(e.Var, round) }) {
			moved = true
		}
	}
	clashes := faults.Clashes
	if round > 1 {
		// Moves have made new clashes, or failed to mend old ones.
		clashes = slices.Concat(clashes, faults.near)
	}
	for _, clash := range clashes {
		mine, theirs := s.graph.Args(clash.first), s.graph.Args(clash.application)
		for i := 0; i < len(mine) && s.sameArguments(clash.first, clash.application); i++ {
			if s.graph.Class(mine[i]) != s.graph.Class(theirs[i]) && (s.free(theirs[i], round) || s.free(mine[i], round)) {
				moved = true
			}
		}
	}
	return moved
}

// free moves one of the blocks that an argument depends on, if it can.
func (s *spreader) free(arg congruence.Node, round int) bool {
	return slices.ContainsFunc(s.sums[arg].Parts, func(part Part) bool { return s.relocate(part.Column, round) })
}

// relocate moves a column's block to where its gaps are open, and its arguments
// have values that no other has. It tries once in a round.
func (s *spreader) relocate(column linear.Var, round int) bool {
	b := s.blockAt(column)
	if b.round == round {
		return false
	}
	b.round = round
	reach := num.Whole(4 * (int64(len(s.taken))*int64(len(b.nodes)) + int64(len(b.gaps)) + 1))
	least, most := s.room(b, reach)
	s.env.Work += int64(10 * len(b.ranges))
	if least.Cmp(most) >= 0 {
		return false
	}
	// The shifts are multiples of a power of two, so that models stay short.
	scale := num.Whole(1)
	for !b.whole && most.Sub(least).Mul(scale).Cmp(reach) < 0 {
		scale = scale.Mul(num.Whole(4))
	}
	first := least.Mul(scale).Ceil()
	count, _ := most.Mul(scale).Floor().Sub(first).Int64()
	count++
	s.random = s.random*6364136223846793005 + 1442695040888963407 // the same in every run
	for try := int64(0); try < count && (try < spreadTries || s.spare > 0); try++ {
		s.spare -= 1 + len(b.nodes) + len(b.gaps)
		if shift := first.Add(num.NewInt((int64(s.random>>24) + try) % count)).Rat().Quo(scale); s.suits(b, shift) {
			s.move(b, shift)
			return true
		}
	}
	return false
}

// room returns the shifts, of at most reach, between which a block keeps within the closed bounds.
func (s *spreader) room(b *block, reach num.Rat) (least, most num.Rat) {
	least, most = reach.Neg(), reach
	for _, r := range b.ranges {
		bounds := s.bounds.Range(int(r.index))
		for side, bound := range [...]*linear.Bound{&bounds.Lower, &bounds.Upper} {
			if !bound.Present() {
				continue
			}
			limit := bound.Value.Sub(s.levels[r.index]).Quo(r.rate)
			if above := (side == 1) == (r.rate.Sign() > 0); above && limit.Cmp(most) < 0 {
				most = limit
			} else if !above && limit.Cmp(least) > 0 {
				least = limit
			}
		}
		if least.IsZero() && most.IsZero() {
			break
		}
	}
	if b.whole {
		return least.Ceil().Rat(), most.Floor().Rat()
	}
	return least, most
}

func (s *spreader) suits(b *block, shift num.Rat) bool {
	s.env.Work += int64(5 * (len(b.nodes) + len(b.gaps)))
	return !shift.IsZero() &&
		!slices.ContainsFunc(b.gaps, func(g share) bool { return s.widths[g.index].Add(g.rate.Mul(shift)).IsZero() }) &&
		!slices.ContainsFunc(b.nodes, func(n share) bool { return s.taken[digest(s.values[n.index].at.Add(n.rate.Mul(shift)))] }) &&
		!slices.ContainsFunc(b.ranges, func(r share) bool {
			return !s.bounds.Range(int(r.index)).Contains(s.levels[r.index].Add(r.rate.Mul(shift)))
		})
}

func (s *spreader) move(b *block, shift num.Rat) {
	for _, v := range b.columns {
		s.point[v] = s.point[v].Add(shift)
	}
	for _, r := range b.ranges {
		s.levels[r.index] = s.levels[r.index].Add(r.rate.Mul(shift))
	}
	for _, g := range b.gaps {
		s.widths[g.index] = s.widths[g.index].Add(g.rate.Mul(shift))
	}
	for _, n := range b.nodes {
		v := &s.values[n.index]
		v.at = v.at.Add(n.rate.Mul(shift))
		s.taken[digest(v.at)] = true
	}
}
