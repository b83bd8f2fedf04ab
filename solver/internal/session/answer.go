package session

import (
	"errors"
	"math/big"

	"github.com/linproof/linproof/format"
)

// An Answer is the result of one question.
type Answer struct {
	Kind    format.Answer
	Optimum format.Number // of Optimal

	// Reason says why the answer is Unknown. Best is then the objective's value at the best
	// point found, and Bound a value that no point beats; each is nil if there is none.
	Reason      error
	Best, Bound *format.Number

	Point []Assignment // only with Config.WantPoint
}

// An Assignment is a variable's value: true, false, an integer or a fraction.
type Assignment struct{ Name, Value string }

// errIncomplete is the reason for an unknown answer that nothing asked for.
var errIncomplete = errors.New("incomplete")

// String is the answer as its claim is printed: "unsat", "optimal 433/60".
func (a Answer) String() string {
	if a.Kind == format.Optimal {
		return "optimal " + a.Optimum.String()
	}
	return a.Kind.String()
}

// Decimal writes a number with up to 15 significant digits.
func Decimal(x format.Number) string {
	n, d := x.Big()
	return new(big.Float).SetPrec(80).Quo(new(big.Float).SetInt(n), new(big.Float).SetInt(d)).Text('g', 15)
}

// report is what is printed for a model: the answer, and then its figures as decimals.
func (a Answer) report() string {
	text := a.String()
	if a.Kind == format.Optimal {
		text += "\n" + Decimal(a.Optimum)
	}
	if a.Best != nil {
		text += "\nbest " + Decimal(*a.Best)
	}
	if a.Bound != nil {
		text += "\nbound " + Decimal(*a.Bound)
	}
	return text
}
