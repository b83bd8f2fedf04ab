package generate

import (
	"fmt"
	"strings"
)

// tanks is a transition system for the scripts that imitate a model checker: water moves round
// a ring of tanks, through valves that the environment opens, and none is lost.
type tanks struct {
	*draft
	count int
	sort  string
}

const tankCapacity = 20

func (t tanks) level(tank, step int) string { return fmt.Sprintf("level%d_%d", step, tank%t.count) }

func (t tanks) declareState(step int) {
	t.declare(fmt.Sprintf("level%d_", step), t.count, t.sort)
	t.declare(fmt.Sprintf("open%d_", step), t.count, "Bool")
}

// initial says that the first tank is full and the others are empty.
func (t tanks) initial() string {
	text := fmt.Sprintf("(and (= %s %d)", t.level(0, 0), tankCapacity)
	for tank := 1; tank < t.count; tank++ {
		text += " (= " + t.level(tank, 0) + " 0)"
	}
	return text + ")"
}

// advance declares the state after the step, and asserts how it follows from the one before.
func (t tanks) advance(step int) {
	flow := func(tank int) string {
		tank %= t.count
		rate := 1 + tank%3
		return fmt.Sprintf("(ite (and open%d_%d (>= %s %d) (<= %s %d)) %[4]d 0)",
			step, tank, t.level(tank, step), rate, t.level(tank+1, step), tankCapacity-rate)
	}
	t.declareState(step + 1)
	for tank := range t.count {
		t.line("(assert (= %s (- (+ %s %s) %s)))", t.level(tank, step+1), t.level(tank, step), flow(tank+t.count-1), flow(tank))
	}
}

// BoundedModel asks whether the last of four tanks can hold some amount after the given number
// of steps. The sort is Int or Real.
func BoundedModel(seed uint64, steps int, sort string) string {
	t := tanks{newDraft(seed), 4, sort}
	t.declareState(0)
	t.line("(assert %s)", t.initial())
	for step := range steps {
		t.advance(step)
	}
	t.line("(assert (>= %s %d))", t.level(t.count-1, steps), steps-t.between(1, 5))
	return t.question()
}

// KInduction is a dialogue of the kind that Kind 2 holds: for k = 1, 2, ... it unrolls one step
// more, and asks the base case and the inductive step of each candidate invariant.
func KInduction(seed uint64, questions int) string {
	t := tanks{newDraft(seed), 4, "Int"}
	const depths = 5
	candidates := make([]func(step int) string, (questions+2*depths-1)/(2*depths))
	for i := range candidates {
		a, b := t.between(0, t.count-1), t.between(0, t.count-1)
		relation := pick(t.draft, "(<= (+ %s %s) %d)", "(<= (- %s %s) %d)", "(or (>= %s 0) (>= %s %d))", "(=> (> %s 2) (< %s %d))")
		limit := t.between(0, 2*tankCapacity)
		candidates[i] = func(step int) string { return fmt.Sprintf(relation, t.level(a, step), t.level(b, step), limit) }
	}
	t.line("(set-logic QF_LIA)\n(declare-fun initially () Bool)")
	t.declareState(0)
	t.line("(assert (=> initially %s))", t.initial())
	for asked := 0; asked < questions; asked++ {
		k, turn := 1+asked/(2*len(candidates)), asked%(2*len(candidates))
		holds := candidates[turn/2]
		if turn == 0 {
			t.advance(k - 1)
		}
		t.line("(push 1)\n(assert (not %s))", holds(k))
		if turn%2 == 0 {
			t.line("(check-sat-assuming (initially))\n(pop 1)")
			continue
		}
		var before []string
		for step := range k {
			before = append(before, holds(step))
		}
		t.line("(assert (and true %s))\n(check-sat)\n(pop 1)", strings.Join(before, " "))
	}
	return t.String()
}

// Rounds is a dialogue of push, declare, assert, check-sat and pop, over one unrolled system.
// No two rounds share a name or a row, so only reclaiming keeps a solver's memory flat.
func Rounds(seed uint64, rounds int) string {
	t := tanks{newDraft(seed), 4, "Int"}
	t.declareState(0)
	t.line("(assert %s)", t.initial())
	t.advance(0)
	t.advance(1)
	for round := range rounds {
		t.line("(push 1)\n(declare-fun gauge%d () Int)", round)
		t.line("(assert (= gauge%d (+ (* %d %s) %s)))", round, round+2, t.level(t.between(1, 3), 2), t.level(t.between(0, 3), 1))
		t.line("(assert (or (< gauge%d 0) (> gauge%[1]d %d)))\n(check-sat)\n(pop 1)", round, t.between(0, 3*round+20))
	}
	return t.String()
}
