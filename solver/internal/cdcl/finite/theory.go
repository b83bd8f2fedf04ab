// Package finite is the theory of distinct and of small integer ranges.
//
// A term with a small range gets a literal for each value, beside those for its
// bounds. Over these a distinct propagates as a whole, and so does an equation
// between two such terms. Any other pair of a distinct gets its clause only
// once a model has made the two equal.
//
// The theory reasons about terms, and leaves it to the encoder to turn a clause
// of terms into one of the search's literals.
package finite

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/num"
)

// Encoder is what the theory needs of the encoder. What adds to the search must be called at level 0.
type Encoder interface {
	// Decided returns a literal for l that has a value in every model, and means what it says either way.
	Decided(l format.Lit) sat.Lit
	// AddLazily adds a clause that Theory.Lemma proves. Its first literal only guards it.
	AddLazily(clause []format.Lit, lemma uint32)
	// Unfold adds the clauses by which a distinct that fails has two equal arguments.
	Unfold(distinct format.Term)
	// PreferLess has the search try a < b first. Their equation has been encoded.
	PreferLess(a, b format.Term)
	// Resume completes what has been added in the middle of a search.
	Resume()

	// Origin returns the term from which the bounds on t are measured, or 0 if that is zero or there are none.
	Origin(t format.Term) format.Term
	// Window returns a range in which an integer term is likely to lie.
	Window(t format.Term) (least, most int64, ok bool)
	// Evaluate returns the value of a term, given one for each column.
	Evaluate(t format.Term, point []num.Rat) num.Rat
	// Point returns the value of each column.
	Point() []num.Rat

	// Scale returns the factor that gives a - b its normal form.
	Scale(a, b format.Term) num.Rat
	// Subtract refutes x = i, y = j and an equation on x - y, of which one is negated.
	Subtract(x, y, difference format.Lit) proofs.Step
	// Restate turns a proved clause of encoded terms into one of the search, with the same literal first.
	Restate(clause []format.Lit, step proofs.Step) ([]sat.Lit, proofs.Step)
}

type causeKind uint8

const (
	valueTaken   causeKind = iota // members first and second of a group cannot both have the value
	valueLinked                   // a link, and the value of its first term
	hallInterval                  // first is an index in Theory.crowds
)

// cause is why a literal was implied, or a conflict arose.
type cause struct {
	value         int64
	owner         int32 // the group or link
	first, second int32
	kind          causeKind
	target        uint8 // of a link: which of its three literals
	denied        uint8 // of a link: which of them is false in the refuted combination
}

// mark is the state at the start of a level.
type mark struct{ head, crowds int }

// scope is the state at a Push.
type scope struct {
	mark
	groups, denials, links, domains, watches, lemmas, attached int
}

// Theory is a sat.Extension.
type Theory struct {
	env     *engine.Env
	sat     *sat.Solver
	encoder Encoder
	seat    sat.Seat

	domainTable
	groups   []*group
	prepared int      // the groups before it have been through Prepare
	attached []*group // those that have domains, in the order in which they got them
	counted  int      // the attached groups before it have been through countValues
	due      int64    // no group is to be attached before this reading of Env.Work
	denials  []group  // large distincts that may have to fail
	links    []link
	lemmas   []lemma

	head   int     // the literals of the trail before it have been propagated
	causes []cause // by variable
	dirty  []*group
	crowds []crowd
	levels []mark
	scopes []scope

	labelling
	hall   hallScratch
	clause []format.Lit
	prover

	counts counts
}

type counts struct{ values, pairs, implied, intervals, conflicts, work int64 }

// New returns an empty theory, which has joined the search.
func New(env *engine.Env, search *sat.Solver, encoder Encoder) *Theory {
	t := &Theory{env: env, sat: search, encoder: encoder, due: engine.Unlimited, prover: prover{env: env, encoder: encoder}}
	t.domainOf, t.watches = map[format.Term]*domain{}, make([]watch, 1)
	t.seat = search.Join(t)
	return t
}

func (t *Theory) charge(work int) {
	t.env.Work += int64(work)
	t.counts.work += int64(work)
}

