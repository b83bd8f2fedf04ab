package corpus

import (
	"slices"
	"strconv"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
)

// referee follows a certificate as the checker accepts it, with its own idea of what is in force.
type referee struct {
	judged  map[string]bool // what has been found true before, by its text
	verdict string          // the last thing found false

	terms       *format.Terms
	scopes      []refereeScope
	assumptions []format.Lit       // with the optima that the question keeps
	objectives  []format.Objective // those that still await a claim
	box         bool
	denominator format.Number
	values, ray map[format.Term]format.Number
	entries     []format.Record // and defaults
}

type refereeScope struct{ assertions []format.Lit }

func (r *referee) observe(e *checker.Event) {
	if r.terms = e.Terms; len(r.scopes) == 0 {
		r.scopes = []refereeScope{{}}
	}
	top := &r.scopes[len(r.scopes)-1]
	switch {
	case e.Model != nil:
		top.assertions, r.objectives = r.lits(e.Model.Assertions), []format.Objective{{Term: e.Model.Objective, Maximize: e.Model.Maximize}}
	case e.Command != nil:
		r.obey(e.Command, top)
	case e.Step != nil:
		r.judgeStep(e.Step)
	case e.Record.Kind == format.RecordQuestion:
		r.clearEvidence()
	case e.Record.Kind == format.RecordDenominator:
		r.denominator = e.Record.Value
	case e.Record.Kind == format.RecordValue && e.Record.Sort == format.Bool:
		r.values[e.Term] = e.Record.Value
	case e.Record.Kind == format.RecordValue:
		r.values[e.Term] = e.Record.Value.Quo(r.denominator)
	case e.Record.Kind == format.RecordRay:
		r.ray[e.Term] = e.Record.Value.Quo(r.denominator)
	case e.Record.Kind == format.RecordDefault:
		r.entries = append(r.entries, format.Record{Text: slices.Clone(e.Record.Text), Value: e.Record.Value})
	case e.Record.Kind == format.RecordEntry:
		slopes := append(slices.Clone(e.Record.Weights), make([]format.Number, len(e.Record.Numbers))...)
		r.entries = append(r.entries, format.Record{Text: slices.Clone(e.Record.Text), Numbers: slices.Clone(e.Record.Numbers), Weights: slopes})
	case e.Record.Kind == format.RecordClaim:
		r.judgeClaim(e.Record, slices.Concat(top.assertions, r.assumptions))
		r.clearEvidence()
	}
}

// lookUp returns a function's value at values + t*ray. An entry that moves its arguments is not for t = 0.
func (r *referee) lookUp(function format.Term, args []format.Number, t format.Number) (value format.Number) {
	for _, entry := range r.entries {
		if string(entry.Text) != r.terms.Name(function) {
			continue
		} else if entry.Numbers == nil {
			value = entry.Value
		}
		moved := func(i int) format.Number { return entry.Numbers[i].Add(entry.Weights[i].Mul(t)) }
		applies := len(entry.Numbers) == len(args)+1
		for i := 0; applies && i < len(args); i++ {
			applies = moved(i).Equal(args[i]) && (!t.IsZero() || entry.Weights[i].IsZero())
		}
		if applies {
			return moved(len(args))
		}
	}
	return value
}

func (r *referee) clearEvidence() {
	r.entries = nil
	r.denominator, r.values, r.ray = format.Integer(1), map[format.Term]format.Number{}, map[format.Term]format.Number{}
}

func (r *referee) lits(terms []format.Term) (lits []format.Lit) {
	for _, t := range terms {
		lits = append(lits, r.terms.Lit(t))
	}
	return lits
}

func (r *referee) obey(c *format.Command, top *refereeScope) {
	switch c.Kind {
	case format.CommandAssert:
		top.assertions = append(slices.Clip(top.assertions), r.terms.Lit(c.Term))
	case format.CommandCheckSat:
		r.assumptions, r.objectives, r.box = r.lits(c.Terms), slices.Clone(c.Objectives), c.Box
	case format.CommandPush:
		r.scopes = append(r.scopes, slices.Repeat([]refereeScope{*top}, c.Count)...)
	case format.CommandPop:
		r.scopes = r.scopes[:len(r.scopes)-c.Count]
	case format.CommandReset, format.CommandResetAssertions:
		r.scopes = nil
	}
}

