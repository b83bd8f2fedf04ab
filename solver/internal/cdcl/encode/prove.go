package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/rules"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// prover is scratch space for Prove.
type prover struct {
	names    []format.Lit
	walked   []format.Term
	frontier []format.Lit
	inClause []bool // by literal of the search
}

// visit reports whether t is new to the present walk. It must have a note.
func (e *Encoder) visit(t format.Term) bool {
	if e.notes[t].flags&visited != 0 {
		return false
	}
	e.notes[t].flags |= visited
	e.walked = append(e.walked, t)
	return true
}

func (e *Encoder) endWalk() {
	for _, t := range e.walked {
		e.notes[t].flags &^= visited
	}
	e.walked = e.walked[:0]
}

// Prove is sat.Prover.
func (e *Encoder) Prove(clause []sat.Lit, why sat.Origin) proofs.Step {
	e.names = e.names[:0]
	for _, l := range clause {
		e.names = append(e.names, e.Search.Name(l))
	}
	log, subject := e.env.Log, uint32(why>>sourceBits)
	switch kind := source(why & (1<<sourceBits - 1)); kind {
	case fromCrossing:
		return log.Farkas([]format.Lit{e.names[0].Not(), e.names[1].Not()}, []int64{1, 1})
	case fromGiven:
		fact := format.Lit(subject)
		return log.Clause(e.names, format.RuleGiven, fact, e.linkDisjuncts(clause, append(e.stack[:0], fact)))
	case fromDisjunction:
		name := format.Lit(subject)
		links := e.linkDisjuncts(clause, e.pushParts(e.stack[:0], name))
		return log.Clause(e.names, e.disjunctionRule(name), format.Pos(name.Term()), links)
	case fromConjunction:
		part := format.Lit(subject)
		whole := e.names[0].Not()
		if clause[0] == e.literal(part) {
			whole = e.names[1].Not()
		}
		return e.rename(log.Conjunct(whole, part), part)
	case fromEquation:
		return e.proveHalf(sat.Var(subject), clause)
	case fromTrichotomy:
		return e.proveTrichotomy(sat.Var(subject))
	case fromDomains:
		lits, step := e.domains.Lemma(subject)
		return e.rename(step, lits...)
	case fromRule:
		return e.proveByRule(e.readRecipe(subject))
	default:
		return e.proveCase(e.readRecipe(subject))
	}
}

func (e *Encoder) disjunctionRule(l format.Lit) format.Rule {
	switch e.terms.Op(l.Term()) {
	case format.OpAnd:
		return format.RuleAndIntro
	case format.OpOr:
		return format.RuleOrElim
	}
	return format.RuleImpliesElim
}

// linkDisjuncts walks down from the literals on stack to those that stand for
// the clause's, and returns their links.
func (e *Encoder) linkDisjuncts(clause []sat.Lit, stack []format.Lit) []proofs.Step {
	e.inClause = grow.To(e.inClause, 2*e.Search.Vars())
	for _, l := range clause {
		e.inClause[l] = true
	}
	e.frontier = e.frontier[:0]
	for len(stack) > 0 {
		l := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !e.visit(l.Term()) {
			continue
		}
		if e.notes[l.Term()].flags&encoded != 0 && (e.inClause[e.literal(l)] || e.literal(l) == sat.False) {
			e.frontier = append(e.frontier, l)
		} else {
			stack = e.pushParts(stack, l)
		}
	}
	e.stack = stack
	e.endWalk()
	for _, l := range clause {
		e.inClause[l] = false
	}
	return e.linkAll(e.frontier)
}

func (e *Encoder) linkAll(lits []format.Lit) []proofs.Step {
	var links []proofs.Step
	for _, l := range lits {
		if step := e.link(l); step != 0 {
			links = append(links, step)
		}
	}
	return links
}

// rename turns the step for a clause of terms into one for the clause being
// proved. Lits are the distinct literals of that step that may be aliases.
func (e *Encoder) rename(step proofs.Step, lits ...format.Lit) proofs.Step {
	if links := e.linkAll(lits); len(links) > 0 || slices.ContainsFunc(lits, isConstant) {
		return e.env.Log.Resolve(e.names, append(links, step))
	}
	return step
}

