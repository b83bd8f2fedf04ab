package solver

import (
	"errors"
	"fmt"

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

func (s *Solver) checkSort(t format.Term, boolean bool) error {
	if sort := s.graph().Sort(t); (sort == format.Bool) == boolean && sort != format.Element {
		return nil
	}
	want := "numeric"
	if boolean {
		want = "Boolean"
	}
	return fmt.Errorf("%s is not %s", s.graph().Text(t, 80), want)
}
