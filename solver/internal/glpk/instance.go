//go:build glpk

package glpk

// #cgo LDFLAGS: -lglpk
// #include "bridge.h"
import "C"

import (
	"runtime"
	"runtime/cgo"
	"sync"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
)

// Available reports whether this build has GLPK.
const Available = true

// An instance is one problem in GLPK, whose state belongs to an OS thread.
// Once GLPK has met an error, the methods do nothing.
type instance struct {
	bridge        *C.bridge
	columns, rows int
	entries       int
	iterations    int // those already accounted for
	variables     []C.bridge_variable

	visit visitor
	panic any // from visit; it must not unwind through C
}

// threadLocal reports whether GLPK was built to keep a state for each thread.
var threadLocal = func() bool { return C.bridge_thread_local() != 0 }

// shared is held by the instance that uses the state of a GLPK that has only one.
var shared sync.Mutex

// withInstance calls use on a thread that it has to itself, so that instances
// can nest. It reports whether GLPK met no error. If GLPK has one state for all
// threads, a second instance fails: the first may be waiting for it.
func withInstance(use func(*instance)) (ok bool) {
	if !threadLocal() {
		if !shared.TryLock() {
			return false
		}
		defer shared.Unlock()
	}
	g := &instance{}
	done := make(chan struct{})
	go func() {
		defer close(done)
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		handle := cgo.NewHandle(g)
		defer handle.Delete()
		if g.bridge = C.bridge_open(C.uintptr_t(handle)); g.bridge == nil {
			return
		}
		defer C.bridge_close(g.bridge)
		defer g.catch()
		use(g)
		ok = !g.failed()
	}()
	<-done
	if g.panic != nil {
		panic(g.panic)
	}
	return ok
}

func (g *instance) catch() {
	if cause := recover(); cause != nil {
		g.panic = cause
	}
}

func (g *instance) failed() bool { return g.bridge.failed != 0 }

func flag(set bool) C.int {
	if set {
		return 1
	}
	return 0
}

// load sets up a problem, with its basis if start is not nil. GLPK has no costs on rows, so they go to the columns.
func (g *instance) load(p *fsimplex.Problem, integer []bool, start []fsimplex.State) {
	n := p.Columns
	cost := make([]float64, len(p.Lower))
	copy(cost, p.Cost)
	for i, price := range cost[n:] {
		for k := p.Start[i]; k < p.Start[i+1]; k++ {
			cost[p.Index[k]] += price * p.Value[k]
		}
	}
	for j := range n {
		C.bridge_add_column(g.bridge, C.double(p.Lower[j]), C.double(p.Upper[j]), C.double(cost[j]), flag(integer != nil && integer[j]))
	}
	g.columns = n
	for i := range len(p.Lower) - n {
		g.addRow(p.Index[p.Start[i]:p.Start[i+1]], p.Value[p.Start[i]:p.Start[i+1]], p.Lower[n+i], p.Upper[n+i])
	}
	if len(start) == 0 || len(start) > len(p.Lower) {
		C.bridge_prepare(g.bridge, nil)
		return
	}
	statuses := make([]C.int, len(p.Lower))
	for v := range statuses {
		statuses[v] = C.GLP_BS
		if v < len(start) && start[v] == fsimplex.AtUpper {
			statuses[v] = C.GLP_NU
		} else if v < len(start) && start[v] != fsimplex.Basic {
			statuses[v] = C.GLP_NL
		}
	}
	C.bridge_prepare(g.bridge, &statuses[0])
}

func (g *instance) addRow(index []int32, value []float64, lower, upper float64) {
	columns, coefs := make([]C.int, len(index)+1), make([]C.double, len(index)+1)
	for k, j := range index {
		columns[k+1], coefs[k+1] = C.int(j+1), C.double(value[k])
	}
	C.bridge_add_row(g.bridge, C.double(lower), C.double(upper), C.int(len(index)), &columns[0], &coefs[0])
	g.rows, g.entries = g.rows+1, g.entries+len(index)
}

// work estimates the work done since it was last called.
func (g *instance) work() int64 {
	steps := int(C.bridge_iterations(g.bridge)) - g.iterations
	g.iterations += steps
	return int64(steps+10) * int64(g.columns+4*g.rows+g.entries/4+200) / 4
}

// simplex solves the relaxation in slices, for as long as spend allows, and reports whether it came to an end.
func (g *instance) simplex(spend func(work int64) bool) bool {
	const slice = 2000
	for {
		code := C.bridge_simplex(g.bridge, slice)
		if proceed := spend(g.work()); code != C.GLP_EITLIM || !proceed || g.iterations > 100*(g.columns+g.rows+slice) {
			return code == 0
		}
	}
}

// A variable is what GLPK knows of a column or row.
type variable struct {
	lower, upper, value, dual float64
	state                     fsimplex.State
}

// read appends the columns and then the rows to dst[:0].
func (g *instance) read(dst []variable) []variable {
	if size := g.columns + g.rows; len(g.variables) <= size {
		g.variables = make([]C.bridge_variable, size+1)
	}
	C.bridge_read(g.bridge, &g.variables[0])
	dst = dst[:0]
	for _, v := range g.variables[:g.columns+g.rows] {
		state := fsimplex.AtLower
		switch v.status {
		case C.GLP_BS:
			state = fsimplex.Basic
		case C.GLP_NU:
			state = fsimplex.AtUpper
		case C.GLP_NF:
			state = fsimplex.AtZero
		}
		dst = append(dst, variable{float64(v.lower), float64(v.upper), float64(v.value), float64(v.dual), state})
	}
	return dst
}

func (g *instance) objective() float64 { return float64(C.bridge_objective(g.bridge)) }

// inverseRow returns the row of the basis inverse that belongs to a basic column.
func (g *instance) inverseRow(column int) (rows []int32, weights []float64) {
	dense := make([]C.double, g.rows+1)
	C.bridge_inverse_row(g.bridge, C.int(column), &dense[0])
	for i, weight := range dense[1:] {
		if weight != 0 {
			rows, weights = append(rows, int32(i)), append(weights, float64(weight))
		}
	}
	return rows, weights
}

// A visitor hears of each node that GLPK turns to, and again whenever GLPK has
// solved it without pruning it. The root's parent is 0.
type visitor func(node, parent int, solved bool, limit float64) (proceed bool)

// search runs branch and bound from a solved relaxation.
func (g *instance) search(visit visitor) {
	g.visit = visit
	C.bridge_search(g.bridge)
}

//export visitNode
func visitNode(owner C.uintptr_t, node, parent, solved C.int, limit C.double) (proceed C.int) {
	g := cgo.Handle(owner).Value().(*instance)
	defer g.catch()
	return flag(g.visit(int(node), int(parent), solved != 0, float64(limit)))
}

// Basis solves a relaxation from the basis start, which may be nil, for as long
// as spend allows. It returns the last basis, unless GLPK failed.
func Basis(p *fsimplex.Problem, start []fsimplex.State, spend func(work int64) bool) (basis []fsimplex.State, ok bool) {
	ok = withInstance(func(g *instance) {
		if g.load(p, nil, start); g.simplex(spend) {
			for _, v := range g.read(nil) {
				basis = append(basis, v.state)
			}
		}
	})
	return basis, ok && basis != nil
}
