package derivation

import (
	"maps"
	"slices"

	"github.com/linproof/linproof/format"
)

// A Form is a linear combination of leaves, in ascending order of leaf, with no coefficient zero.
type Form []Entry

// An Entry is one leaf of a form with its coefficient.
type Entry struct {
	Leaf format.Term
	Coef format.Number
}

// Times returns the form multiplied by m, which is not zero.
func (f Form) Times(m format.Number) Form {
	product := make(Form, len(f))
	for i, e := range f {
		product[i] = Entry{e.Leaf, e.Coef.Mul(m)}
	}
	return product
}

// Content returns the positive number that leaves coprime integers when f is divided by it; 1 if f is empty.
func (f Form) Content() format.Number {
	if len(f) == 0 {
		return format.Integer(1)
	}
	var content format.Number
	for _, e := range f {
		content = content.GCD(e.Coef)
	}
	return content
}

// A Total is a form being summed.
type Total map[format.Term]format.Number

// Add adds m times f.
func (t Total) Add(m format.Number, f Form) {
	for _, e := range f {
		t[e.Leaf] = t[e.Leaf].Add(e.Coef.Mul(m))
	}
}

// Form returns the sum so far.
func (t Total) Form() Form {
	var f Form
	for _, leaf := range slices.Sorted(maps.Keys(t)) {
		if coef := t[leaf]; !coef.IsZero() {
			f = append(f, Entry{leaf, coef})
		}
	}
	return f
}
