package term

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/text"
)

// QuoteSymbol returns name as an SMT-LIB symbol, between bars if it needs them.
// The result is exact; pass it through [Printable] for a terminal.
func QuoteSymbol(name string) string {
	simple := name != "" && !text.IsDigit(name[0]) && !isReserved(name) &&
		!(len(name) > 1 && name[0] == '-' && text.IsDigit(name[1])) // many solvers take that for a number
	for i := 0; simple && i < len(name); i++ {
		c := name[i]
		simple = text.IsDigit(c) || text.IsLetter(c) || strings.IndexByte("~!@$%^&*_-+=<>.?/", c) >= 0
	}
	if simple {
		return name
	}
	return "|" + name + "|"
}

// isReserved reports whether name is a reserved word, as the name of each command is.
func isReserved(name string) bool {
	switch name {
	case "BINARY", "DECIMAL", "HEXADECIMAL", "NUMERAL", "STRING", "par", "assert", "check-sat", "check-sat-assuming",
		"declare-const", "declare-datatype", "declare-datatypes", "declare-fun", "declare-sort", "define-const", "define-fun",
		"define-fun-rec", "define-funs-rec", "define-sort", "echo", "exit", "get-assertions", "get-assignment", "get-info",
		"get-model", "get-option", "get-proof", "get-unsat-assumptions", "get-unsat-core", "get-value", "pop", "push",
		"reset", "reset-assertions", "set-info", "set-logic", "set-option":
		return true
	}
	return IsBinder([]byte(name))
}

// IsBinder reports whether name is a reserved word that can head a term.
func IsBinder(name []byte) bool {
	return slices.Contains([]string{"let", "!", "as", "_", "forall", "exists", "lambda", "match"}, string(name))
}

// QuoteString returns text as an SMT-LIB string literal.
func QuoteString(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

// AppendValue appends x as an SMT-LIB value of an arithmetic sort: 3 and (- 3), or 3.0 and (- (/ 7.0 2.0)).
func AppendValue(out []byte, x number.Number, sort Sort) []byte {
	switch {
	case x.Sign() < 0:
		return append(AppendValue(append(out, "(- "...), x.Neg(), sort), ')')
	case !x.IsInt():
		out = x.Num().Append(append(out, "(/ "...))
		return append(x.Denom().Append(append(out, ".0 "...)), ".0)"...)
	case sort == Real:
		return append(x.Append(out), ".0"...)
	}
	return x.Append(out)
}

// Text returns t in SMT-LIB, for people: it is safe on a terminal, and past about limit bytes it is cut off with "...".
func (ts *Terms) Text(t Term, limit int) string {
	p := printer{terms: ts, limit: limit}
	if p.print(t); len(p.out) > limit {
		p.out = append(p.out[:max(limit, 0)], "..."...)
	}
	return text.Printable(string(p.out))
}

// AppendTerm appends the whole of t in SMT-LIB. A subterm that is used more than
// once is bound by a let, so the text is linear in the size of the graph.
func (ts *Terms) AppendTerm(out []byte, t Term) []byte {
	shared, prefix := ts.sharing(t)
	p := printer{terms: ts, out: out, limit: math.MaxInt, prefix: prefix, bound: map[Term]int{}}
	for i, s := range shared {
		p.out = append(p.out, "(let (("...)
		p.name(i + 1)
		p.out = append(p.out, ' ')
		p.print(s)
		p.out = append(p.out, ")) "...)
		p.bound[s] = i + 1
	}
	p.print(t)
	return append(p.out, strings.Repeat(")", len(shared))...)
}

// sharing returns the subterms of t to bind, inner ones first, and a prefix for
// their names with which no symbol in t starts.
func (ts *Terms) sharing(t Term) (shared []Term, prefix string) {
	uses := map[Term]int{}
	marks := 1
	for todo := []Term{t}; len(todo) > 0; {
		t, todo = todo[len(todo)-1], todo[:len(todo)-1]
		args := ts.Args(t)
		switch uses[t]++; {
		case uses[t] == 1:
			todo = append(todo, args...)
			name := ts.Name(t)
			marks = max(marks, len(name)-len(strings.TrimLeft(name, "?"))+1)
		case uses[t] == 2 && len(args) > 0 && !(len(args) == 1 && len(ts.Args(args[0])) == 0):
			shared = append(shared, t)
		}
	}
	slices.Sort(shared)
	return shared, strings.Repeat("?", marks) + "v"
}

// visit is a term whose parenthesis is open, and its next argument.
type visit struct {
	term Term
	next uint32
}

type printer struct {
	terms  *Terms
	out    []byte
	limit  int
	prefix string
	bound  map[Term]int
	path   []visit
}

func (p *printer) name(n int) { p.out = strconv.AppendInt(append(p.out, p.prefix...), int64(n), 10) }

func (p *printer) print(t Term) {
	for p.enter(t); len(p.path) > 0 && len(p.out) <= p.limit; {
		top := &p.path[len(p.path)-1]
		args, i := p.terms.Args(top.term), int(top.next)
		top.next++
		sum := p.terms.Op(top.term) == OpSum
		if sum && len(args) > 2 && i > 0 && i%2 == 0 {
			p.out = append(p.out, ')')
		}
		if i == len(args) {
			if p.divisionByZero(top.term) != "" {
				p.out = append(p.out, " 0"...)
			}
			p.out, p.path = append(p.out, ')'), p.path[:len(p.path)-1]
			continue
		}
		if sum && len(args) > 2 && i%2 == 0 {
			p.out = append(p.out, " (*"...)
		}
		p.out = append(p.out, ' ')
		p.enter(args[i])
	}
}

// ByZero ends the name of the function that a division by zero stands for, such as div|0. No
// symbol of SMT-LIB holds a bar.
const ByZero = "|0"

// divisionByZero returns the operator if t is a division by zero, and otherwise "".
func (p *printer) divisionByZero(t Term) string {
	if p.terms.Op(t) == OpApply {
		if op, ok := strings.CutSuffix(p.terms.Name(p.terms.Args(t)[0]), ByZero); ok {
			return op
		}
	}
	return ""
}

// enter prints a leaf, or opens an application.
func (p *printer) enter(t Term) {
	op, args := p.terms.Op(t), p.terms.Args(t)
	head, first := op.String(), uint32(0)
	switch {
	case p.bound[t] != 0:
		p.name(p.bound[t])
		return
	case op == OpSymbol:
		head = QuoteSymbol(p.terms.Name(t))
	case op == OpNumber || op == OpSum && len(args) == 0:
		p.out = AppendValue(p.out, p.terms.value(t), p.terms.Sort(t))
		return
	case op == OpAnd && len(args) == 0:
		head = "true"
	case op == OpOr && len(args) == 0:
		head = "false"
	case op == OpDivisible:
		head, first = "(_ divisible "+p.terms.value(args[0]).String()+")", 1
	case op == OpApply:
		head, first = QuoteSymbol(p.terms.Name(args[0])), 1
		if division := p.divisionByZero(t); division != "" {
			head = division
		}
	case op == OpSum && len(args) == 2:
		head = "*"
	case op == OpSum:
		head = "+"
	}
	if len(args) > 0 {
		p.out, p.path = append(p.out, '('), append(p.path, visit{t, first})
	}
	p.out = append(p.out, head...)
}
