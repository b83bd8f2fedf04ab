package explain

import (
	"math"
	"math/big"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
	"github.com/linproof/linproof/rules"
)

// A plot is a problem in two variables, with the cuts and branches of its refutation. It is only a picture,
// so it is in floating point.
type plot struct {
	Axes    [2]string `json:"axes"`
	Integer [2]bool   `json:"integer"`
	Low     point     `json:"low"` // the corners of the view
	High    point     `json:"high"`
	Polygon []point   `json:"polygon"` // where every constraint holds, within the view
	Lines   []border  `json:"lines"`
	Point   *point    `json:"point"` // the claim's model
}

type point [2]float64

// A border is the half-plane Normal·p <= Bound.
type border struct {
	Kind   string  `json:"kind"` // constraint, cutoff, cut or branch
	Label  string  `json:"label"`
	Step   uint32  `json:"step"`
	Normal point   `json:"normal"`
	Bound  float64 `json:"bound"`
	Ends   []point `json:"ends"` // of its line within the view; none if that misses it
}

const (
	mostBorders = 500
	farthest    = 1e15 // past this, floating point cannot tell lattice points apart
)

// plot returns the picture of a claim, or nil unless its constraints have exactly two variables.
func (e *explainer) plot(claim *derivation.Claim) *plot {
	constraints, leaves := e.constraints(claim)
	if len(leaves) != 2 {
		return nil
	}
	p := &plot{}
	for i, leaf := range leaves {
		p.Axes[i], p.Integer[i] = e.phrase(leaf).text, e.terms.Sort(leaf) == format.Int
	}
	drawn := map[format.Lit]bool{}
	draw := func(kind string, lit format.Lit, step uint32) {
		if r := e.c.Normal(lit); r != nil && !drawn[lit] && len(p.Lines) < mostBorders {
			drawn[lit] = true
			p.add(border{Kind: kind, Label: e.full(lit), Step: step}, r, leaves)
		}
	}
	for _, lit := range constraints {
		draw("constraint", lit, 0)
	}
	region := slices.Clone(p.Lines)
	if e.cutoff != 0 {
		draw("cutoff", e.cutoff, 0)
	}
	for _, id := range slices.Backward(e.c.Needed(claim.Step)) {
		switch s := e.c.Step(id); s.Rule {
		case format.RuleBranch:
			draw("branch", s.Args[0], id)
			draw("branch", s.Args[1], id)
		case format.RuleDarkShadow, format.RuleGrayShadow:
			for _, lit := range s.Conclusions {
				draw("branch", lit, id)
			}
		case format.RuleGomory, format.RuleMIR, format.RuleRealShadow, format.RuleFarkas:
			if len(s.Conclusions) == 1 {
				draw("cut", s.Conclusions[0], id)
			}
		}
	}
	p.Point = modelPoint(e.terms, claim, leaves)
	p.frame(region)
	return p
}

// constraints lists the comparisons among the conjuncts of what is in force, and their leaves. It stops at a third leaf.
func (e *explainer) constraints(claim *derivation.Claim) (lits []format.Lit, leaves []format.Term) {
	var queue []format.Lit
	for _, a := range claim.InForce() {
		queue = append(queue, a.Lit)
	}
	seen := map[format.Lit]bool{}
	for ; len(queue) > 0 && len(leaves) <= 2; queue = queue[1:] {
		lit := queue[0]
		if seen[lit] {
			continue
		}
		seen[lit] = true
		queue = append(queue, e.c.Conjuncts(lit)...)
		if r := e.c.Normal(lit); r != nil {
			lits = append(lits, lit)
			for _, entry := range r.Form[:min(len(r.Form), 3)] {
				if !slices.Contains(leaves, entry.Leaf) {
					leaves = append(leaves, entry.Leaf)
				}
			}
		} else if op := e.terms.Op(lit.Term()); !lit.Negated() && format.OpLe <= op && op <= format.OpGt {
			queue = append(queue, e.terms.Lit(rules.Unfold(e.terms, lit.Term())))
		}
	}
	slices.Sort(leaves)
	return lits, leaves
}

func approximate(x format.Number) float64 {
	f, _ := new(big.Rat).SetFrac(x.Big()).Float64()
	return f
}

// add draws a relation as it was written, not tightened, unless it is over other leaves.
func (p *plot) add(b border, r *derivation.Relation, leaves []format.Term) {
	if len(r.Form) == 0 || r.Comparison == derivation.Differs {
		return
	}
	size := r.Form[0].Coef.Abs().Add(r.Form[len(r.Form)-1].Coef.Abs())
	for _, entry := range r.Form {
		axis := slices.Index(leaves, entry.Leaf)
		if axis < 0 {
			return
		}
		b.Normal[axis] = approximate(entry.Coef.Quo(size))
	}
	if b.Bound = approximate(r.Loose.Bound.Quo(size)); b.Kind == "branch" {
		b.Bound = approximate(r.Bound.Quo(size))
	}
	if math.Abs(b.Bound) > farthest {
		return
	}
	if p.Lines = append(p.Lines, b); r.Comparison == derivation.Equal {
		b.Normal, b.Bound = point{-b.Normal[0], -b.Normal[1]}, -b.Bound
		p.Lines = append(p.Lines, b)
	}
}

func modelPoint(terms *format.Terms, claim *derivation.Claim, leaves []format.Term) *point {
	var at point
	for axis, leaf := range leaves {
		i := slices.IndexFunc(claim.Values, func(v derivation.Value) bool { return v.Name == terms.Name(leaf) })
		if i < 0 || terms.Op(leaf) != format.OpSymbol {
			return nil
		}
		if at[axis] = approximate(claim.Values[i].Number); math.Abs(at[axis]) > farthest {
			return nil
		}
	}
	return &at
}
