package session

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
)

// An interpretation is the part of a model that plain variables leave out: the functions, and
// the names of the values of declared sorts. It is made when it is first wanted.
type interpretation struct {
	signatures []format.Signature
	tables     tables
	elements   map[element]int // the number of each within its sort
	universes  []universe
}

// An element is a value of a declared sort.
type element struct{ sort, value string }

type universe struct {
	sort string
	size int
}

// signatures returns the functions, and the constants that are no plain variables.
func (s *Script) signatures() []format.Signature {
	return slices.Concat(s.reader.Signatures(), divisionsByZero(s.Env.Terms))
}

func (s *Script) interpretation() *interpretation {
	if s.last.interpretation == nil {
		still := func(t format.Term) rules.Point { return rules.Point{Value: s.valueOf(t)} }
		s.last.interpretation = &interpretation{signatures: s.signatures(), tables: tabulate(s.Env.Terms, s.solver.Applications(), still)}
	}
	return s.last.interpretation
}

func elementName(sort string, number int) string {
	return format.QuoteSymbol(sort + "!val!" + strconv.Itoa(number))
}

// namedElements numbers the values of each declared sort from 0, in the order of the model, so
// that their names do not depend on what is asked first.
func (s *Script) namedElements() *interpretation {
	m := s.interpretation()
	if m.elements != nil {
		return m
	}
	m.elements = map[element]int{}
	for _, signature := range m.signatures {
		if len(signature.Parameters) == 0 {
			m.number(signature.Result, s.valueOf(signature.Symbol))
		}
	}
	for _, signature := range m.signatures {
		if len(signature.Parameters) == 0 {
			continue
		}
		t := m.tables.of(signature.Symbol)
		for _, e := range t.entries {
			for i, p := range e.args() {
				m.number(signature.Parameters[i], p.Value)
			}
			m.number(signature.Result, e.result().Value)
		}
		m.number(signature.Result, t.otherwise)
	}
	return m
}

func (m *interpretation) number(domain format.Domain, value format.Number) int {
	if domain.Sort != format.Element {
		return 0
	}
	key := element{domain.Name, value.String()}
	if _, known := m.elements[key]; !known {
		at := slices.IndexFunc(m.universes, func(u universe) bool { return u.sort == domain.Name })
		if at < 0 {
			at, m.universes = len(m.universes), append(m.universes, universe{sort: domain.Name})
		}
		m.elements[key] = m.universes[at].size
		m.universes[at].size++
	}
	return m.elements[key]
}

// declarations returns the commands that declare the values of the declared sorts.
func (m *interpretation) declarations() (commands []string) {
	for _, u := range m.universes {
		for i := range u.size {
			commands = append(commands, fmt.Sprintf("(declare-fun %s () %s)", elementName(u.sort, i), format.QuoteSymbol(u.sort)))
		}
	}
	return commands
}

// definition returns the command that defines a constant or a function as the model has it.
func (s *Script) definition(signature format.Signature) string {
	parameters := make([]string, len(signature.Parameters))
	for i, domain := range signature.Parameters {
		parameters[i] = fmt.Sprintf("(x!%d %s)", i, format.QuoteSymbol(domain.Name))
	}
	return fmt.Sprintf("(define-fun %s %s %s %s)", format.QuoteSymbol(signature.Name), list(parameters), format.QuoteSymbol(signature.Result.Name), s.body(signature))
}

// body spells the value of a constant, or a function's table as a chain of ites over x!0, x!1 and so on.
func (s *Script) body(signature format.Signature) string {
	if len(signature.Parameters) == 0 {
		return s.spellValue(s.valueOf(signature.Symbol), signature.Result)
	}
	var text strings.Builder
	t := s.interpretation().tables.of(signature.Symbol)
	for _, e := range t.entries {
		tests := make([]string, len(e.args()))
		for i, p := range e.args() {
			tests[i] = fmt.Sprintf("(= x!%d %s)", i, s.spellValue(p.Value, signature.Parameters[i]))
		}
		if len(tests) > 1 {
			tests[0] = "(and " + strings.Join(tests, " ") + ")"
		}
		fmt.Fprintf(&text, "(ite %s %s ", tests[0], s.spellValue(e.result().Value, signature.Result))
	}
	return text.String() + s.spellValue(t.otherwise, signature.Result) + strings.Repeat(")", len(t.entries))
}

// signaturePoint lists the rest of a model for Answer.Point. A function has a name such as f(1,2)
// for each entry, and f(_,_) for its default.
func (s *Script) signaturePoint() (point []Assignment) {
	text := func(value format.Number, domain format.Domain) string {
		if len(domain.Constructors) == 0 && (domain.Sort == format.Int || domain.Sort == format.Real) {
			return value.String()
		}
		return s.spellValue(value, domain)
	}
	for _, signature := range s.interpretation().signatures {
		name := s.Env.Terms.Name(signature.Symbol)
		if len(signature.Parameters) == 0 {
			point = append(point, Assignment{name, text(s.valueOf(signature.Symbol), signature.Result)})
			continue
		}
		args, t := slices.Repeat([]string{"_"}, len(signature.Parameters)), s.interpretation().tables.of(signature.Symbol)
		if division, ok := strings.CutSuffix(name, byZero); ok {
			name, args[1] = division, "0"
		}
		fallback := Assignment{name + "(" + strings.Join(args, ",") + ")", text(t.otherwise, signature.Result)}
		for _, e := range t.entries {
			for i, p := range e.args() {
				args[i] = text(p.Value, signature.Parameters[i])
			}
			point = append(point, Assignment{name + "(" + strings.Join(args, ",") + ")", text(e.result().Value, signature.Result)})
		}
		point = append(point, fallback)
	}
	return point
}
