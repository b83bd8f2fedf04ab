package session

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/cli"
)

const unsupported = "unsupported"

// query executes a command that leaves the assertions alone, so the run goes on if it fails.
func (s *Script) query(c *format.Command) {
	response, err := s.consult(c)
	switch {
	case err != nil:
		s.complain(s.errorAt(c, err.Error()))
	case response == "":
		s.succeed()
	default:
		s.out.respond(response)
	}
}

func (s *Script) consult(c *format.Command) (string, error) {
	switch c.Kind {
	case format.CommandSetOption:
		if s.config.Z3 != nil {
			return "", s.setZ3Option(c.Keyword, c.Value)
		}
		return s.setOption(c.Keyword, c.Value)
	case format.CommandGetOption:
		return s.getOption(c.Keyword), nil
	case format.CommandGetInfo:
		return s.getInfo(c.Keyword)
	case format.CommandGetModel:
		return s.getModel()
	case format.CommandGetValue:
		return s.pairWithValues(c.Texts, c.Terms, c.Domains)
	case format.CommandEval:
		values, err := s.spellValues(c.Domains, c.Term)
		return strings.Join(values, ""), err
	case format.CommandGetAssignment:
		return s.getAssignment()
	case format.CommandGetAssertions:
		return s.getAssertions(), nil
	case format.CommandGetUnsatCore:
		return s.getUnsatCore()
	case format.CommandGetUnsatAssumptions:
		texts, err := s.unsatAssumptionTexts()
		return list(texts), err
	case format.CommandGetObjectives:
		return s.getObjectives()
	case format.CommandEcho:
		if s.config.Z3 != nil && !s.options.compliant {
			return cmp.Or(c.Text, " "), nil // the empty response is success
		}
		return c.Value, nil
	}
	return unsupported, nil
}

func list(items []string) string { return "(" + strings.Join(items, " ") + ")" }

// column is a list with an item on each line.
func column(items []string) string {
	return strings.Join(append([]string{"("}, items...), "\n  ") + "\n)"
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
	return column(append(rest.declarations(), definitions...)), nil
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

func (s *Script) getAssertions() string {
	texts := make([]string, len(s.assertions))
	for i, a := range s.assertions {
		if a.text == "" {
			a.text = string(s.Env.Terms.AppendTerm(nil, a.term))
		}
		texts[i] = a.text
	}
	return column(texts)
}

// getUnsatCore lists assumptions beside names, as z3 does and JKind expects.
func (s *Script) getUnsatCore() (string, error) {
	core, err := s.coreSet()
	if err != nil {
		return "", err
	}
	var used []string
	for _, a := range s.assertions {
		if a.name != "" && !a.tracked {
			return "", errors.New("there is no core: set :produce-unsat-cores to true before naming an assertion")
		}
		if a.name != "" && s.takeFrom(core, a.term) {
			used = append(used, format.QuoteSymbol(a.name))
		}
	}
	assumptions, err := s.unsatAssumptionTexts()
	return list(append(used, assumptions...)), err
}

func (s *Script) unsatAssumptionTexts() ([]string, error) {
	used, err := s.UnsatAssumptions()
	texts := make([]string, len(used))
	for i, at := range used {
		texts[i] = s.last.texts[at]
	}
	return texts, err
}

func (s *Script) getInfo(keyword string) (string, error) {
	var value string
	switch keyword {
	case ":name":
		value = `"linproof"`
	case ":version":
		value = format.QuoteString(cli.Release())
		if s.config.Z3 != nil {
			value = format.QuoteString(Z3Version)
		}
	case ":authors":
		value = `"the linproof maintainers"`
	case ":error-behavior":
		value, s.continues = "continued-execution", true
	case ":assertion-stack-levels":
		value = fmt.Sprint(len(s.scopes))
	case ":reason-unknown":
		if s.last == nil || s.last.Reason == nil {
			return "", s.lacks("reason")
		}
		value = format.QuoteSymbol(s.last.Reason.Error())
		if s.config.Z3 != nil {
			value = format.QuoteString(s.last.Reason.Error())
		}
	case ":all-statistics":
		statistics := []string{fmt.Sprint(":work ", s.Env.Work)}
		for _, counter := range s.Env.Stats.Counters() {
			statistics = append(statistics, fmt.Sprint(":", counter.Name, " ", counter.Count))
		}
		return list(statistics), nil
	default:
		return unsupported, nil
	}
	return "(" + keyword + " " + value + ")", nil
}
