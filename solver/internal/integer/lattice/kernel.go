package lattice

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// half is one bound on a form.
type half struct {
	form  linear.Form
	bound *linear.Bound
	upper bool
}

// kernel finds the exact multipliers with which some forms cancel, by
// Bareiss's fraction-free elimination. It keeps its storage between uses.
type kernel struct {
	cells   []num.Int
	rows    [][]num.Int // one for each column of the problem, with a cell for each form
	scratch [6]big.Int
}

// conflict returns the Farkas conflict among halves, if they have exactly one
// linear dependency and it is a contradiction, or else nil.
func (k *kernel) conflict(p *derive.Problem, halves []half) *derive.Refutation {
	k.load(len(p.Columns), halves)
	multipliers := k.dependency(len(halves), &p.Env.Work)
	var facts []derive.Fact
	var sum num.Rat
	var content num.Int
	strict := false
	for i, m := range multipliers {
		if m.Sign() < 0 {
			return nil
		}
		if h := halves[i]; m.Sign() > 0 {
			multipliers[len(facts)], facts = m, append(facts, h.bound.Lit)
			content, strict = content.GCD(m), strict || h.bound.Strict
			if !h.upper {
				m = m.Neg()
			}
			sum = sum.Add(h.bound.Value.MulInt(m))
		}
	}
	if sum.Sign() > 0 || sum.IsZero() && !strict {
		return nil
	}
	multipliers = multipliers[:len(facts)]
	for i, m := range multipliers {
		multipliers[i] = m.Quo(content)
	}
	return p.Ledger.Conflict(facts, multipliers)
}

func (k *kernel) load(columns int, halves []half) {
	width := len(halves)
	k.cells = append(k.cells[:0], make([]num.Int, columns*width)...)
	k.rows = k.rows[:0]
	for v := range columns {
		k.rows = append(k.rows, k.cells[v*width:(v+1)*width])
	}
	for i, h := range halves {
		for _, e := range h.form {
			if k.rows[e.Var][i] = e.Coef; !h.upper {
				k.rows[e.Var][i] = e.Coef.Neg()
			}
		}
	}
}

// dependency returns the multipliers that cancel the shortest dependent prefix
// of the forms, the last of them positive, or nil if all are independent.
func (k *kernel) dependency(width int, work *int64) []num.Int {
	previous := num.NewInt(1)
	for c := range width {
		best := -1
		for r := c; r < len(k.rows); r++ {
			if x := k.rows[r][c]; !x.IsZero() && (best < 0 || x.BitLen() < k.rows[best][c].BitLen()) {
				best = r
			}
		}
		if best < 0 {
			return k.substitute(c, previous.Abs())
		}
		k.rows[c], k.rows[best] = k.rows[best], k.rows[c]
		pivot, divide := k.rows[c][c:], newDivisor(previous)
		for _, row := range k.rows[c+1:] {
			row = row[c:]
			if row[0].IsZero() && pivot[0].Cmp(previous) == 0 {
				continue
			}
			for j := 1; j < len(row); j++ {
				row[j] = k.cross(pivot[0], row[j], row[0], pivot[j], divide)
			}
		}
		previous = pivot[0]
		*work += int64((len(k.rows) - c) * (width - c) * (1 + 8*(previous.BitLen()/60)))
	}
	return nil
}

// substitute solves the triangle for a last multiplier that makes all whole.
func (k *kernel) substitute(last int, determinant num.Int) []num.Int {
	multipliers := make([]num.Int, last+1)
	multipliers[last] = determinant
	sum, product := &k.scratch[4], &k.scratch[5]
	for r, row := range slices.Backward(k.rows[:last]) {
		sum.SetInt64(0)
		for j := r + 1; j <= last; j++ {
			if !row[j].IsZero() {
				sum.Sub(sum, product.Mul(row[j].View(&k.scratch[0]), multipliers[j].View(&k.scratch[1])))
			}
		}
		multipliers[r] = num.IntFromBig(new(big.Int).Quo(sum, row[r].View(&k.scratch[0])))
	}
	return multipliers
}

// divisor divides its multiples by shifting and multiplying modulo 2^64.
type divisor struct {
	value   num.Int
	word    int64 // 0 if value is not word-sized
	shift   uint
	inverse uint64 // of the odd part
}

func newDivisor(value num.Int) *divisor {
	d := &divisor{value: value}
	if word, ok := value.Int64(); ok {
		d.word, d.shift = word, uint(bits.TrailingZeros64(uint64(word)))
		odd := uint64(word >> d.shift)
		d.inverse = odd
		for range 5 {
			d.inverse *= 2 - odd*d.inverse
		}
	}
	return d
}

// product returns a*b in two's complement.
func product(a, b int64) (high, low uint64) {
	high, low = bits.Mul64(uint64(a), uint64(b))
	return high - uint64(a>>63&b) - uint64(b>>63&a), low
}

// cross returns (a*b - c*d) / by, which is whole.
func (k *kernel) cross(a, b, c, d num.Int, by *divisor) num.Int {
	aw, aOK := a.Int64()
	bw, bOK := b.Int64()
	cw, cOK := c.Int64()
	dw, dOK := d.Int64()
	if aOK && bOK && cOK && dOK && by.word != 0 {
		leftHigh, leftLow := product(aw, bw)
		rightHigh, rightLow := product(cw, dw)
		low, borrow := bits.Sub64(leftLow, rightLow, 0)
		high := leftHigh - rightHigh - borrow
		quotient := int64((low>>by.shift | high<<(64-by.shift)) * by.inverse)
		if backHigh, backLow := product(quotient, by.word); backHigh == high && backLow == low {
			return num.NewInt(quotient)
		}
	}
	s := &k.scratch
	s[4].Mul(a.View(&s[0]), b.View(&s[1]))
	s[4].Sub(&s[4], s[5].Mul(c.View(&s[2]), d.View(&s[3])))
	quotient, _ := new(big.Int).QuoRem(&s[4], by.value.View(&s[0]), &s[5])
	return num.IntFromBig(quotient)
}
