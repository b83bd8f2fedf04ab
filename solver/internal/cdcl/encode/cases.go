package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
)

// How deeply nested ites are opened into cases: in a plain tree, and in an arm of a switch.
const treeDepth, armDepth = 4, 5

// fewestArms is the length from which a chain of tests counts as a switch.
const fewestArms = 3

// caseTable is a tree of ites as a list of cases, exactly one of which holds.
//
// In a switch, the chain of else branches tests one selector against different
// constants. These tests exclude each other, so the cases of an arm need not
// mention the arms before it, and the selector is a constant within an arm.
type caseTable struct {
	cases []iteCase // of a switch: arm by arm, and last the default

	selector format.Term // 0 unless it is a switch
	arms     []arm
	tested   map[format.Term]bool    // the arms' constants, as number terms
	giving   map[format.Term][]int32 // the arms that have each number term as an outcome
	open     []int32                 // the arms with an outcome that is not constant
}

// iteCase says that the ite equals outcome, unless one of some literals is true.
type iteCase struct {
	unless  []format.Lit
	outcome format.Term
}

type arm struct {
	test       format.Lit
	start, end int // in cases
}

func (e *Encoder) isIte(t format.Term) bool { return e.terms.Op(t) == format.OpIte }

// number returns the one term that stands for the value of a constant.
func (e *Encoder) number(t format.Term) format.Term {
	value, _ := e.terms.Constant(t)
	return e.terms.Number(value)
}

// selectorTest is an ite that compares a selector with a constant for equality.
type selectorTest struct {
	test               format.Lit
	selector, constant format.Term
	match, rest        format.Term // the branches for a test that holds and one that fails
}

// testOf returns the zero selectorTest for any other term.
func (e *Encoder) testOf(t format.Term) selectorTest {
	if !e.isIte(t) {
		return selectorTest{}
	}
	args := e.terms.Args(t)
	condition := e.terms.Lit(args[0])
	sides := e.terms.Args(condition.Term())
	if e.terms.Op(condition.Term()) != format.OpEq || len(sides) != 2 || e.terms.IsConstant(sides[0]) == e.terms.IsConstant(sides[1]) {
		return selectorTest{}
	}
	found := selectorTest{format.Pos(condition.Term()), sides[0], sides[1], args[1+condition&1], args[2-condition&1]}
	if e.terms.IsConstant(sides[0]) {
		found.selector, found.constant = sides[1], sides[0]
	}
	return found
}

func (e *Encoder) isSwitch(t format.Term) bool {
	selector := e.testOf(t).selector
	for range fewestArms {
		next := e.testOf(t)
		if next.selector != selector || selector == 0 {
			return false
		}
		t = next.rest
	}
	return true
}

func (e *Encoder) casesOf(t format.Term) *caseTable {
	if table := e.tables[t]; table != nil {
		return table
	}
	table := new(caseTable)
	if e.liftBudget > 0 && e.isSwitch(t) {
		e.listArms(table, t)
		e.liftBudget -= len(table.cases)
	} else {
		e.listBranches(table, t, nil, treeDepth, 0)
	}
	if e.tables == nil {
		e.tables = map[format.Term]*caseTable{}
	}
	e.tables[t] = table
	if len(e.scopes) > 0 {
		e.journal.tables = append(e.journal.tables, t)
	}
	return table
}

func (e *Encoder) listBranches(table *caseTable, ite format.Term, unless []format.Lit, depth int, selected format.Term) {
	args := e.terms.Args(ite)
	test := e.terms.Lit(args[0])
	e.listCases(table, args[1], append(slices.Clip(unless), test.Not()), depth-1, selected)
	e.listCases(table, args[2], append(slices.Clip(unless), test), depth-1, selected)
}

// listCases opens nested ites to a depth: the unshared ones, and within an arm,
// where the selector has the value selected, those that lead straight to it.
func (e *Encoder) listCases(table *caseTable, t format.Term, unless []format.Lit, depth int, selected format.Term) {
	for next := e.testOf(t); selected != 0 && next.selector == table.selector; next = e.testOf(t) {
		if t = next.rest; e.number(next.constant) == e.number(selected) {
			t = next.match
		}
	}
	switch {
	case t == table.selector && selected != 0:
		t = selected
	case depth > 0 && e.isIte(t) && !e.isSwitch(t) && (e.note(t).uses <= 1 || selected != 0 && e.leadsTo(t, table.selector, depth)):
		e.listBranches(table, t, unless, depth, selected)
		return
	}
	table.cases = append(table.cases, iteCase{unless, t})
}

func (e *Encoder) leadsTo(t, goal format.Term, depth int) bool {
	return t == goal || depth > 0 && t > goal && e.isIte(t) &&
		(e.leadsTo(e.terms.Args(t)[1], goal, depth-1) || e.leadsTo(e.terms.Args(t)[2], goal, depth-1))
}

func (e *Encoder) listArms(table *caseTable, t format.Term) {
	table.selector = e.testOf(t).selector
	table.tested, table.giving = map[format.Term]bool{}, map[format.Term][]int32{}
	var tests []format.Lit
	for next := e.testOf(t); next.selector == table.selector && !table.tested[e.number(next.constant)]; next = e.testOf(t) {
		table.tested[e.number(next.constant)] = true
		test, start, index := next.test, len(table.cases), int32(len(table.arms))
		e.listCases(table, next.match, []format.Lit{test.Not()}, armDepth, next.constant)
		t = next.rest
		table.arms, tests = append(table.arms, arm{test, start, len(table.cases)}), append(tests, test)
		for _, c := range table.cases[start:] {
			if !e.terms.IsConstant(c.outcome) {
				table.open = append(table.open, index)
			} else {
				table.giving[e.number(c.outcome)] = append(table.giving[e.number(c.outcome)], index)
			}
		}
	}
	table.cases = append(table.cases, iteCase{tests, t})
}
