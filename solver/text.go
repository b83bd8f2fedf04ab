package solver

import (
	"strconv"

	"github.com/linproof/linproof/format"
)

// A Solver works by writing SMT-LIB commands to a session, so the certificate embeds exactly what
// was solved. A faulty command would end the session, so terms are first lowered into its term
// graph (lower.go), which checks them as its reader will.

// A binding is what the text calls a variable or a large node.
type binding struct {
	name string
	term format.Term
}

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
