package replay

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/num"
)

// An emitter records a proof as steps. Each step assumes only the branches
// that it depends on and a few conjunctions: one of the given facts, and the
// boxes. Everything else is a premise, so hypotheses do not pile up.
type emitter struct {
	*Replay
	log    *proofs.Log
	all    format.Lit // the conjunction of the cited given facts
	places map[format.Lit]int

	// The scratch of one sum.
	seen    litPlaces // where each assumed or propagated literal stands
	weights []num.Int
	from    []proofs.Step
	numbers []format.Number

	// Where the log is tidied, every step is kept: those of a packed proof until that is recorded, and the others to the end.
	tidying       bool
	kept, lasting []proofs.Step
}

// used returns the literals of the given facts that the proof may rest on, and
// of those that are cited by name.
func (r *Replay) used() (all, cited []format.Lit) {
	note := func(facts ...*fact) {
		for _, f := range facts {
			if f != nil && f.needed {
				all = append(all, f.lit)
			}
			if f != nil && f.cited {
				cited = append(cited, f.lit)
			}
		}
	}
	note(r.boxes[0].bounds...)
	note(r.unboxed...)
	for column, floors := range r.sums {
		if floors != nil && r.boxes[0].bounds[slot(column, false)].needed {
			all = append(all, floors...)
		}
	}
	for _, row := range r.rows {
		note(row.lower, row.upper)
	}
	note(r.objectiveRow.upper)
	slices.Sort(all)
	return slices.Compact(all), cited
}

// emit returns a step that refutes the literals used.
func (r *Replay) emit(p *proof) (step proofs.Step, used []format.Lit) {
	used, cited := r.used()
	if r.env.Log == nil {
		return 0, used
	}
	e, from := r.newEmitter(cited)
	defer e.release()
	last, _ := e.refutation(p, 0)
	return e.add(used, nil, proofs.Reason{Rule: format.RuleResolve, From: append(from, last)}), used
}

// newEmitter returns an emitter, and the steps that derive its conjunctions.
func (r *Replay) newEmitter(cited []format.Lit) (*emitter, []proofs.Step) {
	e := &emitter{Replay: r, log: r.env.Log, places: make(map[format.Lit]int, len(cited))}
	e.tidying = r.MayTidy && r.counts[subtreesPacked] > 0
	for i, lit := range cited {
		e.places[lit] = i + 1
	}
	e.all = e.conjunction(cited)
	from := []proofs.Step{e.add(cited, []format.Lit{e.all}, proofs.Reason{Rule: format.RuleAndIntro, Terms: []format.Lit{e.all}})}
	known := []format.Lit{e.all}
	for _, b := range r.boxes {
		if len(b.members) == 0 {
			continue
		}
		if intro := e.introduce(b); !slices.Contains(known, b.lit) {
			from, known = append(from, intro), append(known, b.lit)
		}
	}
	return e, from
}

func (e *emitter) conjunction(lits []format.Lit) format.Lit {
	args := make([]format.Term, len(lits))
	for i, lit := range lits {
		if args[i] = lit.Term(); lit.Negated() {
			args[i] = e.env.Apply(format.OpNot, args[i])
		}
	}
	return format.Pos(e.env.Apply(format.OpAnd, args...))
}

// introduce names a box and derives it from its members.
func (e *emitter) introduce(b *box) proofs.Step {
	var lits, hyps []format.Lit
	var from []proofs.Step
	for _, f := range b.members {
		if floors := e.sums[f.column]; floors != nil {
			lits, hyps = append(lits, floors...), append(hyps, floors...)
			continue
		}
		lits = append(lits, e.literal(f))
		if f.origin == given {
			hyps = append(hyps, f.lit)
			continue
		}
		e.establish(f)
		hyps, from = append(hyps, f.hyps...), append(from, f.step)
	}
	b.lit = e.conjunction(lits)
	slices.Sort(hyps)
	return e.add(slices.Compact(hyps), []format.Lit{b.lit},
		proofs.Reason{Rule: format.RuleAndIntro, Terms: []format.Lit{b.lit}, From: from})
}

func (r *Replay) literal(f *fact) format.Lit {
	switch {
	case f.lit != 0:
	case f.negates != nil:
		f.lit = r.literal(f.negates).Not()
	case f.form != nil:
		f.lit = r.env.Compare(format.OpLe, r.env.Sum(r.sys.Columns, f.form), f.value)
	case f.upper:
		f.lit = r.env.Compare(format.OpLe, r.sys.Columns[f.column].Term, f.value)
	default:
		f.lit = r.env.Compare(format.OpGe, r.sys.Columns[f.column].Term, f.value)
	}
	return f.lit
}

// establish gives a fact its literal, its hypotheses and, unless it is assumed, its step.
func (e *emitter) establish(f *fact) {
	if f.hyps != nil || f.step != 0 {
		return
	}
	lit := e.literal(f)
	switch f.origin {
	case assumed:
		f.hyps = []format.Lit{lit}
	case given:
		f.hyps = []format.Lit{e.all}
		f.step = e.add(f.hyps, []format.Lit{lit}, proofs.Reason{
			Rule: format.RuleAndElim, Terms: f.hyps, Numbers: []format.Number{format.Integer(int64(e.places[lit]))},
		})
	case derived:
		f.step, f.hyps = e.refutation(f.proof, lit)
		f.proof = nil
	}
	if f.origin != assumed && !f.unpacked {
		e.keep(&e.lasting, f.step)
	}
}

