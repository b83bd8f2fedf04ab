package vipr

import (
	"errors"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

func (t *translator) replay(s *derivation.Step, in context, goal format.Lit) (*fact, error) {
	if goal != 0 && !t.givesDirectly(s, goal) {
		if !t.canSplit(goal) {
			return nil, unsupported(s, errors.New("it argues by contradiction about something other than an integer bound"))
		}
		in[goal.Not()] = t.assume(goal.Not())
		refutation, err := t.replay(s, in, 0)
		if err != nil {
			return nil, err
		}
		return t.granted(goal, refutation), nil
	}
	if s.Rule == format.RuleBranch {
		return t.branch(s, in, goal)
	}
	for i, lit := range t.c.Yields(s) {
		if lit == 0 && goal != 0 && t.assumes(s.From[i], goal.Not()) {
			return t.use(s.From[i], in, goal)
		}
		f, err := t.use(s.From[i], in, lit)
		if err != nil || f.contradiction {
			return f, err
		}
		in[lit] = f
	}
	switch s.Rule {
	case format.RuleFarkas:
		return t.farkas(s, in, goal)
	case format.RuleGomory, format.RuleMIR, format.RuleRealShadow:
		return t.cut(s, in, goal)
	case format.RuleAndIntro:
		if goal == format.Pos(s.Args[0].Term()) {
			return t.made(fact{parts: in}), nil
		}
	case format.RuleAndElim:
		if whole := in[format.Pos(s.Args[0].Term())]; whole != nil {
			for _, lit := range s.Assumed() {
				if part := whole.parts[lit.Not()]; part != nil {
					in[lit.Not()] = part
				}
			}
		}
		return t.clash(s, in, goal)
	case format.RuleGiven, format.RuleResolve, format.RuleNot:
		return t.clash(s, in, goal)
	}
	return nil, unsupported(s, errors.New("VIPR has no such rule"))
}

// givesDirectly reports whether goal can be derived from the step without first assuming its negation.
func (t *translator) givesDirectly(s *derivation.Step, goal format.Lit) bool {
	premises := s.From
	switch s.Rule {
	case format.RuleBranch:
		return t.isLinear(goal) && !t.canSplit(goal)
	case format.RuleGomory, format.RuleMIR, format.RuleRealShadow:
		if !slices.Contains(s.Conclusions, goal) {
			return false
		}
	case format.RuleResolve:
		premises = premises[:max(len(premises)-1, 0)]
	}
	return !slices.ContainsFunc(premises, func(p uint32) bool { return t.assumes(p, goal.Not()) })
}

func (t *translator) branch(s *derivation.Step, in context, goal format.Lit) (*fact, error) {
	var cases [2]*fact
	var assumed [2]int
	for i, lit := range s.Args {
		if !t.canSplit(lit) {
			return nil, unsupported(s, errors.New("it splits on a term that is not linear in the columns"))
		}
		before, aim := in[lit], goal
		if goal != 0 && !t.assumes(s.From[i], goal.Not()) {
			aim = 0
		}
		in[lit], assumed[i] = t.assume(lit), t.assume(lit).index
		var err error
		if cases[i], err = t.use(s.From[i], in, aim); err != nil {
			return nil, err
		}
		in[lit] = before
	}
	switch {
	case cases[1].contradiction:
		return t.either(goal, cases[0], &split{assumed[0], assumed[1], cases[1]}), nil
	case cases[0].contradiction:
		return t.either(goal, cases[1], &split{assumed[1], assumed[0], cases[0]}), nil
	case !cases[0].cutoff.Equal(cases[1].cutoff):
		return nil, unsupported(s, errCutoff)
	}
	return t.both(goal, cases[0], assumed[0], cases[1], assumed[1]), nil
}

// clash handles a step that holds because some literal that it assumes is already known to be false.
func (t *translator) clash(s *derivation.Step, in context, goal format.Lit) (*fact, error) {
	if f := in[goal]; f != nil {
		return f, nil
	}
	for _, lit := range s.Assumed() {
		if f, opposite := t.lookUp(in, lit), t.lookUp(in, lit.Not()); f != nil && opposite != nil && t.isLinear(lit) {
			return t.contradict(row{f, one()}, row{opposite, one()}), nil
		}
	}
	return nil, unsupported(s, errors.New("it is not about linear inequalities"))
}

// rows finds the facts for summands, and returns apart the multiplier of the negated goal.
func (t *translator) rows(s *derivation.Step, summands []derivation.Summand, in context, goal format.Lit) (rows []row, content format.Number, err error) {
	for _, summand := range summands {
		f := t.lookUp(in, summand.Lit)
		if box := in[s.Within]; f == nil && summand.Boxed && box != nil {
			f = box.parts[summand.Lit]
		}
		switch {
		case !t.isLinear(summand.Lit):
			return nil, content, unsupported(s, errors.New("it uses an equality, or a term that is not linear in the columns"))
		case f != nil:
			rows = append(rows, row{f, summand.Multiplier})
		case summand.Lit == goal.Not():
			content = content.Add(summand.Multiplier)
		default:
			return nil, content, unsupported(s, errors.New("it uses a bound that no linear constraint states"))
		}
	}
	return rows, content, nil
}

func (t *translator) farkas(s *derivation.Step, in context, goal format.Lit) (*fact, error) {
	rows, content, err := t.rows(s, t.c.Summands(s), in, goal)
	switch {
	case err != nil:
		return nil, err
	case content.IsZero():
		return t.contradict(rows...), nil
	}
	return t.conclude(rows, content, goal), nil
}

// cut handles the rules that derive their one conclusion, if they have one, from a sum of hypotheses.
func (t *translator) cut(s *derivation.Step, in context, goal format.Lit) (*fact, error) {
	summands := t.c.Summands(s)
	rows, _, err := t.rows(s, summands, in, 0)
	if err != nil {
		return nil, err
	}
	var f *fact
	form, _ := derivation.Sum(summands)
	switch {
	case s.Rule == format.RuleMIR && (t.solution >= 0 || !slices.ContainsFunc(rows, func(r row) bool { return !r.cutoff.IsZero() })):
		rounding := t.c.Round(s)
		f = t.splitCut(&rounding, rows)
	case s.Rule == format.RuleMIR:
		return nil, unsupported(s, errCutoff)
	case len(form) == 0 && (len(s.Conclusions) == 0 || sum(rows).bound.Sign() < 0 || len(t.c.Normal(s.Conclusions[0]).Form) > 0):
		return t.contradict(rows...), nil
	default:
		f = t.conclude(rows, form.Content(), s.Conclusions[0])
	}
	if goal != 0 || f.contradiction {
		return f, nil
	}
	return t.contradict(row{f, one()}, row{t.lookUp(in, s.Conclusions[0].Not()), one()}), nil
}
