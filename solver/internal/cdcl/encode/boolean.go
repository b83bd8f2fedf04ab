package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// gate says how a Boolean variable is defined.
type gate struct {
	atMost, atLeast sat.Lit // the two halves of an equation
	equation        sat.Lit // of an atom v <= c: the literal of v = c, or 0
	conjuncts       int32   // of a junction: where Encoder.conjuncts has their count, or 0
	kind            gateKind
	required        [2]bool // by the sign of the literal
}

type gateKind uint8

const (
	atomGate gateKind = iota
	symbolGate
	junctionGate
	tableGate // iff, xor or ite
	equationGate
	liftedGate
	distinctGate // of three numbers or more
	graphGate    // a predicate, or an equation or distinct of elements
)

// deepestFlattening bounds the path that a step spells from a conjunction to a conjunct.
const deepestFlattening = 48

func (e *Encoder) editGate(l sat.Lit) *gate {
	v := l.Var()
	if int(v) >= len(e.gates) {
		e.gates = grow.To(e.gates, e.Search.Vars())
	} else if len(e.scopes) > 0 && int(v) < e.scopes[len(e.scopes)-1].gates {
		e.journal.gates = append(e.journal.gates, gateChange{v, e.gates[v]})
	}
	return &e.gates[v]
}

func (e *Encoder) newGate(t format.Term, kind gateKind) sat.Lit {
	l := e.Search.NewVar(format.Pos(t), false)
	e.editGate(l).kind = kind
	return e.setLiteral(t, l, 0)
}

// literal returns the search's literal for l, without defining it.
func (e *Encoder) literal(l format.Lit) sat.Lit {
	if n := e.note(l.Term()); n.flags&encoded != 0 {
		return sat.Lit(n.slot) ^ sat.Lit(l&1)
	}
	return e.encode(l.Term()) ^ sat.Lit(l&1)
}

func (e *Encoder) encode(t format.Term) sat.Lit {
	e.tick()
	op, args := e.terms.Op(t), e.terms.Args(t)
	switch {
	case op == format.OpSymbol:
		return e.newGate(t, symbolGate)
	case op == format.OpAnd || op == format.OpOr || op == format.OpImplies:
		return e.newGate(t, junctionGate)
	case op == format.OpIte:
		return e.newGate(t, tableGate)
	case e.belongsInGraph(t):
		return e.encodeInGraph(t)
	case e.isLongDistinct(t):
		return e.newGate(t, distinctGate)
	case len(args) != 2 || op == format.OpDistinct || op == format.OpDivisible:
		expansion := rules.Unfold(e.terms, t)
		e.countUses([]format.Term{expansion})
		return e.setLiteral(t, e.literal(e.terms.Lit(expansion)), unfolded)
	case e.terms.Sort(args[0]) == format.Bool:
		return e.newGate(t, tableGate)
	}
	return e.encodeComparison(t)
}

// require notes that a clause rests on l, which must then imply its name.
func (e *Encoder) require(l sat.Lit) {
	if v := l.Var(); v == 0 || int(v) < len(e.gates) && e.gates[v].required[l&1] {
		return
	}
	g := e.editGate(l)
	g.required[l&1] = true
	if g.kind == atomGate {
		e.Theory.Need(l)
	} else if g.kind != symbolGate {
		e.undefined = append(e.undefined, l)
	}
}

// add adds the clause, all of whose literals from the first on are required.
func (e *Encoder) add(first int, origin sat.Origin) { e.addImplication(first, 0, origin) }

// addImplication is add, but the last undecided literals, if they are atoms,
// are not wanted. A single one is propagated once the others are false.
func (e *Encoder) addImplication(first, undecided int, origin sat.Origin) {
	e.tick()
	for _, l := range e.clause[first:] {
		if e.Search.Value(l) > 0 {
			e.require(l)
			return
		}
	}
	open, wanted := e.open[:0], 0
	for i, l := range e.clause {
		if i < first || e.Search.Value(l) < 0 {
			continue
		}
		e.require(l)
		if open = append(open, l); i < len(e.clause)-undecided || e.gates[l.Var()].kind != atomGate {
			wanted = len(open)
		}
	}
	guard := sat.True
	if e.open = open; first > 0 {
		guard = e.clause[0].Not()
	}
	e.Search.WantFor(guard, open, wanted)
	e.Search.Add(e.clause, origin)
}

