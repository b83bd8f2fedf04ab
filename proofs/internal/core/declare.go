package core

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// A script is the terms of a problem, copied under names that SMT-LIB can declare,
// and the commands that declare them. An enumeration stays the Int that it is read as.
type script struct {
	terms        *format.Terms
	signatures   map[use]format.Signature
	copies       map[use]format.Term
	names        nameSet
	sorts        nameSet
	declarations []byte
}

// A use is a term, or a symbol as a function: a constant may have the same one.
type use struct {
	term    format.Term
	applied bool
}

// newScript returns the script for some roots, and their copies.
func newScript(c *derivation.Certificate, signatures []format.Signature, roots []format.Term) (*script, []format.Term) {
	s := &script{
		terms: c.Terms, signatures: map[use]format.Signature{}, copies: map[use]format.Term{}, names: nameSet{}, sorts: nameSet{},
	}
	for _, signature := range signatures {
		s.signatures[use{signature.Symbol, len(signature.Parameters) > 0}] = signature
	}
	// A term is greater than its arguments, so in this order they are copied before it.
	for _, u := range s.usesUnder(roots) {
		s.copies[u] = s.copy(u)
	}
	copies := make([]format.Term, len(roots))
	for i, root := range roots {
		copies[i] = s.copies[use{term: root}]
	}
	return s, copies
}

func (s *script) argumentsOf(t format.Term) []use {
	args := make([]use, len(s.terms.Args(t)))
	for i, arg := range s.terms.Args(t) {
		args[i] = use{arg, i == 0 && s.terms.Op(t) == format.OpApply}
	}
	return args
}

// usesUnder lists the roots and all that is in them, oldest first.
func (s *script) usesUnder(roots []format.Term) (all []use) {
	seen := map[use]bool{}
	add := func(u use) {
		if !seen[u] {
			seen[u], all = true, append(all, u)
		}
	}
	for _, root := range roots {
		add(use{term: root})
	}
	for i := 0; i < len(all); i++ {
		for _, arg := range s.argumentsOf(all[i].term) {
			add(arg)
		}
	}
	slices.SortStableFunc(all, func(a, b use) int { return int(a.term) - int(b.term) })
	return all
}

func (s *script) copy(u use) format.Term {
	switch t := u.term; s.terms.Op(t) {
	case format.OpTrue, format.OpFalse, format.OpNumber:
		return t
	case format.OpSymbol:
		return s.declare(u)
	}
	var args []format.Term
	for _, arg := range s.argumentsOf(u.term) {
		args = append(args, s.copies[arg])
	}
	t, _ := s.terms.Apply(s.terms.Op(u.term), args...) // as sound as the original
	return t
}

func (s *script) declare(u use) format.Term {
	name, sort := s.terms.Name(u.term), s.terms.Sort(u.term)
	signature, known := s.signatures[u]
	switch {
	case u.applied && !known:
		return u.term // a division by zero, which is printed as one
	case !known:
		signature = format.Signature{Name: name, Result: format.Domain{Sort: sort}}
	}
	var parameters []string
	for _, domain := range signature.Parameters {
		parameters = append(parameters, s.sortName(domain))
	}
	name = s.names.claim(signature.Name, isScriptName)
	if result := s.sortName(signature.Result); u.applied {
		s.declarations = fmt.Appendf(s.declarations, "(declare-fun %s (%s) %s)\n", format.QuoteSymbol(name), strings.Join(parameters, " "), result)
	} else {
		s.declarations = fmt.Appendf(s.declarations, "(declare-const %s %s)\n", format.QuoteSymbol(name), result)
	}
	return s.terms.Symbol(name, sort)
}

// sortName returns the name of a sort, having declared it if it is new.
func (s *script) sortName(domain format.Domain) string {
	if domain.Sort != format.Element {
		return domain.Sort.String()
	}
	name := format.QuoteSymbol(domain.Name)
	if !s.sorts[name] {
		s.sorts[name], s.declarations = true, fmt.Appendf(s.declarations, "(declare-sort %s 0)\n", name)
	}
	return name
}
