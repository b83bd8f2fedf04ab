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
		r.expect(openToken, "a list of sorts")
		for token := r.lex.next(); token != closeToken; token = r.lex.next() {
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
	r.names.Value(name).term = t
	r.lastDefined = r.extent()
}

func (r *Reader) defineFunction(name uint32, at text.Position, f function) {
	r.claim(name, functionNames, at)
	r.macros.functions = append(r.macros.functions, f)
	r.names.Value(name).function = uint32(len(r.macros.functions))
	r.lastDefined = r.extent()
}

// defineRefused takes a name that is refused only where it is used, since generators emit fixed preludes.
func (r *Reader) defineRefused(name uint32, at text.Position, constant bool, cause string) {
	if constant {
		r.claim(name, termNames, at)
		r.names.Value(name).term = 0 // it may have lingered
	}
	r.defineFunction(name, at, function{refusal: cause, constant: constant})
}

// define reads define-fun or define-const.
func (r *Reader) define(hasParameters bool) {
	name, at := r.newName()
	f := &r.macros.draft
	*f, r.refused = function{}, false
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
	r.expect(openToken, "a list of parameters")
	for token := r.lex.next(); token != closeToken; token = r.lex.next() {
		if token != openToken {
			r.unexpected(token, "a parameter such as (x Int)")
		}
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
