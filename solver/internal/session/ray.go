package session

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
	"github.com/linproof/linproof/solver/internal/num"
)

// evidence returns the value and the slope of each term of the model, as a claim of some kind needs them.
func (s *Script) evidence(kind format.Answer) func(format.Term) rules.Point {
	var scale num.Int
	if kind == format.Unbounded {
		scale = stride(s.Env.Terms, s.solver.Ray)
	}
	return func(t format.Term) rules.Point {
		switch {
		case s.Env.Terms.Sort(t) == format.Bool:
		case kind == format.Unbounded:
			return rules.Point{Value: s.valueOf(t), Slope: s.solver.Ray(t).MulInt(scale).Number()}
		case kind == format.Infimum || kind == format.Supremum:
			// The claim starts from the point that models approach, and looks back towards the model.
			slope := s.solver.Ray(t)
			return rules.Point{Value: s.solver.Value(t).Add(slope).Number(), Slope: slope.Neg().Number()}
		}
		return rules.Point{Value: s.valueOf(t)}
	}
}

// stride returns a factor for the ray under which every div, mod and to_int term moves by a whole
// number. The checker demands that of all of them, and the search sees only those that matter.
func stride(terms *format.Terms, slope func(symbol format.Term) num.Rat) num.Int {
	// Whichever way its ites go, the slope of a term t is a multiple of 1/grain[t].
	grain, factor := make([]num.Int, terms.Len()), num.NewInt(1)
	for t := format.True; int(t) < terms.Len(); t++ {
		op, args := terms.Op(t), terms.Args(t)
		moving, constants := num.NewInt(1), num.NewInt(1)
		for _, arg := range args {
			if value, ok := terms.Constant(arg); !ok {
				moving = moving.LCM(grain[arg])
			} else if c := num.FromNumber(value); op == format.OpMul || op == format.OpSum {
				constants = constants.Mul(c.Den())
			} else if !c.IsZero() && (op == format.OpQuotient || isDivision(op)) {
				constants = constants.Mul(c.Num().Abs())
			}
		}
		grain[t] = moving.Mul(constants)
		switch {
		case isDivision(op) || op == format.OpToInt || op == format.OpIsInt:
			factor = factor.LCM(grain[t])
		case (op == format.OpSymbol || op == format.OpApply) && terms.Sort(t) != format.Bool:
			grain[t] = slope(t).Den()
		}
	}
	return factor
}

func isDivision(op format.Op) bool {
	return op == format.OpDiv || op == format.OpMod || op == format.OpDivisible
}
