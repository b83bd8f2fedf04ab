package arith

import (
	"sort"

	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// Bounds and sums of coefficients below this size cannot overflow an activity.
const activityLimit = 1 << 30

// rowPropagator derives bounds from the definitions of integer slacks and
// short real ones, by interval arithmetic, and implies the atoms that they decide.
// For 0-1 columns this is pseudo-Boolean propagation. See words.go for its numbers.
type rowPropagator struct {
	rows        []activity     // by variable, for those that have been looked at
	occurrences [][]occurrence // by column
	head        int32          // the simplex's bounds before it are counted in rows
	queue       []linear.Var
	causes      []cause // by Boolean variable, for implied atoms
	active      bool
	words       []int64 // by place: the bounds before head

	multipliers []num.Int
}

// activity is the range of a row's sum: on each side the finite part, and the
// number of summands that are unbounded.
type activity struct {
	sum     [2]int64
	missing [2]int32
	span    int64 // no summand varies more than this
	watched bool
	queued  bool
}

type occurrence struct {
	row  linear.Var
	coef int32
}

// cause is a side of a row's sum, as it was before a place on the trail of bounds.
type cause struct {
	row    linear.Var
	before int32
	side   simplex.Side
}

// sideOf returns the bound of a column that a side of a row's sum depends on.
func sideOf(side simplex.Side, coef int64) simplex.Side { return side ^ simplex.Side(uint64(coef)>>63) }

// addRows starts to watch the slacks that are new, at level 0, and gives each
// new 0-1 column its atom.
func (t *Theory) addRows() {
	p := &t.rows
	reals, columns := len(t.integers) < len(t.vars)-len(t.slacks.entries) && !t.graphLeads(), len(t.vars)
	if !reals && len(t.integers) == 0 {
		return
	} else if !reals {
		columns = int(t.integers[len(t.integers)-1]) + 1
	}
	first := len(p.rows)
	p.rows, p.occurrences = grow.To(p.rows, len(t.vars)), grow.To(p.occurrences, columns)
	if !p.active {
		p.words, p.head = []int64{absent}, 1
	}
	t.readBounds(p.head)
	p.active, p.head = true, int32(t.simplex.Mark())
	for v := linear.Var(first); int(v) < len(t.vars); v++ {
		switch {
		case reals && t.isShortReal(v):
			t.watchRow(v)
		case !t.vars[v].integer || t.isSpared(v) || t.isBoxedRow(v):
		case t.vars[v].term == 0:
			t.watchRow(v)
		default:
			if lower, upper, ok := t.smallRange(v); ok && upper == lower+1 {
				t.splitAt(v, num.NewInt(lower))
			}
		}
	}
}

func (t *Theory) watchRow(v linear.Var) {
	p, form := &t.rows, t.simplex.Form(v)
	weight, heaviest := int64(0), int64(activityLimit)
	if !t.vars[v].integer {
		heaviest = heaviestReal
	}
	for _, e := range form {
		coef, ok := e.Coef.Int64()
		if weight += min(num.Abs64(coef), activityLimit); !ok || weight >= heaviest {
			return
		}
	}
	row := &p.rows[v]
	for _, e := range form {
		coef, _ := e.Coef.Int64()
		if p.occurrences[e.Var] == nil {
			p.occurrences[e.Var] = make([]occurrence, 0, len(t.simplex.Users(e.Var)))
		}
		p.occurrences[e.Var] = append(p.occurrences[e.Var], occurrence{v, int32(coef)})
		for side := simplex.Lower; side <= simplex.Upper; side++ {
			if bound, ok := t.rowBound(t.simplex.Place(e.Var, sideOf(side, coef))); ok {
				row.sum[side] += coef * bound
			} else {
				row.missing[side]++
			}
		}
		lower, lowerOK := t.rowBound(t.simplex.Place(e.Var, simplex.Lower))
		if upper, upperOK := t.rowBound(t.simplex.Place(e.Var, simplex.Upper)); lowerOK && upperOK {
			row.span = max(row.span, num.Abs64(coef)*(upper-lower))
		} else {
			row.span = 1 << 62
		}
	}
	row.watched = true
	p.enqueue(v)
}

func (t *Theory) truncateRows(n int) {
	p := &t.rows
	for v := len(p.rows) - 1; v >= n; v-- {
		if p.rows[v].watched {
			for _, e := range t.simplex.Form(linear.Var(v)) {
				p.occurrences[e.Var] = p.occurrences[e.Var][:len(p.occurrences[e.Var])-1]
			}
		}
	}
	p.rows, p.occurrences = p.rows[:min(n, len(p.rows))], p.occurrences[:min(n, len(p.occurrences))]
}

func (p *rowPropagator) enqueue(v linear.Var) {
	if row := &p.rows[v]; !row.queued {
		row.queued = true
		p.queue = append(p.queue, v)
	}
}

// count moves the activities from the bound before a place on the trail to the
// bound there if direction is 1, and back if it is -1.
func (t *Theory) count(place int32, direction int64) {
	p, b := &t.rows, t.simplex.At(place)
	if int(b.Var) >= len(p.rows) {
		return
	}
	if p.rows[b.Var].watched && direction > 0 {
		p.enqueue(b.Var)
	}
	if int(b.Var) >= len(p.occurrences) || len(p.occurrences[b.Var]) == 0 {
		return
	}
	occurrences := p.occurrences[b.Var]
	var change int64
	var missing int32
	if value, ok := t.rowBound(place); ok {
		change, missing = value, -1
	}
	if value, ok := t.rowBound(b.Previous); ok {
		change, missing = change-value, missing+1
	}
	change, missing = change*direction, missing*int32(direction)
	for _, o := range occurrences {
		row, side := &p.rows[o.row], sideOf(b.Side, int64(o.coef))&1
		row.sum[side] += int64(o.coef) * change
		row.missing[side] += missing
		if direction > 0 && row.missing[side] <= 1 {
			p.enqueue(o.row)
		}
	}
	t.env.Work += int64(len(occurrences))/2 + 1
}

func (t *Theory) retractActivities(mark int) {
	p := &t.rows
	for ; int(p.head) > mark; p.head-- {
		t.count(p.head-1, -1)
	}
	for _, v := range p.queue {
		p.rows[v].queued = false
	}
	p.queue = p.queue[:0]
}

// propagateRows reports whether it implied a literal or found a conflict.
func (t *Theory) propagateRows() bool {
	p := &t.rows
	if !p.active {
		return false
	}
	for t.readBounds(p.head); int(p.head) < t.simplex.Mark(); p.head++ {
		t.count(p.head, 1)
	}
	before := len(t.sat.Trail())
	for len(p.queue) > 0 && !t.sat.Refuted() {
		v := p.queue[len(p.queue)-1]
		p.queue = p.queue[:len(p.queue)-1]
		p.rows[v].queued = false
		t.propagateSide(v, simplex.Lower)
		t.propagateSide(v, simplex.Upper)
		t.env.Work += 2
	}
	return len(t.sat.Trail()) > before || t.sat.Refuted()
}

// propagateSide draws what follows from one side of a row's sum: a bound on the
// slack and, with the slack's opposite bound, a bound on each column.
func (t *Theory) propagateSide(v linear.Var, side simplex.Side) {
	row := &t.rows.rows[v]
	missing := row.missing[side&1]
	if missing > 1 || t.sat.Refuted() {
		return
	}
	why := cause{v, t.rows.head, side}
	limit, limited := t.rowBound(t.simplex.Place(v, side.Other()))
	direction := 1 - 2*int64(side)
	room := direction * (limit - row.sum[side&1])
	if missing == 0 && (!limited || room < 0 || len(t.vars[v].atoms) > 1) {
		t.implyBound(v, side, row.sum[side&1], why)
	}
	if !limited || missing == 0 && room >= row.span {
		return
	}
	form := t.simplex.Form(v)
	t.env.Work += int64(len(form))
	for i := 0; i < len(form) && !t.sat.Refuted(); i++ {
		column := form[i].Var
		coef, _ := form[i].Coef.Int64()
		own := sideOf(side, coef)
		from, bounded := t.rowBound(t.simplex.Place(column, own))
		if bounded == (missing == 1) {
			continue
		}
		if !bounded {
			from = 0
		}
		// The column may move by room/|coef| from the bound that the sum counts.
		step := 1 - 2*int64(own)
		if old, ok := t.rowBound(t.simplex.Place(column, own.Other())); !ok || step*(old-from)*num.Abs64(coef) > room {
			t.implyBound(column, own.Other(), from+step*num.FloorDiv64(room, num.Abs64(coef)), why)
		}
	}
}

// implyBound makes true the strongest literal of v that a bound entails.
func (t *Theory) implyBound(v linear.Var, side simplex.Side, bound int64, why cause) {
	atoms, value := t.vars[v].atoms, t.boundFrom(v, side, bound)
	i := sort.Search(len(atoms), func(i int) bool { return t.atoms[atoms[i]].most.Cmp(&value) >= 0 })
	if i -= int(side.Other()); i < 0 || i == len(atoms) {
		return
	}
	l := t.atoms[atoms[i]].lit ^ sat.Lit(side.Other())
	switch t.sat.Value(l) {
	case 0:
		p := &t.rows
		p.causes = grow.To(p.causes, t.sat.Vars())
		p.causes[l.Var()] = why
		t.sat.Imply(l)
	case -1:
		t.sat.Refute(t.explain(l, why))
	}
}
