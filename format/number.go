package format

import (
	"math/big"

	"github.com/linproof/linproof/format/internal/number"
)

// Number is an exact rational. It is immutable, and its zero value is 0.
// Compare numbers with Equal or Cmp, never with ==.
type Number = number.Number

// Integer returns the number n.
func Integer(n int64) Number { return number.Integer(n) }

// Fraction returns n/d. It panics if d is zero.
func Fraction(n, d int64) Number { return number.Fraction(n, d) }

// FromBig returns n/d, where a nil d stands for 1. It may keep the pointers,
// so the caller must not change n or d afterwards. It panics if d is zero.
func FromBig(n, d *big.Int) Number { return number.FromBig(n, d) }

// Accumulator is a vector of exact sums of products, all zero at first. Adding to a sum takes no
// gcd, and allocates nothing while the factors fit machine words.
type Accumulator = number.Accumulator

// Form is a sum of leaves, each named by its column in a Linearizer. The columns ascend, and the
// coefficients are coprime integers, of which the first is positive. A Form never changes.
type Form = number.Form

// ErrOverwork reports that a Meter has run out.
var ErrOverwork = number.ErrOverwork

// Meter bounds the work that checking may take. A unit is about one operation on machine words.
// A nil *Meter sets no bound. One that has run out stays so.
type Meter = number.Meter

// Cost estimates the work of one operation on x and y, and of keeping the result.
func Cost(x, y Number) int { return number.Cost(x, y) }

// ParseNumber reads an integer, a decimal or a fraction of integers, with an
// optional minus sign: "3", "-0.25", "7/2".
func ParseNumber(text []byte) (Number, error) { return number.ParseNumber(text) }
