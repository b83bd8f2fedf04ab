// Package cuts finds cutting planes in floating point: Gomory's mixed cuts, and
// the complemented mixed-integer roundings of Marchand and Wolsey, which take in
// knapsack and flow covers. Each is a split cut, and comes with the weights
// that prove it on either side of its split.
package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A Separator collects cuts that a point violates. Its variables are the
// columns, and after them the activities of the rows.
type Separator struct {
	// Work counts effort as engine.Env does.
	Work int64
	// Label is given to the cuts that are found next.
	Label int

	rows         []guide.Row
	lower, upper []float64
	integer      []bool
	point        []float64 // a value for each variable

	equation   equation
	cut, split vector
	found      []*candidate
}

// New returns a separator for a point, which has a value for each column.
// The cuts hold within the rows and bounds of p.
func New(p *guide.Problem, point []float64) *Separator {
	n := len(p.Lower)
	s := &Separator{
		rows: p.Rows, lower: p.Lower, upper: p.Upper, integer: p.Integer,
		point: slices.Grow(slices.Clone(point[:n]), len(p.Rows)),
		cut:   newVector(n), split: newVector(n),
	}
	s.equation.combination = newCombination(n, len(p.Rows))
	for i := range p.Rows {
		s.point = append(s.point, p.Rows[i].Activity(point))
		s.Work += int64(len(p.Rows[i].Index)) / 4
	}
	return s
}

// A candidate is a cut with real coefficients, and the Claim's weight still missing.
type candidate struct {
	guide.Cut
	efficacy float64 // its distance from the point
	norm     float64
	score    float64
	label    int

	whole bool               // whether the row is final
	prove func() *guide.Node // of a whole one that the host has not accepted yet
}

// Propose adds a cut that was found elsewhere, whose row is normal. If it is selected, prove must
// give its Why, or nil. A cut that the host has accepted before needs no such function.
func (s *Separator) Propose(row guide.Row, prove func() *guide.Node) {
	s.Work += 1 + int64(len(row.Index))/4
	if row.Activity(s.point) <= row.Upper {
		return
	}
	if c := (&candidate{Cut: guide.Cut{Row: row}, label: s.Label, whole: true, prove: prove}); s.rate(c) {
		s.found = append(s.found, c)
	}
}

// rate works out a candidate's efficacy and score, and reports whether it is worth keeping. The score is the
// efficacy for each column that is off the bound where it weighs least. The others cost a cut nothing, as in HiGHS.
func (s *Separator) rate(c *candidate) bool {
	largest, norm, activeNorm, active := 0.0, 0.0, 1e-30, 0.0
	for k, j := range c.Index {
		a := c.Value[k]
		largest, norm = max(largest, math.Abs(a)), norm+a*a
		if a > 0 && s.point[j] > s.lower[j]+slight || a < 0 && s.point[j] < s.upper[j]-slight {
			activeNorm, active = activeNorm+a*a, active+1
		}
	}
	s.Work += 2 * int64(len(c.Value))
	violation := c.Activity(s.point) - c.Upper
	c.norm = math.Sqrt(norm)
	c.efficacy, c.score = violation/c.norm, violation/math.Sqrt(activeNorm)/max(active, 1)
	return len(c.Value) > 0 && violation > 1e-5 && c.efficacy > minEfficacy/max(1, largest)
}

const minEfficacy = 1e-4

// Select offers accept the best cuts, with their labels, until it has taken limit of them. The cosine
// between a cut and those before it is at most the parallelism for its label. A cut that it refuses
// may come again, weakened.
func (s *Separator) Select(limit int, parallelism func(label int) float64, accept func(cut *guide.Cut, label int) bool) int {
	slices.SortStableFunc(s.found, func(a, b *candidate) int { return cmp.Compare(b.score, a.score) })
	var taken []*candidate
	s.cut.clear()
	for _, c := range s.found {
		if len(taken) >= limit {
			break
		}
		if s.parallel(c, taken, parallelism(c.label)) {
			continue
		}
		if c.whole {
			if c.prove != nil {
				c.Why = c.prove()
			}
			if (c.prove == nil || c.Why != nil) && accept(&c.Cut, c.label) {
				taken = append(taken, c)
			}
		} else if cut := s.exactly(c); cut != nil && accept(cut, c.label) {
			taken = append(taken, c)
		} else if cut = s.weakened(c); cut != nil && accept(cut, c.label) {
			taken = append(taken, c)
		}
	}
	s.found = nil
	return len(taken)
}

func (s *Separator) parallel(c *candidate, others []*candidate, parallelism float64) bool {
	defer s.cut.clear()
	s.cut.addRow(&c.Row, 1/c.norm)
	for _, other := range others {
		s.Work += 1 + int64(len(other.Index))/8
		if other.Activity(s.cut.value) > parallelism*other.norm {
			return true
		}
	}
	return false
}

// A vector is sparse, over a dense array that is zero outside index.
type vector struct {
	index  []int32
	value  []float64
	listed []bool
}

func newVector(size int) vector {
	return vector{value: make([]float64, size), listed: make([]bool, size)}
}

func (v *vector) add(j int32, x float64) {
	if !v.listed[j] {
		v.listed[j], v.index = true, append(v.index, j)
	}
	sum := v.value[j] + x
	if math.Abs(sum) < 1e-13*math.Abs(x) {
		sum = 0
	}
	v.value[j] = sum
}

func (v *vector) addRow(row *guide.Row, weight float64) {
	for k, j := range row.Index {
		v.add(j, weight*row.Value[k])
	}
}

func (v *vector) clear() {
	for _, j := range v.index {
		v.listed[j], v.value[j] = false, 0
	}
	v.index = v.index[:0]
}

func (v *vector) set(from *vector) {
	v.clear()
	for _, j := range from.index {
		if x := from.value[j]; x != 0 {
			v.add(j, x)
		}
	}
}

// row returns the entries whose magnitude is above noise, in order.
func (v *vector) row(noise float64) guide.Row {
	if 16*len(v.index) < len(v.listed) {
		slices.Sort(v.index)
	} else {
		v.index = v.index[:0]
		for j, listed := range v.listed {
			if listed {
				v.index = append(v.index, int32(j))
			}
		}
	}
	row := guide.Row{Lower: math.Inf(-1), Index: make([]int32, 0, len(v.index)), Value: make([]float64, 0, len(v.index))}
	for _, j := range v.index {
		if math.Abs(v.value[j]) > noise {
			row.Index, row.Value = append(row.Index, j), append(row.Value, v.value[j])
		}
	}
	return row
}

// A combination is a weighted sum of rows: columns is the sum of weights[i] times row i.
type combination struct{ weights, columns vector }

func newCombination(columns, rows int) combination {
	return combination{newVector(rows), newVector(columns)}
}

func (c *combination) clear() {
	c.weights.clear()
	c.columns.clear()
}

func (s *Separator) include(c *combination, i int32, weight float64) {
	c.weights.add(i, weight)
	c.columns.addRow(&s.rows[i], weight)
	s.Work += 1 + int64(len(s.rows[i].Index))/2
}