// define adds the clauses by which l implies its name.
func (e *Encoder) define(l sat.Lit) {
	name, g := e.Search.Name(l), e.gates[l.Var()]
	switch g.kind {
	case junctionGate:
		e.defineJunction(l, name)
	case tableGate:
		e.defineTable(name)
	case equationGate:
		e.defineEquation(l, g)
	case distinctGate:
		e.defineDistinct(l, name)
	case liftedGate:
		e.defineLifted(name)
	case graphGate:
		e.defineInGraph(l, name)
	}
}

// shape is how a literal stands to its parts.
type shape uint8

const (
	atomic shape = iota
	conjunction
	disjunction
)

func (e *Encoder) shapeOf(l format.Lit) shape {
	switch e.terms.Op(l.Term()) {
	case format.OpAnd:
		return conjunction + shape(l&1)
	case format.OpOr, format.OpImplies:
		return disjunction - shape(l&1)
	}
	return atomic
}

// pushParts pushes the conjuncts or disjuncts of l so that they pop in order.
func (e *Encoder) pushParts(stack []format.Lit, l format.Lit) []format.Lit {
	args := e.terms.Args(l.Term())
	sign, implies := l&1, e.terms.Op(l.Term()) == format.OpImplies
	for i := len(args) - 1; i >= 0; i-- {
		stack = append(stack, e.terms.Lit(args[i])^sign)
		if implies {
			sign = l&1 ^ 1
		}
	}
	return stack
}

// flatten returns the parts of a junction, and in place of an unshared part of
// the same shape its own parts. The result is valid until the next call.
func (e *Encoder) flatten(root format.Lit) []format.Lit {
	own := e.shapeOf(root)
	parts, stack, opened := e.parts[:0], e.pushParts(e.stack[:0], root), 0
	for len(stack) > 0 {
		l := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if n := e.note(l.Term()); n.uses <= 1 && n.flags&encoded == 0 && e.shapeOf(l) == own && (own == disjunction || opened < deepestFlattening) {
			stack = e.pushParts(stack, l)
			opened++
		} else {
			parts = append(parts, l)
		}
	}
	e.parts, e.stack = parts, stack
	return parts
}

func (e *Encoder) defineJunction(l sat.Lit, name format.Lit) {
	parts := e.flatten(name)
	if e.shapeOf(name) == disjunction {
		e.addDisjunction(l.Not(), parts, origin(fromDisjunction, uint32(name)))
		return
	}
	for _, part := range parts {
		e.clause = append(e.clause[:0], l.Not(), e.literal(part))
		e.addImplication(1, 1, origin(fromConjunction, uint32(part)))
	}
	if e.Search.Value(l) == 0 {
		e.noteConjuncts(l, parts)
	}
}

func (e *Encoder) addDisjunction(guard sat.Lit, parts []format.Lit, why sat.Origin) {
	e.clause = append(e.clause[:0], guard)
	for _, part := range parts {
		e.clause = append(e.clause, e.literal(part))
	}
	e.add(1, why)
}

// defineTable adds the clauses of an iff, a xor or a Boolean ite.
func (e *Encoder) defineTable(name format.Lit) {
	t, sign := name.Term(), name&1
	args := e.terms.Args(t)
	test, then, otherwise := e.terms.Lit(args[0]), e.terms.Lit(args[1])^sign, e.terms.Lit(args[1])^sign^1
	rule := format.RuleIff
	switch e.terms.Op(t) {
	case format.OpXor:
		rule, then, otherwise = format.RuleXor, otherwise, then
	case format.OpIte:
		rule, otherwise = format.RuleIte, e.terms.Lit(args[2])^sign
	}
	e.addByRule(rule, format.Pos(t), 1, name.Not(), test.Not(), then)
	e.addByRule(rule, format.Pos(t), 1, name.Not(), test, otherwise)
}

// addByRule adds a clause that a rule gives at once; its literals from the first on are required.
func (e *Encoder) addByRule(rule format.Rule, principal format.Lit, first int, lits ...format.Lit) {
	e.clause = e.clause[:0]
	for _, l := range lits {
		e.clause = append(e.clause, e.literal(l))
	}
	if !slices.Contains(e.clause, sat.True) {
		e.add(first, origin(fromRule, e.writeRecipe(recipe{rule: rule, principal: principal}, lits)))
	}
}
