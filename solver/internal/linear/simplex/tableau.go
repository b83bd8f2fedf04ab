package simplex

import (
	"math/bits"
	"slices"

	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/num"
)

// cell is a nonzero entry of a row. In a wide row, coef is only its sign.
type cell struct {
	v    Var
	at   int32 // its index in columns[v]
	coef int64
}

// location is an entry of a column.
type location struct{ row, cell int32 }

// row is the equation den·basic = Σ coef·v over nonbasic variables, in coprime
// integers with den > 0. Sum is the right side at the present values, so that
// comparing basic with a bound needs no division.
type row struct {
	cells     []cell
	den       int64
	magnitude int64 // the bitwise or of den and all magnitudes
	sum       Value
	wide      *wideRow // holds the numbers instead, if one is not word-sized
	basic     Var
}

// addend is a cell of the spread row. Its stamp is mergeStamp if it has met a cell of the target.
type addend struct {
	coef  int64
	stamp uint32
}

// tableau is a sparse matrix that is indexed both ways.
type tableau struct {
	rows     []row
	freeRows []int32
	columns  [][]location

	// place is 0, except while a row is spread: then it is 1 + the index of
	// each variable's cell in that row.
	place []int32
	// addends holds the spread row's cells by place. That of place 0 adds nothing.
	addends    []addend
	mergeStamp uint32
	holes      []int32 // the cells of a target that have become 0
	fills      []int32 // the cells of the spread row that are new to it

	targets []location
	scratch wideScratch
}

func (r *row) denominator() num.Int {
	if r.wide != nil {
		return copyOf(&r.wide.den)
	}
	return num.NewInt(r.den)
}

func (r *row) coef(i int) num.Int {
	if r.wide != nil {
		return copyOf(&r.wide.coefs[i])
	}
	return num.NewInt(r.cells[i].coef)
}

func (t *tableau) newRow(basic Var) int32 {
	if n := len(t.freeRows); n > 0 {
		index := t.freeRows[n-1]
		t.freeRows = t.freeRows[:n-1]
		t.rows[index] = row{cells: t.rows[index].cells[:0], den: 1, magnitude: 1, basic: basic}
		return index
	}
	t.rows = grow.Push(t.rows, row{den: 1, magnitude: 1, basic: basic})
	return int32(len(t.rows) - 1)
}

func (t *tableau) deleteRow(index int32) {
	r := &t.rows[index]
	for _, c := range r.cells {
		t.unlink(c)
	}
	t.releaseWide(r)
	t.freeRows = append(t.freeRows, index)
}

func (t *tableau) appendCell(index int32, v Var, coef int64) {
	r := &t.rows[index]
	t.columns[v] = append(t.columns[v], location{index, int32(len(r.cells))})
	r.cells = append(r.cells, cell{v, int32(len(t.columns[v]) - 1), coef})
}

// unlink takes a cell out of its column.
func (t *tableau) unlink(c cell) {
	column := t.columns[c.v]
	last := column[len(column)-1]
	column[c.at] = last
	t.rows[last.row].cells[last.cell].at = c.at
	t.columns[c.v] = column[:len(column)-1]
}

// removeCell fills the place of cell i with the row's last cell.
func (t *tableau) removeCell(r *row, i int) {
	t.unlink(r.cells[i])
	last := len(r.cells) - 1
	if i != last {
		c := r.cells[last]
		r.cells[i] = c
		t.columns[c.v][c.at].cell = int32(i)
	}
	r.cells = r.cells[:last]
	if r.wide != nil {
		r.wide.remove(i)
	}
}

// spread readies source for substitute, until gather.
func (t *tableau) spread(source *row) {
	t.addends, t.fills = grow.To(t.addends, len(source.cells)+1), grow.To(t.fills, len(source.cells))
	for i, c := range source.cells {
		t.place[c.v], t.addends[i+1] = int32(i+1), addend{coef: c.coef}
	}
	t.mergeStamp = 0
}

func (t *tableau) gather(source *row) {
	for _, c := range source.cells {
		t.place[c.v] = 0
	}
}

func bitLen(a int64) int { return bits.Len64(uint64(num.Abs64(a))) }

