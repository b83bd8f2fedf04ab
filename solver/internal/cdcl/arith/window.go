package arith

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// Window returns a range in which the integer v is likely to lie, after Absorb.
// Where neither its bounds nor its columns' limit it, its outermost atoms do.
func (t *Theory) Window(v linear.Var) (least, most int64, ok bool) {
	const far = activityLimit
	least, most = -far, far
	if form := t.simplex.Form(v); form != nil {
		least, most = 0, 0
		for _, e := range form {
			coef, small := e.Coef.Int64()
			low, high, ok := t.Window(e.Var)
			if !small || !ok || num.Abs64(coef) >= far || least <= -far || most >= far {
				least, most = -far, far
				break
			}
			least, most = least+min(coef*low, coef*high), most+max(coef*low, coef*high)
		}
	}
	if bound, ok := t.smallBound(t.simplex.Place(v, simplex.Lower)); ok {
		least = max(least, bound)
	}
	if bound, ok := t.smallBound(t.simplex.Place(v, simplex.Upper)); ok {
		most = min(most, bound)
	}
	if (least <= -far || most >= far) && len(t.vars[v].atoms) > 1 {
		low, high := int64(far), int64(-far)
		for _, id := range t.vars[v].atoms {
			if bound, ok := t.atoms[id].most.Int64(); ok && num.Abs64(bound) < far {
				low, high = min(low, bound+1), max(high, bound)
			}
		}
		least, most = max(least, low), min(most, high)
	}
	return least, most, -far < least && least <= most && most < far
}

// An Anchor bounds an integer column less another, as in difference logic, where one column plays the part of zero.
type Anchor struct {
	Column, Origin format.Term // Origin is 0 if the column itself is bounded
	Least, Most    int64
}

// Anchor returns the narrowest bounds of level 0 on an integer column, or else on its difference from another.
func (t *Theory) Anchor(column linear.Var) (a Anchor, found bool) {
	a.Column = t.vars[column].term
	if a.Least, a.Most, found = t.smallRange(column); found {
		return a, true
	}
	for _, slack := range t.simplex.Users(column) {
		form := t.simplex.Form(slack)
		least, most, ok := t.smallRange(slack)
		if !ok || !t.isDifference(form) || found && most-least >= a.Most-a.Least {
			continue
		}
		if a.Origin, a.Least, a.Most, found = t.vars[form[1].Var].term, least, most, true; form[1].Var == column {
			a.Origin, a.Least, a.Most = t.vars[form[0].Var].term, -most, -least
		}
	}
	return a, found
}

// Difference reports whether a literal says x - y <= c, for two integer columns.
func (t *Theory) Difference(l sat.Lit) (x, y linear.Var, c int64, ok bool) {
	if l.Negated() || int(l.Var()) >= len(t.atomOf) || t.atomOf[l.Var()] == 0 {
		return 0, 0, 0, false
	}
	a := &t.atoms[t.atomOf[l.Var()]]
	form := t.simplex.Form(a.v)
	if c, ok = a.most.Int64(); !ok || !a.whole || !t.isDifference(form) || num.Abs64(c) >= activityLimit {
		return 0, 0, 0, false
	}
	return form[0].Var, form[1].Var, c, true
}
