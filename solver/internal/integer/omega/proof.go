package omega

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// refutation returns the outcome for a conflict that depends on inputs alone.
// Only now are terms and steps made, and only for the facts behind it.
func (s *Solver) refutation() linear.Outcome {
	cone, inputs := s.trace([]*fact{s.conflict}, func(f *fact) bool { return f.rule != given })
	outcome := linear.Outcome{Status: linear.Infeasible}
	for _, f := range inputs {
		outcome.Used = append(outcome.Used, f.input.lit)
	}
	if s.env.Log == nil {
		return outcome
	}
	w := writer{env: s.env, columns: s.columns, lines: map[*fact]*line{}}
	for _, f := range s.ancestry([]*fact{s.conflict}) {
		if s.env.Stop.Load() {
			return linear.Outcome{}
		}
		w.write(f)
	}
	outcome.Step = w.resolve(outcome.Used, nil, w.sequents(nil, cone)).step
	return outcome
}

// sequent is a recorded step with what it concludes.
type sequent struct {
	concls []format.Lit
	step   proofs.Step
}

// line is a fact as the certificate has it.
type line struct {
	form linear.Form // over the columns
	lit  format.Lit  // 0 for a conflict
	sequent
}

// writer turns facts into steps. A fact is written after all that it rests on.
type writer struct {
	env     *engine.Env
	columns []linear.Column
	lines   map[*fact]*line
}

func (w *writer) write(f *fact) {
	if f.rule == given {
		w.lines[f] = &line{form: f.input.form, lit: f.input.lit}
		return
	}
	p, q := w.lines[f.parents[0]], w.lines[f.parents[1]]
	form, divisor := linear.Combine(f.weights[0], p.form, f.weights[1], q.form).Primitive()
	l := &line{form: form}
	w.lines[f] = l
	var concls []format.Lit
	if len(form) > 0 {
		l.lit = w.literal(form, f)
		concls = []format.Lit{l.lit}
	}
	hyps := []format.Lit{p.lit, q.lit}
	switch f.rule {
	case realShadow:
		l.sequent = w.add(hyps, concls, format.RuleRealShadow, f.weights[:]...)
	case substitution:
		multipliers := []num.Int{f.weights[0], f.weights[1], divisor}
		l.sequent = w.add(hyps, concls, format.RuleFarkas, multipliers[:2+len(concls)]...)
	case otherCase:
		var needs []format.Lit
		for _, need := range f.refuted.needs {
			needs = append(needs, w.lines[need].lit)
		}
		split := w.split(f.refuted.assumed, hyps, l.lit)
		l.sequent = w.resolve(needs, concls, w.sequents([]sequent{split}, f.refuted.cone))
	}
}

// literal returns the comparison that f makes of form. A form and its negation
// share one term.
func (w *writer) literal(form linear.Form, f *fact) format.Lit {
	weak, strict, value := format.OpLe, format.OpLt, f.value
	if form[0].Coef.Sign() < 0 {
		weak, strict, value, form = format.OpGe, format.OpGt, value.Neg(), form.Neg()
	}
	if f.strict {
		return w.env.Compare(strict, w.env.Sum(w.columns, form), value)
	}
	return w.env.Compare(weak, w.env.Sum(w.columns, form), value)
}

// split records that the parents of an assumed fact imply it or the other case.
func (w *writer) split(assumed *fact, parents []format.Lit, other format.Lit) sequent {
	first := w.lines[assumed].lit
	if assumed.rule == darkShadow {
		return w.add(parents, []format.Lit{other, first}, format.RuleDarkShadow, assumed.weights[:]...)
	}
	return w.add(parents, []format.Lit{first, other}, format.RuleGrayShadow)
}

func (w *writer) add(hyps, concls []format.Lit, rule format.Rule, numbers ...num.Int) sequent {
	why := proofs.Reason{Rule: rule}
	for _, n := range numbers {
		why.Numbers = append(why.Numbers, n.Number())
	}
	return sequent{concls, w.env.Log.Add(hyps, concls, why)}
}

// sequents appends the steps of facts to chain.
func (w *writer) sequents(chain []sequent, facts []*fact) []sequent {
	for _, f := range facts {
		chain = append(chain, w.lines[f].sequent)
	}
	return chain
}

// resolve records hyps |- concls by unit propagation along a chain. Different
// facts may be one literal, so steps that add nothing are left out, and the
// chain ends at the first that is false.
func (w *writer) resolve(hyps, concls []format.Lit, chain []sequent) sequent {
	holds := make(map[format.Lit]bool, len(hyps)+len(chain))
	for _, l := range hyps {
		holds[l] = true
	}
	for _, l := range concls {
		holds[l.Not()] = true
	}
	var used []sequent
	for _, link := range chain {
		if slices.ContainsFunc(link.concls, func(l format.Lit) bool { return holds[l] }) {
			continue
		}
		used = append(used, link)
		open := slices.IndexFunc(link.concls, func(l format.Lit) bool { return !holds[l.Not()] })
		if open < 0 {
			break
		}
		holds[link.concls[open]] = true
	}
	why := proofs.Reason{Rule: format.RuleResolve}
	for _, link := range used {
		why.From = append(why.From, link.step)
	}
	return sequent{concls, w.env.Log.Add(hyps, concls, why)}
}
