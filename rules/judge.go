// Package rules holds what makes a linproof certificate sound: the inference rules, one function
// each, and the evaluation of terms under a model. SPEC.md defines both.
package rules

import (
	"errors"

	"github.com/linproof/linproof/format"
)

// Step is one inference: the hypotheses imply one of the conclusions.
type Step struct {
	Rule                    format.Rule
	Hypotheses, Conclusions []format.Lit
	Args                    []format.Lit
	Numbers                 []format.Number
	Premises                [][]format.Lit  // earlier steps, as clauses
	Weights                 []format.Number // empty, or one for each premise
	Within                  format.Lit      // 0 if there is none

	// Check sets these two.
	Implied []format.Lit // what each premise propagated; 0 for a premise that became false
	Parts   []Part       // what a rule that takes multipliers added up
}

// Part is the normal form of a literal, times a multiplier that is not zero.
type Part struct {
	Lit        format.Lit
	Multiplier format.Number
}

// guard states side conditions. One that fails panics with a refusal, so that nothing can go on
// after it, and the package's entry points turn that into their error.
type guard struct {
	terms *format.Terms
	meter *format.Meter
}

type refusal struct{ error }

// require refuses unless ok. The cause is as for Terms.Message.
func (g *guard) require(ok bool, cause string, args ...any) {
	if !ok {
		g.refuse(cause, args...)
	}
}

func (g *guard) refuse(cause string, args ...any) {
	panic(refusal{errors.New(g.terms.Message(cause, args...))})
}

func (g *guard) spend(work int) {
	if !g.meter.Spend(work) {
		panic(refusal{format.ErrOverwork})
	}
}

func (g *guard) product(x, y format.Number) format.Number {
	g.spend(format.Cost(x, y))
	return x.Mul(y)
}

// term applies op to args, which fails only at a limit.
func (g *guard) term(op format.Op, args ...format.Term) format.Term {
	t, err := g.terms.Apply(op, args...)
	if err != nil {
		panic(refusal{err})
	}
	return t
}

func catchRefusal(err *error) {
	cause := recover()
	if r, ok := cause.(refusal); ok {
		*err = r.error
	} else if cause != nil {
		panic(cause)
	}
}

// Judge checks steps. Between steps it remembers the given assertions, and otherwise only caches.
//
// flags has an entry for each literal. A literal has the flag holds if it is in trail, and the
// flag given if it is in givens; the flag visited is set only during a walk.
type Judge struct {
	Explain bool // makes Step.Parts list the bounds that "within" used, too

	guard
	flags        []flag
	trail        []format.Lit // true and not false, the assumed literals, then those that premises imply
	assumed      []format.Lit // part of trail: the hypotheses, then the negated conclusions
	clash        bool         // the step assumes some literal both ways
	givens, walk []format.Lit
	unfolded     int // the number of terms that unfold has made

	linear *format.Linearizer
	cache
	ite     iteWalk
	classes classes
	rows    []row
	sums    format.Accumulator // of the rows, by column
}

type flag uint8

const (
	holds flag = 1 << iota
	given
	visited
)

// NewJudge returns a judge of steps over terms, which may lose terms only before Forget. The meter may be nil.
func NewJudge(terms *format.Terms, meter *format.Meter) *Judge {
	return &Judge{guard: guard{terms, meter}, linear: format.NewLinearizer(terms, meter)}
}

// Give records an assertion that stays in force until Reset, and its nested conjuncts.
func (j *Judge) Give(assertion format.Lit) {
	j.flags = grown(j.flags, 2*j.terms.Len())
	for _, l := range j.conjuncts(assertion, given) {
		j.flags[l] |= given
		j.givens = append(j.givens, l)
	}
}

// Reset forgets the given assertions.
func (j *Judge) Reset() { j.givens = j.unset(j.givens, given) }

// Forget drops the caches, after terms that no given assertion holds have gone or moved.
func (j *Judge) Forget() { j.linear, j.cache = format.NewLinearizer(j.terms, j.meter), cache{} }

// A signature says what a rule takes, and which function judges it.
type signature struct {
	check    func(*Judge, *Step)
	args     int       // or anyCount
	op       format.Op // of the first argument, or anyOp
	numbers  int       // or anyCount
	weighted bool      // premises may carry multipliers
}

const anyOp, anyCount = format.OpTrue, -1

