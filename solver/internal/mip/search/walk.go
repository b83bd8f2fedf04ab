package search

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A walker looks for a point of a model with only binary columns, by flipping one
// at a time. Rows that stay violated grow heavier, as in Luteberget and Sartor's
// feasibility jump. It needs no LP, and ignores the objective.
//
// gain[j] is by how much flipping column j would lower the weighted violation.
type walker struct {
	m                *model
	occurrences      [][]occurrence // of each column
	point, step      []float64      // a flip adds step to point
	gain             []float64
	flipped          []int64 // when each column last was
	activity, weight []float64
	reach            []float64 // the most that one flip changes each row
	violated, good   indexSet  // rows that are violated, and columns with a gain
	minima           int64     // the local ones met
	flips, work      int64
	random           *rand.Rand
}

type occurrence struct {
	row  int32
	coef float64
}

// An indexSet lists its members in no order. place is one more than a member's position.
type indexSet struct{ members, place []int32 }

func (s *indexSet) set(i int32, member bool) {
	switch at := s.place[i]; {
	case member && at == 0:
		s.members = append(s.members, i)
		s.place[i] = int32(len(s.members))
	case !member && at != 0:
		last := s.members[len(s.members)-1]
		s.members[at-1], s.place[last] = last, at
		s.members, s.place[i] = s.members[:len(s.members)-1], 0
	}
}

// walk looks for a first point by local search, within a budget of work.
func (s *search) walk(budget int64) {
	m, n := s.m, len(s.m.Lower)
	if !math.IsInf(s.best, 1) {
		return
	}
	for j := range n {
		if !m.Integer[j] || m.Upper[j]-m.Lower[j] != 1 {
			return
		}
	}
	w := &walker{
		m: m, occurrences: make([][]occurrence, n), point: slices.Clone(m.Lower), step: slices.Repeat([]float64{1}, n),
		gain: make([]float64, n), flipped: make([]int64, n), activity: make([]float64, m.base), weight: make([]float64, m.base),
		reach:    make([]float64, m.base),
		violated: indexSet{place: make([]int32, m.base)}, good: indexSet{place: make([]int32, n)},
		random: rand.New(rand.NewPCG(uint64(s.work), uint64(budget))),
	}
	// The walk starts from the relaxation's solution, if there is one, rounded at random.
	for j, x := range s.x[:min(n, len(s.x))] {
		if x-m.Lower[j] > w.random.Float64() {
			w.point[j], w.step[j] = m.Upper[j], -1
		}
	}
	for i := range int32(m.base) {
		for k, j := range m.Rows[i].Index {
			w.occurrences[j] = append(w.occurrences[j], occurrence{i, m.Rows[i].Value[k]})
			w.reach[i] = max(w.reach[i], math.Abs(m.Rows[i].Value[k]))
		}
		w.activity[i] = m.Rows[i].Activity(w.point)
		w.violated.set(i, w.violation(i, w.activity[i]) > 0)
		w.burden(i)
	}
	for deadline := s.work + budget; len(w.violated.members) > 0 && s.work < deadline && s.spend(w.work); {
		w.work = 0
		w.move()
	}
	if len(w.violated.members) == 0 {
		s.offer(w.point)
	}
}

func (w *walker) violation(i int32, activity float64) float64 {
	row := &w.m.Rows[i]
	if activity > row.Upper {
		return activity - row.Upper
	} else if activity < row.Lower {
		return row.Lower - activity
	}
	return 0
}

// credit adds a row's part, times factor, to the gain of each of its columns.
func (w *walker) credit(i int32, factor float64) {
	row, activity := &w.m.Rows[i], w.activity[i]
	if w.work++; activity-w.reach[i] >= row.Lower && activity+w.reach[i] <= row.Upper {
		return
	}
	now := w.violation(i, activity)
	for k, j := range row.Index {
		if change := now - w.violation(i, activity+row.Value[k]*w.step[j]); change != 0 {
			w.gain[j] += factor * change
			w.good.set(j, w.gain[j] > 1e-9)
		}
	}
	w.work += int64(len(row.Index)) / 2
}

func (w *walker) burden(i int32) {
	w.weight[i]++
	w.credit(i, 1)
}

const smoothingPeriod = 5

// smooth lightens the rows that hold, so that old troubles are forgotten, as in Thornton's PAWS.
func (w *walker) smooth() {
	for i := range int32(len(w.weight)) {
		if w.weight[i] > 1 && w.violated.place[i] == 0 {
			w.weight[i]--
			w.credit(i, -1)
		}
	}
	w.work += int64(len(w.weight)) / 4
}

// move flips the best of a few columns with a gain or, if there is none, makes the violated rows heavier.
func (w *walker) move() {
	best, most := int32(-1), math.Inf(-1)
	for range min(len(w.good.members), 20) {
		j := w.good.members[w.random.IntN(len(w.good.members))]
		if w.gain[j] > most || w.gain[j] == most && w.flipped[j] < w.flipped[best] {
			best, most = j, w.gain[j]
		}
	}
	if best < 0 {
		for _, i := range w.violated.members {
			w.burden(i)
		}
		if w.minima++; w.minima%smoothingPeriod == 0 {
			w.smooth()
		}
		return
	}
	w.flips++
	for _, o := range w.occurrences[best] {
		w.credit(o.row, -w.weight[o.row])
	}
	step := w.step[best]
	w.point[best], w.step[best], w.flipped[best] = w.point[best]+step, -step, w.flips
	for _, o := range w.occurrences[best] {
		i := o.row
		w.activity[i] += step * o.coef
		w.violated.set(i, w.violation(i, w.activity[i]) > 0)
		w.credit(i, w.weight[i])
	}
	w.work += 20
}
