package simplex

import (
	"cmp"

	"github.com/linproof/linproof/solver/internal/num"
)

// Value is an immutable δ-rational (r + e·δ)/d, where δ is positive and smaller
// than any positive rational; the zero value is 0. It is not kept in lowest
// terms: values that meet tend to share d, and then no gcd is needed.
type Value struct {
	r, e     int64
	dLessOne int64
	wide     *wideValue // set if a part is not word-sized; the others are then 0
}

type wideValue struct{ r, e, d num.Int }

// NewValue returns x + δ times the sign of offset.
func NewValue(x num.Rat, offset int) Value {
	return fromParts(x.Num(), x.Den().Mul(num.NewInt(int64(cmp.Compare(offset, 0)))), x.Den())
}

func fromParts(r, e, d num.Int) Value {
	rw, rOK := r.Int64()
	ew, eOK := e.Int64()
	dw, dOK := d.Int64()
	if rOK && eOK && dOK {
		return Value{r: rw, e: ew, dLessOne: dw - 1}
	}
	return Value{wide: &wideValue{r, e, d}}
}

func (x Value) parts() (r, e, d num.Int) {
	if x.wide != nil {
		return x.wide.r, x.wide.e, x.wide.d
	}
	return num.NewInt(x.r), num.NewInt(x.e), num.NewInt(x.dLessOne + 1)
}

// Real returns the part of x that is free of δ.
func (x Value) Real() num.Rat {
	r, _, d := x.parts()
	return num.Ratio(r, d)
}

// Delta returns the coefficient of δ.
func (x Value) Delta() num.Rat {
	_, e, d := x.parts()
	return num.Ratio(e, d)
}

// Strict reports whether δ takes part in x.
func (x Value) Strict() bool { return x.e != 0 || x.wide != nil && !x.wide.e.IsZero() }

// Int64 returns x, and whether it is written as a word-sized integer.
func (x Value) Int64() (int64, bool) { return x.r, x.e|x.dLessOne == 0 && x.wide == nil }

// Words returns x as whole + delta·δ, and whether it is written with word-sized integers.
func (x *Value) Words() (whole, delta int64, ok bool) {
	return x.r, x.e, x.dLessOne == 0 && x.wide == nil
}

// IsInt reports whether x is whole.
func (x Value) IsInt() bool {
	if x.wide == nil {
		return x.e == 0 && (x.dLessOne == 0 || x.r%(x.dLessOne+1) == 0)
	}
	return x.wide.e.IsZero() && x.wide.r.Mod(x.wide.d).IsZero()
}

// Floor returns the greatest integer that is at most x.
func (x Value) Floor() num.Int {
	r, e, d := x.parts()
	if e.Sign() < 0 {
		r = r.Sub(num.NewInt(1))
	}
	return r.FloorDiv(d)
}

// Float64 returns a float close to the real part of x.
func (x Value) Float64() float64 {
	if x.wide == nil {
		return float64(x.r) / float64(x.dLessOne+1)
	}
	return num.Quotient(x.wide.r, x.wide.d)
}

// Cmp returns -1, 0 or 1 as x is less than, equal to or greater than y.
func (x *Value) Cmp(y *Value) int {
	if x.dLessOne != y.dLessOne || x.wide != y.wide {
		return x.cmpUnlike(y)
	}
	switch {
	case x.r < y.r, x.r == y.r && x.e < y.e:
		return -1
	case x.r == y.r && x.e == y.e:
		return 0
	}
	return 1
}

func (x *Value) cmpUnlike(y *Value) int {
	if x.wide == nil && y.wide == nil {
		if order := num.CmpProducts(x.r, y.dLessOne+1, y.r, x.dLessOne+1); order != 0 {
			return order
		}
		return num.CmpProducts(x.e, y.dLessOne+1, y.e, x.dLessOne+1)
	}
	if order := clearOrder(x.Float64(), y.Float64()); order != 0 {
		return order
	}
	xr, xe, xd := x.parts()
	yr, ye, yd := y.parts()
	if order := xr.Mul(yd).Cmp(yr.Mul(xd)); order != 0 {
		return order
	}
	return xe.Mul(yd).Cmp(ye.Mul(xd))
}

// clearOrder compares two approximations, and returns 0 if rounding, overflow
// or underflow could have made the difference.
func clearOrder(a, b float64) int {
	margin := 1e-12*(max(a, -a)+max(b, -b)) + 1e-200
	switch {
	case a-b > margin:
		return 1
	case b-a > margin:
		return -1
	}
	return 0
}

