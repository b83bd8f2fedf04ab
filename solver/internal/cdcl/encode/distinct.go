package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/rules"
	"github.com/linproof/linproof/solver/internal/cdcl/arith"
	"github.com/linproof/linproof/solver/internal/cdcl/finite"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// longestDenied is the length up to which a distinct that may have to fail is unfolded at once.
const longestDenied = 32

// finiteHost is the encoder's side of the theory of finite domains.
type finiteHost struct{ *Encoder }

func (e *Encoder) joinDomains() *finite.Theory {
	if e.domains == nil {
		e.domains = finite.New(e.env, e.Search, finiteHost{e})
	}
	return e.domains
}

// isLongDistinct reports whether t is a distinct of three numbers or more.
func (e *Encoder) isLongDistinct(t format.Term) bool {
	args := e.terms.Args(t)
	return e.terms.Op(t) == format.OpDistinct && len(args) > 2 && (e.terms.Sort(args[0]) == format.Int || e.terms.Sort(args[0]) == format.Real)
}

func (e *Encoder) defineDistinct(l sat.Lit, name format.Lit) {
	t := name.Term()
	if name.Negated() && len(e.terms.Args(t)) <= longestDenied {
		finiteHost{e}.Unfold(t)
		return
	}
	for _, arg := range e.terms.Args(t) {
		e.tick()
		e.linearize(arg)
		e.substitute(0)
		for _, m := range e.sum.monomials {
			e.column(m.leaf)
		}
	}
	if name.Negated() {
		e.joinDomains().Deny(t, l)
	} else {
		e.joinDomains().Distinct(t, l)
	}
}

// prepareDomains makes the domains that need the bounds of level 0, and reports whether it added to the search.
func (e *Encoder) prepareDomains() bool {
	linked := e.linkDisequations()
	return e.domains != nil && !e.Search.Refuted() && e.domains.Prepare() || linked
}

// Needed returns bounds that hold at the point of the present model, and within which every point is one.
func (e *Encoder) Needed(point []num.Rat) *arith.Snapshot {
	snapshot := e.Theory.Needed()
	if e.domains == nil {
		return snapshot
	}
	restrict := func(op format.Op, a, b format.Term) {
		e.difference(a, b)
		if at := e.threshold(); at.v >= 0 {
			side := simplex.Upper
			if at.mirrored {
				side = simplex.Lower
			}
			e.Theory.Restrict(snapshot, at.v, side, linear.Bound{Value: at.value, Strict: op == format.OpLt, Lit: format.Pos(e.env.Apply(op, a, b))})
		}
	}
	e.domains.Order(point, restrict)
	return snapshot
}

// Decided is part of finite.Encoder.
func (h finiteHost) Decided(l format.Lit) sat.Lit {
	h.Encoder.Decided(l)
	return h.literal(l)
}

// AddLazily is part of finite.Encoder.
func (h finiteHost) AddLazily(clause []format.Lit, lemma uint32) {
	h.clause = h.clause[:0]
	for _, l := range clause {
		h.clause = append(h.clause, h.literal(l))
	}
	h.add(1, origin(fromDomains, lemma))
}

// Unfold is part of finite.Encoder.
func (h finiteHost) Unfold(distinct format.Term) {
	expansion := rules.Unfold(h.terms, distinct)
	h.countUses([]format.Term{expansion})
	h.addByRule(format.RuleUnfold, format.Pos(distinct), 1, format.Pos(distinct), h.terms.Lit(expansion).Not())
}

// PreferLess is part of finite.Encoder.
func (h finiteHost) PreferLess(a, b format.Term) {
	h.difference(a, b)
	at := h.threshold()
	for _, r := range [...]relation{less, less | equal} {
		if at.v >= 0 {
			h.Search.Steer(h.inequality(at, r, nil))
		}
	}
}

// Resume is part of finite.Encoder.
func (h finiteHost) Resume() { h.resume() }

// Origin is part of finite.Encoder.
func (h finiteHost) Origin(t format.Term) format.Term {
	h.linearize(t)
	if h.substitute(0); len(h.sum.monomials) != 1 || h.terms.Sort(t) != format.Int {
		return 0
	}
	anchor, _ := h.Theory.Anchor(h.column(h.sum.monomials[0].leaf))
	return anchor.Origin
}

// Window is part of finite.Encoder.
func (h finiteHost) Window(t format.Term) (least, most int64, ok bool) {
	if h.terms.Sort(t) != format.Int {
		return 0, 0, false
	}
	h.linearize(t)
	at := h.threshold()
	low, high := h.sum.constant, h.sum.constant
	if at.v >= 0 {
		if least, most, ok = h.Theory.Window(at.v); !ok {
			return 0, 0, false
		}
		factor := h.sum.scale().Inv()
		if at.mirrored {
			factor, least, most = factor.Neg(), most, least
		}
		low, high = low.Add(factor.Mul(num.Whole(least))), high.Add(factor.Mul(num.Whole(most)))
	}
	least, _ = low.Floor().Int64()
	most, _ = high.Floor().Int64()
	return least, most, max(low.Num().BitLen(), high.Num().BitLen()) < 60
}

// Evaluate is part of finite.Encoder.
func (h finiteHost) Evaluate(t format.Term, point []num.Rat) num.Rat {
	h.linearize(t)
	h.expand(len(h.definitions), nil)
	value := h.sum.constant
	for _, m := range h.sum.monomials {
		value = value.Add(m.coef.Mul(point[h.note(m.leaf).slot]))
	}
	return value
}

// Point is part of finite.Encoder.
func (h finiteHost) Point() []num.Rat { return h.Theory.Point() }

// Scale is part of finite.Encoder.
func (h finiteHost) Scale(a, b format.Term) num.Rat { return h.difference(a, b).scale() }

// Subtract is part of finite.Encoder.
func (h finiteHost) Subtract(x, y, difference format.Lit) proofs.Step {
	own := h.difference(h.terms.Args(x.Term())[0], h.terms.Args(y.Term())[0]).monomials[0].coef
	weight := own.Quo(h.leadingCoef(difference)).Neg()
	return h.farkas(nil, len(h.definitions), summand{lit: x, weight: one()}, summand{lit: y, weight: one().Neg()}, summand{lit: difference, weight: weight})
}

// Restate is part of finite.Encoder.
func (h finiteHost) Restate(clause []format.Lit, step proofs.Step) ([]sat.Lit, proofs.Step) {
	h.clause, h.names = h.clause[:0], h.names[:0]
	for _, l := range clause {
		if own := h.literal(l); own != sat.False && !slices.Contains(h.clause, own) {
			h.clause, h.names = append(h.clause, own), append(h.names, h.Search.Name(own))
		}
	}
	if h.env.Log == nil {
		return h.clause, 0
	}
	return h.clause, h.rename(step, clause...)
}
