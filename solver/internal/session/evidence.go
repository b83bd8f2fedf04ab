package session

import (
	"strconv"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
	"github.com/linproof/linproof/solver/internal/num"
)

// publishModel gives the model to the certificate, as evidence for a claim of some kind, and, if it
// is wanted there, to the answer.
func (s *Script) publishModel(kind format.Answer) {
	log, terms := s.Env.Log, s.Env.Terms
	if log == nil && !s.config.WantPoint {
		return
	}
	at := s.evidence(kind)
	for _, symbol := range s.reader.Symbols() {
		p := at(symbol)
		log.Value(symbol, p.Value)
		log.Ray(symbol, p.Slope)
		if s.config.WantPoint {
			value := s.valueOf(symbol)
			text := value.String()
			if terms.Sort(symbol) == format.Bool {
				text = strconv.FormatBool(!value.IsZero())
			}
			s.last.Point = append(s.last.Point, Assignment{terms.Name(symbol), text})
		}
	}
	s.publishSignatures(at)
	if s.config.WantPoint {
		s.last.Point = append(s.last.Point, s.signaturePoint()...)
	}
}

// publishSignatures gives the certificate the rest of a model, whose terms are at the given points.
func (s *Script) publishSignatures(at func(format.Term) rules.Point) {
	log := s.Env.Log
	if log == nil || !s.reader.Extended() {
		return
	}
	all := tabulate(s.Env.Terms, s.solver.Applications(), at)
	for _, signature := range s.signatures() {
		if len(signature.Parameters) > 0 {
			all.write(log, signature.Symbol)
			continue
		}
		p := at(signature.Symbol)
		log.Value(signature.Symbol, p.Value)
		log.Ray(signature.Symbol, p.Slope)
	}
}

// evidence returns the value and the slope of each term of the model, as a claim of some kind needs them.
func (s *Script) evidence(kind format.Answer) func(format.Term) rules.Point {
	var scale num.Int
	if kind == format.Unbounded {
		scale = wholeRayFactor(s.Env.Terms, s.solver.Ray)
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

// wholeRayFactor returns a factor for the ray under which every div, mod and to_int term moves by a
// whole number. The checker demands that of all of them, and the search sees only those that matter.
func wholeRayFactor(terms *format.Terms, slope func(symbol format.Term) num.Rat) num.Int {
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
