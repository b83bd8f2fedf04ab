package solver

import (
	"errors"
	"fmt"
	"strings"

	"github.com/linproof/linproof/format"
)

// A Sort is Bool, Int, Real, or one that [Solver.Sort] has declared. The zero Sort is none.
type Sort struct {
	builtIn  format.Sort // Element for a declared sort
	declared *node
	valid    bool
}

// BoolSort returns the sort of truth values.
func BoolSort() Sort { return Sort{builtIn: format.Bool, valid: true} }

// IntSort returns the sort of integers.
func IntSort() Sort { return Sort{builtIn: format.Int, valid: true} }

// RealSort returns the sort of reals.
func RealSort() Sort { return Sort{builtIn: format.Real, valid: true} }

// A Function is uninterpreted: all that is known of it is that equal arguments give equal results.
type Function struct{ node *node }

// Apply returns the function's value at the arguments, which must be of its parameters' sorts.
func (f Function) Apply(args ...Term) Term {
	return apply(format.OpApply, append([]Term{{f.node}}, args...)...)
}

// Sort declares a sort of which nothing is known but that it is not empty. Its terms can be
// compared by [Eq] and [Distinct], chosen by [Ite], and given to functions. It is named, and
// lasts, as [Solver.Bool] says of a variable.
func (s *Solver) Sort(name string) Sort {
	err := s.checkName(name)
	if err == nil && isStandardSort(name) {
		err = fmt.Errorf("the name %q is already in use", name)
	}
	sort := &node{name: name, err: err}
	if err == nil {
		s.send("(declare-sort %s 0)", format.QuoteSymbol(name))
		s.bind(sort, binding{name: format.QuoteSymbol(name)})
		s.names[name] = true
	}
	return Sort{format.Element, sort, true}
}

func isStandardSort(name string) bool {
	switch name {
	case "Bool", "Int", "Real", "_", "Array", "String", "RegLan", "Seq", "Set", "RoundingMode", "Float16", "Float32", "Float64", "Float128":
		return true
	}
	return false
}

// Const declares a variable of any sort, as [Solver.Bool] does a Boolean one.
func (s *Solver) Const(name string, sort Sort) Term { return Term{s.declare(name, sort, nil)} }

// Function declares a function of at least one parameter, as [Solver.Bool] does a variable. One
// whose result is Boolean is a predicate.
func (s *Solver) Function(name string, parameters []Sort, result Sort) Function {
	if len(parameters) == 0 {
		return Function{failed(fmt.Errorf("the function %q has no parameters: declare it with Const", name)).node}
	}
	return Function{s.declare(name, result, append([]Sort(nil), parameters...))}
}

func (s *Solver) checkName(name string) error {
	if err := s.resume(); err != nil {
		return err
	}
	if op, builtIn := format.LookupOp([]byte(name)); builtIn && op < format.OpSum || strings.ContainsAny(name, `|\`) {
		return fmt.Errorf("%q cannot name a variable, function or sort", name)
	}
	if s.script.Declared(name) || s.names[name] {
		return fmt.Errorf("the name %q is already in use", name)
	}
	return nil
}

// declare declares a variable, or with parameters a function.
func (s *Solver) declare(name string, sort Sort, parameters []Sort) *node {
	err := s.checkName(name)
	spelled := make([]string, len(parameters)+1)
	for i, sort := range append(parameters[:len(parameters):len(parameters)], sort) {
		if err == nil {
			spelled[i], err = s.spellSort(sort)
		}
	}
	if err != nil {
		return failed(err).node
	}
	symbol, quoted := &node{op: format.OpSymbol, name: name, size: 1, element: sort.declared, parameters: parameters}, format.QuoteSymbol(name)
	if len(parameters) == 0 {
		s.send("(declare-const %s %s)", quoted, spelled[0])
	} else {
		s.send("(declare-fun %s (%s) %s)", quoted, strings.Join(spelled[:len(parameters)], " "), spelled[len(parameters)])
		s.names[name] = true
	}
	s.bind(symbol, binding{quoted, s.graph().Symbol(name, sort.builtIn)})
	return symbol
}

func (s *Solver) spellSort(sort Sort) (string, error) {
	switch b, inScope := s.bindings[sort.declared]; {
	case !sort.valid:
		return "", errors.New("the zero Sort is no sort")
	case sort.declared == nil:
		return sort.builtIn.String(), nil
	case sort.declared.err != nil:
		return "", sort.declared.err
	case !inScope:
		return "", fmt.Errorf("the sort %q belongs to another solver, or to a scope that was popped", sort.declared.name)
	default:
		return b.name, nil
	}
}

// elementOf returns the declared sort of an application of op, or nil if it has another.
func elementOf(op format.Op, args []Term) *node {
	switch {
	case op == format.OpApply && args[0].node != nil:
		return args[0].node.element
	case op == format.OpIte && args[1].node != nil:
		return args[1].node.element
	}
	return nil
}

// checkSorts checks what the term graph cannot: it has one sort for all that are declared, and
// knows no function's parameters. The arguments of n have been lowered.
func (s *Solver) checkSorts(n *node, lowered []format.Term) error {
	args := n.args
	switch n.op {
	case format.OpApply:
		return s.checkArguments(args[0].node, args[1:], lowered[1:])
	case format.OpIte:
		args = args[1:]
	case format.OpEq, format.OpDistinct:
	default:
		return nil
	}
	for _, arg := range args[1:] {
		if first, other := args[0].node.element, arg.node.element; first != nil && other != nil && first != other {
			return fmt.Errorf("sort error: %s mixes %s with %s", n.op, first.name, other.name)
		}
	}
	return nil
}

func (s *Solver) checkArguments(function *node, args []Term, lowered []format.Term) error {
	if len(args) != len(function.parameters) {
		return fmt.Errorf("the function %q takes %d arguments, not %d", function.name, len(function.parameters), len(args))
	}
	for i, want := range function.parameters {
		got := s.graph().Sort(lowered[i])
		if args[i].node.element != want.declared || got != want.builtIn && (got != format.Int || want.builtIn != format.Real) {
			name, _ := s.spellSort(want)
			return fmt.Errorf("sort error: argument %d of %q must be %s", i+1, function.name, name)
		}
	}
	return nil
}
