package smtlib

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// newName reads the name that a command introduces.
func (r *Reader) newName() (name uint32, at text.Position) {
	r.cmd.Kind, r.cmd.Name = CommandDefine, string(r.expectSymbol("a name"))
	return r.intern(r.lex.symbol()), r.lex.at
}

// Signature describes a declared function, or a constant that Symbols leaves out.
type Signature struct {
	Name       string    // in the script; a second constant of one name has a Symbol such as x|2
	Symbol     term.Term // of the sort Result.Sort
	Parameters []Domain
	Result     Domain
}

// declare reads declare-fun or declare-const.
func (r *Reader) declare(hasParameters bool) {
	name, at := r.newName()
	var f function
	if hasParameters {
		for token := range r.list("a list of sorts") {
			f.parameters = append(f.parameters, r.sortExpression(token, nil))
		}
	}
	if f.sort = r.sortExpression(r.lex.next(), nil); f.sort == foreignSort || slices.Contains(f.parameters, foreignSort) {
		r.defineRefused(name, at, len(f.parameters) == 0, "it has a sort other than Bool, Int, Real, a declared sort or an enumeration")
		return
	} else if len(f.parameters) == 0 {
		r.declareConstant(name, at, f.sort)
		return
	}
	signature := Signature{Name: r.cmd.Name, Result: r.domain(f.sort)}
	for _, sort := range f.parameters {
		signature.Parameters = append(signature.Parameters, r.domain(sort))
	}
	f.symbol = r.terms.Symbol(r.cmd.Name, signature.Result.Sort)
	signature.Symbol = f.symbol
	r.signatures = append(r.signatures, signature)
	r.defineFunction(name, at, f)
}

func (r *Reader) declareConstant(name uint32, at text.Position, sort sortValue) {
	spelling, domain := r.cmd.Name, r.domain(sort)
	namesakes := r.namesakes(r.names.Value(name).term)
	if len(namesakes) > 0 {
		spelling += "|" + strconv.Itoa(len(namesakes)+1)
	}
	symbol := r.terms.Symbol(spelling, domain.Sort)
	if sort < foreignSort && len(namesakes) == 0 {
		r.cmd.Kind, r.cmd.Term, r.symbols = CommandDeclare, symbol, table.Push(r.symbols, symbol)
		r.defineTerm(name, at, symbol)
		return
	}
	r.signatures = append(r.signatures, Signature{Name: r.cmd.Name, Symbol: symbol, Result: domain})
	r.site = at
	r.overload(name, at, r.confine(symbol, sort))
}

// overload defines a constant, whose name others of different sorts may have already.
func (r *Reader) overload(name uint32, at text.Position, t term.Term) {
	earlier := r.names.Value(name).term
	namesakes := r.namesakes(earlier)
	sameSort := func(other term.Term) bool { return r.sortOf(other) == r.sortOf(t) }
	if len(namesakes) == 0 || len(namesakes) >= maxNamesakes || slices.ContainsFunc(namesakes, sameSort) ||
		builtIn(r.names.Name(name)).term != 0 {
		r.defineTerm(name, at, t)
		return
	}
	r.extended, r.defined = true, table.Push(r.defined, definition{name, *r.names.Value(name)})
	r.names.Value(name).term = r.wrap(wrapper{kind: overloaded, operand: t, earlier: earlier})
	r.lastDefined = r.extent()
}

func (r *Reader) defineTerm(name uint32, at text.Position, t term.Term) {
	r.claim(name, termNames, at)
	isHeld := r.revived || r.defines || r.cmd.Kind != CommandDeclare
	if old, lingers := r.wrapperOf(r.names.Value(name).term, lingering); lingers && (isHeld || old.operand&wrappedTerm != 0) &&
		(r.unwrap(old.operand) != r.unwrap(t) || r.sortOf(old.operand) != r.sortOf(t)) {
		r.supplanted = r.mention(name)
	}
	r.names.Value(name).term = t
	r.lastDefined = r.extent()
}

func (r *Reader) defineFunction(name uint32, at text.Position, f function) {
	r.claim(name, functionNames, at)
	if id := r.names.Value(name).function; id != 0 && r.macros.function(id).symbol != 0 {
		if old := r.macros.function(id); old.symbol != f.symbol || old.sort != f.sort || !slices.Equal(old.parameters, f.parameters) {
			r.supplanted = r.mention(name)
		}
	}
	r.macros.functions = append(r.macros.functions, f)
	r.names.Value(name).function = uint32(len(r.macros.functions))
	r.lastDefined = r.extent()
}

// defineRefused takes a name that is refused only where it is used, since generators emit fixed preludes.
func (r *Reader) defineRefused(name uint32, at text.Position, constant bool, cause string) {
	if _, lingers := r.wrapperOf(r.names.Value(name).term, lingering); constant || lingers {
		r.defineTerm(name, at, 0)
	}
	r.defineFunction(name, at, function{refusal: cause, constant: constant})
}

