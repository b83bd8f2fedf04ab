package rules

import (
	"errors"

	"github.com/linproof/linproof/format"
)

var errOverwork = errors.New("checking is over the limit on work for a certificate of this size")

// Meter bounds the work that checking may take. A unit is about one operation on machine words.
// A nil *Meter sets no bound, and the zero Meter allows nothing.
type Meter struct{ left int64 }

// Grant allows more work.
func (m *Meter) Grant(work int64) { m.left += work }

// The work charged for a term visited, and for a word of memory kept.
const (
	visitCost = 8
	keepCost  = 32
)

// spend panics when no work is left, which spares each loop an error path. The package's entry
// points defer catchOverwork.
func (m *Meter) spend(work int) {
	if m == nil {
		return
	}
	if m.left -= int64(work); m.left < 0 {
		panic(errOverwork)
	}
}

// charge pays for one operation on x and y, and for keeping the result.
func (m *Meter) charge(x, y format.Number) {
	a, b := x.BitLen()/64, y.BitLen()/64
	m.spend(visitCost + a*(b/4) + (a+b)*keepCost)
}

func catchOverwork(err *error) {
	if cause := recover(); cause == errOverwork {
		*err = errOverwork
	} else if cause != nil {
		panic(cause)
	}
}
