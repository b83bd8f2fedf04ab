// Package explain retells a certificate for a person, in the names of the problem: as text, or as a page.
package explain

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/core"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// An explainer puts the steps of one certificate into words.
type explainer struct {
	c *derivation.Certificate
	notation

	// For the claim being explained:
	stating map[format.Lit]*derivation.Assertion // what is in force
	owners  map[format.Lit]*derivation.Assertion // of what may be given
	cutoff  format.Lit
	briefs  map[format.Lit]string
}

// An account is one step in words.
type account struct {
	hypotheses, conclusions []string
	rule, remark            string
	yields                  []yield // of the premises that are no rows of a sum
	working                 []line
}

type yield struct {
	step uint32
	text string
}

// A line of working has a lead such as "+ 2 *", a formula, and a note on where that comes from.
type line struct {
	Lead    string `json:"lead"`
	Formula string `json:"formula"`
	Note    string `json:"note"`
}

type premise struct {
	step      uint32
	refutes   string // the case that the premise helps to refute, if any
	continues bool   // the premise before is in that case too
}

func newExplainer(c *derivation.Certificate) *explainer {
	return &explainer{c: c, notation: notation{terms: c.Terms, phrases: map[format.Term]phrase{}}}
}

func (e *explainer) enter(claim *derivation.Claim) {
	inForce := claim.InForce()
	e.briefs = map[format.Lit]string{}
	e.stating, e.owners, e.cutoff = core.Stating(inForce), core.Owners(e.c, inForce), e.c.Cutoff(claim)
}

// verdict is the claim as the checker reports it.
func verdict(claim *derivation.Claim) string {
	if claim.Answer == format.Unknown {
		return "unknown"
	}
	if claim.Part > 0 {
		return fmt.Sprintf("verified %s for objective %d", claim, claim.Part)
	}
	return "verified " + claim.String()
}

// label is the short name of an assertion, or "" if it is best shown as a formula.
func (e *explainer) label(a *derivation.Assertion) string {
	if a == nil || a.Name == "" || a.Origin == derivation.ColumnBound {
		return ""
	}
	if a.Origin == derivation.Condition && a.Kind == format.ConditionSemiContinuous {
		return name(a.Name) + ".semi"
	}
	if a.Origin == derivation.RowBound {
		if row := &e.c.Model.Rows[a.Index]; row.Lower.Finite() && row.Upper.Finite() {
			return name(a.Name) + "." + a.Side()
		}
	}
	return name(a.Name)
}

// literal shows the negation of an integer bound, such as a branch's second case, as the bound that it is.
func (e *explainer) literal(lit format.Lit) string {
	if !e.isTurned(lit) {
		return e.notation.literal(lit)
	}
	args := e.terms.Args(lit.Term())
	relation, step := " >= ", format.Integer(1)
	if e.terms.Op(lit.Term()) == format.OpGe {
		relation, step = " <= ", step.Neg()
	}
	bound, _ := e.terms.Constant(args[1])
	return e.phrase(args[0]).text + relation + bound.Add(step).String()
}

// isTurned reports whether lit denies t <= k or t >= k, for an integer term t in lowest terms and a whole k.
func (e *explainer) isTurned(lit format.Lit) bool {
	op, args := e.terms.Op(lit.Term()), e.terms.Args(lit.Term())
	if !lit.Negated() || op != format.OpLe && op != format.OpGe || len(args) != 2 || !e.terms.IsConstant(args[1]) {
		return false
	}
	r := e.c.Normal(lit)
	return r.Integral && r.Loose.Bound.IsInt() && r.Scale.Abs().Equal(format.Integer(1))
}

// brief shows a literal by its name, if it has one.
func (e *explainer) brief(lit format.Lit) string {
	text, ok := e.briefs[lit]
	if ok {
		return text
	}
	if text = e.label(e.stating[lit]); text == "" && lit == e.cutoff {
		text = "cutoff"
	} else if text == "" {
		text = e.literal(lit)
	}
	e.briefs[lit] = text
	return text
}

// full shows a literal as a formula, after its name if it has one.
func (e *explainer) full(lit format.Lit) string {
	brief, formula := e.brief(lit), e.literal(lit)
	if brief == formula {
		return formula
	}
	return brief + ": " + formula
}

// longestList is the number of assertions that a sequent lists; more are only counted.
const longestList = 12

