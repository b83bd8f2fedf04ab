// Package term holds the term graph: operators, sorts, printing, and linear forms.
package term

import (
	"errors"
	"fmt"
	"slices"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/table"
)

// Terms is a graph of well-sorted linear terms, in which equal structure means equal index.
//
// nodes, args, names and values only grow at their ends, in step, so a prefix
// of nodes refers to a prefix of each of the others.
//
// An application is found through its greatest argument, which lists its first few such users, oldest first. That
// argument was most often just made, so the search stays in the cache. Every other term after False is in the index.
type Terms struct {
	nodes   []node
	args    []Term
	names   []string
	values  []number.Number
	index   table.Index
	account number.Account
}

type node struct {
	end uint32 // of its arguments in Terms.args; they start at the end of the node before
	// extra is an index in Terms.values for a constant, an index in Terms.names
	// for a symbol, the literal for a "not", and the scale for other arithmetic.
	extra               uint32
	firstUser, nextUser Term
	op                  Op
	sort                Sort
	constant            bool
}

// listedUsers is the greatest length of a list of users.
const listedUsers = 3

// NewTerms returns a graph that holds only True and False.
func NewTerms() *Terms {
	ts := &Terms{nodes: make([]node, False+1, 64), index: table.NewIndex(32)}
	ts.nodes[False].op = OpFalse
	return ts
}

// Reserve makes room for more terms, with so many arguments and symbols among them.
func Reserve(ts *Terms, terms, args, symbols int) {
	ts.nodes = table.Room(ts.nodes, terms)
	ts.args = table.Room(ts.args, args)
	ts.index.Reserve(ts.index.Used + symbols)
	ts.names = table.Room(ts.names, symbols)
}

// HasSymbols reports whether ts holds a variable.
func HasSymbols(ts *Terms) bool { return len(ts.names) > 0 }

// Len returns one more than the greatest term.
func (ts *Terms) Len() int { return len(ts.nodes) }

// Op returns the operator of t.
func (ts *Terms) Op(t Term) Op { return ts.nodes[t].op }

// Sort returns the sort of t.
func (ts *Terms) Sort(t Term) Sort { return ts.nodes[t].sort }

// Args returns the arguments of t. They must not be changed, and stay valid until t is truncated away.
func (ts *Terms) Args(t Term) []Term {
	end := ts.nodes[t].end
	return ts.args[ts.nodes[max(t, 1)-1].end:end:end]
}

// Name returns the name of a symbol, without bars, or "" for any other term.
func (ts *Terms) Name(t Term) string {
	if n := &ts.nodes[t]; n.op == OpSymbol {
		return ts.names[n.extra]
	}
	return ""
}

// IsConstant reports whether t is built from numbers by arithmetic alone.
func (ts *Terms) IsConstant(t Term) bool { return ts.nodes[t].constant }

// Constant returns the value of t, if IsConstant holds.
func (ts *Terms) Constant(t Term) (number.Number, bool) {
	if n := &ts.nodes[t]; n.constant {
		return ts.values[n.extra], true
	}
	return number.Number{}, false
}

// value returns the value of a constant.
func (ts *Terms) value(t Term) number.Number { return ts.values[ts.nodes[t].extra] }

// ValueOf returns the value of t, which must be a constant.
func ValueOf(ts *Terms, t Term) number.Number { return ts.value(t) }

// Lit returns the literal of t, with every leading "not" stripped.
func (ts *Terms) Lit(t Term) Lit {
	if n := &ts.nodes[t]; n.op == OpNot {
		return Lit(n.extra)
	}
	return Pos(t)
}

// Symbol returns the variable with this name and sort.
func (ts *Terms) Symbol(name string, sort Sort) Term {
	hash := ts.hashSymbol(name, sort)
	at, id := ts.index.Probe(ts.index.Home(hash), hash)
	for ; id != 0; at, id = ts.index.Probe(ts.index.After(at), hash) {
		if n := &ts.nodes[id]; n.op == OpSymbol && n.sort == sort && ts.names[n.extra] == name {
			return Term(id)
		}
	}
	ts.names = table.Push(ts.names, name)
	return ts.addToIndex(at, hash, node{op: OpSymbol, sort: sort, extra: uint32(len(ts.names) - 1)})
}

// Number returns the term for x, of sort Int if x is whole and Real if not.
func (ts *Terms) Number(x number.Number) Term {
	if x.IsInt() {
		return NumberOfSort(ts, x, Int)
	}
	return NumberOfSort(ts, x, Real)
}

// NumberOfSort returns the term of the given sort for x, which is whole if that is Int.
func NumberOfSort(ts *Terms, x number.Number, sort Sort) Term {
	if number.IsLarge(x) {
		ts.account.Earn(x)
	}
	hash := ts.hashNumber(x, sort)
	at, id := ts.index.Probe(ts.index.Home(hash), hash)
	for ; id != 0; at, id = ts.index.Probe(ts.index.After(at), hash) {
		if n := &ts.nodes[id]; n.op == OpNumber && n.sort == sort && ts.values[n.extra].Equal(x) {
			return Term(id)
		}
	}
	ts.values = table.Push(ts.values, x)
	return ts.addToIndex(at, hash, node{op: OpNumber, sort: sort, constant: true, extra: uint32(len(ts.values) - 1)})
}

