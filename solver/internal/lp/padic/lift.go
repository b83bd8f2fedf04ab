package padic

import (
	"math/big"
	"math/bits"

	"github.com/linproof/linproof/solver/internal/num"
)

// packed is a sparse matrix by rows: row k is items[start[k]:start[k+1]].
type packed[T any] struct {
	start []int32
	items []T
}

// pack builds a matrix from a function that yields the same items twice.
func pack[T any](rows int, each func(yield func(row int32, item T))) packed[T] {
	start := make([]int32, rows+2)
	each(func(row int32, _ T) { start[row+2]++ })
	for k := range rows {
		start[k+2] += start[k+1]
	}
	items := make([]T, start[rows+1])
	each(func(row int32, item T) {
		items[start[row+1]] = item
		start[row+1]++
	})
	return packed[T]{start[:rows+1], items}
}

func (p *packed[T]) row(k int) []T { return p.items[p.start[k]:p.start[k+1]] }

// product is a digit of the matrix, negated, and where in the window the digit
// that it multiplies is.
type product struct {
	place       int32
	coefficient int64
}

// lifter computes the digits of the solution of M·x = d·b, in pivot order.
//
// Every number is a polynomial in p with balanced digits, so that entries of any
// size need only word arithmetic. A level holds one digit of each unknown, then
// the digit of d. The window is the current level preceded by depth older ones.
// carry is what the levels so far leave over of each equation, divided by p as
// many times as there are levels.
type lifter struct {
	field
	size, depth       int
	forward, backward packed[residue]
	reciprocals       []uint64
	known, current    packed[product] // those on d and on older levels; the others
	stop              func() bool

	carry      []wide
	residues   []uint64
	window     []int64
	levels     [][]int64 // kept by liftIntegers
	random     uint64
	stepCost   int64
	operations int64
}

func newLifter(m *Matrix, b []num.Int, transposed bool) *lifter {
	n := m.Rank()
	l := &lifter{field: m.field, size: n, reciprocals: m.reciprocals, stop: m.stop}
	orient := func(row, column int32) (int32, int32) {
		if transposed {
			return column, row
		}
		return row, column
	}
	triangle := func(entries []triple, rowStep, columnStep []int32) packed[residue] {
		return pack(n, func(yield func(int32, residue)) {
			for _, t := range entries {
				if rowStep != nil {
					t.row = rowStep[t.row]
				} else {
					t.column = columnStep[t.column]
				}
				if row, column := orient(t.row, t.column); row >= 0 && column >= 0 {
					yield(row, residue{column, t.value})
				}
			}
		})
	}
	l.forward, l.backward = triangle(m.lower, m.rowStep, nil), triangle(m.upper, nil, m.columnStep)
	equations := m.rows
	if transposed {
		l.forward, l.backward, equations = l.backward, l.forward, m.columns
	}

	known := make([]term, 0, n)
	var digits []int64
	for k, i := range equations {
		if !b[i].IsZero() {
			digits = m.appendDigits(digits[:0], b[i])
			for shift, digit := range digits {
				known = append(known, term{int32(k), int32(n), int32(shift), digit})
			}
		}
	}
	eachTerm := func(shifted bool, yield func(term)) {
		for _, t := range m.terms {
			if shifted == (t.shift > 0) {
				if row, column := orient(m.rowStep[t.row], m.columnStep[t.column]); row >= 0 && column >= 0 {
					yield(term{row, column, t.shift, -t.coefficient})
				}
			}
		}
	}
	eachTerm(true, func(t term) { known = append(known, t) })
	for _, t := range known {
		l.depth = max(l.depth, int(t.shift))
	}
	l.known = pack(n, func(yield func(int32, product)) {
		for _, t := range known {
			yield(t.row, product{(int32(l.depth)-t.shift)*int32(n+1) + t.column, t.coefficient})
		}
	})
	l.current = pack(n, func(yield func(int32, product)) {
		eachTerm(false, func(t term) { yield(t.row, product{t.column, t.coefficient}) })
	})
	l.carry, l.residues, l.window = make([]wide, n), make([]uint64, n), make([]int64, (l.depth+1)*(n+1))
	l.stepCost = int64(15*n + len(l.forward.items) + len(l.backward.items) + 2*len(known) + len(l.current.items))
	l.operations = 8 * l.stepCost
	return l
}

func (l *lifter) restart() {
	clear(l.carry)
	clear(l.window)
}

// dot returns (hi·R + lo + entries·x)/R, for hi < p.
func (f *field) dot(hi, lo uint64, entries []residue, x []uint64) uint64 {
	const batch = 15 // products that together stay below p·R
	for {
		count := min(len(entries), batch)
		for _, e := range entries[:count] {
			productHi, productLo := bits.Mul64(e.value, x[e.index])
			var carry uint64
			lo, carry = bits.Add64(lo, productLo, 0)
			hi, _ = bits.Add64(hi, productHi, carry)
		}
		hi = f.sub(hi, f.p)
		if entries = entries[count:]; len(entries) == 0 {
			return f.reduce(hi, lo)
		}
	}
}

// step takes the next digit of d and returns the next digit of each unknown.
func (l *lifter) step(digit int64) []int64 {
	f, n, window, x := &l.field, l.size, l.window, l.residues
	copy(window, window[n+1:])
	level := window[l.depth*(n+1):]
	level[n] = digit
	for k, sum := range l.carry {
		// The sum may wrap around, so its top word is also followed modulo p.
		top := f.fromDigit(sum.hi)
		for _, t := range l.known.row(k) {
			next := sum.plusProduct(t.coefficient, window[t.place])
			top = f.sub(top, f.fromDigit(sum.hi-next.hi))
			sum = next
		}
		l.carry[k] = sum
		x[k] = f.dot(top, sum.lo, l.forward.row(k), x)
	}
	for k := n - 1; k >= 0; k-- {
		hi, lo := bits.Mul64(x[k], l.reciprocals[k])
		x[k] = f.dot(hi, lo, l.backward.row(k), x)
		level[k] = f.digit(x[k])
	}
	for k, sum := range l.carry {
		for _, t := range l.current.row(k) {
			sum = sum.plusProduct(t.coefficient, level[t.place])
		}
		l.carry[k] = f.exactQuotient(sum)
	}
	l.operations += l.stepCost
	return level[:n]
}

// liftIntegers lifts the solution for the right side times d into levels, and
// reports whether it is whole, with at most about length digits.
func (l *lifter) liftIntegers(d *big.Int, length int) bool {
	l.restart()
	l.levels = l.levels[:0]
	digits := l.appendDigits(nil, num.IntFromBig(d))
	for t := 0; t <= max(length, len(digits))+l.depth+2 && !l.stop(); t++ {
		var digit int64
		if t < len(digits) {
			digit = digits[t]
		}
		l.levels = append(l.levels, append([]int64(nil), l.step(digit)...))
		if t+1 >= len(digits) && allZero(l.carry) && allZero(l.window[l.size+1:]) {
			return true
		}
	}
	return false
}

func allZero[T comparable](items []T) bool {
	var zero T
	for _, item := range items {
		if item != zero {
			return false
		}
	}
	return true
}

// collect turns levels into integers: unknown k goes to numerators[places[k]].
func (l *lifter) collect(numerators []num.Int, places []int32) {
	c := converter{p: l.p}
	digits := make([]int64, len(l.levels))
	integers := make([]big.Int, len(places))
	for k, place := range places {
		for t, level := range l.levels {
			digits[t] = level[k]
		}
		c.set(&integers[k], digits)
		numerators[place] = num.IntFromBig(&integers[k])
	}
	l.operations += c.operations
}