// substitute replaces the cell at, which holds the basic variable of the spread
// row source, by source's right side. Shift is source's sum less its den times
// the value at which that variable counts in the target's sum. It returns the work done.
func (t *tableau) substitute(at location, source *row, shift *Value) int64 {
	r := &t.rows[at.row]
	if r.wide != nil || source.wide != nil {
		return t.substituteWide(at, source, shift)
	}
	p, q := source.den, r.cells[at.cell].coef
	if p != 1 {
		shared := num.GCD64(p, q)
		p, q = p/shared, q/shared
	}
	if bitLen(p)+bitLen(r.magnitude) > 62 || bitLen(q)+bitLen(source.magnitude) > 62 {
		return t.substituteWide(at, source, shift)
	}
	r.den *= p
	r.sum = combine(p, &r.sum, q, shift)
	r.cells[at.cell].coef = 0
	holes := t.merge(r, p, q)
	for _, k := range t.unmet(len(source.cells)) {
		c := source.cells[k]
		r.magnitude |= num.Abs64(q * c.coef)
		if len(holes) == 0 {
			t.appendCell(at.row, c.v, q*c.coef)
			continue
		}
		t.unlink(r.cells[holes[0]])
		r.cells[holes[0]] = cell{c.v, int32(len(t.columns[c.v])), q * c.coef}
		t.columns[c.v], holes = append(t.columns[c.v], location{at.row, holes[0]}), holes[1:]
	}
	for _, i := range slices.Backward(holes) {
		t.removeCell(r, int(i))
	}
	if r.den != 1 {
		r.reduce()
	}
	return int64(len(r.cells)+len(source.cells))/2 + 4
}

// merge makes each cell of r p times itself plus q times the spread row's, and returns those that
// become 0. Which cells meet is past predicting, so neither it nor unmet branches on that.
func (t *tableau) merge(r *row, p, q int64) (holes []int32) {
	t.mergeStamp++
	t.holes = grow.To(t.holes, len(r.cells))
	cells, place, addends, holes := r.cells, t.place, t.addends, t.holes
	magnitude, stamp, n := r.den, t.mergeStamp, 0
	for i := range cells {
		a := &addends[place[cells[i].v]]
		coef := p*cells[i].coef + q*a.coef
		cells[i].coef, a.stamp, holes[n] = coef, stamp, int32(i)
		magnitude |= num.Abs64(coef)
		n += count(coef == 0)
	}
	r.magnitude = magnitude
	return holes[:n]
}

// unmet returns those of the spread row's cells that the last merge has not added.
func (t *tableau) unmet(length int) []int32 {
	fills, stamp, n := t.fills, t.mergeStamp, 0
	for k, a := range t.addends[1 : length+1] {
		fills[n] = int32(k)
		n += count(a.stamp != stamp)
	}
	return fills[:n]
}

// count compiles to no branch.
func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// reduce divides a row of words by the gcd of its numbers.
func (r *row) reduce() {
	divisor := r.den
	for i := range r.cells {
		if rest := r.cells[i].coef % divisor; rest != 0 {
			if divisor = num.GCD64(divisor, rest); divisor == 1 {
				return
			}
		}
	}
	// Exact division is a shift and a product with the inverse modulo 2^64.
	twos := bits.TrailingZeros64(uint64(divisor))
	inverse := int64(oddInverse(uint64(divisor >> twos)))
	r.den = r.den >> twos * inverse
	r.magnitude = r.den
	for i := range r.cells {
		c := &r.cells[i]
		c.coef = c.coef >> twos * inverse
		r.magnitude |= num.Abs64(c.coef)
	}
	r.sum = r.sum.over(num.NewInt(divisor))
}

// oddInverse returns the inverse of an odd number modulo 2^64, by Newton's method.
func oddInverse(odd uint64) uint64 {
	inverse := 3*odd ^ 2
	for range 4 {
		inverse *= 2 - odd*inverse
	}
	return inverse
}

// exchange solves row index for the variable of its cell i, whose place the
// old basic variable takes. The sum is left to the caller.
func (t *tableau) exchange(index int32, i int) {
	r := &t.rows[index]
	c := &r.cells[i]
	entering, positive := c.v, c.coef > 0
	t.unlink(*c)
	c.v, c.at = r.basic, int32(len(t.columns[r.basic]))
	t.columns[c.v] = append(t.columns[c.v], location{index, int32(i)})
	r.basic = entering
	if r.wide != nil {
		r.wide.exchange(i, positive)
		c.coef = -1
	} else {
		r.den, c.coef = num.Abs64(c.coef), -r.den
	}
	if positive {
		for k := range r.cells {
			r.cells[k].coef = -r.cells[k].coef
		}
	}
}
