package omega

import (
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Sizes in bytes. They are estimates, the same on every machine.
const (
	memoryCeiling = 192 << 20
	factBytes     = 208
	rowBytes      = 160
	entryBytes    = 24
	bigBytes      = 48
)

// spill returns the bytes that n takes beyond a machine word.
func spill(n num.Int) int {
	if _, small := n.Int64(); small {
		return 0
	}
	return bigBytes + n.BitLen()/8
}

// productEffort returns the work of a multiplication by n.
func productEffort(n num.Int) int64 {
	if _, small := n.Int64(); small {
		return 1
	}
	words := int64(n.BitLen() / 64)
	return 20 + 4*words + words*words/8
}

// effort returns the work of one pass of arithmetic over a form.
func effort(form linear.Form) int64 {
	var work int64
	for _, e := range form {
		work += productEffort(e.Coef)
	}
	return work
}

func (f *fact) size() int {
	size := factBytes + spill(f.value.Num()) + spill(f.weights[0]) + spill(f.weights[1])
	if f.refuted != nil {
		size += 8 * (cap(f.refuted.cone) + cap(f.refuted.needs))
	}
	return size
}

func (r *row) size() int {
	size := rowBytes
	for _, e := range r.form {
		size += entryBytes + spill(e.Coef)
	}
	return size
}

// outOfMemory reports whether the solver holds too much to go on. The running
// total counts garbage too, so what is reachable is measured before giving up.
func (s *Solver) outOfMemory() bool {
	if s.held <= s.ceiling {
		return false
	}
	s.held = 0
	for _, r := range s.rows {
		s.held += r.size()
	}
	var roots []*fact
	for _, c := range s.trail {
		if c.kind == tightened {
			roots = append(roots, c.installed)
		}
	}
	for _, f := range s.ancestry(roots) {
		s.held += f.size()
		s.env.Work += 16
	}
	return s.held > s.ceiling/4*3
}
