package explain

import (
	"slices"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// call writes a function with its arguments. A division by zero is a function of the dividend.
func call(function string, args []string) string {
	if division, ok := strings.CutSuffix(function, "|0"); ok {
		function, args = division, append(args, "0")
	}
	return name(function) + "(" + strings.Join(args, ", ") + ")"
}

// application is the phrase for a function applied to terms that have theirs.
func (n *notation) application(args []format.Term) phrase {
	texts := make([]string, len(args)-1)
	for i, arg := range args[1:] {
		texts[i] = n.phrases[arg].text
	}
	return phrase{call(n.terms.Name(args[0]), texts), atomic}
}

// congruences shows each pair of applications that a step joins, with the arguments that differ as terms.
func (e *explainer) congruences(s *derivation.Step) (lines []line) {
	equal := func(a, b format.Term) string {
		return e.phrase(a).within(comparison+1) + " = " + e.phrase(b).within(comparison+1)
	}
	for pair := range slices.Chunk(s.Args, 2) {
		a, b := pair[0].Term(), pair[1].Term()
		var reasons []string
		for i, arg := range e.terms.Args(a) {
			if other := e.terms.Args(b)[i]; other != arg {
				reasons = append(reasons, equal(arg, other))
			}
		}
		l := line{Lead: "so", Formula: equal(a, b)}
		if len(reasons) > 0 {
			l.Note = "since " + strings.Join(reasons, " and ")
		}
		lines = append(lines, l)
	}
	return lines
}

// model lists a claim's values, and then the tables of its functions.
func (e *explainer) model(claim *derivation.Claim) []line {
	constants, functions := map[string]format.Signature{}, map[string]format.Signature{}
	for _, s := range claim.Signatures {
		if len(s.Parameters) == 0 {
			constants[e.terms.Name(s.Symbol)] = s
		} else {
			functions[s.Name] = s
		}
	}
	lines := values(claim.Values)
	for i, v := range claim.Values {
		if s, ok := constants[v.Name]; ok && !v.Truth {
			lines[i].Formula = "= " + valueIn(s.Result, v.Number, format.Number{})
		}
	}
	for _, entry := range claim.Entries {
		s, known := functions[entry.Function]
		args := slices.Repeat([]string{"_"}, max(len(s.Parameters), 1))
		if !known { // a division by zero
			s.Result.Sort, s.Parameters = format.Real, []format.Domain{{Sort: format.Real}}
		}
		last := len(entry.Values) - 1
		if last > 0 && last != len(args) {
			continue // no application can use it
		}
		for i, x := range entry.Values[:last] {
			args[i] = valueIn(s.Parameters[i], x, entry.Slopes[i])
		}
		lines = append(lines, line{Lead: call(entry.Function, args), Formula: "= " + valueIn(s.Result, entry.Values[last], entry.Slopes[last])})
	}
	return lines
}

// valueIn writes a value of a sort; t is the distance along the ray.
func valueIn(domain format.Domain, x, slope format.Number) string {
	text := x.String()
	switch count := format.Integer(int64(len(domain.Constructors))); {
	case !slope.IsZero():
		var sum signedSum
		sum.add(text)
		sum.add(times(slope, "t"))
		return sum.String()
	case !count.IsZero() && x.IsInt():
		index, _, _ := x.Sub(x.Div(count).Mul(count)).Small()
		return name(domain.Constructors[index])
	case domain.Sort == format.Element:
		return name(domain.Name) + "!" + text
	case domain.Sort == format.Bool && x.IsZero():
		return "false"
	case domain.Sort == format.Bool:
		return "true"
	}
	return text
}
