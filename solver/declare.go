package solver

import (
	"fmt"
	"strings"

	"github.com/linproof/linproof/format"
)

// A Function is uninterpreted: all that is known of it is that equal arguments give equal results.
type Function struct{ node *node }

// Apply returns the function's value at the arguments, which must be of its parameters' sorts.
func (f Function) Apply(args ...Term) Term {
	return apply(format.OpApply, append([]Term{{f.node}}, args...)...)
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

// Bool declares a Boolean variable, which lasts until the scope that is now open is popped.
// The name must be new, not one of SMT-LIB's operators, and free of '|' and '\'. If it is not,
// the error is returned wherever the variable is used.
func (s *Solver) Bool(name string) Term { return s.Const(name, BoolSort()) }

// Int declares an integer variable, as [Solver.Bool] does a Boolean one.
func (s *Solver) Int(name string) Term { return s.Const(name, IntSort()) }

// Real declares a real variable, as [Solver.Bool] does a Boolean one.
func (s *Solver) Real(name string) Term { return s.Const(name, RealSort()) }