// Propagate is part of sat.Theory. Hall intervals wait until nothing else follows.
func (t *Theory) Propagate() sat.Verdict {
	if t.env.Work >= t.due && t.sat.Level() > 0 {
		t.attachDue()
		return sat.Changed
	}
	trail := t.sat.Trail()
	for ; t.head < len(trail) && !t.sat.Refuted(); t.head++ {
		if l := trail[t.head]; int(l) < len(t.firstWatch) {
			for at := t.firstWatch[l]; at != 0; at = t.watches[at].next {
				t.wake(&t.watches[at])
			}
		}
	}
	for len(t.dirty) > 0 && len(t.sat.Trail()) == len(trail) && !t.sat.Refuted() {
		g := t.dirty[len(t.dirty)-1]
		t.dirty, g.dirty = t.dirty[:len(t.dirty)-1], false
		t.propagateIntervals(g)
	}
	if len(t.sat.Trail()) > len(trail) || t.sat.Refuted() {
		return sat.Changed
	}
	return sat.Consistent
}

func (t *Theory) wake(w *watch) {
	switch w.kind {
	case onValue:
		d := t.domains[w.owner]
		d.latest = d.least + int64(w.index)
		for _, m := range d.memberships {
			t.takeValue(m.group, m.member, d.latest)
		}
		for i := range d.ends {
			t.propagateLink(&d.ends[i], d.latest)
		}
		t.charge(1 + len(d.ends)/2)
	case onBound:
		for _, m := range t.domains[w.owner].memberships {
			t.markDirty(m.group)
		}
	case onGroup:
		t.wakeGroup(t.groups[w.owner])
	case onLink:
		t.wakeLink(w.owner)
	}
}

// conclude makes l true, or reports the conflict if it is false.
func (t *Theory) conclude(l sat.Lit, why cause) {
	switch value := t.sat.Value(l); {
	case value > 0 || t.sat.Refuted():
	case value == 0:
		t.causes = grow.To(t.causes, t.sat.Vars())
		t.causes[l.Var()] = why
		t.sat.ImplyFrom(t.seat, l)
		t.counts.implied++
	default:
		t.sat.Refute(t.explain(why))
		t.counts.conflicts++
	}
}

// Explain is part of sat.Theory.
func (t *Theory) Explain(l sat.Lit) ([]sat.Lit, proofs.Step) { return t.explain(t.causes[l.Var()]) }

func (t *Theory) explain(why cause) ([]sat.Lit, proofs.Step) {
	var step proofs.Step
	switch why.kind {
	case valueTaken:
		step = t.explainTaken(why)
	case valueLinked:
		step = t.explainLink(why)
	case hallInterval:
		step = t.explainCrowd(&t.crowds[why.first])
	}
	t.charge(4 * len(t.clause))
	return t.encoder.Restate(t.clause, step)
}

// NewLevel is part of sat.Theory.
func (t *Theory) NewLevel() { t.levels = append(t.levels, mark{t.head, len(t.crowds)}) }

// Backtrack is part of sat.Theory.
func (t *Theory) Backtrack(level int) {
	t.retract(t.levels[level])
	t.levels = t.levels[:level]
}

func (t *Theory) retract(m mark) {
	t.head, t.crowds = m.head, t.crowds[:m.crowds]
	for _, g := range t.dirty {
		g.dirty = false
	}
	t.dirty = t.dirty[:0]
}

// Push is part of sat.Extension.
func (t *Theory) Push() {
	t.scopes = append(t.scopes, scope{
		mark{t.head, len(t.crowds)},
		len(t.groups), len(t.denials), len(t.links), len(t.domains), len(t.watches), len(t.lemmas), len(t.attached),
	})
}

// Pop is part of sat.Extension.
func (t *Theory) Pop() {
	top := t.scopes[len(t.scopes)-1]
	t.scopes = t.scopes[:len(t.scopes)-1]
	t.retract(top.mark)
	t.forgetSteps()
	t.detachFrom(top.attached)
	t.unlinkFrom(top.links)
	t.truncate(top.domains, top.watches)
	t.groups, t.denials, t.lemmas = t.groups[:top.groups], t.denials[:top.denials], t.lemmas[:top.lemmas]
	t.prepared = min(t.prepared, top.groups)
}

// Report is part of sat.Extension.
func (t *Theory) Report() {
	c, stats := t.counts, &t.env.Stats
	stats.Add("finite.values", c.values)
	stats.Add("finite.pairs", c.pairs)
	stats.Add("finite.implied", c.implied)
	stats.Add("finite.intervals", c.intervals)
	stats.Add("finite.conflicts", c.conflicts)
	stats.Add("finite.work", c.work)
	t.counts = counts{}
}
