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

func (t *translator) assumes(id uint32, lit format.Lit) bool {
	s := t.c.Step(id)
	return slices.Contains(s.Hypotheses, lit) || slices.Contains(s.Conclusions, lit.Not())
}
