package smtlib

import (
	"slices"
	"strings"

	"github.com/linproof/linproof/format/internal/term"
)

// Symbols returns the variables of sort Bool, Int or Real in scope, in the order of their
// declaration. The result is valid until the next command is read.
func (r *Reader) Symbols() []term.Term {
	return current(r, r.symbols, r.lingerers.symbols, func(symbol term.Term) (string, bool) {
		return r.terms.Name(symbol), r.Variable(r.terms.Name(symbol)) == symbol
	})
}

// Signatures is like Symbols, for the functions and the other constants.
func (r *Reader) Signatures() []Signature {
	return current(r, r.signatures, r.lingerers.signatures, func(s Signature) (string, bool) {
		if len(s.Parameters) > 0 {
			return s.Name + "|", true
		}
		return r.terms.Name(s.Symbol), r.Variable(r.terms.Name(s.Symbol)) == s.Symbol
	})
}

// current returns the declarations after the first few, which linger. Once any of those is in use, it
// returns the last one of each name that is still valid.
func current[E any](r *Reader, declared []E, lingerers int, identify func(E) (name string, valid bool)) (list []E) {
	if !r.revived {
		return declared[lingerers:]
	}
	seen := map[string]bool{}
	for _, d := range slices.Backward(declared) {
		if name, valid := identify(d); valid && !seen[name] {
			seen[name], list = true, append(list, d)
		}
	}
	slices.Reverse(list)
	return list
}

// Labels returns the names in scope that :named gave, in order. The result is
// valid until the next command is read.
func (r *Reader) Labels() []Label { return r.labels }

// Lookup returns the variable, constant or named term in scope with this name.
func (r *Reader) Lookup(name string) (term.Term, bool) {
	t := r.names.Value(r.names.Find([]byte(name))).term
	if _, lingers := r.wrapperOf(t, lingering); lingers {
		return 0, false
	}
	return r.unwrap(t), t != 0
}

// Variable returns the symbol in scope that has this name in a certificate, or 0.
func (r *Reader) Variable(name string) term.Term {
	declared, _, _ := strings.Cut(name, "|")
	t := r.names.Value(r.names.Find([]byte(declared))).term
	if w, ok := r.wrapperOf(t, lingering); ok {
		t = w.operand
	}
	for _, t := range r.namesakes(t) {
		symbol := r.unwrap(t)
		if symbol != t && r.terms.Op(symbol) == term.OpMod {
			symbol = r.terms.Args(symbol)[0]
		}
		if r.terms.Op(symbol) == term.OpSymbol && r.terms.Name(symbol) == name {
			return symbol
		}
	}
	return 0
}

// Extended reports whether the commands so far, queries aside, go beyond the language of certificate format 1.
func (r *Reader) Extended() bool { return r.extended }
