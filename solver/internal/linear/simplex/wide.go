package simplex

import (
	"math/big"
	"math/bits"

	"github.com/linproof/linproof/solver/internal/num"
)

// wideRow holds the numbers of a row that has outgrown machine words. They are
// changed in place, and their storage is reused; coefs is parallel to the cells.
type wideRow struct {
	den   big.Int
	coefs []big.Int
}

type wideScratch struct {
	p, q, divisor, left, right, word big.Int
	spare                            []*wideRow
}

func copyOf(n *big.Int) num.Int {
	if n.IsInt64() {
		return num.NewInt(n.Int64())
	}
	return num.IntFromBig(new(big.Int).Set(n))
}

// grow appends a coefficient whose value is arbitrary.
func (w *wideRow) grow() *big.Int {
	if len(w.coefs) < cap(w.coefs) {
		w.coefs = w.coefs[:len(w.coefs)+1]
	} else {
		w.coefs = append(w.coefs, big.Int{})
	}
	return &w.coefs[len(w.coefs)-1]
}

// remove swaps, so that no two coefficients share storage.
func (w *wideRow) remove(i int) {
	last := len(w.coefs) - 1
	w.coefs[i], w.coefs[last] = w.coefs[last], w.coefs[i]
	w.coefs = w.coefs[:last]
}

func (w *wideRow) exchange(i int, negate bool) {
	w.den, w.coefs[i] = w.coefs[i], w.den
	w.den.Abs(&w.den)
	w.coefs[i].Neg(&w.coefs[i])
	if negate {
		for k := range w.coefs {
			w.coefs[k].Neg(&w.coefs[k])
		}
	}
}

func (t *tableau) widen(r *row) {
	if r.wide != nil {
		return
	}
	if spare := t.scratch.spare; len(spare) > 0 {
		r.wide, t.scratch.spare = spare[len(spare)-1], spare[:len(spare)-1]
	} else {
		r.wide = new(wideRow)
	}
	r.wide.den.SetInt64(r.den)
	for i := range r.cells {
		r.cells[i].coef = int64(r.wide.grow().SetInt64(r.cells[i].coef).Sign())
	}
}

func (t *tableau) releaseWide(r *row) {
	if r.wide != nil {
		r.wide.coefs = r.wide.coefs[:0]
		t.scratch.spare = append(t.scratch.spare, r.wide)
		r.wide = nil
	}
}

// narrow returns a wide row to machine words if its numbers fit.
func (t *tableau) narrow(r *row) {
	w := r.wide
	if w.den.BitLen() > 62 {
		return
	}
	for i := range w.coefs {
		if w.coefs[i].BitLen() > 62 {
			return
		}
	}
	r.den = w.den.Int64()
	r.magnitude = r.den
	for i := range w.coefs {
		r.cells[i].coef = w.coefs[i].Int64()
		r.magnitude |= num.Abs64(r.cells[i].coef)
	}
	t.releaseWide(r)
}

// bigCoef returns coefficient i of any row, for reading; scratch may hold it.
func (r *row) bigCoef(i int, scratch *big.Int) *big.Int {
	if r.wide != nil {
		return &r.wide.coefs[i]
	}
	return scratch.SetInt64(r.cells[i].coef)
}

// mulAdd sets x to p·x + q·y.
func (z *wideScratch) mulAdd(x *big.Int, p, q num.Int, y *big.Int) {
	pw, pOK := p.Int64()
	qw, qOK := q.Int64()
	switch {
	case pOK && qOK && x.IsInt64() && y.IsInt64():
		num.Product(pw, x.Int64()).Add(num.Product(qw, y.Int64())).Store(x)
	case q.IsZero():
		z.left.Mul(x, p.View(&z.p))
		*x, z.left = z.left, *x
	default:
		x.Add(z.left.Mul(x, p.View(&z.p)), z.right.Mul(y, q.View(&z.q)))
	}
}

// substituteWide is substitute for numbers of any size.
func (t *tableau) substituteWide(at location, source *row, shift *Value) int64 {
	r, z := &t.rows[at.row], &t.scratch
	t.widen(r)
	w := r.wide
	shared := source.denominator().GCD(r.coef(int(at.cell)))
	p, q := source.denominator().Quo(shared), r.coef(int(at.cell)).Quo(shared)
	t.removeCell(r, int(at.cell))
	r.sum = combineInts(p, &r.sum, q, shift)
	z.mulAdd(&w.den, p, num.Int{}, &w.den)
	t.mergeStamp++
	for i := len(r.cells) - 1; i >= 0; i-- {
		coef := &w.coefs[i]
		if k := t.place[r.cells[i].v]; k != 0 {
			t.addends[k].stamp = t.mergeStamp
			z.mulAdd(coef, p, q, source.bigCoef(int(k-1), &z.word))
		} else if !p.IsOne() {
			z.mulAdd(coef, p, num.Int{}, coef)
		}
		if r.cells[i].coef = int64(coef.Sign()); coef.Sign() == 0 {
			t.removeCell(r, i)
		}
	}
	for _, k := range t.unmet(len(source.cells)) {
		coef := w.grow().SetInt64(0)
		z.mulAdd(coef, p, q, source.bigCoef(int(k), &z.word))
		t.appendCell(at.row, source.cells[k].v, int64(coef.Sign()))
	}
	words := int64(len(w.den.Bits()))
	t.reduceWide(r)
	t.narrow(r)
	return int64(len(r.cells)+20) * (8 + words*(2+words/8))
}

// reduceWide divides a wide row by the gcd of its numbers. The gcd of the first
// few is nearly always the answer, so it divides on that guess, and multiplies
// back what it has divided in the rare case that the guess was too large.
func (t *tableau) reduceWide(r *row) {
	w, z := r.wide, &t.scratch
	guess := r.denominator()
	for i := 0; i < min(2, len(w.coefs)) && !guess.IsOne(); i++ {
		guess = guess.GCD(num.IntFromBig(&w.coefs[i]))
	}
	if guess.BitLen() < bits.UintSize {
		word, _ := guess.Int64()
		r.reduceByWord(word)
		return
	}
	divisor := z.divisor.Set(guess.Big())
	for i := 0; i < len(w.coefs) && divisor.BitLen() > 1; i++ {
		if z.left.QuoRem(&w.coefs[i], divisor, &z.right); z.right.Sign() == 0 {
			w.coefs[i].Set(&z.left)
			continue
		}
		smaller := z.p.GCD(nil, nil, divisor, &z.right)
		excess := z.q.Quo(divisor, smaller)
		for k := range i {
			w.coefs[k].Set(z.left.Mul(&w.coefs[k], excess))
		}
		divisor.Set(smaller)
		i--
	}
	if divisor.BitLen() > 1 {
		w.den.Quo(&w.den, divisor)
		r.sum = r.sum.over(copyOf(divisor))
	}
}

// reduceByWord is reduceWide for a row whose gcd divides a word.
func (r *row) reduceByWord(divisor int64) {
	w := r.wide
	for i := 0; i < len(w.coefs) && divisor != 1; i++ {
		divisor = num.GCD64(divisor, num.Remainder(&w.coefs[i], divisor))
	}
	if divisor == 1 {
		return
	}
	num.DivideExactly(&w.den, uint(divisor))
	for i := range w.coefs {
		num.DivideExactly(&w.coefs[i], uint(divisor))
	}
	r.sum = r.sum.over(num.NewInt(divisor))
}
