package smtlib

import (
	"cmp"

	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// datatypeName is a datatype whose constructors are still to be read.
type datatypeName struct {
	name  uint32
	at    text.Position
	arity int
}

func (r *Reader) declareDatatype() error {
	name, at, err := r.newName()
	if err == nil {
		err = r.expect(openToken, "a list of constructors")
	}
	if err != nil {
		return err
	}
	return r.datatype(datatypeName{name, at, 0})
}

// declareDatatypes reads the form of SMT-LIB 2.6, whose first list has names with their arities,
// or z3's older one, whose first list has sort parameters and whose names precede their constructors.
func (r *Reader) declareDatatypes() error {
	r.cmd.Kind = CommandDefine
	var announced []datatypeName
	parameters := 0
	err := r.list("a list of datatypes", func(token tokenKind) error {
		if token != openToken {
			parameters++
			return nil
		}
		name, at, err := r.newName()
		if err != nil {
			return err
		}
		arity, err := r.count(0)
		announced = append(announced, datatypeName{name, at, arity})
		return cmp.Or(err, r.skipTo(2))
	})
	if err != nil {
		return err
	}
	return r.list("a list of constructors for each datatype", func(token tokenKind) (err error) {
		next := datatypeName{arity: parameters}
		if token != openToken {
			return r.unexpected(token, "a list of constructors")
		} else if len(announced) > 0 {
			next, announced = announced[0], announced[1:]
		} else if next.name, next.at, err = r.newName(); err != nil {
			return err
		}
		return r.datatype(next)
	})
}

// datatype reads constructors up to a closing parenthesis, and declares them with their sort.
func (r *Reader) datatype(d datatypeName) error {
	var names []string // of the constructors, and of any selectors
	depth, enumeration := r.lex.depth, d.arity == 0
	token := r.lex.next()
	if string(r.lex.text()) == "par" {
		err := r.list("a list of sort parameters", func(tokenKind) error { return nil })
		if err = cmp.Or(err, r.expect(openToken, "a list of constructors")); err != nil {
			return err
		}
		token, enumeration = r.lex.next(), false
	}
	for level, opened := r.lex.depth-opens(token), false; r.lex.depth >= depth; opened, token = token == openToken, r.lex.next() {
		switch inside := r.lex.depth - level; {
		case token == endToken || token == strayToken:
			return r.unexpected(token, "')'")
		case token == openToken && inside > 1:
			enumeration = false
		case r.lex.isSymbol(token) && (inside == 0 || opened && inside <= 2):
			names = append(names, string(r.lex.symbol()))
		case token != openToken && token != closeToken && inside <= 1:
			return r.unexpected(token, "a constructor or a selector")
		}
	}
	if r.extended = true; enumeration && len(names) > 0 {
		return r.enumeration(d, names)
	}
	for _, spelling := range names {
		name := r.intern([]byte(spelling))
		if id := r.names.Value(name).function; id == 0 || r.macros.function(id).refusal == "" {
			if err := r.defineRefused(name, d.at, false, "it belongs to a datatype that is no enumeration"); err != nil {
				return err
			}
		}
	}
	return r.defineAlias(d.name, d.at, d.arity, foreignSort)
}

func opens(token tokenKind) int {
	if token == openToken {
		return 1
	}
	return 0
}

func (r *Reader) enumeration(d datatypeName, constructors []string) error {
	sort, err := r.addDomain(d.name, d.at, term.Int, constructors)
	for i := 0; i < len(constructors) && err == nil; i++ {
		err = r.overload(r.intern([]byte(constructors[i])), d.at, r.withSort(r.integer(int64(i)), sort))
	}
	return err
}

// constructor returns the operand of the enumeration's constructor with this name, or 0.
func (r *Reader) constructor(name []byte) term.Term {
	t := r.revive(r.names.Value(r.names.Find(name)).term)
	if len(r.namesakes(t)) == 1 && r.sortOf(t) >= firstDeclaredSort && r.terms.IsConstant(r.unwrap(t)) {
		return t
	}
	return 0
}

// defineRecursive reads define-fun-rec, or with several set, define-funs-rec. No body is read.
func (r *Reader) defineRecursive(several bool) error {
	one := func(depth int) error {
		name, at, err := r.newName()
		if err != nil {
			return err
		}
		return cmp.Or(r.defineRefused(name, at, false, "its definition is recursive"), r.skipTo(depth))
	}
	if r.cmd.Kind, r.extended = CommandDefine, true; !several {
		return one(0)
	}
	return cmp.Or(r.list("a list of functions", func(tokenKind) error { return one(2) }), r.skipTo(0))
}
