// Package encode turns terms into clauses and bounds, and proves each clause
// from the source when the search first uses it.
//
// Every Boolean variable is named by a term. Another term that means the same
// is an alias: it shares the variable, and a link step says so on demand.
// Gates are defined only in the direction that is needed (Plaisted and Greenbaum).
package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/arith"
	"github.com/linproof/linproof/solver/internal/cdcl/finite"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/linear"
)

// note is what is known of a term.
type note struct {
	// slot is the sat.Lit of an encoded Boolean term. For an arithmetic term it
	// is a column, or an index in definitions or in sums, as the flags say.
	slot  uint32
	flags flag
	uses  uint8 // parents and assertions that hold it, counted up to 2
}

type flag uint16

const (
	givenTrue flag = 1 << iota // asserted outside every scope
	givenFalse
	encoded
	unfolded // an alias by rules.Unfold; any other alias is by arithmetic
	hasColumn
	defined // a leaf that is replaced by its definition
	summed  // a shared sum whose polynomial is stored
	longSum // a shared sum that is too long for that
	visited // during one walk
	inGraph // an equation that the congruence closure has, or a distinct of its whose pairs have atoms
	addedUp // an ite that has been through noteAddedUp
)

// Encoder feeds one search.
type Encoder struct {
	Theory *arith.Theory
	Search *sat.Solver

	env   *engine.Env
	terms *format.Terms
	notes []note // by term; it may be shorter than their number
	gates []gate // by Boolean variable; likewise

	undefined  []sat.Lit     // literals whose defining clauses are still to be added
	postponed  []sat.Lit     // likewise, but open at level 0
	unexplored []format.Term // leaves with a column whose defining clauses are still to be added
	extrema    []format.Term // ites that boundExtremum is still to look at

	domains      *finite.Theory // or nil
	disequations []disequation  // held back until Finish knows the bounds of level 0
	finishing    bool

	strengthened int  // the gates before it have been through Strengthen
	multiplied   bool // multiplyOut has had its one look

	linearizer
	definitions []definition
	tables      map[format.Term]*caseTable
	liftBudget  int
	recipes     []uint32
	conjuncts   []sat.Lit                  // for each open conjunction: its literal, a count, and so many parts
	links       map[format.Lit]proofs.Step // kept

	functions *functions // nil until there are any

	ticks int // see tick

	scopes  []scope
	journal journal

	stack  []format.Lit
	parts  []format.Lit
	clause []sat.Lit
	open   []sat.Lit
	form   linear.Form
	prover
}

// New returns an encoder with a new search and theory.
func New(env *engine.Env) *Encoder {
	e := &Encoder{env: env, terms: env.Terms, liftBudget: firstLiftBudget}
	e.Theory, e.Search = arith.New(env, e)
	e.setLiteral(format.True, sat.True, 0)
	e.setLiteral(format.False, sat.False, 0)
	return e
}

// ticksPerPoll is so large that a small batch is never abandoned, and its solver stays usable.
const ticksPerPoll = 1 << 12

// tick counts a piece of encoding, and now and then lets the stop flag abandon it all.
func (e *Encoder) tick() {
	if e.ticks++; e.ticks%ticksPerPoll == 0 {
		e.env.Poll()
	}
}

func (e *Encoder) note(t format.Term) note {
	if int(t) < len(e.notes) {
		return e.notes[t]
	}
	return note{}
}

// edit returns the note of t for changing. It is valid until the next edit.
func (e *Encoder) edit(t format.Term) *note {
	if int(t) >= len(e.notes) {
		e.notes = grow.To(e.notes, e.terms.Len())
	} else if len(e.scopes) > 0 && int(t) < e.scopes[len(e.scopes)-1].notes {
		e.journal.notes = append(e.journal.notes, noteChange{t, e.notes[t]})
	}
	return &e.notes[t]
}

func (e *Encoder) setLiteral(t format.Term, l sat.Lit, how flag) sat.Lit {
	n := e.edit(t)
	n.slot, n.flags = uint32(l), n.flags|encoded|how
	return l
}