func (e *explainer) sequent(s *derivation.Step) (hypotheses, conclusions []string) {
	own := slices.DeleteFunc(slices.Clone(s.Hypotheses), func(lit format.Lit) bool { return e.stating[lit] != nil })
	if asserted := len(s.Hypotheses) - len(own); asserted > longestList {
		hypotheses = append([]string{strconv.Itoa(asserted) + " assertions"}, e.list(own)...)
	} else {
		hypotheses = e.list(s.Hypotheses)
	}
	if len(s.Conclusions) == 0 {
		return hypotheses, []string{"false"}
	}
	return hypotheses, e.list(s.Conclusions)
}

func (e *explainer) list(lits []format.Lit) []string {
	texts := make([]string, len(lits))
	for i, lit := range lits {
		texts[i] = e.brief(lit)
	}
	return texts
}

// premises lists a step's premises. Those of a branch are cases. So are those that refute the alternatives of
// a shadow, whether before it or, for its last alternative, after it.
func (e *explainer) premises(s *derivation.Step) []premise {
	premises := make([]premise, len(s.From))
	for i, id := range s.From {
		premises[i].step = id
		if s.Rule == format.RuleBranch {
			premises[i].refutes = e.literal(s.Args[i])
		}
	}
	at := slices.IndexFunc(s.From, func(id uint32) bool {
		rule := e.c.Step(id).Rule
		return rule == format.RuleDarkShadow || rule == format.RuleGrayShadow
	})
	if at < 0 || len(e.c.Yields(s)) == 0 {
		return premises
	}
	alternatives, yields := e.c.Step(s.From[at]).Conclusions, e.c.Yields(s)
	for i, lit := range yields {
		if i < at && slices.Contains(alternatives, lit.Not()) {
			premises[i].refutes = e.literal(lit.Not())
		} else if i > at && slices.Contains(alternatives, yields[at]) {
			premises[i].refutes, premises[i].continues = e.literal(yields[at]), i > at+1
		}
	}
	// The alternatives are told before their cases.
	if first := slices.IndexFunc(premises[:at], func(p premise) bool { return p.refutes != "" }); first >= 0 {
		shadow := premises[at]
		return slices.Insert(slices.Delete(premises, at, at+1), first, shadow)
	}
	return premises
}

func (e *explainer) account(s *derivation.Step) account {
	a := account{rule: s.Rule.String()}
	a.hypotheses, a.conclusions = e.sequent(s)
	for i, lit := range e.c.Yields(s) {
		if lit == 0 {
			a.yields = append(a.yields, yield{s.From[i], "a contradiction"})
		} else if len(s.Weights) == 0 || s.Weights[i].IsZero() {
			a.yields = append(a.yields, yield{s.From[i], e.brief(lit)})
		}
	}
	a.working, a.remark = e.working(s), e.remark(s)
	return a
}

func (e *explainer) remark(s *derivation.Step) string {
	switch s.Rule {
	case format.RuleGiven:
		owner := e.owners[s.Args[0]]
		switch {
		case owner == nil:
			return "the source asserts " + e.literal(s.Args[0])
		case owner.Lit != s.Args[0]:
			return "part of " + core.Describe(owner)
		}
		return core.Describe(owner)
	case format.RuleResolve, format.RuleFarkas:
		if len(s.Conclusions) > 0 {
			return "suppose that the right side fails"
		}
	case format.RuleBranch:
		return fmt.Sprintf("no integer lies between the cases %s (step %d) and %s (step %d)",
			e.literal(s.Args[0]), s.From[0], e.literal(s.Args[1]), s.From[1])
	case format.RuleTrichotomy:
		return "a number that is neither less nor greater is equal"
	case format.RuleTransitivity:
		return "a chain of equalities joins two terms that differ"
	case format.RuleCongruence:
		return "equal arguments give equal results, and so two terms that differ are joined"
	case format.RuleGomory:
		return "an integer that is at most a fraction is at most its floor"
	case format.RuleMIR:
		return "mixed-integer rounding"
	case format.RuleRealShadow:
		return "a lower and an upper bound, combined to eliminate a variable"
	case format.RuleDarkShadow:
		return "either the bounds are well apart, or the value is close to the first of them"
	case format.RuleGrayShadow:
		return "the cases cover every integer of the range"
	default:
		if len(s.Args) > 0 {
			return "the meaning of " + e.phrase(s.Args[0].Term()).text
		}
	}
	return ""
}
