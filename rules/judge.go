// Package rules holds what makes a linproof certificate sound: the inference rules, one function
// each, and the evaluation of terms under a model. SPEC.md defines both.
package rules

import (
	"errors"
	"fmt"
	"slices"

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

// Judge checks steps. Between steps it remembers the given assertions, and otherwise only caches.
//
// flags has an entry for each literal. A literal has the flag holds if it is in trail, and the
// flag given if it is in givens; the flag visited is set only during a walk.
type Judge struct {
	// Explain makes Step.Parts list the bounds that "within" used, too.
	Explain bool

	terms   *format.Terms
	meter   *Meter
	flags   []flag
	trail   []format.Lit // true and not false, the assumed literals, then those that premises imply
	assumed []format.Lit // part of trail: the hypotheses, then the negated conclusions
	clash   bool         // the step assumes some literal both ways
	givens  []format.Lit
	walk    []format.Lit

	normalizer
	rows  []row
	sums  format.Accumulator // by column
	boxes map[format.Lit][]boxBound
}

type flag uint8

const (
	holds flag = 1 << iota
	given
	visited
)

// NewJudge returns a judge of steps over terms, which must never be truncated.
func NewJudge(terms *format.Terms, meter *Meter) *Judge {
	return &Judge{terms: terms, meter: meter, normalizer: normalizer{leaves: []format.Term{constantColumn: 0}}}
}

// Give records an assertion that stays in force until Reset.
func (j *Judge) Give(assertion format.Lit) (err error) {
	defer catchOverwork(&err)
	j.flags = grown(j.flags, 2*j.terms.Len())
	for _, l := range j.conjuncts(assertion, given) {
		if j.flags[l]&given == 0 {
			j.flags[l] |= given
			j.givens = append(j.givens, l)
		}
	}
	return nil
}

// Reset forgets the given assertions.
func (j *Judge) Reset() { j.givens = j.unset(j.givens, given) }

// Apply is Terms.Apply, with the arithmetic on constants paid for.
func (j *Judge) Apply(op format.Op, args []format.Term) (t format.Term, err error) {
	defer catchOverwork(&err)
	if op >= format.OpAdd && !slices.ContainsFunc(args, func(t format.Term) bool { return !j.terms.IsConstant(t) }) {
		words := 0
		for _, arg := range args {
			x, _ := j.terms.Constant(arg)
			words += x.BitLen()/64 + 1
			j.meter.spend(words * (x.BitLen()/64 + 1))
		}
	}
	return j.terms.Apply(op, args...)
}

// A signature says what a rule takes, and which function judges it.
type signature struct {
	check    func(*Judge, *Step) error
	args     int
	op       format.Op // of the first argument; anyOp if the rule does not say
	numbers  int       // or anyCount
	weighted bool      // premises may carry multipliers
}

const (
	anyOp    = format.OpTrue
	anyCount = -1
)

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
	format.RuleAbs:          {check: checkAbs, args: 1, op: format.OpAbs},
	format.RuleDiv:          {check: checkDiv, args: 1, op: format.OpDiv},
	format.RuleMod:          {check: checkMod, args: 1, op: format.OpMod},
	format.RuleToInt:        {check: checkToInt, args: 1, op: format.OpToInt},
}

// Check returns nil if the step follows by its rule from its premises and the given assertions.
// It assumes the step to be wrong, lets the premises propagate, and has the rule find the
// contradiction.
func (j *Judge) Check(s *Step) (err error) {
	defer catchOverwork(&err)
	rule := &signatures[s.Rule]
	switch {
	case len(s.Args) != rule.args:
		return j.errorf("the rule takes %d terms, not %d", rule.args, len(s.Args))
	case rule.op != anyOp && j.terms.Op(s.Args[0].Term()) != rule.op:
		return j.errorf("the operator of %v is not %v", s.Args[0].Term(), rule.op)
	case rule.numbers != anyCount && len(s.Numbers) != rule.numbers:
		return j.errorf("the rule takes %d numbers, not %d", rule.numbers, len(s.Numbers))
	case len(s.Weights) > 0 && !rule.weighted:
		return errors.New("the rule's premises take no multipliers")
	case s.Within != 0 && s.Rule != format.RuleFarkas:
		return errors.New("only farkas takes within")
	}
	if err := j.assume(s); err != nil {
		return err
	}
	s.Implied, s.Parts = s.Implied[:0], s.Parts[:0]
	if s.Rule != format.RuleBranch && (s.Rule != format.RuleResolve || !j.clash) {
		if err := j.propagate(s); err != nil {
			return err
		}
	}
	return rule.check(j, s)
}

func (j *Judge) assume(s *Step) error {
	j.flags = grown(j.flags, 2*j.terms.Len())
	j.trail = append(j.unset(j.trail, holds), format.Pos(format.True), format.Pos(format.False).Not())
	j.trail = append(j.trail, s.Hypotheses...)
	for _, l := range s.Conclusions {
		j.trail = append(j.trail, l.Not())
	}
	j.assumed, j.clash = j.trail[2:], false
	for _, l := range j.trail {
		if j.terms.Sort(l.Term()) != format.Bool {
			return j.errorf("%v is not Boolean", l.Term())
		}
		j.flags[l] |= holds
		j.clash = j.clash || j.holds(l.Not())
	}
	return nil
}

// propagate makes the one literal of each premise that is not false hold.
func (j *Judge) propagate(s *Step) error {
	flags := j.flags
	for i, premise := range s.Premises {
		j.meter.spend(len(premise))
		var open format.Lit
		for _, l := range premise {
			if flags[l.Not()]&holds != 0 || l == open {
				continue
			}
			if open != 0 {
				return j.errorf("premise %d does not propagate: neither %v nor %v is false", i+1, open, l)
			}
			open = l
		}
		switch s.Implied = append(s.Implied, open); {
		case open == 0 && (s.Rule != format.RuleResolve || i < len(s.Premises)-1):
			return j.errorf("premise %d is false, which only the last premise of resolve may be", i+1)
		case j.holds(open):
			return j.errorf("premise %d does not propagate: %v already holds", i+1, open)
		case open != 0:
			flags[open] |= holds
			j.trail = append(j.trail, open)
		}
	}
	return nil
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
	longer := make([]E, n+n/2)
	copy(longer, s)
	return longer
}

func (j *Judge) errorf(cause string, args ...any) error { return Errorf(j.terms, cause, args...) }

// Errorf is fmt.Errorf, but writes terms and literals in the problem's own names, and cuts them
// and numbers short.
func Errorf(terms *format.Terms, cause string, args ...any) error {
	const most = 120
	for i, arg := range args {
		switch arg := arg.(type) {
		case format.Term:
			args[i] = terms.Text(arg, most)
		case format.Lit:
			if args[i] = terms.Text(arg.Term(), most); arg.Negated() {
				args[i] = fmt.Sprintf("(not %s)", args[i])
			}
		case format.Number:
			if args[i] = arg.String(); arg.BitLen() > 4*most {
				args[i] = fmt.Sprintf("%.*s...", most, args[i])
			}
		}
	}
	return fmt.Errorf(cause, args...)
}