func mulAdd(p, x, q, y int64) (int64, bool) {
	left, leftOK := num.Mul64(p, x)
	right, rightOK := num.Mul64(q, y)
	sum, sumOK := num.Add64(left, right)
	return sum, leftOK && rightOK && sumOK
}

// isHalfWord reports whether a sum of two products of numbers whose folded
// magnitudes were or-ed into m is certain to be word-sized.
func isHalfWord(m int64) bool { return m>>30 == 0 }

// fold returns about the magnitude of a, cheaply.
func fold(a int64) int64 { return a ^ a>>63 }

// combine returns p·x + q·y.
func combine(p int64, x *Value, q int64, y *Value) Value {
	if x.wide == nil && y.wide == nil {
		if x.dLessOne == y.dLessOne && isHalfWord(fold(p)|fold(q)|fold(x.r)|fold(x.e)|fold(y.r)|fold(y.e)) {
			return Value{r: p*x.r + q*y.r, e: p*x.e + q*y.e, dLessOne: x.dLessOne}
		}
		if sum, ok := combineWords(p, x, q, y); ok {
			return sum
		}
	}
	return combineWide(num.NewInt(p), x, num.NewInt(q), y)
}

func combineWords(p int64, x *Value, q int64, y *Value) (Value, bool) {
	d := x.dLessOne + 1
	if yd := y.dLessOne + 1; d != yd {
		shared := num.GCD64(d, yd)
		var pOK, qOK, dOK bool
		p, pOK = num.Mul64(p, yd/shared)
		q, qOK = num.Mul64(q, d/shared)
		d, dOK = num.Mul64(d, yd/shared)
		if !pOK || !qOK || !dOK {
			return Value{}, false
		}
	}
	r, rOK := mulAdd(p, x.r, q, y.r)
	e, eOK := mulAdd(p, x.e, q, y.e)
	return Value{r: r, e: e, dLessOne: d - 1}, rOK && eOK
}

func combineWide(p num.Int, x *Value, q num.Int, y *Value) Value {
	xr, xe, d := x.parts()
	yr, ye, yd := y.parts()
	if d.Cmp(yd) != 0 {
		shared := d.GCD(yd)
		more := yd.Quo(shared)
		p, q, d = p.Mul(more), q.Mul(d.Quo(shared)), d.Mul(more)
	}
	return fromParts(num.MulAdd(p, xr, q, yr), num.MulAdd(p, xe, q, ye), d)
}

// combineInts returns p·x + q·y.
func combineInts(p num.Int, x *Value, q num.Int, y *Value) Value {
	pw, pOK := p.Int64()
	qw, qOK := q.Int64()
	if pOK && qOK {
		return combine(pw, x, qw, y)
	}
	return combineWide(p, x, q, y)
}

// over returns x/k for a positive k, cancelling what k shares with the numerator.
func (x *Value) over(k num.Int) Value {
	if k.IsOne() {
		return *x
	}
	if kw, ok := k.Int64(); ok && x.wide == nil {
		shared := num.GCD64(num.GCD64(kw, x.r), x.e)
		if d, ok := num.Mul64(x.dLessOne+1, kw/shared); ok {
			return Value{r: x.r / shared, e: x.e / shared, dLessOne: d - 1}
		}
	}
	r, e, d := x.parts()
	shared := k.GCD(r).GCD(e)
	return fromParts(r.Quo(shared), e.Quo(shared), d.Mul(k.Quo(shared)))
}

// overLazily returns x/k for a positive k, with no gcd.
func (x *Value) overLazily(k num.Int) Value {
	if kw, ok := k.Int64(); ok && x.wide == nil {
		if d, ok := num.Mul64(x.dLessOne+1, kw); ok {
			return Value{r: x.r, e: x.e, dLessOne: d - 1}
		}
	}
	r, e, d := x.parts()
	return fromParts(r, e, d.Mul(k))
}

// Next returns the least value above x: one more if whole is set, else δ more.
func (x *Value) Next(whole bool) Value {
	step := Value{e: 1}
	if whole {
		step = Value{r: 1}
	}
	if x.wide == nil && x.dLessOne == 0 && x.r < 1<<62 {
		return Value{r: x.r + step.r, e: x.e + step.e}
	}
	return combine(1, x, 1, &step)
}

// Hash returns a digest on which equal results of NewValue agree.
func (x *Value) Hash() uint64 {
	r, e, d := x.parts()
	return r.Hash()*0x9e3779b97f4a7c15 + e.Hash()*0xc2b2ae3d27d4eb4f + d.Hash()
}
