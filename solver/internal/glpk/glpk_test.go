//go:build glpk

package glpk

import (
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

func forever(int64) bool { return true }

// corner is: minimise -x-y, with x+2y <= 4, 3x+y <= 6 and x, y >= 0.
func corner() *fsimplex.Problem {
	inf := math.Inf(1)
	return &fsimplex.Problem{
		Columns: 2, Cost: []float64{-1, -1}, Lower: []float64{0, 0, -inf, -inf}, Upper: []float64{inf, inf, 4, 6},
		Start: []int32{0, 2, 4}, Index: []int32{0, 1, 0, 1}, Value: []float64{1, 2, 3, 1},
	}
}

func requireCorner(t *testing.T, start []fsimplex.State) {
	t.Helper()
	want := []fsimplex.State{fsimplex.Basic, fsimplex.Basic, fsimplex.AtUpper, fsimplex.AtUpper}
	if basis, ok := Basis(corner(), start, forever); !ok || !slices.Equal(basis, want) {
		t.Errorf("got %v, %v from %v", basis, ok, start)
	}
}

func TestBasisFromAnyStart(t *testing.T) {
	requireCorner(t, nil)
	requireCorner(t, []fsimplex.State{fsimplex.AtLower, fsimplex.AtLower})
	requireCorner(t, make([]fsimplex.State, 4)) // too many are basic
}

func TestErrorIsSurvived(t *testing.T) {
	broken := corner()
	broken.Index[1] = 0 // GLPK aborts on a repeated column
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if _, ok := Basis(broken, nil, forever); ok {
				t.Error("the error went unnoticed")
			}
			requireCorner(t, nil)
		})
	}
	group.Wait()
}

func TestInstancesNest(t *testing.T) {
	_, ok := Basis(corner(), nil, func(int64) bool {
		requireCorner(t, nil)
		return true
	})
	if !ok {
		t.Error("the outer instance failed")
	}
}

func TestOneInstanceWithoutThreadLocalState(t *testing.T) {
	defer func(original func() bool) { threadLocal = original }(threadLocal)
	threadLocal = func() bool { return false }
	_, ok := Basis(corner(), nil, func(int64) bool {
		if _, ok := Basis(corner(), nil, forever); ok {
			t.Error("a second instance was opened")
		}
		return true
	})
	if !ok {
		t.Error("the first instance failed")
	}
	requireCorner(t, nil)
}

func TestSearchThatGivesUpIsAnError(t *testing.T) {
	for _, c := range []struct {
		name        string
		change      func(*fsimplex.Problem)
		proceed, ok bool
	}{
		{"finished", func(*fsimplex.Problem) {}, true, true},
		{"told to stop", func(*fsimplex.Problem) {}, false, true},
		{"infeasible relaxation", func(p *fsimplex.Problem) { p.Upper[2] = -1 }, true, true},
		{"refused for a fractional bound", func(p *fsimplex.Problem) { p.Lower[0] = 0.5 }, true, false},
	} {
		p := corner()
		c.change(p)
		ok := withInstance(func(g *instance) {
			g.load(p, []bool{true, true}, nil)
			g.simplex(forever)
			g.search(func(int, int, bool, float64) bool { return c.proceed })
		})
		if ok != c.ok {
			t.Errorf("%s: ok is %v", c.name, ok)
		}
	}
}

func TestPanicInCallbackReachesCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "cause" {
			t.Errorf("recovered %v", cause)
		}
	}()
	withInstance(func(g *instance) {
		g.load(corner(), []bool{true, true}, nil)
		g.simplex(forever)
		g.search(func(int, int, bool, float64) bool { panic("cause") })
	})
}

// Saboteur is a guide whose GLPK meets an error inside its callback, at the given call.
type Saboteur struct {
	Call  int
	Stats *engine.Stats
}

type sabotagedHost struct {
	guide.Host
	strike func()
}

func (h sabotagedHost) Report(int64, float64) { h.strike() }

func (s Saboteur) Search(p *guide.Problem, host guide.Host) *guide.Node {
	var r *recorder
	r = newRecorder(p, sabotagedHost{host, func() {
		if s.Call--; s.Call == 0 {
			r.addRow([]int32{0, 0}, []float64{1, 1}, 0, 1)
		}
	}})
	return r.record(s.Stats)
}
