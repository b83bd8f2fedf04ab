package encode

import (
	"math/bits"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/num"
)

// mostInputs bounds the Boolean symbols of a truth table.
const mostInputs = 10

// truthTable is a set of facts that give a number for each assignment of some
// Boolean symbols. Where the numbers are linear in the symbols, it hides a row
// over 0-1 columns, which relaxations can use and the clauses cannot.
type truthTable struct {
	output  format.Term
	inputs  []format.Term // sorted; input i is bit i of an index in entries
	entries []tableEntry
	filled  int
}

type tableEntry struct {
	fact, equation format.Lit
	value          num.Rat
}

// readEntry reads a fact as: these literals of Boolean symbols imply that an
// arithmetic symbol has a value. It leaves the literals in parts, sorted.
func (e *Encoder) readEntry(fact format.Lit) (output format.Term, entry tableEntry, ok bool) {
	e.parts, e.stack = e.parts[:0], append(e.stack[:0], fact)
	for steps := 0; len(e.stack) > 0; steps++ {
		l := e.stack[len(e.stack)-1]
		e.stack = e.stack[:len(e.stack)-1]
		switch op, args := e.terms.Op(l.Term()), e.terms.Args(l.Term()); {
		case steps > 4*mostInputs || len(args) > mostInputs+1:
			return 0, entry, false
		case isConstant(l) && e.literal(l) == sat.False:
		case op == format.OpSymbol:
			e.parts = append(e.parts, l.Not())
		case e.shapeOf(l) == disjunction:
			e.stack = e.pushParts(e.stack, l)
		case op == format.OpEq && !l.Negated() && output == 0 && len(args) == 2 && e.terms.Op(args[0]) == format.OpSymbol && e.terms.IsConstant(args[1]):
			output, entry.fact, entry.equation = args[0], fact, l
			entry.value, _ = e.constant(args[1])
		default:
			return 0, entry, false
		}
	}
	slices.Sort(e.parts)
	return output, entry, output != 0 && len(e.parts) > 0 && len(e.parts) <= mostInputs
}

// enter adds an entry whose literals are given, if they are over the table's inputs.
func (t *truthTable) enter(entry tableEntry, lits []format.Lit) {
	if t.inputs == nil {
		for _, l := range lits {
			t.inputs = append(t.inputs, l.Term())
		}
		t.inputs = slices.Compact(t.inputs)
		t.entries = make([]tableEntry, 1<<len(t.inputs))
	}
	if !slices.EqualFunc(t.inputs, lits, func(input format.Term, l format.Lit) bool { return input == l.Term() }) {
		return
	}
	index := 0
	for i, l := range lits {
		index |= int(^l&1) << i
	}
	if t.entries[index].fact == 0 {
		t.entries[index] = entry
		t.filled++
	}
}

// slope returns what input i adds to the output.
func (t *truthTable) slope(i int) num.Rat { return t.entries[1<<i].value.Sub(t.entries[0].value) }

func (t *truthTable) isLinear() bool {
	for index := 1; index < len(t.entries); index++ {
		if t.entries[index].value.Cmp(t.entries[index&(index-1)].value.Add(t.slope(bits.TrailingZeros(uint(index))))) != 0 {
			return false
		}
	}
	return t.filled == len(t.entries)
}

func (e *Encoder) indicator(input format.Term) format.Term {
	return e.env.Apply(format.OpIte, input, e.terms.Number(format.Integer(1)), e.terms.Number(format.Integer(0)))
}

// recoverRows turns the linear truth tables among the facts into definitions,
// and returns the other facts.
func (e *Encoder) recoverRows(facts []format.Lit) []format.Lit {
	var tables []*truthTable
	byOutput := map[format.Term]*truthTable{}
	for _, fact := range facts {
		if e.shapeOf(fact) != disjunction {
			continue
		}
		if output, entry, ok := e.readEntry(fact); ok && e.isFree(output) {
			if byOutput[output] == nil {
				byOutput[output] = &truthTable{output: output}
				tables = append(tables, byOutput[output])
			}
			byOutput[output].enter(entry, e.parts)
		}
	}
	tables = slices.DeleteFunc(tables, func(t *truthTable) bool { return t.filled < len(t.entries) || !t.isLinear() })
	// Tables of one input alone hide no sum, so a problem with no others keeps its clauses.
	if !slices.ContainsFunc(tables, func(t *truthTable) bool { return len(t.inputs) > 1 }) {
		return facts
	}
	replaced := map[format.Lit]bool{}
	for _, table := range tables {
		e.clearSum()
		e.sum.constant = table.entries[0].value
		for i, input := range table.inputs {
			e.addTerm(table.slope(i), e.indicator(input))
		}
		if value := e.merge().clone(); e.terms.Sort(table.output) == format.Real || e.isWhole(value) {
			e.addDefinition(table.output, value, 0)
			e.definitions[len(e.definitions)-1].table = table
			for _, entry := range table.entries {
				replaced[entry.fact] = true
			}
		}
	}
	return slices.DeleteFunc(facts, func(l format.Lit) bool { return replaced[l] })
}

// proveTable refutes the goal, which denies a table's definition.
func (e *Encoder) proveTable(table *truthTable, goal summand) proofs.Step {
	facts := make([][2]summand, len(table.inputs))
	for i, input := range table.inputs {
		ite := e.indicator(input)
		facts[i] = [2]summand{e.branchFact(ite, 1, table.slope(i)), e.branchFact(ite, 0, table.slope(i))}
	}
	return e.proveEntries(table, goal, nil, 0, facts)
}

// proveEntries refutes the goal by cases on the
// inputs that are not yet among the hypotheses; these spell the low bits of index.
func (e *Encoder) proveEntries(table *truthTable, goal summand, hyps []format.Lit, index int, facts [][2]summand) proofs.Step {
	log := e.env.Log
	if i := len(hyps); i < len(table.inputs) {
		input := format.Pos(table.inputs[i])
		off := e.proveEntries(table, goal, append(slices.Clip(hyps), input.Not()), index, facts)
		on := e.proveEntries(table, goal, append(slices.Clip(hyps), input), index|1<<i, facts)
		return log.Resolve(append(negations(hyps), goal.lit.Not()), []proofs.Step{off, on})
	}
	entry := table.entries[index]
	given := log.Clause(append(negations(hyps), entry.equation), format.RuleGiven, entry.fact, nil)
	summands := []summand{goal, {entry.equation, one().Neg(), given}}
	for i, fact := range facts {
		summands = append(summands, fact[index>>i&1])
	}
	return e.farkas(slices.Clone(hyps), 0, summands...)
}