// refutation records p. If goal is not 0, the step concludes it in place of assuming its negation.
func (e *emitter) refutation(p *proof, goal format.Lit) (proofs.Step, []format.Lit) {
	if p.packed != nil {
		return e.unpackedRefutation(p.packed, goal)
	} else if p.fork == nil {
		return e.farkas(p, goal)
	}
	f := *p.fork
	p.fork = nil
	below := e.literal(f.below)
	down, hyps := e.refutation(f.down, 0)
	why := proofs.Reason{Rule: format.RuleResolve, From: []proofs.Step{down}}
	if slices.Contains(hyps, below) {
		up, upHyps := e.refutation(f.up, 0)
		if slices.Contains(upHyps, below.Not()) {
			why = proofs.Reason{Rule: format.RuleBranch, Terms: []format.Lit{below, below.Not()}, From: []proofs.Step{down, up}}
			hyps = slices.Concat(without(hyps, below), without(upHyps, below.Not()))
			slices.Sort(hyps)
			hyps = slices.Compact(hyps)
		} else {
			why.From[0], hyps = up, upHyps
		}
	}
	if goal == 0 && why.Rule == format.RuleResolve {
		return why.From[0], hyps
	}
	hyps = without(hyps, goal.Not())
	return e.add(hyps, conclusion(goal), why), hyps
}

func without(lits []format.Lit, lit format.Lit) []format.Lit {
	return slices.DeleteFunc(lits, func(l format.Lit) bool { return l == lit })
}

func conclusion(goal format.Lit) []format.Lit {
	if goal == 0 {
		return nil
	}
	return []format.Lit{goal}
}

// farkas records a weighted sum. Different facts may have the same literal, or
// opposite ones, and the checker takes no premise that is already decided.
func (e *emitter) farkas(p *proof, goal format.Lit) (proofs.Step, []format.Lit) {
	for _, c := range p.cites {
		e.establish(c.fact)
	}
	hyps := e.assumptions(p, goal)
	assumed := len(e.seen.lits)
	weights, from := append(e.weights[:0], make([]num.Int, assumed)...), e.from[:0]
	for _, c := range p.cites {
		if at, known := e.seen.find(c.fact.lit); known {
			weights[at] = weights[at].Add(c.weight)
			continue
		}
		if at, known := e.seen.find(c.fact.lit.Not()); known {
			clash := []proofs.Step{c.fact.step}
			if at >= assumed {
				clash = []proofs.Step{from[at-assumed], c.fact.step}
			}
			return e.add(hyps, conclusion(goal), proofs.Reason{Rule: format.RuleResolve, From: clash}), hyps
		}
		e.seen.add(c.fact.lit)
		weights, from = append(weights, c.weight), append(from, c.fact.step)
	}
	numbers := e.numbers[:0]
	for _, weight := range weights {
		numbers = append(numbers, weight.Number())
	}
	e.weights, e.from, e.numbers, p.cites = weights, from, numbers, nil
	if p.rounding != nil {
		for i, weight := range weights {
			numbers[i] = num.Ratio(weight, p.rounding.denominator).Number()
		}
		why := proofs.Reason{Rule: p.rounding.rule, Numbers: numbers[:len(hyps)], From: from, Weights: numbers[assumed:]}
		return e.add(hyps, conclusion(goal), why), hyps
	}
	return e.add(hyps, conclusion(goal), proofs.Reason{
		Rule: format.RuleFarkas, Numbers: numbers[:assumed], From: from, Weights: numbers[assumed:], Within: p.box.lit,
	}), hyps
}

// assumptions returns the hypotheses of a sum's step, and starts e.seen with its assumed literals.
func (e *emitter) assumptions(p *proof, goal format.Lit) []format.Lit {
	e.seen.clear()
	assume := func(lit format.Lit) {
		if _, known := e.seen.find(lit); !known && lit != 0 && lit != goal.Not() {
			e.seen.add(lit)
		}
	}
	if p.rounding == nil {
		assume(p.box.lit)
	}
	assume(e.all)
	for _, c := range p.cites {
		if c.fact.origin != given {
			for _, lit := range c.fact.hyps {
				assume(lit)
			}
		}
	}
	hyps := slices.Clone(e.seen.lits)
	if goal != 0 {
		e.seen.add(goal.Not())
	}
	return hyps
}

// litPlaces is a list of literals, and the place of each in it.
type litPlaces struct {
	lits   []format.Lit
	places []int32 // by literal; right only for those of the list
}

func (l *litPlaces) clear() { l.lits = l.lits[:0] }

func (l *litPlaces) add(lit format.Lit) {
	l.places = grow.To(l.places, int(lit)+1)
	l.places[lit], l.lits = int32(len(l.lits)), append(l.lits, lit)
}

func (l *litPlaces) find(lit format.Lit) (place int, ok bool) {
	if int(lit) < len(l.places) {
		place = int(l.places[lit])
	}
	return place, place < len(l.lits) && l.lits[place] == lit
}
