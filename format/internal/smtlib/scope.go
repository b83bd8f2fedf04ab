package smtlib

import (
	"slices"

	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// environment is what the names of a script mean, scope by scope.
//
// Each list grows at its end, so a scope is a set of lengths. Between commands bound is empty.
type environment struct {
	names      table.Names[meaning]
	defined    []definition // of every name that is declared or defined
	bound      []binding    // by the lets and parameters now open
	symbols    []term.Term
	labels     []Label
	signatures []Signature
	domains    []Domain
	wrappers   []wrapper
	goals      []Objective // one for each minimize, maximize and assert-soft

	scopes      []scope
	depth       int    // the sum of the scopes' counts
	bottom      extent // the lengths before the first command
	lastDefined extent // the lengths after the last definition
	global      bool   // :global-declarations
	lingerers   extent // the lengths at the last reset-assertions, of what lingers
	revival
}

type revival struct {
	revived    bool   // some of what lingers has been used
	defines    bool   // there has been a definition, which may hold a symbol that has lost its name
	supplanted string // a name that lingered and was given another meaning, in quotation marks; or ""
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

// definition is the meaning that a name had before.
type definition struct {
	name uint32
	old  meaning
}

// binding is the meaning that a let or a parameter hides.
type binding struct {
	name   uint32
	hidden term.Term
}

// extent is the length of each list at one time.
type extent struct{ terms, names, defined, symbols, labels, functions, signatures, domains, wrappers int }

// scope stands for count levels that one push opened.
type scope struct {
	extent
	count int
	goals int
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
	case "sum", "apply", "divisible", "symbol", "number":
		return meaning{}
	}
	if i := slices.Index([]string{"implies", "iff", "if", "rem", "^"}, string(name)); i >= 0 {
		return meaning{op: [...]term.Op{term.OpImplies, term.OpEq, term.OpIte, opRem, opPower}[i]}
	} else if term.IsBinder(name) {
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
func (r *Reader) claim(name uint32, space namespace, at text.Position) {
	m := r.names.Value(name)
	taken := m.function != 0 && !r.macros.function(m.function).lingering
	switch {
	case space == functionNames && m.op != 0 && m.op < term.OpDiv && string(r.names.Name(name)) == m.op.String(),
		space == termNames && builtIn(r.names.Name(name)).term != 0:
		r.fail(at, "%s is built in and cannot be declared", r.mention(name))
	case space == termNames && (len(r.namesakes(m.term)) > 0 || taken && r.macros.function(m.function).constant),
		space == functionNames && taken,
		space == sortNames && m.sort.known && !m.sort.lingering:
		r.fail(at, "%s is already declared", r.mention(name))
	}
	r.defined = table.Push(r.defined, definition{name, *m})
}

func (r *Reader) mention(name uint32) string { return text.Mention(string(r.names.Name(name))) }

func (r *Reader) extent() extent {
	return extent{r.terms.Len(), r.names.Len(), len(r.defined), len(r.symbols), len(r.labels), len(r.macros.functions),
		len(r.signatures), len(r.domains), len(r.wrappers)}
}

// retreat forgets what was declared since e, unless declarations are global.
func (r *Reader) retreat(e extent) {
	if r.global && r.lastDefined.defined > e.defined {
		e = r.lastDefined
	}
	for _, d := range slices.Backward(r.defined[e.defined:]) {
		*r.names.Value(d.name) = d.old
	}
	r.signatures, r.domains, r.wrappers = r.signatures[:e.signatures], r.domains[:e.domains], r.wrappers[:e.wrappers]
	r.defined, r.symbols, r.labels = r.defined[:e.defined], r.symbols[:e.symbols], r.labels[:e.labels]
	r.names.Truncate(e.names)
	r.macros.truncate(e.functions)
	if r.lastDefined.defined > e.defined || r.lastDefined.terms > e.terms {
		r.lastDefined = e
	}
	r.cmd.Keep = e.terms
}

func (r *Reader) pushScopes() {
	count := r.count(1)
	switch r.endCommand(); {
	case count > maxPush:
		r.fail(r.cmd.Pos, "push opens more than the limit of %d scopes at a time", maxPush)
	case r.depth+count > maxScopes:
		r.fail(r.cmd.Pos, "more than the limit of %d scopes are open", maxScopes)
	case count > 0:
		r.scopes = append(r.scopes, scope{r.extent(), count, len(r.goals)})
	}
	r.depth += count
	r.cmd.Kind, r.cmd.Count = CommandPush, count
}

func (r *Reader) popScopes() {
	count := r.count(1)
	if r.endCommand(); count > r.depth {
		r.fail(r.cmd.Pos, "pop closes more scopes than the %d that are open", r.depth)
	}
	r.depth -= count
	r.cmd.Kind, r.cmd.Count, r.cmd.Keep = CommandPop, count, r.terms.Len()
	for count > 0 {
		last := &r.scopes[len(r.scopes)-1]
		r.retreat(last.extent)
		r.goals = r.goals[:last.goals]
		closed := min(count, last.count)
		count -= closed
		if last.count -= closed; last.count == 0 {
			r.scopes = r.scopes[:len(r.scopes)-1]
		}
	}
}

func (r *Reader) resetAssertions() {
	if len(r.scopes) > 0 {
		r.retreat(r.scopes[0].extent)
	}
	if r.retreat(r.lastDefined); !r.global {
		r.linger()
	}
	r.cmd.Kind, r.scopes, r.depth, r.goals = CommandResetAssertions, r.scopes[:0], 0, r.goals[:0]
}

// linger lets the names that reset-assertions would drop be used on, as z3 does, or be declared
// again. A name that means something when it is not declared is dropped, so no valid script changes.
func (r *Reader) linger() {
	for _, d := range r.defined[r.lingerers.defined:] {
		m, name := r.names.Value(d.name), r.names.Name(d.name)
		if m.op != 0 || len(name) > 1 && name[0] == '-' && text.IsDigit(name[1]) {
			m.term, m.function = 0, 0
		}
		if len(r.namesakes(m.term)) > 0 && builtIn(name).term == 0 {
			m.term = r.wrap(wrapper{kind: lingering, operand: m.term})
		}
		if m.function != 0 {
			r.macros.function(m.function).lingering = true
		}
		m.sort.lingering, m.sort.known = true, m.sort.known && builtInSort(name) != foreignSort
	}
	r.labels, r.revived = r.labels[:0], false
	r.lastDefined = r.extent()
	r.lingerers = r.lastDefined
}

func (r *Reader) reset() {
	if r.priority == "box" {
		r.lex.warn(r.cmd.Pos, "reset makes :opt.priority lex again, though z3 keeps box")
	}
	r.global, r.keepAssertions, r.priority, r.lingerers, r.revival = false, false, "", extent{}, revival{}
	r.retreat(r.bottom)
	r.cmd.Kind, r.scopes, r.depth, r.goals = CommandReset, r.scopes[:0], 0, r.goals[:0]
}
