package generate

import (
	"fmt"
	"slices"
	"strings"
)

// signature makes random terms over few constants and functions, so that congruence matters.
type signature struct {
	*draft
	number string              // Int or Real, or "" for no arithmetic
	seen   map[string][]string // earlier terms by sort, used again so that formulas interact
}

func newSignature(seed uint64, number string) *signature {
	s := &signature{newDraft(seed), number, map[string][]string{}}
	s.line("(declare-sort U 0)")
	s.declare("u", 10, "U")
	s.declare("p", 3, "Bool")
	s.line("(declare-fun f (U) U)\n(declare-fun g (U U) U)\n(declare-fun k (Bool) U)\n(declare-fun holds (U) Bool)")
	if number != "" {
		s.declare("x", 4, number)
		s.line("(declare-fun h (%[1]s) %[1]s)\n(declare-fun m (%[1]s %[1]s) %[1]s)\n(declare-fun size (U) %[1]s)", number)
		s.line("(declare-fun at (%[1]s) U)\n(declare-fun fits (%[1]s Bool) Bool)", number)
	}
	return s
}

// term returns an earlier term of a sort now and then, and otherwise a new one.
func (s *signature) term(sort string, depth int, fresh func(int) string) string {
	if earlier := s.seen[sort]; len(earlier) > 0 && s.oneIn(3) {
		return pick(s.draft, earlier...)
	}
	text := fresh(depth)
	if len(text) < 80 {
		s.seen[sort] = append(s.seen[sort], text)
	}
	return text
}

func call(function string, args ...string) string {
	return "(" + function + " " + strings.Join(args, " ") + ")"
}

func (s *signature) element(depth int) string {
	return s.term("U", depth, func(depth int) string {
		switch choice := s.between(0, 9); {
		case depth <= 0 || choice < 2:
			return fmt.Sprint("u", s.between(0, 3))
		case choice < 5:
			return call("f", s.element(depth-1))
		case choice < 7:
			return call("g", s.element(depth-1), s.element(depth-1))
		case choice < 8:
			return call("ite", s.atom(depth-1), s.element(depth-1), s.element(depth-1))
		case choice < 9 && s.number != "":
			return call("at", s.numeric(depth-1))
		}
		return call("k", s.formula(depth-1))
	})
}

func (s *signature) numeric(depth int) string {
	return s.term("number", depth, func(depth int) string {
		switch choice := s.between(0, 15); {
		case choice < 2:
			return numeral(s.between(-1, 2))
		case depth <= 0 || choice < 4:
			return fmt.Sprint("x", s.between(0, 3))
		case choice < 8:
			return call("h", s.numeric(depth-1))
		case choice < 9:
			return call("m", s.numeric(depth-1), s.numeric(depth-1))
		case choice < 10:
			return call("size", s.element(depth-1))
		case choice < 12:
			return call(pick(s.draft, "+", "-"), s.numeric(depth-1), s.numeric(0))
		case choice < 14:
			return call("ite", s.atom(depth-1), s.numeric(depth-1), s.numeric(depth-1))
		case choice < 15:
			return call("*", numeral(s.nonzero(2)), s.numeric(depth-1))
		case s.number == "Real":
			return call("/", s.numeric(depth-1), pick(s.draft, "0", "2"))
		}
		return call(pick(s.draft, "div", "mod"), s.numeric(depth-1), pick(s.draft, "0", "2"))
	})
}

func (s *signature) atom(depth int) string {
	return s.term("Bool", depth, func(depth int) string {
		switch choice := s.between(0, 19); {
		case choice < 2:
			return fmt.Sprint("p", s.between(0, 2))
		case choice < 4:
			return call("holds", s.element(depth))
		case choice < 5:
			members := []string{s.element(depth), s.element(depth), s.element(0)}
			for i := range pick(s.draft, 0, 6) {
				members = append(members, fmt.Sprint("u", 4+i))
			}
			return call("distinct", members...)
		case choice < 9 || s.number == "":
			return call("=", s.element(depth), s.element(depth-1))
		case choice < 10:
			return call("fits", s.numeric(depth), s.formula(depth-1))
		case choice < 12:
			return call("<=", numeral(s.between(-1, 0)), s.numeric(depth), numeral(s.between(0, 2)))
		}
		return call(pick(s.draft, "=", "=", "=", "distinct", "<=", "<"), s.numeric(depth), s.numeric(depth-1))
	})
}

func (s *signature) formula(depth int) string {
	switch choice := s.between(0, 9); {
	case choice < 3:
		return call("not", s.atom(depth))
	case depth <= 0 || choice < 7:
		return s.atom(depth)
	}
	return call(pick(s.draft, "or", "or", "and", "=>", "="), s.formula(depth), s.formula(depth-1))
}

