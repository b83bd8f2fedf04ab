package generate

import (
	"math/big"
	"slices"
)

// Domain says what the numeric variables of a random formula range over.
type Domain int

const (
	Boxed    Domain = iota // integers within ±box, so that brute force can decide the formula
	Integers               // integers with no bound
	Reals
	Mixed
)

const box = 3

// vocabulary makes random terms over the names in scope.
type vocabulary struct {
	*draft
	domain             Domain
	bools, ints, reals []string
	atoms              []*expr // earlier comparisons, used again so that formulas interact
	lets               int     // how many lets enclose the term being made
}

// declareOne declares a name of the domain's kind, with any bounds, and returns those commands.
func (v *vocabulary) declareOne(name string, boolean bool) string {
	switch {
	case boolean:
		v.bools = append(v.bools, name)
		return "(declare-const " + name + " Bool)\n"
	case v.domain == Reals || v.domain == Mixed && len(v.reals) < len(v.ints):
		v.reals = append(v.reals, name)
		return "(declare-const " + name + " Real)\n"
	}
	v.ints = append(v.ints, name)
	text := "(declare-const " + name + " Int)\n"
	if v.domain == Boxed {
		text += "(assert " + apply("<=", integer(-box), apply(name), integer(box)).String() + ")\n"
	}
	return text
}

// several applies op to two or more terms from one.
func (v *vocabulary) several(op string, one func(int) *expr, depth int) *expr {
	e := apply(op)
	for range pick(v.draft, 2, 2, 2, 3, 3, 4) {
		e.args = append(e.args, one(depth-1))
	}
	return e
}

func (v *vocabulary) boolean(depth int) *expr {
	if depth <= 0 {
		switch choice := v.between(0, 19); {
		case choice == 0:
			return apply(pick(v.draft, "true", "false"))
		case choice < 7 && len(v.bools) > 0:
			return apply(pick(v.draft, v.bools...))
		case choice < 11 && len(v.atoms) > 0:
			return pick(v.draft, v.atoms...)
		}
		return v.atom(1)
	}
	switch v.between(0, 11) {
	case 0, 1:
		return apply("not", v.boolean(depth-1))
	case 2, 3, 4, 5:
		return v.several(pick(v.draft, "and", "and", "or", "or", "=>"), v.boolean, depth)
	case 6:
		return v.several(pick(v.draft, "xor", "=", "=", "distinct"), v.boolean, depth)
	case 7:
		return apply("ite", v.boolean(depth-1), v.boolean(depth-1), v.boolean(depth-1))
	case 8:
		return v.let(depth)
	}
	return v.atom(depth)
}

// let binds a name that is already in scope, which tests shadowing too.
func (v *vocabulary) let(depth int) *expr {
	v.lets++
	defer func() { v.lets-- }()
	if len(v.ints) > 0 && v.oneIn(2) {
		return apply("let", apply(pick(v.draft, v.ints...)), v.whole(depth-1), v.boolean(depth-1))
	}
	return apply("let", apply(pick(v.draft, v.bools...)), v.boolean(depth-1), v.boolean(depth-1))
}

func (v *vocabulary) atom(depth int) *expr {
	side := v.whole
	if len(v.ints) == 0 || v.oneIn(4) || len(v.reals) > 0 && v.oneIn(2) {
		side = v.fractional
	}
	var atom *expr
	switch op := pick(v.draft, "<=", "<=", "<", ">=", ">", "=", "=", "distinct"); {
	case v.domain != Reals && v.oneIn(20):
		atom = apply("divisible", integer(v.between(1, 5)), v.whole(depth))
	case v.domain != Reals && v.oneIn(20):
		atom = apply("is_int", v.fractional(depth))
	case v.oneIn(6):
		atom = v.several(op, side, depth)
	default:
		atom = apply(op, side(depth), side(depth-1))
	}
	if v.lets == 0 {
		v.atoms = append(v.atoms, atom)
	}
	return atom
}

