package session

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/cli"
)

const unsupported = "unsupported"

// query executes a command that leaves the assertions alone, so the run goes on if it fails.
func (s *Script) query(c *format.Command) {
	response, err := s.response(c)
	switch {
	case err != nil:
		s.complain(s.errorAt(c, err.Error()))
	case response == "":
		s.succeed()
	default:
		s.out.respond(response)
	}
}

// response returns the text for a query, or "" if it has only succeeded.
func (s *Script) response(c *format.Command) (string, error) {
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

// listByLines is a list with an item on each line.
func listByLines(items []string) string {
	return strings.Join(append([]string{"("}, items...), "\n  ") + "\n)"
}

func (s *Script) getAssertions() string {
	texts := make([]string, len(s.assertions))
	for i, a := range s.assertions {
		if a.text == "" {
			a.text = string(s.Env.Terms.AppendTerm(nil, a.term))
		}
		texts[i] = a.text
	}
	return listByLines(texts)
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
			return "", s.whyMissing("reason")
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
