package search

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A side is one bound of a row, read as sign*row <= limit.
type side struct {
	row         *guide.Row
	sign, limit float64
	least       float64 // the least activity, leaving out infinite bounds
	swing       float64 // no one column can change the activity by more
	infinite    int32   // how many bounds were left out
	index       int32   // of the row in the model
	queued      bool
}

type watch struct {
	side int32
	coef float64
}

// A change replaces a bound. Slot 2j is the lower bound of column j, and 2j+1 the upper.
type change struct {
	slot, reason int32 // the reason is a side, a clause, or decided
	previous     int32 // the slot's change before this one, or -1
	value, old   float64
}

const (
	decided     = -1
	largeBound  = 1e10 // a larger bound is not worth deriving
	minProgress = 0.1  // the share of a wide range that a derived bound must remove
)

// A domain holds the bounds of a node, and propagates them through the rows.
// The last side is the cutoff on the objective.
type domain struct {
	lower, upper       []float64
	integer, twoValued []bool
	sides              []side
	starts             []int32 // for each slot, where its watches begin
	watches            []watch // the sides whose least activity uses the slot
	trail              []change
	latest             []int32 // for each slot, its last change on the trail, or -1
	queue              []int32
	conflict           int32   // the side that the last failed propagation violated
	dirty              []int32 // integer columns whose bounds the LP may not have
	isDirty            []bool
	rooted             int // the changes on the trail that hold at every node
	work               int64

	sideWeights []guide.Weight // what reasonWeights returns, shared by all that cite a side
	needed      []bool         // scratch of ancestors
	used        []int32        // likewise

	clauses
	analysis
}

func newDomain(m *model) *domain {
	n := len(m.Lower)
	d := &domain{
		lower: slices.Clone(m.low), upper: slices.Clone(m.high), integer: m.Integer,
		starts: make([]int32, 2*n+2), isDirty: make([]bool, n), latest: slices.Repeat([]int32{-1}, 2*n),
	}
	d.twoValued = make([]bool, n)
	for j := range n {
		d.twoValued[j] = m.Integer[j] && m.high[j]-m.low[j] == 1
	}
	rows, sides := slices.Clone(m.Rows[:m.base]), 1
	for i := range rows {
		sides += direction(!math.IsInf(rows[i].Upper, 0)) + direction(!math.IsInf(rows[i].Lower, 0))
	}
	d.sides = make([]side, 0, sides)
	for i := range rows {
		row := &rows[i]
		if !math.IsInf(row.Upper, 0) {
			d.sides = append(d.sides, side{row: row, sign: 1, limit: row.Upper, index: int32(i)})
		}
		if !math.IsInf(row.Lower, 0) {
			d.sides = append(d.sides, side{row: row, sign: -1, limit: -row.Lower, index: int32(i)})
		}
	}
	d.sides = append(d.sides, side{row: &m.Objective, sign: 1, limit: math.Inf(1)})
	each := func(visit func(slot int32, w watch)) {
		for i, s := range d.sides {
			for k, j := range s.row.Index {
				coef := s.sign * s.row.Value[k]
				visit(slotOf(j, coef < 0), watch{int32(i), coef})
			}
		}
	}
	each(func(slot int32, _ watch) { d.starts[slot+2]++ })
	for slot := range 2 * n {
		d.starts[slot+2] += d.starts[slot+1]
	}
	d.watches = make([]watch, d.starts[2*n+1])
	each(func(slot int32, w watch) {
		d.watches[d.starts[slot+1]] = w
		d.starts[slot+1]++
		s, j := &d.sides[w.side], slot/2
		s.swing = max(s.swing, math.Abs(w.coef)*(d.upper[j]-d.lower[j]))
	})
	for i := range d.sides {
		d.recount(&d.sides[i])
		d.wake(int32(i))
	}
	return d
}

func slotOf(j int32, upper bool) int32 {
	if upper {
		return 2*j + 1
	}
	return 2 * j
}

func (d *domain) bound(slot int32) *float64 {
	if slot&1 == 1 {
		return &d.upper[slot/2]
	}
	return &d.lower[slot/2]
}

func (d *domain) fixed(j int) bool { return d.lower[j] == d.upper[j] }

// locks returns how many rows stand against moving a column up or down.
func (d *domain) locks(j int32, up bool) int {
	slot := slotOf(j, !up)
	count := int(d.starts[slot+1] - d.starts[slot])
	if count > 0 && int(d.watches[d.starts[slot+1]-1].side) == len(d.sides)-1 {
		count--
	}
	return count
}

func (d *domain) setCutoff(cutoff float64) {
	d.sides[len(d.sides)-1].limit = cutoff
	d.wake(int32(len(d.sides) - 1))
}

func (d *domain) wake(i int32) {
	if s := &d.sides[i]; !s.queued && s.infinite <= 1 && s.limit-s.least < s.swing {
		s.queued, d.queue = true, append(d.queue, i)
	}
}

// tighten changes a bound if the new one says more. It returns false, and changes nothing, if the bounds would cross.
func (d *domain) tighten(slot int32, value float64, reason int32) bool {
	old, other := *d.bound(slot), *d.bound(slot ^ 1)
	upper := slot&1 == 1
	if value == old || value > old == upper {
		return true
	}
	if value != other && value < other == upper {
		return false
	}
	d.trail = append(d.trail, change{slot, reason, d.latest[slot], value, old})
	d.latest[slot] = int32(len(d.trail) - 1)
	for _, w := range d.move(slot, old, value) {
		d.wake(w.side)
	}
	return true
}

// touch notes that the LP may not have a column's bounds.
func (d *domain) touch(j int32) {
	if d.integer[j] && !d.isDirty[j] {
		d.isDirty[j], d.dirty = true, append(d.dirty, j)
	}
}

func (d *domain) move(slot int32, from, to float64) []watch {
	*d.bound(slot) = to
	d.touch(slot / 2)
	var infinite int32
	if math.IsInf(from, 0) {
		from, infinite = 0, -1
	} else if math.IsInf(to, 0) {
		to, infinite = 0, 1
	}
	watches := d.watches[d.starts[slot]:d.starts[slot+1]]
	for _, w := range watches {
		s := &d.sides[w.side]
		s.least += w.coef * (to - from)
		s.infinite += infinite
	}
	d.work += 2 + int64(len(watches))/2
	return watches
}

// undo takes back all but the first mark changes.
func (d *domain) undo(mark int) {
	for i := len(d.trail) - 1; i >= mark; i-- {
		c := d.trail[i]
		d.move(c.slot, c.value, c.old)
		d.latest[c.slot] = c.previous
	}
	d.trail, d.checked = d.trail[:mark], min(d.checked, mark)
	d.forget()
}

// forget empties the queue.
func (d *domain) forget() {
	for _, i := range d.queue {
		d.sides[i].queued = false
	}
	d.queue = d.queue[:0]
}
