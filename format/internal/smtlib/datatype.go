package smtlib

import (
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// datatypeName is a datatype whose constructors are still to be read.
type datatypeName struct {
	name  uint32
	at    text.Position
	arity int
}

// declareDatatypes reads the form of SMT-LIB 2.6, whose first list has names with their arities,
// or z3's older one, whose first list has sort parameters and whose names precede their constructors.
func (r *Reader) declareDatatypes() {
	r.cmd.Kind = CommandDefine
	var announced []datatypeName
	parameters := 0
	for token := range r.list("a list of datatypes") {
		if token != openToken {
			parameters++
			continue
		}
		name, at := r.newName()
		announced = append(announced, datatypeName{name, at, r.count(0)})
		r.skipTo(2)
	}
	for token := range r.list("a list of constructors for each datatype") {
		next := datatypeName{arity: parameters}
		if token != openToken {
			r.unexpected(token, "a list of constructors")
		} else if len(announced) > 0 {
			next, announced = announced[0], announced[1:]
		} else {
			next.name, next.at = r.newName()
		}
		r.datatype(next)
	}
}

// datatype reads constructors up to a closing parenthesis, and declares them with their sort.
func (r *Reader) datatype(d datatypeName) {
	var names []string // of the constructors, and of any selectors
	depth, enumeration := r.lex.depth, d.arity == 0
	level, token := depth, r.inside()
	if string(r.lex.text()) == "par" {
		for range r.list("a list of sort parameters") {
		}
		r.expect(openToken, "a list of constructors")
		level, enumeration = r.lex.depth, false
		token = r.inside()
	}
	for opened := false; r.lex.depth >= depth; opened, token = token == openToken, r.inside() {
		switch inside := r.lex.depth - level; {
		case token == openToken && inside > 1:
			enumeration = false
		case r.lex.isSymbol(token) && (inside == 0 || opened && inside <= 2):
			names = append(names, string(r.lex.symbol()))
		case token != openToken && token != closeToken && inside <= 1:
			r.unexpected(token, "a constructor or a selector")
		}
	}
	if r.extended = true; enumeration && len(names) > 0 {
		sort := r.addDomain(d.name, d.at, term.Int, names)
		for i, name := range names {
			r.overload(r.intern([]byte(name)), d.at, r.withSort(r.integer(int64(i)), sort))
		}
		return
	}
	for _, spelling := range names {
		name := r.intern([]byte(spelling))
		if id := r.names.Value(name).function; id == 0 || r.macros.function(id).refusal == "" {
			r.defineRefused(name, d.at, false, "it belongs to a datatype that is no enumeration")
		}
	}
	r.defineAlias(d.name, d.at, d.arity, foreignSort)
}

// constructor returns the operand of the enumeration's constructor with this name, or 0.
func (r *Reader) constructor(name []byte) term.Term {
	t := r.revive(r.names.Value(r.names.Find(name)).term)
	if len(r.namesakes(t)) == 1 && r.sortOf(t) >= firstDeclaredSort && r.terms.IsConstant(r.unwrap(t)) {
		return t
	}
	return 0
}

// defineRecursive reads the name of a recursive function, and skips until only depth parentheses are open.
func (r *Reader) defineRecursive(depth int) {
	name, at := r.newName()
	r.defineRefused(name, at, false, "its definition is recursive")
	r.extended = true
	r.skipTo(depth)
}
