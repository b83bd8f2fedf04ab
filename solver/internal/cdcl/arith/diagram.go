package arith

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// A row over 0-1 columns whose weights are the places of binary numbers has
// exponentially many reasons to fail, but few partial sums that matter: the
// carries. Its decision diagram names those as atoms, which clauses can then learn about.
const (
	diagramConflicts = 500 // the search has this many conflicts first
	diagramWidth     = 6   // the most nodes for each column, on average
	diagramBits      = 5   // the least length of the largest weight
	diagramLength    = 400 // the most columns
	diagramEquations = 8   // the most equations that may stand between a row and its 0-1 columns
)

// premise is a true literal with its Farkas multiplier.
type premise struct {
	lit    sat.Lit
	weight num.Int
}

// bit is a summand of a row that takes one of two values.
type bit struct {
	linear.Entry
	small, large num.Int
}

// diagram is the reduced decision diagram of the inequalities sum(bits[i:]) <= k.
type diagram struct {
	*Theory
	bits        []bit
	least, most []num.Int        // by level: the range of the sum
	levels      [][]*diagramNode // by level: its nodes
	room        int
}

// diagramNode stands for every k from low to high; they all allow the same values of the bits.
type diagramNode struct {
	level        int
	low, high    num.Int
	small, large *diagramNode // after each value of the bit; nil where the rest is decided
	lit          sat.Lit      // sum <= high, once the node has its clauses
	weight       num.Int      // the content of the sum
}

func (t *Theory) diagramsDue() bool {
	return t.effort.diagramsAt != 0 && t.sat.Conflicts >= t.effort.diagramsAt && !t.hasHugeWords()
}

// addDiagrams gives each needed atom over a row its diagram, if that is narrow.
func (t *Theory) addDiagrams() sat.Verdict {
	if t.sat.Level() > 0 {
		t.sat.Backtrack(0)
		return sat.Changed
	}
	t.effort.diagramsAt = 0
	for i, n := 1, len(t.atoms); i < n; i++ {
		if a := t.atoms[i]; a.whole && !a.drawn && t.simplex.Form(a.v) != nil && !t.isFixed(a.v) {
			t.atoms[i].drawn = true
			for _, l := range [...]sat.Lit{a.lit, a.lit.Not()} {
				if t.roles[l]&needed != 0 && t.sat.Value(l) >= 0 {
					t.addDiagram(l)
				}
			}
		}
	}
	t.linkAtoms()
	return sat.Changed
}

// width returns the distance between the bounds of an integer variable, and whether it has both.
func (t *Theory) width(v linear.Var) (num.Int, bool) {
	low, high := t.simplex.Place(v, simplex.Lower), t.simplex.Place(v, simplex.Upper)
	if low == 0 || high == 0 || !t.vars[v].integer {
		return num.Int{}, false
	}
	return t.simplex.At(high).Value.Floor().Sub(t.simplex.At(low).Value.Floor()), true
}

func (t *Theory) isFixed(v linear.Var) bool {
	width, bounded := t.width(v)
	return bounded && width.IsZero()
}

func (t *Theory) isBit(v linear.Var) bool {
	width, bounded := t.width(v)
	return bounded && width.IsOne()
}

// atLeast returns the bound that keeps coef*v from being less, and that least value.
func (t *Theory) atLeast(v linear.Var, coef num.Int) (premise, num.Int) {
	side := simplex.Lower
	if coef.Sign() < 0 {
		side = simplex.Upper
	}
	bound := t.simplex.At(t.simplex.Place(v, side))
	return premise{sat.Lit(bound.Tag), coef.Abs()}, bound.Value.Floor().Mul(coef)
}

// overBits rewrites form <= limit by the fixed variables until only 0-1 columns are left.
func (t *Theory) overBits(form linear.Form, limit num.Int) (linear.Form, num.Int, []premise) {
	var premises []premise
	var used []linear.Var
	for len(form) <= diagramLength && len(used) <= diagramEquations {
		t.env.Work += int64(4 * len(form))
		at := slices.IndexFunc(form, func(e linear.Entry) bool { return !t.isBit(e.Var) })
		if at < 0 {
			return form, limit, premises
		}
		column, fixed := form[at], form[at].Var
		if !t.isFixed(fixed) {
			if fixed = t.equationFor(column.Var, used); fixed < 0 {
				break
			}
			used = append(used, fixed)
		}
		multiple := column.Coef.Mul(t.formOf(fixed).Coef(column.Var))
		bound, value := t.atLeast(fixed, multiple)
		form = linear.Combine(num.NewInt(1), form, multiple.Neg(), t.formOf(fixed))
		limit, premises = limit.Sub(value), append(premises, bound)
	}
	return nil, limit, nil
}

// equationFor returns the fixed row with a unit coefficient for a column that
// brings in the fewest other wide columns, or -1.
func (t *Theory) equationFor(column linear.Var, except []linear.Var) linear.Var {
	best, fewest := linear.Var(-1), diagramEquations
	for _, row := range t.simplex.Users(column) {
		t.env.Work += 4
		if !t.isFixed(row) || !t.formOf(row).Coef(column).IsUnit() || slices.Contains(except, row) {
			continue
		}
		wide := 0
		for _, e := range t.formOf(row) {
			if !t.isBit(e.Var) && !t.isFixed(e.Var) {
				wide++
			}
		}
		if wide < fewest {
			best, fewest = row, wide
		}
	}
	return best
}

