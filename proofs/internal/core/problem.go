package core

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// A Problem is a claim's question, cut down to some of its assertions. These are in source order.
type Problem struct {
	Certificate *derivation.Certificate
	Claim       *derivation.Claim
	Assertions  []*derivation.Assertion
}

// NativeSyntax is the format that suits the cores of c.
func NativeSyntax(c *derivation.Certificate) format.Syntax {
	if c.Model == nil || len(c.Model.Conditions) > 0 {
		return format.SMTLIB
	}
	return format.MPS
}

// Text writes the problem as SMT-LIB or, if it is only bounds of a model, as MPS or LP. The assertions keep
// their order. For an optimum, MPS and LP keep the objective, and SMT-LIB asserts that it is better than the optimum.
func (p Problem) Text(syntax format.Syntax) []byte {
	switch syntax {
	case format.MPS:
		return p.program(isMPSName).mps()
	case format.LP:
		return p.program(isLPName).lp()
	}
	return p.script()
}

func (p Problem) script() []byte {
	var roots []format.Term
	for _, a := range p.Assertions {
		roots = append(roots, a.Term)
	}
	if cutoff := p.Certificate.Cutoff(p.Claim); cutoff != 0 {
		roots = append(roots, cutoff.Term())
	}
	s, roots := newScript(p.Certificate, p.Claim.Signatures, roots)
	terms, names, out := s.terms, s.names, append([]byte("(set-logic ALL)\n"), s.declarations...)
	for i, root := range roots {
		if i == len(p.Assertions) || p.Assertions[i].Name == "" || p.Assertions[i].Origin == derivation.ColumnBound {
			out = append(terms.AppendTerm(append(out, "(assert "...), root), ")\n"...)
			continue
		}
		out = terms.AppendTerm(append(out, "(assert (! "...), root)
		out = fmt.Appendf(out, " :named %s))\n", format.QuoteSymbol(names.claim(p.Assertions[i].Name, isScriptName)))
	}
	return append(out, "(check-sat)\n"...)
}

// symbolsOf lists the symbols under roots, oldest first.
func symbolsOf(terms *format.Terms, roots []format.Term) []format.Term {
	numbering := format.NewNumbering(terms)
	for _, root := range roots {
		numbering.Add(root)
	}
	var symbols []format.Term
	for n := range numbering.Len() {
		if t := numbering.Term(uint32(n + 1)); terms.Op(t) == format.OpSymbol {
			symbols = append(symbols, t)
		}
	}
	slices.Sort(symbols)
	return symbols
}

func isScriptName(name string) bool {
	op, isOperator := format.LookupOp([]byte(name))
	return (!isOperator || op >= format.OpSum) && !strings.ContainsAny(name, `|\`)
}

// A nameSet holds the names that a file has used.
type nameSet map[string]bool

// claim returns name if it is legal and unused, and otherwise a name like it that is.
func (used nameSet) claim(name string, legal func(string) bool) string {
	if !legal(name) {
		name = "_" + strings.Map(func(r rune) rune {
			if isAlphanumeric(r) {
				return r
			}
			return '_'
		}, name)
	}
	unique := name
	for n := 2; used[unique]; n++ {
		unique = name + "_" + strconv.Itoa(n)
	}
	used[unique] = true
	return unique
}

func isAlphanumeric(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}
