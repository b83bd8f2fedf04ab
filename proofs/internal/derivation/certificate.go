// Package derivation holds a verified certificate in memory, and works out what its steps leave implicit: the
// literal that each premise yields, the rows of a Farkas sum, and the bounds that a box supplies.
//
// Everything here may assume that the checker has accepted the certificate.
package derivation

import (
	"fmt"
	"slices"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
)

// A Certificate is a verified certificate. Make one with Load.
type Certificate struct {
	Name   string        // of the problem, as the certificate gives it
	Digest string        // SHA-256 of the problem, in hexadecimal
	Source []byte        // the problem's text
	Model  *format.Model // nil if the problem is SMT-LIB
	Terms  *format.Terms
	Claims []Claim

	Reading  format.Reading
	Warnings []*format.Error // of the reader

	steps   []extent // by id; steps[0] is unused
	lits    []format.Lit
	numbers []format.Number
	from    []uint32

	normals  map[format.Lit]*Relation
	judge    *rules.Judge
	recent   *rules.Step // the step with recentID, as the judge left it
	recentID uint32
}

// An extent places a step in the certificate's lits, numbers and from. It starts where the one before ends.
type extent struct {
	litsEnd, numbersEnd, fromEnd     int
	hypotheses, conclusions, weights uint32
	within                           format.Lit
	rule                             format.Rule
}

// A Step is one inference. Its slices must not be changed.
type Step struct {
	ID                            uint32
	Rule                          format.Rule
	Hypotheses, Conclusions, Args []format.Lit
	Numbers                       []format.Number
	From                          []uint32
	Weights                       []format.Number // empty, or one for each of From
	Within                        format.Lit
}

// A Claim is the verified answer to one question, or to one of its objectives.
type Claim struct {
	checker.Claim
	Number      int         // of the question, counting from 1
	Part        int         // which of several objectives it is about, counting from 1; otherwise 0
	Line        int         // of the check-sat; 0 for a model
	Step        uint32      // the refutation, or 0 if the answer has none
	Objective   format.Term // 0 if there is none
	Maximize    bool
	Values, Ray []Value
	Entries     []TableEntry
	Signatures  []format.Signature // of the functions in scope, and the constants that are no plain variables

	latest *Assertion // the last of those in force, assumptions included
}

// A Value is a symbol's value, or its slope along a ray.
type Value struct {
	Name   string
	Truth  bool // the symbol is Boolean, and Number is 1 or 0
	Number format.Number
}

// A TableEntry is a function's result at some arguments or, with none, its default.
type TableEntry struct {
	Function       string
	Values, Slopes []format.Number // of the arguments, and last of the result
}

// InForce lists the assertions and assumptions of the claim's question, in source order.
func (c *Claim) InForce() []*Assertion {
	var all []*Assertion
	for a := c.latest; a != nil; a = a.previous {
		all = append(all, a)
	}
	slices.Reverse(all)
	return all
}

// StepCount is the greatest id of a step.
func (c *Certificate) StepCount() int { return len(c.steps) - 1 }

// Step returns the step with the given id.
func (c *Certificate) Step(id uint32) Step {
	before, e := &c.steps[id-1], &c.steps[id]
	lits, numbers := c.lits[before.litsEnd:e.litsEnd], c.numbers[before.numbersEnd:e.numbersEnd]
	return Step{
		ID:          id,
		Rule:        e.rule,
		Hypotheses:  lits[:e.hypotheses],
		Conclusions: lits[e.hypotheses:][:e.conclusions],
		Args:        lits[e.hypotheses+e.conclusions:],
		Weights:     numbers[:e.weights],
		Numbers:     numbers[e.weights:],
		From:        c.from[before.fromEnd:e.fromEnd],
		Within:      e.within,
	}
}

func (c *Certificate) addStep(s *rules.Step, from []uint32) {
	c.lits = append(append(append(c.lits, s.Hypotheses...), s.Conclusions...), s.Args...)
	c.numbers = append(append(c.numbers, s.Weights...), s.Numbers...)
	c.from = append(c.from, from...)
	c.steps = append(c.steps, extent{
		litsEnd: len(c.lits), numbersEnd: len(c.numbers), fromEnd: len(c.from),
		hypotheses: uint32(len(s.Hypotheses)), conclusions: uint32(len(s.Conclusions)), weights: uint32(len(s.Weights)),
		within: s.Within, rule: s.Rule,
	})
}

// Needed lists root and every step that it rests on, in ascending order. For 0 it lists none.
func (c *Certificate) Needed(root uint32) []uint32 {
	if root == 0 {
		return nil
	}
	seen := map[uint32]bool{root: true}
	needed := []uint32{root}
	for i := 0; i < len(needed); i++ {
		for _, p := range c.Step(needed[i]).From {
			if !seen[p] {
				seen[p] = true
				needed = append(needed, p)
			}
		}
	}
	slices.Sort(needed)
	return needed
}

// Assumed lists the literals that the step shows to be contradictory: its hypotheses, then its conclusions
// negated.
func (s *Step) Assumed() []format.Lit {
	assumed := append(make([]format.Lit, 0, len(s.Hypotheses)+len(s.Conclusions)), s.Hypotheses...)
	for _, lit := range s.Conclusions {
		assumed = append(assumed, lit.Not())
	}
	return assumed
}

// Yields lists the literal that each premise makes true, with 0 for one that ends in a contradiction. It is
// empty for a branch, whose premises are cases, and for a step that assumes some literal both ways.
func (c *Certificate) Yields(s *Step) []format.Lit {
	if len(s.From) == 0 {
		return nil
	}
	return c.judged(s).Implied
}

// judged has the rules go over a step again, which takes less memory than keeping what they found.
func (c *Certificate) judged(s *Step) *rules.Step {
	if c.recentID == s.ID {
		return c.recent
	}
	c.recentID, c.recent = s.ID, &rules.Step{
		Rule: s.Rule, Hypotheses: s.Hypotheses, Conclusions: s.Conclusions, Args: s.Args,
		Numbers: s.Numbers, Weights: s.Weights, Within: s.Within,
	}
	for _, id := range s.From {
		premise := c.Step(id)
		clause := premise.Assumed()
		for i := range clause {
			clause[i] = clause[i].Not()
		}
		c.recent.Premises = append(c.recent.Premises, clause)
	}
	// Only a given step can fail, as this judge has been given nothing, and that after its premises have yielded.
	_ = c.judge.Check(c.recent)
	return c.recent
}

// Caveats lists, safely for a terminal, what bears on the meaning of the problem's text.
func (c *Certificate) Caveats() (lines []string) {
	if c.Reading.Maximize {
		lines = append(lines, "read with --maximize")
	}
	if !c.Reading.Tolerance.IsZero() {
		lines = append(lines, "read with --tolerance "+c.Reading.Tolerance.String())
	}
	for _, w := range c.Warnings {
		lines = append(lines, fmt.Sprintf("warning: line %d: %s", w.Line, format.Printable(w.Cause)))
	}
	return lines
}