// Encode adds the facts for good, and defines the literals of the hypotheses,
// which it returns. The search must be at level 0.
func (e *Encoder) Encode(facts, hypotheses []format.Term) []sat.Lit {
	e.countUses(facts, hypotheses)
	e.assert(facts)
	lits := make([]sat.Lit, len(hypotheses))
	for i, t := range hypotheses {
		lits[i] = e.Require(e.terms.Lit(t))
	}
	e.Finish()
	return lits
}

// Require returns the literal for l, which will imply l once Finish has run.
func (e *Encoder) Require(l format.Lit) sat.Lit {
	lit := e.literal(l)
	e.require(lit)
	return lit
}

// Finish adds the definitions that are outstanding, and propagates at level 0.
func (e *Encoder) Finish() {
	e.finishing = true
	for again := true; again; again = e.prepareDomains() {
		e.defineAll()
		e.Theory.Absorb()
	}
	e.finishing = false
	e.ticks = 0
}

func (e *Encoder) defineAll() {
	// What holds at level 0 is defined first, since it may spare the rest.
	for e.Search.Propagate(); !e.Search.Refuted(); e.Search.Propagate() {
		if l, ok := pop(&e.undefined); ok {
			switch e.Search.Value(l) {
			case 1:
				e.define(l)
			case 0:
				e.postponed = grow.Push(e.postponed, l)
			}
		} else if l, ok := pop(&e.postponed); ok {
			if e.Search.Value(l) >= 0 {
				e.define(l)
			}
		} else if t, ok := pop(&e.unexplored); ok {
			e.defineLeaf(t)
		} else if t, ok := pop(&e.extrema); ok {
			e.boundExtremum(t)
		} else if !e.functions.advance() {
			break
		}
	}
	e.undefined, e.postponed, e.unexplored, e.extrema = e.undefined[:0], e.postponed[:0], e.unexplored[:0], e.extrema[:0]
}

func pop[T any](stack *[]T) (top T, ok bool) {
	last := len(*stack) - 1
	if last >= 0 {
		top, *stack = (*stack)[last], (*stack)[:last]
	}
	return top, last >= 0
}

// countUses finds which terms are shared, and stores the polynomials of the
// shared sums from the inside out, so that no later walk goes over them twice.
func (e *Encoder) countUses(batches ...[]format.Term) {
	var stack, shared []format.Term
	var booleans, symbols, comparisons, equations int
	use := func(t format.Term) {
		if e.note(t).uses == 2 || e.terms.IsConstant(t) {
			return
		}
		n := e.edit(t)
		if n.uses++; n.uses == 1 {
			stack = append(stack, t)
		} else if e.isCompoundSum(t) {
			shared = append(shared, t)
		}
	}
	for _, batch := range batches {
		for _, t := range batch {
			use(e.terms.Lit(t).Term())
			for len(stack) > 0 {
				t, stack = stack[len(stack)-1], stack[:len(stack)-1]
				e.tick()
				e.liftBudget += liftsPerTerm
				args := e.terms.Args(t)
				for _, arg := range args {
					use(e.terms.Lit(arg).Term())
				}
				switch op := e.terms.Op(t); {
				case op == format.OpApply:
					e.joinFunctions()
				case e.terms.Sort(t) != format.Bool:
					if op == format.OpSymbol {
						symbols++
					}
				case len(args) == 0 || !e.isNumeric(args[0]):
					booleans++
				case op == format.OpEq:
					equations++
				default:
					comparisons++
				}
			}
		}
	}
	// Many junctions are flattened away, and many comparisons share a slack.
	e.Search.Expect(booleans/2 + comparisons + 3*equations)
	e.gates = grow.Room(e.gates, booleans/2+comparisons+3*equations)
	e.Theory.Expect(symbols+(comparisons+equations)*7/8, comparisons+2*equations)
	slices.Sort(shared)
	for _, t := range shared {
		e.tick()
		e.storeSum(t)
	}
}
