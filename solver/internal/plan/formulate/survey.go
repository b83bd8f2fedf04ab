package formulate

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
)

// A Survey is what one walk over a problem tells, at a small part of the cost of translating it.
type Survey struct {
	Statable    bool  // rows can state every operator; if not, the rest is unknown
	Conjunctive bool  // there are only comparisons of sums of symbols, and no connective that chooses among them
	Binary      bool  // nearly each arithmetic symbol is an integer that is compared with 1, as a 0-1 one is
	Priced      bool  // the objective is a long sum, or is equated with one
	Size        int64 // the count of terms and their arguments
	Summands    int64 // of sums that are long, or that go on from another sum or an ite

	facts     []format.Term
	objective format.Term
}

// longSum is the number of arguments from which a sum is more than a difference with a constant.
const longSum = 4

// A Binary problem may have one other symbol, such as its objective, for so many summands.
const summandsPerWide = 320

// NewSurvey walks over facts, which are asserted outside every scope, and an objective, which may be 0.
func NewSurvey(env *engine.Env, facts []format.Term, objective format.Term) Survey {
	terms, s := env.Terms, Survey{Statable: true, Conjunctive: true, facts: facts, objective: objective}
	isUnit := func(t format.Term) bool {
		value, ok := terms.Constant(t)
		return ok && value.Abs().Equal(format.Integer(1))
	}
	continues := func(t format.Term) bool {
		return terms.Op(t) == format.OpAdd && !terms.IsConstant(t) || terms.Op(t) == format.OpIte
	}
	isLong := func(t format.Term) bool {
		args := terms.Args(t)
		return terms.Op(t) == format.OpSum || terms.Op(t) == format.OpAdd && (len(args) >= longSum || slices.ContainsFunc(args, continues))
	}
	s.Priced = isLong(objective) || terms.Op(objective) == format.OpSub && slices.ContainsFunc(terms.Args(objective), isLong)
	seen, nearOne := make([]bool, terms.Len()), make([]bool, terms.Len())
	var symbols []format.Term
	for stack := append(slices.Clone(facts), objective); len(stack) > 0; {
		t := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[t] || terms.IsConstant(t) {
			continue
		}
		args := terms.Args(t)
		if seen[t], s.Size = true, s.Size+int64(1+len(args)); isForeign(terms, t) {
			env.Work += s.Size
			return Survey{}
		}
		stack = append(stack, args...)
		s.Conjunctive = s.Conjunctive && !chooses(terms, t)
		switch op := terms.Op(t); {
		case isLong(t):
			s.Summands += int64(len(args))
		case op == format.OpEq && slices.Contains(args, objective) && slices.ContainsFunc(args, isLong):
			s.Priced = true
		case op == format.OpSymbol && terms.Sort(t) != format.Bool:
			symbols = append(symbols, t)
		case terms.Sort(t) == format.Bool && len(args) <= 3 && slices.ContainsFunc(args, isUnit):
			for _, arg := range args {
				if nearOne[arg] = true; terms.Op(arg) == format.OpMul || terms.Op(arg) == format.OpSub {
					nearOne[terms.Args(arg)[len(terms.Args(arg))-1]] = true
				}
			}
		}
	}
	wide := slices.DeleteFunc(symbols, func(t format.Term) bool { return terms.Sort(t) == format.Int && nearOne[t] })
	s.Binary = int64(len(wide)) <= s.Summands/summandsPerWide
	env.Work += s.Size
	return s
}

func chooses(terms *format.Terms, t format.Term) bool {
	switch terms.Op(t) {
	case format.OpOr, format.OpImplies, format.OpIte, format.OpAbs:
		return true
	}
	return terms.Op(t) == format.OpSymbol && terms.Sort(t) == format.Bool
}

// isForeign reports whether rows cannot say what a term means.
func isForeign(terms *format.Terms, t format.Term) bool {
	switch args := terms.Args(t); terms.Op(t) {
	case format.OpDistinct:
		return len(args) > 2 || terms.Sort(args[0]) == format.Element // the finite domains of the search do far better
	case format.OpEq:
		return terms.Sort(args[0]) == format.Element
	case format.OpTrue, format.OpFalse, format.OpSymbol, format.OpNot, format.OpAnd, format.OpOr, format.OpImplies,
		format.OpXor, format.OpIte, format.OpLe, format.OpLt, format.OpGe, format.OpGt, format.OpAbs:
		return false
	}
	return !linear.IsSum(terms, t) && !terms.IsConstant(t)
}
