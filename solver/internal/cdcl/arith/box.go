package arith

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Integers under short rows with small constants mostly have a small solution if they have any. In a
// box each has a literal for each bound, and a short row is a few clauses over those (the order
// encoding of Tamura, Taga, Kitagawa and Banbara), so nothing is left for the simplex.
const (
	longestBoxedRow = 3
	smallConstant   = 2
	fewestBoxed     = 32 // columns
)

// box confines the integer symbols to a range, as far as their own bounds allow.
type box struct {
	low, high int64
	ladders   []ladder // by variable
	confined  int      // the integer columns before it have been looked at
	spelled   []bool   // by literal: its row is clauses
}

// ladder holds the literals of x <= low, x <= low+1 and so on, for a column that is from low to one more than the last.
type ladder struct {
	low    int64
	atMost []sat.Lit
}

// Confine has the search look only at values from low to high. What it adds does not follow from the
// problem, so no log may be kept, and only a model means anything. It must precede all atoms and scopes.
func (t *Theory) Confine(low, high int64) { t.box = &box{low: low, high: high} }

// Confined reports whether Confine has been called.
func (t *Theory) Confined() bool { return t.box != nil }

// SuitsBox reports whether the simplex has most of the work, on a problem that Confine would relieve it of.
func (t *Theory) SuitsBox(work int64) bool {
	columns := len(t.vars) - t.slacks.len()
	if columns < fewestBoxed || len(t.integers) < columns || 2*t.simplex.Work < work {
		return false
	}
	unsuited := 0
	for i := range t.atoms[1:] {
		a := &t.atoms[i+1]
		if most, fits := a.most.Int64(); !fits || num.Abs64(most) > smallConstant || len(t.simplex.Form(a.v)) > longestBoxedRow {
			unsuited++
		}
	}
	return 32*unsuited < len(t.atoms)
}

// fillBox gives the new symbols their ladders, and turns the needed bounds of short rows into clauses.
func (t *Theory) fillBox() {
	b := t.box
	if b == nil || t.sat.Refuted() {
		return
	}
	b.ladders = grow.To(b.ladders, len(t.vars))
	for ; b.confined < len(t.integers); b.confined++ {
		if v := t.integers[b.confined]; t.env.Terms.Op(t.vars[v].term) == format.OpSymbol {
			t.addLadder(v)
		}
	}
	t.linkAtoms()
	b.spelled = grow.To(b.spelled, len(t.roles))
	for i := 1; i < len(t.atoms); i++ {
		t.env.Poll()
		for _, l := range [...]sat.Lit{t.atoms[i].lit, t.atoms[i].lit.Not()} {
			if t.roles[l]&needed != 0 && t.isBoxedRow(t.atoms[i].v) {
				t.spell(l)
			}
		}
	}
}

// addLadder moves the box as little as it must to meet the bounds that level 0 gives a column.
func (t *Theory) addLadder(v linear.Var) {
	low, high := t.box.low, t.box.high
	for _, id := range t.vars[v].atoms {
		most, fits := t.atoms[id].most.Int64()
		shift := int64(0)
		switch value := t.sat.Value(t.atoms[id].lit); {
		case !fits || num.Abs64(most) >= activityLimit:
			return
		case value < 0:
			shift = max(most+1-high, 0)
		case value > 0:
			shift = min(most-low, 0)
		}
		low, high = low+shift, high+shift
	}
	t.sat.AddProved([]sat.Lit{t.splitAt(v, num.NewInt(low-1)).Not()}, 0)
	t.sat.AddProved([]sat.Lit{t.splitAt(v, num.NewInt(high))}, 0)
	own := ladder{low, make([]sat.Lit, high-low)}
	for k := range own.atMost {
		own.atMost[k] = t.splitAt(v, num.NewInt(low+int64(k)))
		t.sat.Steer(own.atMost[k])
	}
	t.box.ladders[v] = own
}

// isBoxedRow reports whether v is a short row whose columns all have ladders.
func (t *Theory) isBoxedRow(v linear.Var) bool {
	form := t.simplex.Form(v)
	return t.box != nil && form != nil && len(form) <= longestBoxedRow && !slices.ContainsFunc(form, func(e linear.Entry) bool {
		return t.box.ladders[e.Var].atMost == nil || e.Coef.BitLen() > 16
	})
}

// spell replaces the bound of a boxed row by clauses.
func (t *Theory) spell(l sat.Lit) {
	v, side, value := t.boundOf(l)
	limit, fits := value.Int64()
	if !fits || num.Abs64(limit) >= activityLimit {
		return
	}
	if t.roles[l] = needed; !t.box.spelled[l] && t.sat.Value(l) >= 0 {
		sign := 2*int64(side) - 1
		t.box.spelled[l] = true
		t.forbid(append(t.lemma[:0], l.Not()), t.simplex.Form(v), sign, sign*limit)
		t.sat.KeepPhase(l)
	}
}

// forbid adds the clause with each least way for sign*form to pass limit. It reports whether every way does.
func (t *Theory) forbid(clause []sat.Lit, form linear.Form, sign, limit int64) bool {
	least, most := int64(0), int64(0)
	for _, e := range form {
		coef, _ := e.Coef.Int64()
		own := &t.box.ladders[e.Var]
		ends := [2]int64{sign * coef * own.low, sign * coef * (own.low + int64(len(own.atMost)))}
		least, most = least+min(ends[0], ends[1]), most+max(ends[0], ends[1])
	}
	t.env.Work += 8
	if least > limit {
		t.addUnlessTrue(clause)
	}
	if least > limit || most <= limit {
		return least > limit
	}
	coef, _ := form[0].Coef.Int64()
	own, n := &t.box.ladders[form[0].Var], len(t.box.ladders[form[0].Var].atMost)
	for step := 0; step <= n; step++ {
		longer, value := clause, own.low+int64(step)
		if sign*coef < 0 {
			value = own.low + int64(n-step)
		}
		switch {
		case step > 0 && sign*coef > 0:
			longer = append(clause, own.atMost[step-1])
		case step > 0:
			longer = append(clause, own.atMost[n-step].Not())
		}
		if t.forbid(longer, form[1:], sign, limit-sign*coef*value) {
			break
		}
	}
	return false
}

// addUnlessTrue adds a copy of the clause, without the literals that are false.
func (t *Theory) addUnlessTrue(clause []sat.Lit) {
	var room [1 + longestBoxedRow]sat.Lit
	open := room[:0]
	for _, l := range clause {
		switch t.sat.Value(l) {
		case 1:
			return
		case 0:
			open = append(open, l)
		}
	}
	t.sat.AddProved(open, 0)
}