// constant is mostly small, and now and then near the edge of a machine word.
func (v *vocabulary) constant() *big.Rat {
	value := big.NewInt(int64(v.between(-7, 7)))
	if v.oneIn(40) {
		value.Add(value, new(big.Int).Lsh(big.NewInt(pick[int64](v.draft, -1, 1)), pick[uint](v.draft, 31, 32, 62, 63, 64)))
	}
	return new(big.Rat).SetInt(value)
}

// linear makes the operators that both sorts have, over terms from one.
func (v *vocabulary) linear(one func(int) *expr, factor *expr, depth int) *expr {
	switch v.between(0, 9) {
	case 0:
		return apply("-", one(depth-1))
	case 1:
		return apply("*", one(depth-1), factor)
	case 2, 3:
		return apply("*", factor, one(depth-1))
	case 4, 5:
		return apply("ite", v.boolean(depth-2), one(depth-1), one(depth-1))
	}
	return v.several(pick(v.draft, "+", "+", "-"), one, depth)
}

// whole makes a term of sort Int.
func (v *vocabulary) whole(depth int) *expr {
	switch {
	case depth <= 0 && v.oneIn(3):
		return number(v.constant())
	case depth <= 0:
		return apply(pick(v.draft, v.ints...))
	}
	switch v.between(0, 13) {
	case 0:
		return apply("abs", v.whole(depth-1))
	case 1, 2:
		return apply(pick(v.draft, "div", "mod"), v.whole(depth-1), integer(v.nonzero(5)))
	case 3:
		return apply("to_int", v.fractional(depth-1))
	}
	return v.linear(v.whole, number(v.constant()), depth)
}

// fractional makes a term of sort Real.
func (v *vocabulary) fractional(depth int) *expr {
	fraction := apply("/", number(v.constant()), integer(v.nonzero(4)))
	switch {
	case depth <= 0 && v.oneIn(3):
		return fraction
	case len(v.ints) > 0 && (v.oneIn(5) || depth <= 0 && len(v.reals) == 0):
		return apply("to_real", v.whole(depth-1))
	case depth <= 0:
		return apply(pick(v.draft, v.reals...))
	case v.oneIn(8):
		return apply("/", v.fractional(depth-1), integer(v.nonzero(5)))
	}
	return v.linear(v.fractional, fraction, depth)
}

// Formula is a random script with one question, over every operator.
type Formula struct {
	Text string

	bools, ints []string
	assertions  []*expr
}

// NewFormula makes a formula with a few variables and assertions, one assertion a line.
func NewFormula(seed uint64, domain Domain) Formula {
	v := &vocabulary{draft: newDraft(seed), domain: domain}
	for _, name := range []string{"p", "q"}[:v.between(1, 2)] {
		v.WriteString(v.declareOne(name, true))
	}
	names := []string{"x", "y", "z", "u", "v"}
	if domain == Boxed {
		names = names[:3]
	}
	for _, name := range names[:v.between(1, len(names))] {
		v.WriteString(v.declareOne(name, false))
	}
	f := Formula{bools: v.bools, ints: v.ints}
	for range v.between(1, 7) {
		assertion := v.boolean(v.between(0, 3))
		f.assertions = append(f.assertions, assertion)
		v.line("(assert %s)", assertion)
	}
	f.Text = v.question()
	return f
}

// BruteForce tries every point of a Boxed formula, and returns "sat" or "unsat".
func (f Formula) BruteForce() string {
	for range f.models {
		return "sat"
	}
	return "unsat"
}

// models yields the points of the box at which every assertion holds.
func (f Formula) models(yield func(point) bool) {
	names, at := slices.Concat(f.bools, f.ints), point{}
	var extend func(fixed int) bool
	extend = func(fixed int) bool {
		if fixed == len(names) {
			return slices.ContainsFunc(f.assertions, func(e *expr) bool { return !e.holds(at) }) || yield(at)
		}
		low, high := int64(-box), int64(box)
		if fixed < len(f.bools) {
			low, high = 0, 1
		}
		for value := low; value <= high; value++ {
			if at[names[fixed]] = big.NewRat(value, 1); !extend(fixed + 1) {
				return false
			}
		}
		return true
	}
	extend(0)
}
