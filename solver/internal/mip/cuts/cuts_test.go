package cuts

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// atMost returns a row with whole coefficients, of which 0 means no entry.
func atMost(limit float64, coefs ...float64) guide.Row {
	row := guide.Row{Lower: math.Inf(-1), Upper: limit, Unit: 1}
	for j, a := range coefs {
		if a != 0 {
			row.Index, row.Value = append(row.Index, int32(j)), append(row.Value, a)
		}
	}
	return row
}

// problem has columns from 0 to each of upper, which are integer if that is 1.
func problem(upper []float64, rows ...guide.Row) *guide.Problem {
	p := &guide.Problem{Lower: make([]float64, len(upper)), Upper: upper, Rows: rows}
	for _, u := range upper {
		p.Integer = append(p.Integer, u == 1)
	}
	return p
}

func selected(s *Separator) (rows []guide.Row) {
	s.Select(10, func(int) float64 { return 0.9 }, func(cut *guide.Cut, _ int) bool {
		rows = append(rows, cut.Row)
		return true
	})
	return rows
}

func same(cut, want guide.Row) bool {
	return slices.Equal(cut.Index, want.Index) && cut.Upper == want.Upper*cut.Unit &&
		slices.EqualFunc(cut.Value, want.Value, func(a, b float64) bool { return a == b*cut.Unit })
}

func TestKnownCuts(t *testing.T) {
	for _, c := range []struct {
		name    string
		problem *guide.Problem
		point   []float64
		want    guide.Row
	}{
		{"cover", problem([]float64{1, 1, 1}, atMost(12, 5, 5, 5)), []float64{1, 1, 0.4}, atMost(2, 1, 1, 1)},
		{
			"flow cover", // x + z >= 4, with x <= 10y
			problem([]float64{50, 50, 1}, atMost(-4, -1, -1, 0), atMost(0, 1, 0, -10)),
			[]float64{4, 0, 0.4}, atMost(-4, 0, -1, -4),
		},
		{
			"flow cover from a slack bound", // x is nearer to 0 than to 30y
			problem([]float64{50, 50, 1}, atMost(-4, -1, -1, 0), atMost(0, 1, 0, -30)),
			[]float64{4, 0, 0.4}, atMost(-4, 0, -1, -4),
		},
	} {
		s := New(c.problem, c.point)
		s.MIR(len(c.problem.Rows), 1e6)
		if got := selected(s); !slices.ContainsFunc(got, func(cut guide.Row) bool { return same(cut, c.want) }) {
			t.Errorf("%s: got %+v", c.name, got)
		}
	}
}

func TestTighten(t *testing.T) {
	p := problem([]float64{7, 1}, atMost(0, 1, -1000))
	if cut := Tighten(&p.Rows[0], p.Lower, p.Upper, p.Integer); cut == nil || !same(cut.Row, atMost(0, 1, -7)) {
		t.Errorf("got %+v", cut)
	}
}

func TestCutsKeepEveryIntegerPoint(t *testing.T) {
	const n = 6
	rapid.Check(t, func(t *rapid.T) {
		draw := func(low, high int) float64 { return float64(rapid.IntRange(low, high).Draw(t, "number")) }
		point, coefs := make([]float64, n), make([]float64, n)
		p := problem(slices.Repeat([]float64{1}, n))
		for j := range point {
			point[j] = draw(0, 4) / 4
		}
		for range 2 {
			for j := range coefs {
				coefs[j] = draw(-20, 20)
			}
			row := atMost(0, coefs...)
			row.Upper, row.Integral = math.Ceil(row.Activity(point)), true
			p.Rows = append(p.Rows, row)
		}
		s := New(p, point)
		s.MIR(2, 1e6)
		s.ZeroHalf(1e6)
		s.Gomory([]int32{0, 1}, []float64{draw(-99, 99) / 397, math.Sqrt(draw(0, 9)) / 31})
		cuts := selected(s)
		if cut := Tighten(&p.Rows[0], p.Lower, p.Upper, p.Integer); cut != nil {
			cuts = append(cuts, cut.Row)
		}
		for corner := range 1 << n {
			for j := range point {
				point[j] = float64(corner >> j & 1)
			}
			violated := func(row guide.Row) bool { return row.Activity(point) > row.Upper }
			if !slices.ContainsFunc(p.Rows, violated) && slices.ContainsFunc(cuts, violated) {
				t.Fatalf("%v is cut off by one of %+v", point, cuts)
			}
		}
	})
}

// cycle has a row for each pair of neighbours around a cycle of binary columns.
func cycle(columns int) *guide.Problem {
	p := problem(slices.Repeat([]float64{1}, columns))
	for first := range columns {
		coefs := make([]float64, columns)
		coefs[first], coefs[(first+1)%columns] = 1, 1
		row := atMost(1, coefs...)
		row.Integral = true
		p.Rows = append(p.Rows, row)
	}
	return p
}

func TestZeroHalfFindsOddCycles(t *testing.T) {
	for _, columns := range []int{3, 9} {
		s := New(cycle(columns), slices.Repeat([]float64{0.5}, columns))
		s.ZeroHalf(1e6)
		want := atMost(float64(columns/2), slices.Repeat([]float64{1}, columns)...)
		if got := selected(s); !slices.ContainsFunc(got, func(cut guide.Row) bool { return same(cut, want) }) {
			t.Errorf("%d columns: got %+v", columns, got)
		}
	}
}
