package finite

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/rules"
	"github.com/linproof/linproof/solver/internal/engine"
)

const (
	// longestUnfolded is the longest distinct that the rule unfold takes.
	longestUnfolded = 2800
	// Past longestSpelledOut, spelling all pairs to use a few would take hundreds of megabytes.
	longestSpelledOut = 1200
)

// prover derives what follows from a distinct. It keeps the steps that it may
// need again until the next Pop.
type prover struct {
	env     *engine.Env
	encoder Encoder

	known map[question]fact
	kept  []proofs.Step
}

// question identifies a step that is kept.
type question struct {
	kind          questionKind
	term          format.Term
	index, second int64
}

type questionKind uint32 // as wide as a term, so that a question hashes as plain memory

const (
	askUnfolding questionKind = iota
	askPair
	askScale
	askZero
	askOne
	askSkipped
	askOnce
	askWithin
	askBeyond
	askMonotone
)

// fact is a step, and the literal that it concludes.
type fact struct {
	step       proofs.Step
	lit        format.Lit
	multiplier format.Number // of an equation: from its normal form to the difference of its sides
}

func (p *prover) recall(q question, derive func() fact) fact {
	f, ok := p.known[q]
	if !ok {
		if f = derive(); p.known == nil {
			p.known = map[question]fact{}
		}
		p.env.Log.Keep(f.step)
		p.known[q], p.kept = f, append(p.kept, f.step)
	}
	return f
}

// remember is recall for a step about a term and a number.
func (p *prover) remember(kind questionKind, t format.Term, k int64, derive func() proofs.Step) proofs.Step {
	return p.recall(question{kind: kind, term: t, index: k}, func() fact { return fact{step: derive()} }).step
}

func (p *prover) forgetSteps() {
	for _, step := range p.kept {
		p.env.Log.Drop(step)
	}
	p.known, p.kept = nil, nil
}

// equation spells the equation of two members as the unfolding does.
func (g *group) equation(env *engine.Env, i, j int) format.Lit {
	args := env.Terms.Args(g.term)
	return format.Pos(env.Apply(format.OpEq, args[min(i, j)], args[max(i, j)]))
}

// differ proves that a group denies the equation of two members.
func (p *prover) differ(g *group, i, j int) fact {
	i, j = min(i, j), max(i, j)
	n, log, whole := len(g.members), p.env.Log, format.Pos(g.term)
	position := int64(i)*int64(2*n-i-1)/2 + int64(j-i)
	return p.recall(question{kind: askPair, term: g.term, index: position}, func() fact {
		equation := g.equation(p.env, i, j)
		f := fact{lit: equation.Not(), multiplier: p.unscale(g.members[i], g.members[j])}
		if n > longestSpelledOut {
			f.step = log.Add([]format.Lit{whole, equation}, nil, proofs.Reason{Rule: format.RuleTransitivity})
			return f
		}
		unfolding := p.recall(question{kind: askUnfolding, term: g.term}, func() fact {
			pairs := format.Pos(rules.Unfold(p.env.Terms, g.term))
			return fact{step: log.Clause([]format.Lit{whole.Not(), pairs}, format.RuleUnfold, whole, nil), lit: pairs}
		})
		f.step = log.Add([]format.Lit{whole, equation}, nil, proofs.Reason{
			Rule: format.RuleAndElim, Terms: []format.Lit{unfolding.lit}, Numbers: []format.Number{format.Integer(position)}, From: []proofs.Step{unfolding.step},
		})
		return f
	})
}

// valued is the equation of a member with a number.
type valued struct {
	member     int
	lit        format.Lit
	multiplier format.Number // that turns its normal form back into the member
}

func (p *prover) valued(g *group, member int, k int64) valued {
	t := g.members[member]
	own := p.recall(question{kind: askScale, term: t}, func() fact {
		return fact{multiplier: p.unscale(t, p.env.Terms.Number(format.Number{}))}
	})
	return valued{member, equals(p.env, t, k), own.multiplier}
}

func (p *prover) unscale(a, b format.Term) format.Number { return p.encoder.Scale(a, b).Inv().Number() }

// notBoth proves that a group keeps two members from having one value.
func (p *prover) notBoth(g *group, a, b valued) proofs.Step {
	if a.member > b.member {
		a, b = b, a
	}
	pair, hyps := p.differ(g, a.member, b.member), []format.Lit{format.Pos(g.term), a.lit, b.lit}
	why := proofs.Reason{Rule: format.RuleResolve, From: []proofs.Step{pair.step}}
	if pair.lit != a.lit.Not() { // as it is if the other member is the number itself
		why.Rule, why.Weights = format.RuleFarkas, []format.Number{pair.multiplier}
		why.Numbers = []format.Number{{}, a.multiplier.Neg(), b.multiplier}
	}
	return p.env.Log.Add(hyps, nil, why)
}
