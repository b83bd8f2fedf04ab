package number

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/linproof/linproof/format/internal/table"
)

// Accumulator is a vector of exact sums of products, all zero at first. Adding to a sum takes no
// gcd, and allocates nothing while the factors fit machine words.
//
// A sum is its 192-bit two's complement part plus its spill. Each addition to the first is below 2^127 in magnitude, so
// it cannot overflow in fewer than 2^64 of them. A sum that is not listed in touched is zero.
type Accumulator struct {
	sums    []wideSum
	touched []uint32
	spills  []*spill // those of the touched sums, and after them spare ones
	spilled int

	x, y, product, scale, quotient, remainder big.Int
}

type wideSum struct {
	low, middle, high uint64
	spill             uint32 // 1 + an index in spills, or 0
	touched           bool
}

// spill is n/d, not in lowest terms; d is positive.
type spill struct{ n, d big.Int }

// grow makes room for sum i.
func (a *Accumulator) grow(i uint32) {
	if more := int(i) + 1 - len(a.sums); more > 0 {
		a.sums = table.Room(a.sums, more)[:i+1]
	}
}

// Clear sets every sum to zero, in time proportional to those that were touched.
func (a *Accumulator) Clear() {
	for _, i := range a.touched {
		a.sums[i] = wideSum{}
	}
	a.touched, a.spilled = a.touched[:0], 0
}

// Touched lists, once each, the sums that were added to since Clear.
func (a *Accumulator) Touched() []uint32 { return a.touched }

func (a *Accumulator) touch(i uint32) *wideSum {
	s := &a.sums[i]
	if !s.touched {
		s.touched, a.touched = true, append(a.touched, i)
	}
	return s
}

// signedProduct returns x*y in 128-bit two's complement.
func signedProduct(x, y int64) (high, low uint64) {
	high, low = bits.Mul64(uint64(x), uint64(y))
	return high - uint64(x>>63&y) - uint64(y>>63&x), low
}

// add adds a 128-bit two's complement number.
func (s *wideSum) add(high, low uint64) {
	var carry uint64
	s.low, carry = bits.Add64(s.low, low, 0)
	s.middle, carry = bits.Add64(s.middle, high, carry)
	s.high, _ = bits.Add64(s.high, uint64(int64(high)>>63), carry)
}

func (x Number) isWord() bool { return x.d1 == 0 && x.large == nil }

// AddForm adds factor times each coefficient of f to the sum numbered by its column. Like Add and
// Move, it returns the work that it took, in the units of Meter.
func (a *Accumulator) AddForm(factor Number, f *Form) (work int) {
	if len(f.Columns) == 0 {
		return 0
	}
	a.grow(f.Columns[len(f.Columns)-1])
	if !factor.isWord() || f.wide != nil {
		for k, i := range f.Columns {
			work += a.Add(i, factor, f.Coefficient(k))
		}
		return work
	}
	values := f.small[:len(f.Columns)]
	for k, i := range f.Columns {
		a.touch(i).add(signedProduct(factor.n, values[k]))
	}
	return len(values)
}

// Add adds x*y to sum i.
func (a *Accumulator) Add(i uint32, x, y Number) (work int) {
	a.grow(i)
	s := a.touch(i)
	if x.isWord() && y.large == nil && (y.d1 == 0 || x.n%(y.d1+1) == 0) {
		if y.d1 != 0 {
			x.n /= y.d1 + 1
		}
		s.add(signedProduct(x.n, y.n))
		return 1
	}
	if x.IsZero() || y.IsZero() {
		return 1
	}
	to := a.spillOf(s)
	term := a.product.Mul(x.numerator(&a.x), y.numerator(&a.y))
	work = 8 + (x.BitLen()/64+1)*(y.BitLen()/64+1)/2 + len(to.n.Bits())
	if !x.IsInt() || !y.IsInt() || !isOne(&to.d) {
		// Terms mostly share a denominator, so the spill's is soon a multiple of each new one.
		d := a.scale.Mul(x.denominator(&a.x), y.denominator(&a.y))
		work += (len(to.d.Bits()) + len(d.Bits())) * (len(d.Bits()) + len(term.Bits()) + len(to.n.Bits())/len(to.d.Bits()))
		if a.quotient.QuoRem(&to.d, d, &a.remainder); a.remainder.Sign() != 0 {
			missing := a.x.Quo(d, a.y.GCD(nil, nil, d, &a.remainder))
			to.n.Set(a.y.Mul(&to.n, missing))
			to.d.Set(a.y.Mul(&to.d, missing))
			a.quotient.Quo(&to.d, d)
		}
		term = a.x.Mul(term, &a.quotient)
	}
	to.n.Add(&to.n, term)
	return work
}

