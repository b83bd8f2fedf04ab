package session

import (
	"fmt"
	"strconv"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
	"github.com/linproof/linproof/solver/internal/num"
)

// valueOf returns a symbol's value in the model; false is 0 and true is 1.
func (s *Script) valueOf(symbol format.Term) format.Number {
	switch {
	case s.Env.Terms.Sort(symbol) != format.Bool:
		return s.solver.Value(symbol).Number()
	case s.solver.Truth(symbol):
		return format.Integer(1)
	}
	return format.Number{}
}

func (s *Script) hasModel() bool { return s.last != nil && s.last.hasModel }

// startEvaluator returns the evaluator, with the last model.
func (s *Script) startEvaluator() *rules.Evaluator {
	if s.evaluator == nil {
		s.evaluator = rules.NewEvaluator(s.Env.Terms, nil)
		s.evaluator.Functions = func(function format.Term, args []rules.Point) (rules.Point, bool) {
			return s.interpretation().tables.apply(function, args)
		}
	}
	s.evaluator.Start(format.Integer(1), func(symbol format.Term) (rules.Point, bool) {
		return rules.Point{Value: s.valueOf(symbol)}, true
	})
	return s.evaluator
}

// Evaluate returns the value of each term in the last model; false is 0 and true is 1.
func (s *Script) Evaluate(terms ...format.Term) ([]format.Number, error) {
	if !s.hasModel() {
		return nil, s.whyMissing("model")
	}
	evaluator, values := s.startEvaluator(), make([]format.Number, len(terms))
	for i, t := range terms {
		point, err := evaluator.Evaluate(t)
		if err != nil {
			return nil, err
		}
		values[i] = point.Value
	}
	return values, nil
}

// spellValue writes a value of any sort as z3 does.
func (s *Script) spellValue(value format.Number, domain format.Domain) string {
	switch {
	case len(domain.Constructors) > 0:
		index, _ := num.FromNumber(value).Num().Mod(num.NewInt(int64(len(domain.Constructors)))).Int64()
		return format.QuoteSymbol(domain.Constructors[index])
	case domain.Sort == format.Element:
		return elementName(domain.Name, s.namedElements().number(domain, value))
	case domain.Sort == format.Bool:
		return strconv.FormatBool(!value.IsZero())
	case domain.Sort == format.Real && s.options.decimal:
		return s.options.decimalText(value)
	}
	return string(format.AppendValue(nil, value, domain.Sort))
}

// spellValues returns the value of each term in the last model, as SMT-LIB writes it. The
// domains may be nil if the terms are Boolean or numeric.
func (s *Script) spellValues(domains []format.Domain, terms ...format.Term) ([]string, error) {
	values, err := s.Evaluate(terms...)
	texts := make([]string, len(values))
	for i, value := range values {
		if domains != nil {
			texts[i] = s.spellValue(value, domains[i])
		} else {
			texts[i] = s.spellValue(value, format.Domain{Sort: s.Env.Terms.Sort(terms[i])})
		}
	}
	return texts, err
}

func (s *Script) pairWithValues(texts []string, terms []format.Term, domains []format.Domain) (string, error) {
	pairs, err := s.spellValues(domains, terms...)
	for i, value := range pairs {
		pairs[i] = "(" + texts[i] + " " + value + ")"
	}
	return list(pairs), err
}

func (s *Script) getModel() (string, error) {
	terms, symbols := s.Env.Terms, s.reader.Symbols()
	definitions, err := s.spellValues(nil, symbols...)
	if err != nil {
		return "", err
	}
	for i, value := range definitions {
		definitions[i] = fmt.Sprintf("(define-fun %s () %s %s)", format.QuoteSymbol(terms.Name(symbols[i])), terms.Sort(symbols[i]), value)
	}
	rest := s.namedElements()
	for _, signature := range rest.signatures {
		definitions = append(definitions, s.definition(signature))
	}
	return listByLines(append(rest.declarations(), definitions...)), nil
}

func (s *Script) getAssignment() (string, error) {
	var names []string
	var terms []format.Term
	for _, label := range s.reader.Labels() {
		if s.Env.Terms.Sort(label.Term) == format.Bool {
			names, terms = append(names, format.QuoteSymbol(label.Name)), append(terms, label.Term)
		}
	}
	return s.pairWithValues(names, terms, nil)
}
