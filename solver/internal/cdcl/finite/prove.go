package finite

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/rules"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/num"
)

// longestUnfolded is the longest distinct that the rule unfold takes.
const longestUnfolded = 2800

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
	kind  questionKind
	term  format.Term
	index int64
}

type questionKind uint8

const (
	askUnfolding questionKind = iota
	askPair
	askScale
	askZero
	askOne
	askSkipped
	askOnce
)

// fact is a step, and the literal that it concludes.
type fact struct {
	step  proofs.Step
	lit   format.Lit
	scale num.Rat // of an equation, from its sides to its normal form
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
	return p.recall(question{askPair, g.term, position}, func() fact {
		equation := g.equation(p.env, i, j)
		f := fact{lit: equation.Not(), scale: p.encoder.Scale(g.members[i], g.members[j])}
		if n > longestUnfolded {
			f.step = log.Add([]format.Lit{whole, equation}, nil, proofs.Reason{Rule: format.RuleTransitivity})
			return f
		}
		unfolding := p.recall(question{askUnfolding, g.term, 0}, func() fact {
			pairs := format.Pos(rules.Unfold(p.env.Terms, g.term))
			return fact{step: log.Clause([]format.Lit{whole.Not(), pairs}, format.RuleUnfold, whole, nil), lit: pairs}
		})
		f.step = log.Add([]format.Lit{whole, equation}, nil, proofs.Reason{
			Rule: format.RuleAndElim, Terms: []format.Lit{unfolding.lit}, Numbers: []format.Number{format.Integer(position)}, From: []proofs.Step{unfolding.step},
		})
		return f
	})
}

// unscale returns the multiplier that turns the normal form of a comparison of t with a number back into t.
func (p *prover) unscale(t format.Term) num.Rat {
	return p.recall(question{askScale, t, 0}, func() fact {
		return fact{scale: p.encoder.Scale(t, p.env.Terms.Number(format.Number{}))}
	}).scale.Inv()
}

// notBoth proves that a group keeps two members from both being k.
func (p *prover) notBoth(g *group, i, j int, k int64) proofs.Step {
	a, b := g.members[min(i, j)], g.members[max(i, j)]
	pair, hyps := p.differ(g, i, j), []format.Lit{format.Pos(g.term), equals(p.env, a, k), equals(p.env, b, k)}
	why := proofs.Reason{Rule: format.RuleResolve, From: []proofs.Step{pair.step}}
	if pair.lit != hyps[1].Not() { // as it is if b is k
		why.Rule, why.Weights = format.RuleFarkas, []format.Number{pair.scale.Inv().Number()}
		why.Numbers = []format.Number{{}, p.unscale(a).Neg().Number(), p.unscale(b).Number()}
	}
	return p.env.Log.Add(hyps, nil, why)
}