// refute demands that no point make all of lits true, and a literal of each clause.
func (r *referee) refute(what string, lits []format.Lit, clauses [][]format.Lit) {
	all := slices.Concat(lits, slices.Concat(clauses...))
	var key []byte
	for _, l := range all {
		key = r.terms.AppendTerm(strconv.AppendBool(key, l.Negated()), l.Term())
	}
	for t := range format.Term(r.terms.Len()) {
		if r.terms.Op(t) == format.OpSymbol && r.terms.Sort(t) == format.Real {
			key = append(key, r.terms.Name(t)...)
		}
	}
	if !r.judged[string(key)] && somePoint(r.terms, all, func(v valuation) bool {
		return v.allHold(lits) && !slices.ContainsFunc(clauses, func(c []format.Lit) bool { return !slices.ContainsFunc(c, v.holds) })
	}) {
		r.verdict = "there is a counterexample to " + what
	}
	r.judged[string(key)] = true
}

func (r *referee) judgeStep(s *rules.Step) {
	lits := slices.Clone(s.Hypotheses)
	for _, l := range s.Conclusions {
		lits = append(lits, l.Not())
	}
	if s.Rule == format.RuleGiven {
		r.refute("a given literal", append(slices.Clip(r.scopes[0].assertions), s.Args[0].Not()), nil)
		lits = append(lits, s.Args[0])
	}
	r.refute("a step by "+s.Rule.String(), lits, s.Premises)
}

func (r *referee) judgeClaim(claim *format.Record, inForce []format.Lit) {
	var goal format.Objective
	if len(r.objectives) > 0 {
		goal, r.objectives = r.objectives[0], r.objectives[1:]
	}
	// along returns the objective at values + t*ray, if that is a model.
	along := func(t format.Number) format.Number {
		v := valuation{r.terms, map[format.Term]format.Number{}, func(f format.Term, args []format.Number) format.Number { return r.lookUp(f, args, t) }}
		for symbol, x := range r.values {
			// A symbol that is not whole counts as 0, which must do as well if nothing depends on it.
			if x = x.Add(r.ray[symbol].Mul(t)); x.IsInt() || r.terms.Sort(symbol) >= format.Real {
				v.values[symbol] = x
			}
		}
		if !v.allHold(inForce) {
			r.verdict = "the values are no model"
		}
		return v.of(goal.Term)
	}
	better, asGood, sign, reached, unbeaten := format.OpLt, format.OpLe, -1, claim.Upper, claim.Lower
	if goal.Maximize {
		better, asGood, sign, reached, unbeaten = format.OpGt, format.OpGe, 1, claim.Lower, claim.Upper
	}
	compare := func(op format.Op, value format.Number) format.Lit {
		t, _ := r.terms.Apply(op, goal.Term, r.terms.Number(value))
		return format.Pos(t)
	}
	switch far := format.Integer(1e12); claim.Answer {
	case format.Sat:
		along(format.Number{})
	case format.Unsat, format.Infeasible:
		r.refute("the refutation", inForce, nil)
	case format.Optimal, format.Bounds:
		if claim.Answer == format.Optimal {
			if reached, unbeaten = &claim.Value, &claim.Value; !r.box {
				r.assumptions = append(r.assumptions, compare(asGood, claim.Value))
			}
		}
		if reached != nil && !along(format.Number{}).Equal(*reached) {
			r.verdict = "the value is not attained"
		}
		if unbeaten != nil {
			r.refute("the bound", append(inForce, compare(better, *unbeaten)), nil)
		}
	case format.Infimum, format.Supremum:
		near := format.Integer(1).Quo(far)
		if half := along(near); !half.Add(half).Sub(along(near.Add(near))).Equal(claim.Value) {
			r.verdict = "the value is not approached"
		}
		r.refute("the limit", append(inForce, compare(asGood, claim.Value)), nil)
	case format.Unbounded:
		if along(format.Integer(2e12+1)).Cmp(along(far)) != sign {
			r.verdict = "the ray does not improve"
		}
	}
}
