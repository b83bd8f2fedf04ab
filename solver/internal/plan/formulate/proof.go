package formulate

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/num"
)

// A derivation is the step of a literal that holds, or the means to make it.
type derivation struct {
	derive func() proofs.Step
	step   proofs.Step
}

type prover struct {
	derivations map[format.Lit]*derivation
	box         engine.Part // the conjunction of the ranges
	kept        []proofs.Step
	combiner    engine.Combiner
}

// promise notes how a literal can be derived. The first way stands, since later ones may rest on it.
func (p *Program) promise(l format.Lit, derive func() proofs.Step) {
	if p.derivations[l] == nil {
		p.derivations[l] = &derivation{derive: derive}
	}
}

// Prove returns a step, with no hypothesis but a ceiling, for the literal of a bound of the system.
func (p *Program) Prove(bound format.Lit) proofs.Step {
	d := p.derivations[bound]
	if d.step == 0 && p.env.Log != nil {
		work := p.env.Work // the search must go alike with and without a certificate
		d.step = d.derive()
		p.env.Work = work
		p.env.Log.Keep(d.step)
		p.kept = append(p.kept, d.step)
	}
	return d.step
}

// Release lets go of the program's steps. Its points can still be read.
func (p *Program) Release() {
	for _, step := range p.kept {
		p.env.Log.Drop(step)
	}
	p.prover = prover{}
}

// proveByCases derives a goal from a clause. For each literal, refute shows that it is false if the goal is.
func (p *Program) proveByCases(goal format.Lit, c clause, refute func(format.Lit) proofs.Step) proofs.Step {
	var from []proofs.Step
	denied := map[format.Lit]bool{goal: true}
	for _, l := range c.lits {
		if denied[l] {
			continue
		}
		if from = append(from, refute(l)); denied[l.Not()] {
			return p.resolve([]format.Lit{goal}, from)
		}
		denied[l] = true
	}
	if len(from) == 0 {
		return c.prove()
	}
	return p.resolve([]format.Lit{goal}, append(from, c.prove()))
}

// A part is a literal in a step, which assumes it unless it has a step of its own. Its weight is
// on the difference of its sides, not on its normal form.
type part struct {
	lit    format.Lit
	step   proofs.Step
	weight num.Rat
}

func assume(l format.Lit) part { return part{lit: l, weight: one()} }

// A step is a sum of parts that is contradictory, given the definitions of leaves and the ranges of columns.
type step struct {
	parts   []part
	pin     pin  // takes the place of a range
	unboxed bool // the box may rest on the step
}

// mostCited is the number of ranges that a step cites one by one. More come from the box.
const mostCited = 6

func (p *Program) refute(parts ...part) proofs.Step { return p.record(step{parts: parts}) }

// record writes a farkas step, to which it adds the definitions and ranges that cancel what its parts leave.
func (p *Program) record(s step) proofs.Step {
	var summands []summand
	for _, part := range s.parts {
		if !part.weight.IsZero() {
			relation, _ := p.comparisonOf(part.lit)
			summands = append(summands, relation.times(part.weight)...)
		}
	}
	left, parts := p.expand(summands...), s.parts
	for _, replaced := range left.replaced {
		l, op := p.leaves[replaced.term], format.OpLe
		if replaced.coef.Sign() > 0 {
			op = format.OpGe
		}
		half := format.Pos(p.env.Apply(op, replaced.term, l.value))
		p.promise(half, func() proofs.Step { return l.prove(half) })
		parts = append(parts, part{half, p.Prove(half), replaced.coef.Abs()})
	}
	weighed := make([]engine.Part, len(parts))
	for i, part := range parts {
		weighed[i] = engine.Part{Lit: part.lit, Step: part.step, Weight: p.multiplier(part).Number()}
	}
	for _, l := range p.ceiling {
		weighed = append(weighed, engine.Part{Lit: l})
	}
	boxed := len(left.entries) > mostCited && !s.unboxed
	for _, e := range left.entries {
		bound := engine.Part{Lit: p.side(entry{e.column, e.coef.Neg()}).Lit, Weight: e.coef.Abs().Number()}
		if s.pin.lit != 0 && s.pin.column == e.column && s.pin.upper == (e.coef.Sign() < 0) {
			bound.Lit, bound.Step = s.pin.lit, s.pin.step
		} else if boxed {
			continue
		} else {
			bound.Step = p.Prove(bound.Lit)
		}
		weighed = append(weighed, bound)
	}
	if !boxed {
		return p.combiner.Refute(p.env, weighed, 0)
	}
	box := p.proveBox()
	return p.combiner.Refute(p.env, append(weighed, box), box.Lit)
}

// multiplier returns the weight of a part as one on its normal form.
func (p *Program) multiplier(part part) num.Rat {
	if part.weight.IsZero() {
		return part.weight
	}
	relation, _ := p.comparisonOf(part.lit)
	leaves, _ := p.leavesOf(relation.times(one())...)
	var common content
	for _, leaf := range leaves {
		common.add(leaf.coef)
	}
	return part.weight.Mul(common.value())
}

func (p *Program) proveBox() engine.Part {
	if p.box.Lit == 0 {
		var bounds []format.Lit
		for _, r := range p.ranges {
			bounds = append(bounds, r.Lower.Lit, r.Upper.Lit)
		}
		p.box = p.env.Box(slices.DeleteFunc(bounds, func(l format.Lit) bool { return l == 0 }), p.Prove, p.unlessAboveCeiling()...)
		p.kept = append(p.kept, p.box.Step)
	}
	return p.box
}
