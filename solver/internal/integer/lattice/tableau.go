package lattice

import (
	"math"

	"github.com/linproof/linproof/solver/internal/linear"
)

const (
	// tolerance is the violation, in units of the ellipsoid's radius, that still counts as feasible.
	tolerance = 1e-7
	// strictGap is how far inside a strict bound is put.
	strictGap = 1e-5
	// noise is the share of a row's largest coefficient below which one counts as 0.
	noise = 1e-9
)

// tableau is a dense floating-point dual simplex that only asks for
// feasibility. It is rebuilt for every frame and takes a few pivots a node,
// where a sparse factorisation would spend its time on bookkeeping.
//
// Its variables are the frame's coordinates and then the bounded variables of
// the problem, each scaled so that the ellipsoid has about radius 1 in it.
// Row r says that basic[r] is the sum of rows[r][c] times nonbasic[c].
type tableau struct {
	*frame
	variables       []int // the problem's variable for each of the tableau's after the coordinates
	scale           []float64
	low, high       []float64
	value           []float64
	rows            [][]float64
	basic, nonbasic []int
	costs           []float64
	pivots          int // since the rows were built

	// After an Infeasible solve, blamed lists the sides in conflict, and excess
	// is by how much they miss each other.
	blamed []blame
	excess float64
}

// blame is a bound of a variable of the tableau, with its multiplier.
type blame struct {
	variable int
	upper    bool
	weight   float64
}

func newTableau(f *frame) *tableau {
	n := len(f.basis)
	t := &tableau{frame: f}
	for i := range f.Len() {
		if !math.IsInf(f.lower[i], 0) || !math.IsInf(f.upper[i], 0) {
			t.variables = append(t.variables, i)
		}
	}
	m, unit := len(t.variables), f.unit.Float64()
	vectors := matrix(5, n+m)
	t.scale, t.low, t.high, t.value, t.costs = vectors[0], vectors[1], vectors[2], vectors[3], vectors[4][:n]
	for r, i := range t.variables {
		v := n + r
		t.scale[v] = f.weights[i] / unit
		t.low[v], t.high[v] = f.lower[i]*t.scale[v], f.upper[i]*t.scale[v]
		if f.Range(i).Lower.Strict {
			t.low[v] += strictGap
		}
		if f.Range(i).Upper.Strict {
			t.high[v] -= strictGap
		}
	}
	for j := range n {
		for r, i := range t.variables {
			t.scale[j] = max(t.scale[j], math.Abs(f.basis[j].approx[i]*t.scale[n+r]))
		}
		if t.scale[j] == 0 {
			t.scale[j] = 1
		}
		if j < f.free {
			t.release(j)
		}
	}
	t.rows, t.basic, t.nonbasic = matrix(m, n), make([]int, m), make([]int, n)
	t.rebuild()
	return t
}

// rebuild returns to the basis of the rows, at the centre, which sheds rounding errors.
func (t *tableau) rebuild() {
	n := len(t.nonbasic)
	for j := range n {
		if t.nonbasic[j], t.value[j] = j, 0; j < t.free {
			t.value[j] = t.centre[j] * t.scale[j]
		}
	}
	for r, i := range t.variables {
		for j := range n {
			t.rows[r][j] = t.basis[j].approx[i] * t.scale[n+r] / t.scale[j]
		}
		t.basic[r], t.value[n+r] = n+r, dot(t.rows[r], t.value)
	}
	t.pivots = 0
	t.Env.Work += flops(6 * n * len(t.rows))
}

func (t *tableau) hold(j int, y float64) { t.low[j], t.high[j] = y*t.scale[j], y*t.scale[j] }

func (t *tableau) release(j int) { t.low[j], t.high[j] = math.Inf(-1), math.Inf(1) }

// coordinate returns the value of coordinate j.
func (t *tableau) coordinate(j int) float64 { return t.value[j] / t.scale[j] }

func (t *tableau) solve() linear.Status {
	size := len(t.value)
	if t.pivots > 20*size {
		t.rebuild()
	}
	for c, v := range t.nonbasic {
		if x := min(max(t.value[v], t.low[v]), t.high[v]); x != t.value[v] {
			t.move(c, x-t.value[v])
			t.value[v] = x
		}
		// Any costs that the basis is optimal for will do; uneven ones avoid ties.
		switch cost := 1 + float64(v*37%64)/128; t.value[v] {
		case t.low[v]:
			t.costs[c] = cost
		case t.high[v]:
			t.costs[c] = -cost
		default:
			t.costs[c] = 0
		}
	}
	for range 50 * size {
		t.Env.Work += flops(6*size + 40)
		r, target := t.mostViolated()
		if r < 0 {
			return linear.Feasible
		}
		c := t.entering(r, target)
		if c < 0 {
			t.explain(r, target)
			return linear.Infeasible
		}
		t.pivot(r, c, target)
	}
	t.rebuild()
	return linear.Unknown
}

func (t *tableau) move(c int, by float64) {
	for r, v := range t.basic {
		t.value[v] += t.rows[r][c] * by
	}
	t.value[t.nonbasic[c]] += by
}

// mostViolated returns the row whose bound is furthest away, and that bound, or -1.
func (t *tableau) mostViolated() (row int, target float64) {
	row, worst := -1, 0.0
	for r, v := range t.basic {
		x := t.value[v]
		bound := x
		if x < t.low[v] {
			bound = t.low[v]
		} else if x > t.high[v] {
			bound = t.high[v]
		}
		if gap := math.Abs(x - bound); gap > tolerance {
			if score := gap * gap / (1 + dot(t.rows[r], t.rows[r])); score > worst {
				row, target, worst = r, bound, score
			}
		}
	}
	return row, target
}

// entering is the dual ratio test, which among near ties takes the largest pivot.
func (t *tableau) entering(r int, target float64) int {
	sign, least := math.Copysign(1, target-t.value[t.basic[r]]), noise*max(1, largest(t.rows[r]))
	best, bestRatio := -1, math.Inf(1)
	for c, a := range t.rows[r] {
		v := t.nonbasic[c]
		if a *= sign; a > least && t.value[v] < t.high[v] || a < -least && t.value[v] > t.low[v] {
			if ratio := (math.Abs(t.costs[c]) + 1e-4) / math.Abs(a); ratio < bestRatio {
				best, bestRatio = c, ratio
			}
		}
	}
	return best
}

func (t *tableau) pivot(r, c int, target float64) {
	row, leaving := t.rows[r], t.basic[r]
	t.move(c, (target-t.value[leaving])/row[c])
	t.value[leaving] = target
	t.basic[r], t.nonbasic[c] = t.nonbasic[c], leaving
	inverse := 1 / row[c]
	for j := range row {
		row[j] *= -inverse
	}
	row[c] = inverse
	substitute := func(other []float64) {
		if k := other[c]; k != 0 {
			other[c] = 0
			addScaled(other, k, row)
		}
	}
	for i, other := range t.rows {
		if i != r {
			substitute(other)
		}
	}
	substitute(t.costs)
	t.pivots++
	t.Env.Work += flops(len(t.rows) * (len(row) + 8))
}

func (t *tableau) explain(r int, target float64) {
	tooHigh := t.value[t.basic[r]] > target
	t.excess = math.Abs(t.value[t.basic[r]] - target)
	t.blamed = append(t.blamed[:0], blame{t.basic[r], tooHigh, 1})
	least := noise * max(1, largest(t.rows[r]))
	for c, a := range t.rows[r] {
		if math.Abs(a) > least {
			t.blamed = append(t.blamed, blame{t.nonbasic[c], a < 0 == tooHigh, math.Abs(a)})
		}
	}
}
