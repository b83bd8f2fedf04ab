package solver

import (
	"errors"
	"fmt"

	"github.com/linproof/linproof/format"
)

// A lowering is a list of terms that have been found sound, and the large nodes in them that
// have no binding yet, inner ones first.
type lowering struct {
	terms   []format.Term
	unbound []*node
	lowered map[*node]format.Term // for each of unbound
}

// lower checks that the terms can be used now. It writes nothing.
func (s *Solver) lower(terms ...Term) (*lowering, error) {
	l := &lowering{lowered: map[*node]format.Term{}}
	for _, t := range terms {
		// Large nodes wait on a stack, so that recursion is never deeper than sizeLimit.
		for stack := s.unknownUnder(t.node, l, nil); len(stack) > 0; {
			height := len(stack)
			top := stack[height-1]
			if _, done := l.lowered[top]; !done {
				for _, arg := range top.args {
					stack = s.unknownUnder(arg.node, l, stack)
				}
				if len(stack) > height {
					continue
				}
				term, err := s.lowerBody(top, l)
				if err != nil {
					return nil, err
				}
				l.unbound, l.lowered[top] = append(l.unbound, top), term
			}
			stack = stack[:height-1]
		}
		term, err := s.lowerNode(t.node, l)
		if err != nil {
			return nil, err
		}
		l.terms = append(l.terms, term)
	}
	return l, nil
}

// unknownUnder appends the outermost large nodes of n that are neither bound nor lowered.
func (s *Solver) unknownUnder(n *node, l *lowering, found []*node) []*node {
	switch {
	case n == nil:
	case !n.isLarge():
		for _, arg := range n.args {
			found = s.unknownUnder(arg.node, l, found)
		}
	case s.bindings[n].term == 0 && l.lowered[n] == 0:
		found = append(found, n)
	}
	return found
}

func (s *Solver) lowerNode(n *node, l *lowering) (format.Term, error) {
	if b, ok := s.bindings[n]; ok {
		return b.term, nil
	}
	if n.isLarge() {
		return l.lowered[n], nil
	}
	return s.lowerBody(n, l)
}

func (s *Solver) lowerBody(n *node, l *lowering) (_ format.Term, err error) {
	switch {
	case n == nil:
		return 0, errors.New("the zero Term is no term")
	case n.err != nil:
		return 0, n.err
	case n.op == format.OpSymbol:
		return 0, fmt.Errorf("the variable or function %q belongs to another solver, or to a scope that was popped", n.name)
	case n.op == format.OpNumber:
		return s.graph().Number(n.value), nil
	case n.op == format.OpTrue:
		return format.True, nil
	case n.op == format.OpFalse:
		return format.False, nil
	}
	args := make([]format.Term, len(n.args))
	for i, arg := range n.args {
		if args[i], err = s.lowerNode(arg.node, l); err != nil {
			return 0, err
		}
	}
	if err := s.checkSorts(n, args); err != nil {
		return 0, err
	}
	return s.graph().Apply(n.op, args...)
}

func (s *Solver) graph() *format.Terms { return s.script.Env.Terms }
