package audit

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
)

// A Verdict says whether a solver's answer stands, and why. Its numbers are exact.
type Verdict struct {
	Verdict   string `json:"verdict"` // confirmed or refuted
	Solver    string `json:"solver"`
	Claimed   Status `json:"claimed"`
	Objective string `json:"objective,omitempty"` // as the solver states it
	AtPoint   string `json:"at_point,omitempty"`  // the objective at the solver's point
	Certified string `json:"certified"`
	Tolerance string `json:"tolerance"`

	Reasons    []string    `json:"reasons"`              // why it is refuted
	Violations []Violation `json:"violations,omitempty"` // the worst of each kind, tolerated or not
}

// Confirmed reports whether the answer stands.
func (v *Verdict) Confirmed() bool { return len(v.Reasons) == 0 }

// Judge compares a solution with the certified claim about a model. It fails if the solution is for
// another model, or if the two leave the matter open.
func Judge(m *format.Model, truth checker.Claim, s *Solution, tolerance format.Number) (*Verdict, error) {
	if s.Status == Undecided {
		return nil, fmt.Errorf("%s gives no answer and no point in %s", s.Solver, s.File)
	}
	v := &Verdict{Solver: s.Solver, Claimed: s.Status, Certified: truth.String(), Tolerance: tolerance.String(), Reasons: []string{}}
	p := point{model: m, tolerance: tolerance, resolution: format.Integer(5).Quo(powerOfTen(s.digits))}
	var settled bool
	if s.Status == Optimal || s.Status == Feasible {
		if err := p.place(s); err != nil {
			return nil, err
		}
		settled = v.judgePoint(&p, truth, s)
	} else {
		settled = v.judgeAbsence(m, truth, s.Status)
	}
	if v.Confirmed() && !settled {
		return nil, errors.New("the certificate has only " + truth.String() + ", which neither confirms nor refutes the answer " + string(s.Status))
	}
	if v.Verdict = "refuted"; v.Confirmed() {
		v.Verdict = "confirmed"
	}
	return v, nil
}

func (v *Verdict) refute(reason string, args ...any) {
	v.Reasons = append(v.Reasons, fmt.Sprintf(reason, args...))
}

// enclosure returns the value that a certified point reaches, and the one that no point beats. Either may be nil.
func enclosure(m *format.Model, truth checker.Claim) (reached, unbeaten *format.Number) {
	switch {
	case truth.Answer == format.Optimal:
		return &truth.Value, &truth.Value
	case m.Maximize:
		return truth.Lower, truth.Upper
	}
	return truth.Upper, truth.Lower
}

// judgeAbsence judges an answer that there is no optimum, and reports whether the certificate settles it.
func (v *Verdict) judgeAbsence(m *format.Model, truth checker.Claim, claimed Status) bool {
	reached, unbeaten := enclosure(m, truth)
	infeasible, unbounded := truth.Answer == format.Infeasible || truth.Answer == format.Unsat, truth.Answer == format.Unbounded
	hasPoint, hasLimit := reached != nil || unbounded, unbeaten != nil || infeasible
	switch {
	case claimed == Infeasible && hasPoint:
		v.refute("the model has a solution")
	case claimed == Unbounded && hasLimit:
		v.refute("the objective is not unbounded")
	case claimed == NoOptimum && hasPoint && hasLimit:
		v.refute("the model has an optimum")
	}
	return infeasible || unbounded
}

// judgePoint judges an answer that comes with a point, and reports whether the certificate settles it.
func (v *Verdict) judgePoint(p *point, truth checker.Claim, s *Solution) bool {
	value, size := p.sum(p.model.Objective)
	apart := func(x, y format.Number) bool { return x.Sub(y).Abs().Cmp(p.allowance(y, size)) > 0 }
	better := func(x, y format.Number) bool { return apart(x, y) && (x.Cmp(y) > 0) == p.model.Maximize }
	v.AtPoint = value.String()
	if s.Objective != nil {
		if v.Objective = s.Objective.String(); apart(*s.Objective, value) {
			v.refute("the objective is %s at its point, not %s", spell(value), spell(*s.Objective))
		}
		value = *s.Objective
	}
	reached, unbeaten := enclosure(p.model, truth)
	switch {
	case truth.Answer == format.Infeasible || truth.Answer == format.Unsat:
		v.refute("the model has no solution")
	case truth.Answer == format.Unbounded && s.Status == Optimal:
		v.refute("the objective is unbounded")
	case unbeaten != nil && better(value, *unbeaten):
		v.refute("no solution reaches %s: none is better than %s", spell(value), spell(*unbeaten))
	case reached != nil && s.Status == Optimal && better(*reached, value):
		v.refute("%s is not the optimum: a solution reaches %s", spell(value), spell(*reached))
	}
	counts := map[string]int{}
	all := p.violations()
	slices.SortStableFunc(all, func(a, b Violation) int { return cmp.Or(b.rank()-a.rank(), b.amount.Cmp(a.amount)) })
	for _, violation := range all {
		if counts[violation.Kind]++; counts[violation.Kind] <= worstShown {
			v.Violations = append(v.Violations, violation)
		}
	}
	if broken := slices.IndexFunc(append(all, Violation{Tolerated: true}), func(v Violation) bool { return v.Tolerated }); broken > 0 {
		v.refute("its point breaks %d of the model's constraints", broken)
	} else if truth.Answer == format.Infeasible {
		v.refute("its point is within the tolerance, so the data may be rounded: certify with solve --tolerance, and audit with --widened")
	}
	return s.Status == Feasible || unbeaten != nil && !apart(value, *unbeaten)
}

// worstShown is the number of violations of each kind that a verdict lists.
const worstShown = 5

// Lines is the verdict for people. Its first word is the verdict.
func (v *Verdict) Lines() []string {
	claimed := string(v.Claimed)
	if x, err := format.ParseNumber([]byte(v.Objective)); err == nil {
		claimed += " " + spell(x)
	}
	lines := append([]string{v.Verdict, v.Solver + " says: " + claimed, "certified: " + v.Certified}, v.Reasons...)
	for _, violation := range v.Violations {
		lines = append(lines, violation.String())
	}
	return lines
}

// spell writes a number exactly: as a decimal if it has one, and otherwise as a fraction with a decimal beside it.
func spell(x format.Number) string {
	r := new(big.Rat).SetFrac(x.Big())
	if places, exact := r.FloatPrec(); exact {
		return r.FloatString(places)
	}
	return x.String() + " (" + new(big.Float).SetRat(r).Text('g', 10) + ")"
}

func powerOfTen(n int) format.Number {
	return format.FromBig(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil), big.NewInt(1))
}