// numerator and denominator return a part of x, using scratch if x holds no big.Int for it.
func (x Number) numerator(scratch *big.Int) *big.Int {
	if x.large != nil {
		return x.large.n
	}
	return scratch.SetInt64(x.n)
}

func (x Number) denominator(scratch *big.Int) *big.Int {
	if x.large != nil && x.large.d != nil {
		return x.large.d
	}
	return scratch.SetInt64(x.d1 + 1)
}

func (a *Accumulator) spillOf(s *wideSum) *spill {
	if s.spill == 0 {
		if a.spilled == len(a.spills) {
			a.spills = append(a.spills, new(spill))
		}
		a.spills[a.spilled].n.SetInt64(0)
		a.spills[a.spilled].d.SetInt64(1)
		a.spilled++
		s.spill = uint32(a.spilled)
	}
	return a.spills[s.spill-1]
}

// Move adds factor times sum from to sum to, and sets sum from to zero.
func (a *Accumulator) Move(from, to uint32, factor Number) (work int) {
	a.grow(max(from, to))
	s := &a.sums[from]
	// Below 2^96 times below 2^31, the product is as small as any other addition.
	if top := int64(s.middle) >> 32; s.spill == 0 && top == int64(s.high) && top == top>>1 &&
		factor.isWord() && magnitude(factor.n) < 1<<31 {
		high, low := bits.Mul64(s.low, uint64(factor.n))
		a.touch(to).add(high+s.middle*uint64(factor.n)+s.low*uint64(factor.n>>63), low)
	} else if !factor.IsZero() {
		work = a.Add(to, a.Value(from), factor)
	}
	*s = wideSum{touched: s.touched}
	return work + 1
}

// Sign returns the sign of sum i.
func (a *Accumulator) Sign(i uint32) int {
	a.grow(i)
	s := &a.sums[i]
	switch small := s.low | s.middle | s.high; {
	case s.spill != 0 && small != 0:
		return a.numeratorOf(s).Sign()
	case s.spill != 0:
		return a.spills[s.spill-1].n.Sign()
	case small == 0:
		return 0
	}
	return int(int64(s.high)>>63) | 1
}

// Value returns sum i.
func (a *Accumulator) Value(i uint32) Number {
	a.grow(i)
	s := &a.sums[i]
	if extension := uint64(int64(s.low) >> 63); s.spill == 0 && s.middle == extension && s.high == extension {
		return Integer(int64(s.low))
	}
	n := new(big.Int).Set(a.numeratorOf(s))
	if s.spill == 0 || isOne(&a.spills[s.spill-1].d) {
		return FromBig(n, nil)
	}
	return FromBig(n, new(big.Int).Set(&a.spills[s.spill-1].d))
}

// numeratorOf returns s times its spill's denominator, in scratch space.
func (a *Accumulator) numeratorOf(s *wideSum) *big.Int {
	n := a.x.SetInt64(int64(s.high))
	n.Add(n.Lsh(n, 64), a.y.SetUint64(s.middle))
	n.Add(n.Lsh(n, 64), a.y.SetUint64(s.low))
	if s.spill == 0 {
		return n
	}
	rest := a.spills[s.spill-1]
	return a.product.Add(a.product.Mul(n, &rest.d), &rest.n)
}

// Form is a sum of leaves, each named by its column in a Linearizer. The columns ascend, and the coefficients are
// coprime integers, of which the first is positive. They are in small if all fit, else in wide. A Form never changes.
type Form struct {
	Columns  []uint32
	Integral bool // every leaf is Int
	small    []int64
	wide     []Number
}

// Coefficient returns the coefficient on Columns[i].
func (f *Form) Coefficient(i int) Number {
	if f.wide != nil {
		return f.wide[i]
	}
	return Number{n: f.small[i]}
}

// Equal reports whether two forms of one Linearizer are the same sum.
func (f *Form) Equal(g *Form) bool {
	return f == g || slices.Equal(f.Columns, g.Columns) && slices.Equal(f.small, g.small) &&
		slices.EqualFunc(f.wide, g.wide, Number.Equal)
}

// SetCoefficients completes a new form. wide is nil if every coefficient is in small.
func SetCoefficients(f *Form, small []int64, wide []Number) {
	if f.wide = wide; wide == nil {
		f.small = small
	}
}
