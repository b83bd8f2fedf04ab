package number

import "errors"

// ErrOverwork reports that a Meter has run out.
var ErrOverwork = errors.New("checking is over the limit on work for a certificate of this size")

// Meter bounds the work that checking may take. A unit is about one operation on machine words.
// A nil *Meter sets no bound. One that has run out stays so.
type Meter struct{ left int64 }

// The work charged for a term visited, and for a word of memory kept.
const (
	VisitCost = 8
	keepCost  = 32
)

// Grant allows more work.
func (m *Meter) Grant(work int64) {
	if m.left >= 0 {
		m.left += work
	}
}

// Spend takes work from the meter, and reports whether there was enough.
func (m *Meter) Spend(work int) bool {
	if m == nil {
		return true
	}
	m.left -= int64(work)
	return m.left >= 0
}

// Cost estimates the work of one operation on x and y, and of keeping the result.
func Cost(x, y Number) int {
	if x.large == nil && y.large == nil {
		return VisitCost
	}
	a, b := x.BitLen()/64, y.BitLen()/64
	return VisitCost + a*(b/4) + (a+b)*keepCost
}
