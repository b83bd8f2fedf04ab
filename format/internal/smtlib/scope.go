package smtlib

import (
	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// environment is what the names of a script mean, scope by scope.
//
// Each list grows at its end, so a scope is a set of lengths. Between commands
// bound is empty.
type environment struct {
	names   table.Names[meaning]
	defined []definition // of every name that is declared or defined
	bound   []binding    // by the lets and parameters now open
	symbols []term.Term
	labels  []Label

	scopes       []scope
	depth        int    // the sum of the scopes' counts
	bottom       extent // the lengths before the first command
	lastDefined  extent // the lengths after the last definition
	global       bool   // :global-declarations
	hasObjective bool
}

// meaning is what one name stands for. A variable, a function and a sort may
// share a name, since the place of its use tells them apart.
type meaning struct {
	term     term.Term // a let or a parameter overwrites it for a while
	function uint32    // 1 + an index in macros.functions, or 0
	sort     sortAlias
	op       term.Op // the built-in operator, or 0
	binder   bool
	pending  bool // bound by the let or parameter list being opened
}

type namespace uint8

const (
	termNames namespace = iota
	functionNames
	sortNames
)

type definition struct {
	name  uint32
	space namespace
}

// binding is the meaning that a let or a parameter hides.
type binding struct {
	name   uint32
	hidden term.Term
}

// extent is the length of each list at one time.
type extent struct{ terms, names, defined, symbols, labels, functions int }

// scope stands for count levels that one push opened.
type scope struct {
	extent
	count        int
	hasObjective bool
}

func newEnvironment(terms *term.Terms) environment {
	bottom := extent{terms: terms.Len(), names: 1}
	return environment{names: table.NewNames[meaning](), bottom: bottom, lastDefined: bottom}
}

// Symbols returns the variables in scope, in the order of their declaration.
// The result is valid until the next command is read.
func (r *Reader) Symbols() []term.Term { return r.symbols }

// Labels returns the names in scope that :named gave, in order. The result is
// valid until the next command is read.
func (r *Reader) Labels() []Label { return r.labels }

// Lookup returns the variable, constant or named term in scope with this name.
func (r *Reader) Lookup(name string) (term.Term, bool) {
	t := r.names.Value(r.names.Find([]byte(name))).term
	return t, t != 0
}

// intern returns the id of a name. A built-in gets its meaning when it is first
// seen, so a new reader has no table to fill.
func (e *environment) intern(name []byte) uint32 {
	id, added := e.names.Intern(name)
	if added {
		*e.names.Value(id) = builtIn(name)
	}
	return id
}

func builtIn(name []byte) meaning {
	switch string(name) {
	case "true":
		return meaning{term: term.True}
	case "false":
		return meaning{term: term.False}
	case "implies":
		return meaning{op: term.OpImplies}
	case "iff":
		return meaning{op: term.OpEq}
	case "if":
		return meaning{op: term.OpIte}
	case "sum", "divisible", "symbol", "number":
		return meaning{}
	}
	if term.IsReserved(name) {
		return meaning{binder: true}
	}
	if len(name) > len("distinct") || len(name) > 0 && (name[0] == '?' || text.IsDigit(name[len(name)-1])) {
		return meaning{} // most names, and LookupOp is a linear search
	}
	op, _ := term.LookupOp(name)
	return meaning{op: op}
}

// bind hides the meaning of each name in pairs, which holds names and terms by
// turns. It returns a name that occurs twice, or 0.
func (e *environment) bind(pairs []term.Term) (repeated uint32) {
	for i := 0; i < len(pairs); i += 2 {
		name := uint32(pairs[i])
		m := e.names.Value(name)
		if m.pending {
			repeated = name
		}
		e.bound = table.Push(e.bound, binding{name, m.term})
		m.term, m.pending = pairs[i+1], true
	}
	for i := 0; i < len(pairs); i += 2 {
		e.names.Value(uint32(pairs[i])).pending = false
	}
	return repeated
}

// unbind undoes all but the first keep bindings.
func (e *environment) unbind(keep int) {
	for i := len(e.bound) - 1; i >= keep; i-- {
		e.names.Value(e.bound[i].name).term = e.bound[i].hidden
	}
	e.bound = e.bound[:keep]
}

// claim checks that a name is free, and notes that the caller is giving it a
// meaning. A script may define its own abs or div, as logics without them allow.
func (r *Reader) claim(name uint32, space namespace, at text.Position) error {
	m := r.names.Value(name)
	switch {
	case space == functionNames && m.op != 0 && m.op < term.OpDiv && string(r.names.Name(name)) == m.op.String(),
		space == termNames && builtIn(r.names.Name(name)).term != 0:
		return r.fail(at, "%s is built in and cannot be declared", r.mention(name))
	case space == termNames && (m.term != 0 || m.function != 0 && len(r.macros.function(m.function).parameters) == 0),
		space == functionNames && m.function != 0,
		space == sortNames && m.sort.known:
		return r.fail(at, "%s is already declared", r.mention(name))
	}
	r.defined = table.Push(r.defined, definition{name, space})
	return nil
}

func (r *Reader) mention(name uint32) string { return text.Mention(string(r.names.Name(name))) }

func (r *Reader) extent() extent {
	return extent{r.terms.Len(), r.names.Len(), len(r.defined), len(r.symbols), len(r.labels), len(r.macros.functions)}
}

// retreat forgets what was declared since e, unless declarations are global.
func (r *Reader) retreat(e extent) {
	if r.global && r.lastDefined.defined > e.defined {
		e = r.lastDefined
	}
	for _, d := range r.defined[e.defined:] {
		switch m := r.names.Value(d.name); d.space {
		case termNames:
			m.term = 0
		case functionNames:
			m.function = 0
		case sortNames:
			m.sort = sortAlias{}
		}
	}
	r.defined, r.symbols, r.labels = r.defined[:e.defined], r.symbols[:e.symbols], r.labels[:e.labels]
	r.names.Truncate(e.names)
	r.macros.truncate(e.functions)
	if r.lastDefined.defined > e.defined || r.lastDefined.terms > e.terms {
		r.lastDefined = e
	}
	r.cmd.Keep = e.terms
}

func (r *Reader) pushScopes() error {
	count, err := r.count(1)
	switch {
	case err != nil:
		return err
	case count > maxPush:
		return r.fail(r.cmd.Pos, "push opens more than the limit of %d scopes at a time", maxPush)
	case r.depth+count > maxScopes:
		return r.fail(r.cmd.Pos, "more than the limit of %d scopes are open", maxScopes)
	case count > 0:
		r.scopes = append(r.scopes, scope{r.extent(), count, r.hasObjective})
	}
	r.depth += count
	r.cmd.Kind, r.cmd.Count = CommandPush, count
	return nil
}

func (r *Reader) popScopes() error {
	count, err := r.count(1)
	if err != nil {
		return err
	}
	if count > r.depth {
		return r.fail(r.cmd.Pos, "pop closes more scopes than the %d that are open", r.depth)
	}
	r.depth -= count
	r.cmd.Kind, r.cmd.Count, r.cmd.Keep = CommandPop, count, r.terms.Len()
	for count > 0 {
		last := &r.scopes[len(r.scopes)-1]
		r.retreat(last.extent)
		r.hasObjective = last.hasObjective
		closed := min(count, last.count)
		count -= closed
		if last.count -= closed; last.count == 0 {
			r.scopes = r.scopes[:len(r.scopes)-1]
		}
	}
	return nil
}

func (r *Reader) resetAssertions() {
	r.cmd.Kind = CommandResetAssertions
	r.retreat(r.bottom)
	r.scopes, r.depth, r.hasObjective = r.scopes[:0], 0, false
}

func (r *Reader) reset() {
	r.global, r.keepAssertions = false, false
	r.resetAssertions()
	r.cmd.Kind = CommandReset
}