// define reads define-fun or define-const.
func (r *Reader) define(hasParameters bool) {
	name, at := r.newName()
	f := &r.macros.draft
	*f, r.refused, r.defines = function{}, false, true
	constant := false
	err := text.Catch(func() {
		if hasParameters {
			r.parameters()
		}
		constant = len(f.parameters) == 0
		f.sort = r.sort()
		f.body = r.term(r.lex.next())
	})
	if fault, ok := errors.AsType[*text.Error](err); ok && r.refused && r.abandon() {
		r.extended = true
		r.defineRefused(name, at, constant, fmt.Sprintf("its definition on line %d is not", fault.Line))
		return
	}
	text.Abort(err)
	r.unbind(0)
	if got := r.sortOf(f.body); !fits(got, f.sort) {
		r.fail(at, "sort error: %s is declared %s, but its body is %s", r.mention(name), r.sortText(f.sort), r.sortText(got))
	}
	if constant {
		r.defineTerm(name, at, f.body)
		return
	}
	f.body = r.unwrap(f.body)
	r.defineFunction(name, at, *f)
}

// parameters reads and binds the parameters of the function being defined.
func (r *Reader) parameters() {
	for token := range r.list("a list of parameters") {
		r.mustOpen(token, "a parameter such as (x Int)")
		name, sort := r.intern(r.expectSymbol("the name of a parameter")), r.sort()
		r.expect(closeToken, "')' after the sort")
		r.operands = append(r.operands, term.Term(name), r.addParameter(sort))
	}
	r.bindOperands(0, r.cmd.Pos)
}

// bindOperands binds the pairs of a name and a term from operands[base] on.
func (r *Reader) bindOperands(base int, at text.Position) {
	repeated := r.bind(r.operands[base:])
	r.operands = r.operands[:base]
	if repeated != 0 {
		r.fail(at, "%s is bound twice in one list", r.mention(repeated))
	}
}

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
		if r.lex.isSymbol(token) && len(announced) == 0 {
			parameters++
			continue
		}
		r.mustOpen(token, "a datatype such as (Colour 0)")
		name, at := r.newName()
		if announced = append(announced, datatypeName{name, at, r.count(0)}); r.lex.depth != 3 || parameters > 0 {
			r.fail(at, "expected only sort parameters, or only datatypes such as (Colour 0)")
		}
		r.expect(closeToken, "')' after the number of parameters")
	}
	r.expect(openToken, "a list of constructors for each datatype")
	for _, d := range announced {
		r.expect(openToken, "a list of constructors")
		r.datatype(d)
	}
	for token := r.inside(); token != closeToken; token = r.inside() {
		if token != openToken || len(announced) > 0 {
			r.unexpected(token, "one list of constructors for each datatype")
		}
		name, at := r.newName()
		r.datatype(datatypeName{name, at, parameters})
	}
}

// datatype reads constructors up to a closing parenthesis, and declares them with their sort.
func (r *Reader) datatype(d datatypeName) {
	var names []string // of the constructors, and of any selectors
	enumeration, token := d.arity == 0, r.inside()
	generic := string(r.lex.text()) == "par"
	if generic {
		r.expect(openToken, "a list of sort parameters")
		r.skipTo(r.lex.depth - 1)
		r.expect(openToken, "a list of constructors")
		enumeration, token = false, r.inside()
	}
	for ; token != closeToken; token = r.inside() {
		if r.lex.isSymbol(token) {
			names = append(names, string(r.lex.symbol()))
			continue
		}
		r.mustOpen(token, "a constructor")
		names = append(names, string(r.expectSymbol("a constructor")))
		for token = r.inside(); token != closeToken; token = r.inside() {
			r.mustOpen(token, "a selector such as (head Int)")
			names, enumeration = append(names, string(r.expectSymbol("a selector"))), false
			r.skipTo(r.lex.depth - 1)
		}
	}
	if generic {
		r.expect(closeToken, "')' after the constructors")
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
		if id := r.names.Value(name).function; id == 0 || r.macros.function(id).refusal == "" || r.macros.function(id).lingering {
			r.defineRefused(name, d.at, false, "it belongs to a datatype that is no enumeration")
		}
	}
	r.defineAlias(d.name, d.at, d.arity, foreignSort)
}

// defineRecursive reads the name of a recursive function, and skips until only depth parentheses are open.
func (r *Reader) defineRecursive(depth int) {
	name, at := r.newName()
	r.expect(openToken, "a list of parameters")
	r.defineRefused(name, at, r.inside() == closeToken, "its definition is recursive")
	r.extended = true
	r.skipTo(depth)
}