var signatures = [format.RuleCount]signature{
	format.RuleGiven:        {check: checkGiven, args: 1},
	format.RuleOrElim:       {check: checkDisjunction, args: 1, op: format.OpOr},
	format.RuleImpliesElim:  {check: checkDisjunction, args: 1, op: format.OpImplies},
	format.RuleAndIntro:     {check: checkDisjunction, args: 1, op: format.OpAnd},
	format.RuleAndElim:      {check: checkConjunction, args: 1, op: format.OpAnd, numbers: anyCount},
	format.RuleOrIntro:      {check: checkConjunction, args: 1, op: format.OpOr, numbers: anyCount},
	format.RuleImpliesIntro: {check: checkConjunction, args: 1, op: format.OpImplies, numbers: anyCount},
	format.RuleNot:          {check: checkNot},
	format.RuleIff:          {check: checkParity, args: 1, op: format.OpEq},
	format.RuleXor:          {check: checkParity, args: 1, op: format.OpXor},
	format.RuleIte:          {check: checkIte, args: 1, op: format.OpIte},
	format.RuleUnfold:       {check: checkUnfold, args: 1},
	format.RuleResolve:      {check: checkResolve},
	format.RuleFarkas:       {check: checkFarkas, numbers: anyCount, weighted: true},
	format.RuleTrichotomy:   {check: checkTrichotomy},
	format.RuleGomory:       {check: checkGomory, numbers: anyCount, weighted: true},
	format.RuleMIR:          {check: checkMIR, numbers: anyCount, weighted: true},
	format.RuleBranch:       {check: checkBranch, args: 2},
	format.RuleRealShadow:   {check: checkRealShadow, numbers: 2},
	format.RuleDarkShadow:   {check: checkDarkShadow, numbers: 2},
	format.RuleGrayShadow:   {check: checkGrayShadow},
	format.RuleIteDef:       {check: checkIteDef, args: 1, op: format.OpIte},
	format.RuleIteCases:     {check: checkIteCases, args: 1},
	format.RuleAbs:          {check: checkAbs, args: 1, op: format.OpAbs},
	format.RuleDiv:          {check: checkDiv, args: 1, op: format.OpDiv},
	format.RuleMod:          {check: checkMod, args: 1, op: format.OpMod},
	format.RuleToInt:        {check: checkToInt, args: 1, op: format.OpToInt},
	format.RuleCongruence:   {check: checkCongruence, args: anyCount},
	format.RuleTransitivity: {check: checkTransitivity},
}

// Check returns nil if the step follows by its rule from its premises and the given assertions. It assumes the step to
// be wrong, lets the premises propagate, and has the rule find the contradiction.
func (j *Judge) Check(s *Step) (err error) {
	defer catchRefusal(&err)
	rule := &signatures[s.Rule]
	j.require(rule.args == anyCount || len(s.Args) == rule.args, "the rule takes %s terms, not %s", rule.args, len(s.Args))
	if rule.op != anyOp {
		j.require(j.terms.Op(s.Args[0].Term()) == rule.op, "the operator of %s is not %s", s.Args[0].Term(), rule.op)
	}
	j.require(rule.numbers == anyCount || len(s.Numbers) == rule.numbers,
		"the rule takes %s numbers, not %s", rule.numbers, len(s.Numbers))
	j.require(rule.weighted || len(s.Weights) == 0, "the rule's premises take no multipliers")
	j.require(s.Rule == format.RuleFarkas || s.Within == 0, "only farkas takes within")
	j.assume(s)
	s.Implied, s.Parts = s.Implied[:0], s.Parts[:0]
	if s.Rule != format.RuleBranch && (s.Rule != format.RuleResolve || !j.clash) {
		j.propagate(s)
	}
	rule.check(j, s)
	return nil
}

func (j *Judge) assume(s *Step) {
	j.flags = grown(j.flags, 2*j.terms.Len())
	j.trail = append(j.unset(j.trail, holds), format.Pos(format.True), format.Pos(format.False).Not())
	j.trail = append(j.trail, s.Hypotheses...)
	for _, l := range s.Conclusions {
		j.trail = append(j.trail, l.Not())
	}
	j.assumed, j.clash = j.trail[2:], false
	for _, l := range j.trail {
		j.require(j.terms.Sort(l.Term()) == format.Bool, "%s is not Boolean", l.Term())
		j.flags[l] |= holds
		j.clash = j.clash || j.holds(l.Not())
	}
}

// propagate makes the one literal of each premise that is not false hold.
func (j *Judge) propagate(s *Step) {
	for i, premise := range s.Premises {
		j.spend(len(premise))
		var open format.Lit
		for _, l := range premise {
			if !j.holds(l.Not()) && l != open {
				j.require(open == 0, "premise %s does not propagate: neither %s nor %s is false", i+1, open, l)
				open = l
			}
		}
		if s.Implied = append(s.Implied, open); open == 0 {
			j.require(s.Rule == format.RuleResolve && i == len(s.Premises)-1,
				"premise %s is false, which only the last premise of resolve may be", i+1)
			return
		}
		j.require(!j.holds(open), "premise %s does not propagate: %s already holds", i+1, open)
		j.flags[open] |= holds
		j.trail = append(j.trail, open)
	}
}

func (j *Judge) holds(l format.Lit) bool { return j.flags[l]&holds != 0 }

// unset clears a flag of the listed literals, and returns the list emptied.
func (j *Judge) unset(list []format.Lit, f flag) []format.Lit {
	for _, l := range list {
		j.flags[l] &^= f
	}
	return list[:0]
}

// grown returns s with at least n elements.
func grown[E any](s []E, n int) []E {
	if n <= len(s) {
		return s
	}
	return append(make([]E, 0, n+n/2), s...)[:n+n/2]
}

func one() format.Number { return format.Integer(1) }
