package solver

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/linproof/linproof/format"
)

// A Solver works by writing SMT-LIB commands to a session, so the certificate embeds exactly what
// was solved. A faulty command would end the session, so terms are first lowered into its term
// graph, which checks them as its reader will.

// A binding is what the text calls a variable or a large node.
type binding struct {
	name string
	term format.Term
}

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

// prepare checks that each term is Boolean, or each numeric, and defines their large nodes.
func (s *Solver) prepare(boolean bool, terms ...Term) error {
	l, err := s.lower(terms...)
	if err != nil {
		return err
	}
	for _, t := range l.terms {
		if err := s.checkSort(t, boolean); err != nil {
			return err
		}
	}
	for _, n := range l.unbound {
		name := s.freshName()
		sort, _ := s.spellSort(Sort{s.graph().Sort(l.lowered[n]), n.element, true}) // it is in scope, as the term is
		s.send("(define-fun %s () %s %s)", name, sort, s.appendBody(nil, n))
		s.bind(n, binding{name, l.lowered[n]})
	}
	return s.err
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

func (s *Solver) freshName() string {
	for {
		s.definitions++
		if name := "?" + strconv.Itoa(s.definitions); !s.script.Declared(name) && !s.names[name] {
			return name
		}
	}
}

func (s *Solver) bind(n *node, b binding) {
	s.bindings[n], s.bound = b, append(s.bound, n)
}

// spell returns the text of prepared terms, with spaces between them.
func (s *Solver) spell(terms ...Term) (text []byte) {
	for i, t := range terms {
		if i > 0 {
			text = append(text, ' ')
		}
		text = s.appendNode(text, t.node)
	}
	return text
}

func (s *Solver) appendNode(text []byte, n *node) []byte {
	if b, ok := s.bindings[n]; ok {
		return append(text, b.name...)
	}
	return s.appendBody(text, n)
}

func (s *Solver) appendBody(text []byte, n *node) []byte {
	switch {
	case n.op == format.OpNumber:
		return format.AppendValue(text, n.value, format.Int)
	case len(n.args) == 0:
		return append(text, n.op.String()...)
	}
	head, args := n.op.String(), n.args
	if n.op == format.OpApply {
		head, args = s.bindings[args[0].node].name, args[1:]
	}
	text = append(append(text, '('), head...)
	for _, arg := range args {
		text = s.appendNode(append(text, ' '), arg.node)
	}
	return append(text, ')')
}
