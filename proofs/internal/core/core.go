// Package core finds the assertions that a refutation uses, shrinks them to an irreducible set, and writes
// them out as a problem.
package core

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// Find returns the assertions that the claim's refutation uses, in source order; none if it has none.
func Find(c *derivation.Certificate, claim *derivation.Claim) []*derivation.Assertion {
	if claim.Step == 0 {
		return nil
	}
	inForce, used := claim.InForce(), map[*derivation.Assertion]bool{}
	hypotheses, givens := trace(c, claim.Step)
	stating := Stating(inForce)
	for _, lit := range hypotheses {
		used[stating[lit]] = true
	}
	if len(givens) > 0 {
		owners := Owners(c, inForce)
		for _, lit := range givens {
			used[owners[lit]] = true
		}
	}
	return slices.DeleteFunc(inForce, func(a *derivation.Assertion) bool { return !used[a] })
}

// Stating maps literals to the assertions that state them. Of equal assertions it takes the first, unless only a
// later one has a name.
func Stating(assertions []*derivation.Assertion) map[format.Lit]*derivation.Assertion {
	stating := map[format.Lit]*derivation.Assertion{}
	for _, a := range assertions {
		if first := stating[a.Lit]; first == nil || first.Name == "" && a.Name != "" {
			stating[a.Lit] = a
		}
	}
	return stating
}

// Describe names an assertion and its place, safely for a terminal.
func Describe(a *derivation.Assertion) string {
	return fmt.Sprintf("%s on line %d", Title(a), a.Pos.Line)
}

// Title says what an assertion is, safely for a terminal: "assertion roof", or "upper bound of row c1".
func Title(a *derivation.Assertion) string {
	title := strings.TrimSpace(a.Noun() + " " + format.Printable(a.Name))
	if a.Side() != "" {
		return a.Side() + " bound of " + title
	}
	return title
}

// Owners maps each literal that a step may take as given to an assertion that states it: one that says just
// that if there is any, or else the first that has it as a nested conjunct.
func Owners(c *derivation.Certificate, assertions []*derivation.Assertion) map[format.Lit]*derivation.Assertion {
	owners := Stating(slices.DeleteFunc(slices.Clone(assertions), func(a *derivation.Assertion) bool { return a.Scoped }))
	for _, a := range assertions {
		if owners[a.Lit] != a {
			continue
		}
		for stack := c.Conjuncts(a.Lit); len(stack) > 0; {
			lit := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; owners[lit] == nil {
				owners[lit] = a
				stack = append(stack, c.Conjuncts(lit)...)
			}
		}
	}
	return owners
}
