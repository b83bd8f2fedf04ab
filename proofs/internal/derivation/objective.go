package derivation

import "github.com/linproof/linproof/format"

// String is the claim as check prints it, but that a best value which is not attained stands for its "sat".
func (c *Claim) String() string {
	if c.Limit != format.Unknown {
		return c.Limits()[0]
	}
	return c.Claim.String()
}

// Unbeaten returns the value of the objective that the claim's refutation shows no point to beat, or nil.
func (c *Claim) Unbeaten() *format.Number {
	switch {
	case c.Answer == format.Optimal || c.Limit != format.Unknown:
		return &c.Value
	case c.Maximize:
		return c.Upper
	}
	return c.Lower
}

// HasModel reports whether the claim's values satisfy all that is in force.
func (c *Claim) HasModel() bool {
	switch {
	case c.Answer != format.Bounds:
		return c.Limit == format.Unknown && (c.Answer == format.Sat || c.Answer == format.Optimal || c.Answer == format.Unbounded)
	case c.Maximize:
		return c.Lower != nil
	}
	return c.Upper != nil
}

// Cutoff returns the literal about the objective that the claim's refutation may assume, or 0: that it beats
// the claimed value or, for one that is not attained, reaches it.
func (c *Certificate) Cutoff(claim *Claim) format.Lit {
	if claim.Unbeaten() == nil {
		return 0
	}
	return format.Pos(c.comparison(claim, claim.Limit == format.Unknown))
}

// comparison says that the objective is better than the claim's unbeaten value or, unless strict, as good.
func (c *Certificate) comparison(claim *Claim, strict bool) format.Term {
	better, asGood := format.OpLt, format.OpLe
	if claim.Maximize {
		better, asGood = format.OpGt, format.OpGe
	}
	if !strict {
		better = asGood
	}
	// The checker has compared these very terms, so they are well sorted.
	t, _ := c.Terms.Apply(better, claim.Objective, c.Terms.Number(*claim.Unbeaten()))
	return t
}

// HasRefutation reports whether the record of a claim rests on a step.
func HasRefutation(r *format.Record) bool {
	return r.ID != 0 && r.Answer != format.Unknown && r.Answer != format.Sat && r.Answer != format.Unbounded
}
