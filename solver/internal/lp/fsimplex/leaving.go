package fsimplex

import (
	"math"
	"math/bits"

	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

// block sums up 64 rows for the choice of the leaving one, so that a pivot that
// changes few values does not have to look at all the violated ones.
//
// suspects has the rows whose value, bounds or weight may have changed since the
// other fields were computed.
type block struct {
	suspects, violated uint64
	merit              float64 // of the best row; zero if none is violated
	best               int32
}

func (s *Solver) suspect(row int32) { s.blocks[row>>6].suspects |= 1 << (row & 63) }

func (s *Solver) suspectAll() {
	s.blocks = sparse.Filled(s.blocks, (s.m+63)/64, block{suspects: math.MaxUint64})
	if rest := s.m % 64; rest != 0 {
		s.blocks[s.m/64].suspects = 1<<rest - 1
	}
}

// chooseLeaving returns the row whose violation is steepest, or -1 if none is violated.
func (s *Solver) chooseLeaving() int32 {
	best, bestMerit := int32(-1), 0.0
	for k := range s.blocks {
		b := &s.blocks[k]
		if b.suspects != 0 {
			s.review(b, int32(64*k))
		}
		if b.merit > bestMerit {
			best, bestMerit = b.best, b.merit
		}
	}
	s.operations += int64(len(s.blocks))
	return best
}

// review brings the block that starts at row first up to date.
func (s *Solver) review(b *block, first int32) {
	value, tolerance := s.value, int64(math.Float64bits(s.Tolerance))
	low, high, weight := s.low[:len(value)], s.high[:len(value)], s.weight[:len(value)]
	var next block
	rows := b.suspects | b.violated
	s.operations += int64(3 * bits.OnesCount64(rows))
	for ; rows != 0; rows &= rows - 1 {
		row := first + int32(bits.TrailingZeros64(rows))
		v := s.head[row]
		// Positive floats are ordered like their bits, and integers need no branches.
		excess := max(int64(math.Float64bits(low[v]-value[v])), int64(math.Float64bits(value[v]-high[v])), 0)
		violated := uint64((tolerance - excess) >> 63)
		next.violated |= rows & -rows & violated
		violation := math.Float64frombits(uint64(excess) & violated)
		if squared := violation * violation; squared > next.merit*weight[v] {
			next.best, next.merit = row, squared/weight[v]
		}
	}
	*b = next
}
