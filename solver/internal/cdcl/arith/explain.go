package arith

import (
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// Explain is part of sat.Theory.
func (t *Theory) Explain(l sat.Lit) ([]sat.Lit, proofs.Step) {
	return t.explain(l, t.rows.causes[l.Var()])
}

// explain sums the negation of l with the other bounds of its cause. Where the
// sum has room to spare it takes older bounds, which make a better clause.
func (t *Theory) explain(l sat.Lit, why cause) ([]sat.Lit, proofs.Step) {
	p := &t.rows
	target, _, denied := t.boundOf(l.Not())
	form := t.simplex.Form(why.row)
	t.lemma, p.multipliers = append(t.lemma[:0], l), append(p.multipliers[:0], num.NewInt(1))
	placeOf := func(v linear.Var, side simplex.Side) int32 {
		place := t.simplex.Place(v, side)
		for place >= why.before {
			place = t.simplex.At(place).Previous
		}
		return place
	}
	// each visits the row as a sum that is zero, with the bounds that make it positive.
	each := func(visit func(v linear.Var, coef int64, side simplex.Side)) {
		direction := 1 - 2*int64(why.side)
		visit(why.row, -direction, why.side.Other())
		for _, e := range form {
			coef, _ := e.Coef.Int64()
			visit(e.Var, direction*coef, sideOf(why.side, coef))
		}
	}
	spare := int64(-1)
	deniedValue := t.word(target, &denied)
	each(func(v linear.Var, coef int64, side simplex.Side) {
		value := deniedValue
		if v != target {
			value, _ = t.rowBound(placeOf(v, side))
		}
		spare += coef * value
	})
	if deniedValue == absent {
		spare = 0
	}
	each(func(v linear.Var, coef int64, side simplex.Side) {
		if v == target {
			p.multipliers[0] = num.NewInt(num.Abs64(coef))
			return
		}
		place := placeOf(v, side)
		for spare > 0 {
			value, _ := t.rowBound(place)
			older, ok := t.rowBound(t.simplex.At(place).Previous)
			if !ok || coef*(value-older) > spare {
				break
			}
			spare -= coef * (value - older)
			place = t.simplex.At(place).Previous
		}
		t.lemma = append(t.lemma, sat.Lit(t.simplex.At(place).Tag).Not())
		p.multipliers = append(p.multipliers, num.NewInt(num.Abs64(coef)))
	})
	t.env.Work += 3 * int64(len(form))
	return t.lemma, t.farkas(p.multipliers)
}