// FunctionDialogue makes a random incremental script over functions, a declared
// sort and numbers of the given sort, if any. Its responses are a Dialogue's.
func FunctionDialogue(seed uint64, number string, commands int) Dialogue {
	s := newSignature(seed, number)
	now := Question{Unnamed: s.String()}
	var outer, questions []Question
	for n := range commands {
		switch choice := s.between(0, 99); {
		case choice < 50 && len(outer) == 0 && !s.oneIn(3):
			// Assertions outside every push are kept few, since a conflict among them lasts.
		case choice < 50:
			assertion := "(assert " + s.formula(s.between(1, 2)) + ")\n"
			s.WriteString(assertion)
			now.Unnamed += assertion
		case choice < 65:
			named := Named{fmt.Sprint("a", n), s.formula(s.between(1, 2))}
			s.line("(assert (! %s :named %s))", named.Term, named.Name)
			now.Named = append(slices.Clip(now.Named), named)
		case choice < 73:
			s.line("(push 1)")
			outer = append(outer, now)
		case choice < 80 && len(outer) > 0:
			s.line("(pop 1)")
			now, outer = outer[len(outer)-1], outer[:len(outer)-1]
		default:
			asker := scope{vocabulary{draft: s.draft, bools: []string{"p0", "p1", "p2"}}, now}
			questions = append(questions, asker.ask())
		}
	}
	return Dialogue{"(set-option :produce-unsat-cores true)\n" + s.String(), questions}
}

// FunctionClauses makes so many random clauses over the terms of a FunctionDialogue, and asks nothing.
func FunctionClauses(seed uint64, number string, clauses int) string {
	s := newSignature(seed, number)
	for range clauses {
		s.line("(assert (or %s %s))", s.formula(2), s.formula(1))
	}
	return s.String()
}

// Diamonds is a chain of equalities with two ways through each link, whose ends
// differ. It is unsatisfiable, and without new atoms it takes a conflict for each path.
func Diamonds(links, length int) string {
	d := newDraft(0)
	d.line("(declare-sort U 0)")
	ends := d.declare("x", links+1, "U")
	for i := range links {
		var ways []string
		for _, side := range []string{"y", "z"} {
			stops := slices.Concat(ends[i:i+1], d.declare(fmt.Sprint(side, i, "_"), length-1, "U"), ends[i+1:i+2])
			ways = append(ways, call("=", stops...))
		}
		d.line("(assert %s)", call("or", ways...))
	}
	d.line("(assert (distinct %s %s))", ends[0], ends[links])
	return d.question()
}

// Quasigroup asks for a Latin square with (yx·y)·y = x and a few given cells, over a declared sort.
func Quasigroup(seed uint64, order int) string {
	d := newDraft(seed)
	d.line("(declare-sort U 0)\n(declare-fun op (U U) U)")
	elements := d.declare("e", order, "U")
	d.line("(assert %s)", call("distinct", elements...))
	for _, x := range elements {
		for _, y := range elements {
			var values, row, column []string
			for _, z := range elements {
				values = append(values, call("=", call("op", x, y), z))
				row, column = append(row, call("=", call("op", x, z), y)), append(column, call("=", call("op", z, x), y))
			}
			d.line("(assert (and %s %s %s))", call("or", values...), call("or", row...), call("or", column...))
			d.line("(assert (= (op (op (op %[2]s %[1]s) %[2]s) %[2]s) %[1]s))", x, y)
		}
	}
	for range 2 {
		d.line("(assert (= (op %s %s) %s))", pick(d, elements...), pick(d, elements...), pick(d, elements...))
	}
	return d.question()
}

// Stores says that writing values to the addresses of a memory, which is a function, and then
// reading one gives another result if the writes are shuffled. The addresses differ, so it is unsatisfiable.
func Stores(seed uint64, writes int) string {
	d := newDraft(seed)
	d.line("(declare-fun memory (Int) Int)\n(declare-fun hash (Int) Int)\n(declare-fun probe () Int)")
	keys, values := d.declare("k", writes, "Int"), d.declare("v", writes, "Int")
	for i := 1; i < writes; i++ {
		d.line("(assert (< (hash %s) (hash %s)))", keys[i-1], keys[i])
	}
	var reads [2]string
	for side := range reads {
		reads[side] = "(memory probe)"
		for _, i := range d.chance.Perm(writes) {
			reads[side] = call("ite", call("=", "probe", keys[i]), call("+", values[i], call("memory", keys[i])), reads[side])
		}
	}
	d.line("(assert (distinct (hash %s) (hash %s)))", reads[0], reads[1])
	return d.question()
}
