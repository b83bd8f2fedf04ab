package vipr

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// A translator replays the steps of one claim as VIPR derivations.
type translator struct {
	c         *derivation.Certificate
	claim     *derivation.Claim
	file      file
	names     names // of the stated constraints
	objective derivation.Form
	optimum   format.Number // of objective
	maximize  bool
	direction format.Number // -1 if maximize, else 1
	notes     []string

	useSolution bool
	solution    int // the index of the constraint O <= V, or -1

	stated   map[format.Lit]int // the index of each assertion
	global   map[format.Lit]*fact
	assumed  map[format.Lit]*fact
	uses     []uint32 // by step
	replayed map[uint32]bool
	results  map[string]*fact // of shared steps, by step, goal and the serials of the hypotheses
	serial   uint32
	depth    int
}

// A context holds the facts for the literals that are true where a step is used, but for the known ones.
type context map[format.Lit]*fact

// maxDepth keeps the replay, which is recursive, within Go's stack.
const maxDepth = 200_000

// errCutoff is the cause for a step that may yet be exported with the help of the solution.
var errCutoff = errors.New("it uses the cutoff of an objective with real columns in a way that needs a strict inequality")

func unsupported(s *derivation.Step, cause error) error {
	return fmt.Errorf("step %d (%s) cannot be exported: %w", s.ID, s.Rule, cause)
}

func newTranslator(c *derivation.Certificate, useSolution bool) *translator {
	t := &translator{
		c: c, claim: &c.Claims[0], file: file{model: c.Model, equations: map[int]bool{}},
		direction: one(), useSolution: useSolution, solution: -1,
		stated: map[format.Lit]int{}, global: context{}, assumed: context{},
		uses: make([]uint32, c.StepCount()+1), replayed: map[uint32]bool{}, results: map[string]*fact{},
	}
	objective, constant := c.Linear(c.Model.Objective)
	if t.objective = objective; t.claim.Unbeaten() != nil {
		t.optimum = t.claim.Unbeaten().Sub(constant)
	}
	if !constant.IsZero() {
		t.notes = append(t.notes, fmt.Sprintf("VIPR's objective has no constant term, so %s is left out", constant))
	}
	if t.claim.Maximize && useSolution {
		t.objective, t.optimum = t.objective.Times(one().Neg()), t.optimum.Neg()
		t.notes = append(t.notes, "the objective is negated and minimised, since viprchk has the rule sol only for minimising")
	} else if t.claim.Maximize {
		t.maximize, t.direction = true, one().Neg()
	}
	return t
}

// translate derives the claim's contradiction, with no assumption left.
func (t *translator) translate() error {
	cutoff := t.c.Cutoff(t.claim)
	if cutoff != 0 && len(t.objective) == 0 {
		return nil
	}
	for _, id := range t.c.Needed(t.claim.Step) {
		for _, p := range t.c.Step(id).From {
			t.uses[p]++
		}
	}
	var otherwise []*split
	if cutoff != 0 {
		r := t.c.Normal(cutoff)
		better := t.made(fact{bound: r.Loose.Bound, cutoff: r.Scale.Abs()})
		if r.Integral {
			// As an assumption, the cutoff can be tightened and rounded like any other bound.
			otherwise = append(otherwise, t.opposing(cutoff, t.contradict(row{better, one()}, row{t.assume(cutoff.Not()), one()})))
			better = t.assume(cutoff)
		}
		if t.global[cutoff] = better; t.useSolution && !r.Integral {
			t.solution = t.file.solution(t.optimum)
		}
	}
	result, err := t.use(t.claim.Step, context{}, 0)
	if err != nil {
		return err
	}
	if result = t.pend(result, otherwise...); len(t.file.rests[result.index]) > 0 {
		last := t.c.Step(t.claim.Step)
		return unsupported(&last, errCutoff)
	}
	return nil
}

func (t *translator) lookUp(in context, lit format.Lit) *fact {
	if f := t.known(lit); f != nil {
		return f
	}
	return in[lit]
}

// isLinear reports whether lit is an inequality over the model's columns.
func (t *translator) isLinear(lit format.Lit) bool {
	r := t.c.Normal(lit)
	return r != nil && r.Comparison <= derivation.Below &&
		!slices.ContainsFunc(r.Form, func(e derivation.Entry) bool { return t.c.Model.ColumnOf(e.Leaf) < 0 })
}

func (t *translator) canSplit(lit format.Lit) bool {
	return t.isLinear(lit) && t.c.Normal(lit).Integral
}

// use returns the fact for goal that a step gives, or a contradiction: always one, if goal is 0. All that the
// step assumes, but the negation of goal, is true in the context.
func (t *translator) use(id uint32, outer context, goal format.Lit) (*fact, error) {
	if f := t.known(goal); f != nil {
		return f, nil
	}
	s := t.c.Step(id)
	if t.depth++; t.depth > maxDepth {
		return nil, unsupported(&s, fmt.Errorf("it lies more than %d steps deep", maxDepth))
	}
	defer func() { t.depth-- }()

	// A case analysis that is used again is replayed under assumptions, once for all later uses.
	general := t.replayed[id] && (s.Rule == format.RuleBranch || s.Rule == format.RuleResolve) && (goal == 0 || t.canSplit(goal))
	var splits []*split
	in := context{}
	key := binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(nil, id), uint32(goal))
	for _, lit := range s.Assumed() {
		f := outer[lit]
		if f == nil || t.known(lit) != nil {
			continue
		}
		if general && t.canSplit(lit) && f != t.assume(lit) {
			splits = append(splits, t.opposing(lit, t.contradict(row{f, one()}, row{t.assume(lit.Not()), one()})))
			f = t.assume(lit)
		}
		in[lit], key = f, binary.LittleEndian.AppendUint32(key, f.serial)
	}
	result := t.results[string(key)]
	if result == nil {
		var err error
		if result, err = t.replay(&s, in, goal); err != nil {
			return nil, err
		}
		if t.uses[id] > 1 {
			t.replayed[id], t.results[string(key)] = len(in) > 0, result
		}
	}
	for _, split := range splits {
		result = t.either(goal, result, split)
	}
	return result, nil
}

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

func (t *translator) assumes(id uint32, lit format.Lit) bool {
	s := t.c.Step(id)
	return slices.Contains(s.Hypotheses, lit) || slices.Contains(s.Conclusions, lit.Not())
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