func (t *Theory) addDiagram(l sat.Lit) {
	v, side, value := t.boundOf(l)
	form, limit := t.formOf(v), value.Floor()
	if side == simplex.Lower {
		form, limit = form.Neg(), limit.Neg()
	}
	form, limit, premises := t.overBits(form, limit)
	d := t.newDiagram(form)
	if d == nil {
		return
	}
	if root, _, _ := d.node(0, limit); d.room >= 0 {
		t.env.Stats.Add("diagrams", 1)
		d.imply(append(premises, premise{l, num.NewInt(1)}), 0, limit, root)
	}
}

// newDiagram returns nil unless the weights of form span several binary places.
func (t *Theory) newDiagram(form linear.Form) *diagram {
	n := len(form)
	if n < diagramBits {
		return nil
	}
	d := &diagram{Theory: t, least: make([]num.Int, n+1), most: make([]num.Int, n+1), levels: make([][]*diagramNode, n), room: diagramWidth * n}
	for _, e := range form {
		_, small := t.atLeast(e.Var, e.Coef)
		d.bits = append(d.bits, bit{e, small, small.Add(e.Coef.Abs())})
	}
	slices.SortStableFunc(d.bits, func(a, b bit) int { return b.Coef.Abs().Cmp(a.Coef.Abs()) })
	places := slices.CompactFunc(slices.Clone(d.bits), func(a, b bit) bool { return a.Coef.BitLen() == b.Coef.BitLen() })
	if len(places) < diagramBits {
		return nil
	}
	for i, b := range slices.Backward(d.bits) {
		d.least[i], d.most[i] = d.least[i+1].Add(b.small), d.most[i+1].Add(b.large)
	}
	return d
}

// node returns the node for a level and a limit, or nil if the range of the
// sum decides it, and the limits that mean the same as far as they are known.
func (d *diagram) node(level int, limit num.Int) (n *diagramNode, low, high num.Int) {
	span := d.most[0].Sub(d.least[0])
	switch {
	case limit.Cmp(d.least[level]) < 0:
		return nil, limit.Sub(span), d.least[level].Sub(num.NewInt(1))
	case limit.Cmp(d.most[level]) >= 0 || d.room < 0:
		return nil, d.most[level], limit.Add(span)
	}
	for _, known := range d.levels[level] {
		if known.low.Cmp(limit) <= 0 && limit.Cmp(known.high) <= 0 {
			return known, known.low, known.high
		}
	}
	d.room--
	d.env.Work += 50
	b, n := d.bits[level], &diagramNode{level: level}
	n.small, low, high = d.node(level+1, limit.Sub(b.small))
	n.low, n.high = low.Add(b.small), high.Add(b.small)
	n.large, low, high = d.node(level+1, limit.Sub(b.large))
	if low = low.Add(b.large); low.Cmp(n.low) > 0 {
		n.low = low
	}
	if high = high.Add(b.large); high.Cmp(n.high) < 0 {
		n.high = high
	}
	d.levels[level] = append(d.levels[level], n)
	return n, n.low, n.high
}

// imply adds the clause by which premises, which bound the sum at a level by
// limit, imply its node.
func (d *diagram) imply(premises []premise, level int, limit num.Int, n *diagramNode) {
	switch {
	case n != nil:
		d.spell(n)
		premises = append(premises, premise{n.lit.Not(), n.weight})
	case limit.Cmp(d.least[level]) >= 0:
		return
	default:
		for _, b := range d.bits[level:] {
			bound, _ := d.atLeast(b.Var, b.Coef)
			premises = append(premises, bound)
		}
	}
	slices.SortFunc(premises, func(a, b premise) int { return int(a.lit) - int(b.lit) })
	var weights []num.Int
	d.lemma = d.lemma[:0]
	for _, p := range premises {
		switch last := len(weights) - 1; {
		case last >= 0 && d.lemma[last] == p.lit:
			return
		case last >= 0 && d.lemma[last] == p.lit.Not():
			weights[last] = weights[last].Add(p.weight)
		default:
			d.lemma, weights = append(d.lemma, p.lit.Not()), append(weights, p.weight)
		}
	}
	d.sat.AddProved(d.lemma, d.farkas(weights))
}

// spell gives a node its atom and its two clauses.
func (d *diagram) spell(n *diagramNode) {
	if !n.weight.IsZero() {
		return
	}
	var entries []linear.Entry
	for _, b := range d.bits[n.level:] {
		entries = append(entries, b.Entry)
	}
	var form linear.Form
	form, n.weight = linear.NewForm(entries).Primitive()
	n.lit = d.atMost(form, n.high.FloorDiv(n.weight))
	b, self := d.bits[n.level], premise{n.lit, n.weight}
	always, _ := d.atLeast(b.Var, b.Coef)
	d.imply([]premise{self, always}, n.level+1, n.high.Sub(b.small), n.small)
	unit, _ := linear.Form{b.Entry}.Primitive()
	isLarge := d.atMost(unit, b.small.Quo(b.Coef.Abs())).Not()
	d.imply([]premise{self, {isLarge, b.Coef.Abs()}}, n.level+1, n.high.Sub(b.large), n.large)
}

// atMost returns the literal for a bound on a primitive integer form.
func (t *Theory) atMost(form linear.Form, limit num.Int) sat.Lit {
	if form[0].Coef.Sign() > 0 {
		return t.splitAt(t.Variable(form), limit)
	}
	return t.splitAt(t.Variable(form.Neg()), limit.Neg().Sub(num.NewInt(1))).Not()
}
