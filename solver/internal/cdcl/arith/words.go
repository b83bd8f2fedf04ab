package arith

import (
	"math"

	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// Rows propagate in machine words. A bound of an integer variable counts as
// itself. One of a real variable must be whole too, and counts realUnit times,
// with δ as 1. So sums of these compare as the bounds do, as long as their
// δs stay well below realUnit.
const (
	realUnit     = 1024
	heaviestReal = realUnit / 4 // bounds the sum of the coefficients of a real row
	longestReal  = 3            // longer real rows cost more than they imply
)

// absent is the word of a bound that is fractional or too large.
const absent = math.MinInt64

// word returns a bound of v as rows count it.
func (t *Theory) word(v linear.Var, bound *simplex.Value) int64 {
	unit := int64(realUnit)
	if t.vars[v].integer {
		unit = 1
	}
	if whole, delta, plain := bound.Words(); plain && num.Abs64(whole) < activityLimit && num.Abs64(whole*unit) < activityLimit {
		return whole*unit + delta
	}
	return absent
}

// readBounds gives the simplex's bounds from a place on their words.
func (t *Theory) readBounds(from int32) {
	words := t.rows.words[:from]
	for place := from; int(place) < t.simplex.Mark(); place++ {
		b := t.simplex.At(place)
		words = grow.Push(words, t.word(b.Var, &b.Value))
	}
	t.rows.words = words
}

// boundFrom is the inverse of word. It rounds a real bound outwards to a whole number, and makes it strict.
func (t *Theory) boundFrom(v linear.Var, side simplex.Side, word int64) simplex.Value {
	if t.vars[v].integer {
		return simplex.NewValue(num.Whole(word), 0)
	}
	inwards := 1 - 2*int64(side)
	whole := inwards * num.FloorDiv64(inwards*word, realUnit)
	return simplex.NewValue(num.Whole(whole), int(word-whole*realUnit))
}

// rowBound returns the bound at a place on the trail as a word, unless it counts as absent.
func (t *Theory) rowBound(place int32) (int64, bool) {
	word := t.rows.words[place]
	return word, word != absent
}

// smallBound returns the bound at a place on the trail, if that is a small integer.
func (t *Theory) smallBound(place int32) (int64, bool) {
	value, plain := t.simplex.At(place).Value.Int64()
	return value, place != 0 && plain && num.Abs64(value) < activityLimit
}

func (t *Theory) smallRange(v linear.Var) (lower, upper int64, ok bool) {
	lower, lowerOK := t.smallBound(t.simplex.Place(v, simplex.Lower))
	upper, upperOK := t.smallBound(t.simplex.Place(v, simplex.Upper))
	return lower, upper, lowerOK && upperOK
}

// isShortReal reports whether v is a slack over a few real columns.
func (t *Theory) isShortReal(v linear.Var) bool {
	form := t.simplex.Form(v)
	for _, e := range form[:min(len(form), longestReal)] {
		if t.vars[e.Var].integer {
			return false
		}
	}
	return form != nil && len(form) <= longestReal
}
