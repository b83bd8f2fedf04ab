package smtlib

import (
	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// sortValue is what a sort expression comes to: a Sort, foreignSort, or
// firstSortParameter + i inside a define-sort.
type sortValue uint16

const (
	foreignSort        = sortValue(term.Real) + 1 // of a theory that is not decided here
	firstSortParameter = foreignSort + 1
	maxSortParameters  = 255
)

// sortAlias is the meaning of a declared or defined sort.
type sortAlias struct {
	value sortValue
	arity uint8
	known bool
}

// newName reads the name that a command introduces.
func (r *Reader) newName() (name uint32, at text.Position, err error) {
	if err := r.expectSymbol("a name"); err != nil {
		return 0, at, err
	}
	r.cmd.Kind, r.cmd.Name = CommandDefine, string(r.lex.symbol())
	return r.intern(r.lex.symbol()), r.lex.at, nil
}

// declare reads declare-fun or declare-const. A function, or a constant of a
// foreign sort, is refused only where it is used.
func (r *Reader) declare(hasParameters bool) error {
	name, at, err := r.newName()
	if err != nil {
		return err
	}
	var parameters []term.Sort
	if hasParameters {
		if err := r.expect(openToken, "a list of sorts"); err != nil {
			return err
		}
		for token := r.lex.next(); token != closeToken; token = r.lex.next() {
			if _, err := r.sortExpression(token, nil); err != nil {
				return err
			}
			parameters = append(parameters, term.Bool)
		}
	}
	sort, err := r.sortExpression(r.lex.next(), nil)
	switch {
	case err != nil:
		return err
	case len(parameters) > 0:
		return r.defineFunction(name, at, function{parameters: parameters})
	case sort == foreignSort && r.names.Value(name).term != 0:
		return r.claim(name, termNames, at)
	case sort == foreignSort:
		return r.defineFunction(name, at, function{})
	}
	r.cmd.Kind, r.cmd.Term = CommandDeclare, r.terms.Symbol(r.cmd.Name, term.Sort(sort))
	r.symbols = table.Push(r.symbols, r.cmd.Term)
	return r.defineTerm(name, at, r.cmd.Term)
}

func (r *Reader) defineTerm(name uint32, at text.Position, t term.Term) error {
	if err := r.claim(name, termNames, at); err != nil {
		return err
	}
	r.names.Value(name).term = t
	r.lastDefined = r.extent()
	return nil
}

func (r *Reader) defineFunction(name uint32, at text.Position, f function) error {
	if err := r.claim(name, functionNames, at); err != nil {
		return err
	}
	r.macros.functions = append(r.macros.functions, f)
	r.names.Value(name).function = uint32(len(r.macros.functions))
	r.lastDefined = r.extent()
	return nil
}

// define reads define-fun or define-const.
func (r *Reader) define(hasParameters bool) error {
	name, at, err := r.newName()
	if err != nil {
		return err
	}
	f := &r.macros.draft
	*f = function{}
	if hasParameters {
		if err := r.parameters(); err != nil {
			return err
		}
	}
	if f.sort, err = r.sort(); err != nil {
		return err
	}
	if f.body, err = r.term(r.lex.next()); err != nil {
		return err
	}
	r.unbind(0)
	if got := r.sortOf(f.body); !fits(got, f.sort) {
		return r.fail(at, "sort error: %s is declared %s, but its body is %s", r.mention(name), f.sort, got)
	}
	if len(f.parameters) == 0 {
		return r.defineTerm(name, at, f.body)
	}
	return r.defineFunction(name, at, *f)
}

// fits reports whether a term of sort got may stand where want is wanted.
func fits(got, want term.Sort) bool { return got == want || got == term.Int && want == term.Real }

// parameters reads and binds the parameters of the function being defined.
func (r *Reader) parameters() error {
	if err := r.expect(openToken, "a list of parameters"); err != nil {
		return err
	}
	for token := r.lex.next(); token != closeToken; token = r.lex.next() {
		if token != openToken {
			return r.unexpected(token, "a parameter such as (x Int)")
		}
		if err := r.expectSymbol("the name of a parameter"); err != nil {
			return err
		}
		name := r.intern(r.lex.symbol())
		sort, err := r.sort()
		if err != nil {
			return err
		}
		if err := r.expect(closeToken, "')' after the sort"); err != nil {
			return err
		}
		r.operands = append(r.operands, term.Term(name), r.macros.draft.addParameter(sort))
	}
	return r.bindOperands(0, r.cmd.Pos)
}

// bindOperands binds the pairs of a name and a term from operands[base] on.
func (r *Reader) bindOperands(base int, at text.Position) error {
	repeated := r.bind(r.operands[base:])
	r.operands = r.operands[:base]
	if repeated != 0 {
		return r.fail(at, "%s is bound twice in one list", r.mention(repeated))
	}
	return nil
}

func (r *Reader) declareSort() error {
	name, at, err := r.newName()
	if err != nil {
		return err
	}
	arity, err := r.count(0)
	if err != nil {
		return err
	}
	return r.defineAlias(name, at, arity, foreignSort)
}

func (r *Reader) defineSort() error {
	name, at, err := r.newName()
	if err != nil {
		return err
	}
	if err := r.expect(openToken, "a list of sort parameters"); err != nil {
		return err
	}
	parameters := map[string]sortValue{}
	for token := r.lex.next(); token != closeToken; token = r.lex.next() {
		if _, repeated := parameters[string(r.lex.text())]; repeated || token != wordToken {
			return r.unexpected(token, "a new sort parameter")
		}
		parameters[string(r.lex.text())] = firstSortParameter + sortValue(len(parameters))
	}
	value, err := r.sortExpression(r.lex.next(), parameters)
	if err != nil {
		return err
	}
	return r.defineAlias(name, at, len(parameters), value)
}

func (r *Reader) defineAlias(name uint32, at text.Position, arity int, value sortValue) error {
	if arity > maxSortParameters {
		return r.fail(at, "a sort has more than the limit of %d parameters", maxSortParameters)
	}
	if builtInSort(r.names.Name(name)) < foreignSort {
		return r.fail(at, "%s is built in and cannot be declared", r.mention(name))
	}
	if err := r.claim(name, sortNames, at); err != nil {
		return err
	}
	r.names.Value(name).sort = sortAlias{value, uint8(arity), true}
	r.lastDefined = r.extent()
	return nil
}

// builtInSort returns a value past foreignSort if no standard theory has the sort.
func builtInSort(name []byte) sortValue {
	switch string(name) {
	case "Bool":
		return sortValue(term.Bool)
	case "Int":
		return sortValue(term.Int)
	case "Real":
		return sortValue(term.Real)
	case "_", "Array", "String", "RegLan", "Seq", "Set", "RoundingMode", "Float16", "Float32", "Float64", "Float128":
		return foreignSort
	}
	return firstSortParameter
}

// sort reads a sort that must be Bool, Int or Real.
func (r *Reader) sort() (term.Sort, error) {
	token := r.lex.next()
	at := r.lex.at
	value, err := r.sortExpression(token, nil)
	if err == nil && value >= foreignSort {
		err = r.fail(at, "only the sorts Bool, Int and Real are supported")
	}
	return term.Sort(value), err
}

// sortExpression reads a sort that starts with token.
func (r *Reader) sortExpression(token tokenKind, parameters map[string]sortValue) (sortValue, error) {
	type application struct {
		sortAlias
		read   int       // arguments so far
		result sortValue // value, or the argument that it selects
	}
	var open []application
	for ; ; token = r.lex.next() {
		var value sortValue
		if last := len(open) - 1; token == closeToken && last >= 0 {
			if open[last].read != int(open[last].arity) {
				return 0, r.fail(r.lex.at, "a sort has %d arguments, but takes %d", open[last].read, open[last].arity)
			}
			value, open = open[last].result, open[:last]
		} else {
			applied := token == openToken
			if applied {
				token = r.lex.next()
			}
			alias, err := r.sortName(token, parameters)
			switch {
			case err != nil:
				return 0, err
			case len(open) >= maxNesting:
				return 0, r.tooDeep()
			case applied && alias.arity > 0:
				open = append(open, application{alias, 0, alias.value})
				continue
			case applied && alias.value == foreignSort:
				if err := r.skipTo(r.lex.depth - 1); err != nil {
					return 0, err
				}
			case applied || alias.arity > 0:
				return 0, r.fail(r.lex.at, "the sort %s takes %d arguments", text.Mention(string(r.lex.symbol())), alias.arity)
			}
			value = alias.value
		}
		if len(open) == 0 {
			return value, nil
		}
		top := &open[len(open)-1]
		if int(top.value)-int(firstSortParameter) == top.read {
			top.result = value
		}
		top.read++
	}
}

func (r *Reader) sortName(token tokenKind, parameters map[string]sortValue) (sortAlias, error) {
	if !r.lex.isSymbol(token) {
		return sortAlias{}, r.unexpected(token, "a sort")
	}
	name := r.lex.symbol()
	if value, ok := parameters[string(name)]; ok {
		return sortAlias{value: value}, nil
	}
	value := builtInSort(name)
	if value >= foreignSort {
		if alias := r.names.Value(r.names.Find(name)).sort; alias.known {
			return alias, nil
		}
	}
	if value > foreignSort {
		return sortAlias{}, r.fail(r.lex.at, "unknown sort %s", text.Mention(string(name)))
	}
	return sortAlias{value: value}, nil
}