// link returns the step by which an alias implies the name of its literal, or
// 0 if l is that name or a constant.
func (e *Encoder) link(l format.Lit) proofs.Step {
	name := e.Search.Name(e.literal(l))
	if name == l || isConstant(l) {
		return 0
	}
	if step := e.links[l]; step != 0 {
		return step
	}
	var step proofs.Step
	if e.note(l.Term()).flags&unfolded != 0 {
		expansion := e.terms.Lit(rules.Unfold(e.terms, l.Term())) ^ l&1
		step = e.env.Log.Clause(withoutFalse(l.Not(), name), format.RuleUnfold, format.Pos(l.Term()), e.linkAll([]format.Lit{expansion}))
	} else {
		step = e.entail(l, name)
	}
	e.env.Log.Keep(step)
	if e.links == nil {
		e.links = map[format.Lit]proofs.Step{}
	}
	e.links[l] = step
	if len(e.scopes) > 0 {
		e.journal.links = append(e.journal.links, l)
	}
	return step
}

func isConstant(l format.Lit) bool { return l.Term() <= format.False }

func withoutFalse(lits ...format.Lit) []format.Lit {
	return slices.DeleteFunc(lits, func(l format.Lit) bool { return l == format.Pos(format.True).Not() })
}

func negations(lits []format.Lit) []format.Lit {
	negated := make([]format.Lit, len(lits))
	for i, l := range lits {
		negated[i] = l.Not()
	}
	return negated
}

func (e *Encoder) proveByRule(r recipe, lits []format.Lit) proofs.Step {
	switch r.rule {
	case format.RuleAbs, format.RuleDiv, format.RuleMod, format.RuleToInt:
		last := len(lits) - 1
		why := proofs.Reason{Rule: r.rule, Terms: []format.Lit{r.principal}}
		return e.rename(e.env.Log.Add(negations(lits[:last]), lits[last:], why), lits...)
	case format.RuleIteCases:
		// The names stay out of this step, since they could be other tests of the tree.
		return e.rename(e.env.Log.Clause(lits, r.rule, r.principal, nil), lits...)
	}
	return e.env.Log.Clause(e.names, r.rule, r.principal, e.linkAll(lits))
}

func (e *Encoder) proveCase(r recipe, unless []format.Lit) proofs.Step {
	log, fact := e.env.Log, r.principal
	if r.outcome != 0 {
		fact = format.Pos(e.env.Apply(format.OpEq, r.principal.Term(), r.outcome))
	}
	why := proofs.Reason{Rule: format.RuleIteCases, Terms: []format.Lit{fact.Not()}}
	if args := e.terms.Args(r.principal.Term()); len(unless) == 1 && r.outcome != 0 &&
		(unless[0] == e.terms.Lit(args[0]).Not() && r.outcome == args[1] || unless[0] == e.terms.Lit(args[0]) && r.outcome == args[2]) {
		why = proofs.Reason{Rule: format.RuleIteDef, Terms: []format.Lit{r.principal}}
	}
	byCase := log.Add(negations(unless), []format.Lit{fact}, why)
	return log.Resolve(e.names, append(e.linkAll(unless), e.entail(fact, e.Search.Name(r.bound)), byCase))
}

func (e *Encoder) proveHalf(v sat.Var, clause []sat.Lit) proofs.Step {
	half := sat.False
	for _, l := range clause {
		if l.Var() != v {
			half = l
		}
	}
	return e.entail(e.Search.Name(v.Lit()), e.Search.Name(half))
}

func (e *Encoder) proveTrichotomy(v sat.Var) proofs.Step {
	equation, g := e.Search.Name(v.Lit()), e.gates[v]
	halves := []format.Lit{format.Pos(e.half(equation.Term(), format.OpLe)), format.Pos(e.half(equation.Term(), format.OpGe))}
	var premises []proofs.Step
	for i, l := range [...]sat.Lit{g.atMost, g.atLeast} {
		if name := e.Search.Name(l); name != halves[i] && (i == 0 || halves[1] != halves[0]) {
			premises = append(premises, e.entail(name, halves[i]))
		}
	}
	step := e.env.Log.Add(halves, []format.Lit{equation}, proofs.Reason{Rule: format.RuleTrichotomy})
	if len(premises) == 0 {
		return step
	}
	return e.env.Log.Resolve(e.names, append(premises, step))
}

// Discharge turns the search's refutation of the literals of some hypotheses
// into a refutation of the hypotheses themselves, whose literals differ. Step
// is 0 if two of the literals are opposite, or one is false.
func (e *Encoder) Discharge(hypotheses []format.Lit, step proofs.Step) proofs.Step {
	if e.env.Log == nil {
		return 0
	}
	premises := e.linkAll(hypotheses)
	if step != 0 && len(premises) == 0 {
		return step
	}
	if step != 0 {
		premises = append(premises, step)
	}
	return e.env.Log.Add(hypotheses, nil, proofs.Reason{Rule: format.RuleResolve, From: premises})
}