// Apply returns op applied to args, which it copies. It checks their number and sorts, that the term is linear, and
// that no divisor is zero. It rewrites nothing, except that a "div" of more than two arguments nests to the left.
func (ts *Terms) Apply(op Op, args ...Term) (Term, error) {
	if op == OpDiv && len(args) > 2 {
		return ts.nestLeft(op, args)
	}
	var greatest Term
	for _, t := range args {
		if t == 0 || int(t) >= len(ts.nodes) {
			return 0, errors.New("an argument is not a term")
		}
		greatest = max(greatest, t)
	}
	link := &ts.nodes[greatest].firstUser
	for range listedUsers {
		t := *link
		if t == 0 {
			n, err := ts.application(op, args)
			if err != nil {
				return 0, err
			}
			*link = Term(len(ts.nodes))
			return ts.add(n), nil
		}
		if ts.is(t, op, args) {
			return t, nil
		}
		link = &ts.nodes[t].nextUser
	}
	hash := ts.hashApplication(op, args)
	at, id := ts.index.Probe(ts.index.Home(hash), hash)
	for ; id != 0; at, id = ts.index.Probe(ts.index.After(at), hash) {
		if op >= OpNot && ts.is(Term(id), op, args) {
			return Term(id), nil
		}
	}
	n, err := ts.application(op, args)
	if err != nil {
		return 0, err
	}
	return ts.addToIndex(at, hash, n), nil
}

func (ts *Terms) is(t Term, op Op, args []Term) bool {
	return ts.nodes[t].op == op && slices.Equal(ts.Args(t), args)
}

// application checks a new term and stores all of it but the node, which the caller must add.
func (ts *Terms) application(op Op, args []Term) (n node, err error) {
	if len(ts.nodes) >= maxTerms || len(ts.args)+len(args) > maxTerms {
		return n, fmt.Errorf("more than the limit of %d terms or arguments", maxTerms)
	}
	n.op = op
	switch n.sort, n.constant, err = ts.check(op, args); {
	case err != nil:
	case op == OpNot:
		n.extra = uint32(ts.Lit(args[0]).Not())
	case n.constant:
		var value number.Number
		if value, err = ts.fold(op, args); err == nil {
			n.extra, ts.values = uint32(len(ts.values)), table.Push(ts.values, value)
		}
	case n.sort != Bool && op != OpApply:
		var scale int
		scale, err = ts.grow(op, args)
		n.extra = uint32(scale)
	}
	if err == nil {
		ts.args = append(table.Room(ts.args, len(args)), args...)
	}
	return n, err
}

func (ts *Terms) nestLeft(op Op, args []Term) (t Term, err error) {
	t = args[0]
	for _, arg := range args[1:] {
		if t, err = ts.Apply(op, t, arg); err != nil {
			break
		}
	}
	return t, err
}

func (ts *Terms) add(n node) Term {
	n.end = uint32(len(ts.args))
	ts.nodes = table.Push(ts.nodes, n)
	return Term(len(ts.nodes) - 1)
}

func (ts *Terms) addToIndex(at int, hash uint32, n node) Term {
	ts.index.Insert(at, hash, uint32(len(ts.nodes)))
	return ts.add(n)
}

func greatest(args []Term) (most Term) {
	for _, t := range args {
		most = max(most, t)
	}
	return most
}

// unlink takes the newest term, an application, out of its list or the index.
func (ts *Terms) unlink(t Term) {
	for link := &ts.nodes[greatest(ts.Args(t))].firstUser; *link != 0; link = &ts.nodes[*link].nextUser {
		if *link == t {
			*link = 0
			return
		}
	}
	ts.index.Remove(ts.hashApplication(ts.Op(t), ts.Args(t)), uint32(t))
}

// Truncate forgets the terms from index n on, in time proportional to their size. True and False always stay.
func (ts *Terms) Truncate(n int) {
	if len(ts.nodes) < cap(ts.nodes)/16 { // the room was reserved in vain, or for a larger scope
		ts.nodes, ts.args = slices.Clone(ts.nodes), slices.Clone(ts.args)
	}
	for t := Term(len(ts.nodes) - 1); int(t) >= n && t > False; t-- {
		last := ts.nodes[t]
		switch last.op {
		case OpSymbol:
			ts.index.Remove(ts.hashSymbol(ts.names[last.extra], last.sort), uint32(t))
			ts.names = ts.names[:last.extra]
		case OpNumber:
			ts.index.Remove(ts.hashNumber(ts.values[last.extra], last.sort), uint32(t))
		default:
			ts.unlink(t)
		}
		if last.constant {
			ts.values = ts.values[:last.extra]
		}
		ts.nodes, ts.args = ts.nodes[:t], ts.args[:ts.nodes[t-1].end]
	}
}

func (ts *Terms) hashSymbol(name string, sort Sort) uint32 {
	return table.Finish(table.MixBytes(table.Mix(ts.index.Seed, uint64(OpSymbol)|uint64(sort)<<8), []byte(name)))
}

func (ts *Terms) hashNumber(x number.Number, sort Sort) uint32 {
	return table.Finish(number.Mix(table.Mix(ts.index.Seed, uint64(OpNumber)|uint64(sort)<<8), x))
}

func (ts *Terms) hashApplication(op Op, args []Term) uint32 {
	return HashTerms(table.Mix(ts.index.Seed, uint64(op)), args)
}

// HashTerms folds args into a hash, and finishes it.
func HashTerms(hash uint64, args []Term) uint32 {
	for ; len(args) >= 2; args = args[2:] {
		hash = table.Mix(hash, uint64(args[0])<<32|uint64(args[1]))
	}
	if len(args) == 1 {
		hash = table.Mix(hash, uint64(args[0]))
	}
	return table.Finish(hash)
}

// maxTerms limits the number of terms in a graph, and of their arguments.
const maxTerms = 1 << 30
