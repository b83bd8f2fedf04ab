package smtlib

import (
	"fmt"
	"slices"

	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
)

// openTerm marks an operand that depends on a parameter. The other bits are an
// index in the steps of the function being defined or expanded.
const openTerm term.Term = 1 << 31

// function is a define-fun with parameters, or, if it has no body, a
// declaration that may not be used.
//
// Its body is a program outside the Terms, because whether a product is linear
// depends on the arguments. The first steps stand for the parameters; each
// later one uses only closed terms and steps before it.
type function struct {
	parameters []term.Sort
	steps      []macroStep
	operands   []term.Term
	body       term.Term
	sort       term.Sort
}

type macroStep struct {
	first, count uint32 // in function.operands
	callee       uint32 // a function, or 0 to apply op
	op           term.Op
	sort         term.Sort
}

// macros holds the functions, and expands their calls.
type macros struct {
	functions []function
	draft     function // the one being defined

	// results holds a record for each call expanded since the last pop: its
	// result, its function and its arguments. An id in index is 1 + the offset.
	results []term.Term
	index   table.Index

	calls  []expansion
	values []term.Term // of the steps done so far, for each of calls
	args   []term.Term
	work   int64
}

// expansion is a call in progress, whose values start at base.
type expansion struct {
	function uint32
	base     int
}

func (m *macros) function(id uint32) *function { return &m.functions[id-1] }

// truncate keeps n functions, and forgets the results, whose terms may go.
func (m *macros) truncate(n int) {
	m.functions, m.results, m.index = m.functions[:n], m.results[:0], table.Index{}
}

func (f *function) addParameter(sort term.Sort) term.Term {
	f.parameters = append(f.parameters, sort)
	return f.addStep(macroStep{sort: sort}, nil)
}

func (f *function) addStep(step macroStep, args []term.Term) term.Term {
	step.first, step.count = uint32(len(f.operands)), uint32(len(args))
	f.steps, f.operands = append(f.steps, step), append(f.operands, args...)
	return openTerm | term.Term(len(f.steps)-1)
}

func (r *Reader) sortOf(t term.Term) term.Sort {
	if t&openTerm != 0 {
		return r.macros.draft.steps[t&^openTerm].sort
	}
	return r.terms.Sort(t)
}

func anyOpen(args []term.Term) bool {
	var all term.Term
	for _, t := range args {
		all |= t
	}
	return all&openTerm != 0
}

// apply returns a term, or a step if an argument depends on a parameter.
func (r *Reader) apply(op term.Op, args []term.Term) (term.Term, error) {
	if !anyOpen(args) {
		return r.terms.Apply(op, args...)
	}
	var sorts term.Tally
	for _, t := range args {
		sorts[r.sortOf(t)]++
	}
	sort, err := term.ResultSort(op, sorts, r.sortOf(args[0]))
	if err != nil {
		return 0, err
	}
	return r.macros.draft.addStep(macroStep{op: op, sort: sort}, args), nil
}

// call is like apply, for a defined function.
func (r *Reader) call(name uint32, args []term.Term) (term.Term, error) {
	id := r.names.Value(name).function
	f := r.macros.function(id)
	if n := len(f.parameters); len(args) != n {
		return 0, term.ArityError(r.mention(name), n, n, len(args))
	}
	for i, t := range args {
		if got := r.sortOf(t); !fits(got, f.parameters[i]) {
			return 0, fmt.Errorf("sort error: argument %d of %s must be %s, not %s", i+1, r.mention(name), f.parameters[i], got)
		}
	}
	if anyOpen(args) {
		return r.macros.draft.addStep(macroStep{callee: id, sort: f.sort}, args), nil
	}
	t, err := r.macros.expand(r.terms, id, args, maxExpansion+expansionPerByte*r.Offset())
	if err != nil {
		return 0, fmt.Errorf("in the expansion of %s: %w", r.mention(name), err)
	}
	return t, nil
}

// expand returns the body of a function for closed arguments. It fails once
// the work of all expansions passes limit.
func (m *macros) expand(terms *term.Terms, id uint32, args []term.Term, limit int64) (term.Term, error) {
	if m.index.IsZero() {
		m.index = table.NewIndex(8)
	}
	m.calls, m.values = m.calls[:0], m.values[:0]
	m.enter(id, args)
	for len(m.calls) > 0 {
		call := m.calls[len(m.calls)-1]
		f, values := m.function(call.function), m.values[call.base:]
		if len(values) == len(f.steps) {
			result := substitute(f.body, values)
			m.remember(call.function, values[:len(f.parameters)], result)
			m.calls, m.values = m.calls[:len(m.calls)-1], append(m.values[:call.base], result)
			continue
		}
		step := f.steps[len(values)]
		if m.work += int64(step.count) + callCost*int64(min(step.callee, 1)); m.work > limit {
			return 0, fmt.Errorf("macro expansion passes the limit of %d operands", maxExpansion)
		}
		m.args = m.args[:0]
		for _, t := range f.operands[step.first:][:step.count] {
			m.args = append(m.args, substitute(t, values))
		}
		if step.callee != 0 {
			m.enter(step.callee, m.args)
			continue
		}
		t, err := terms.Apply(step.op, m.args...)
		if err != nil {
			return 0, err
		}
		m.values = append(m.values, t)
	}
	return m.values[0], nil
}

// callCost is what a call inside a function counts for, in operands: each
// leaves a record behind.
const callCost = 16

func substitute(t term.Term, values []term.Term) term.Term {
	if t&openTerm != 0 {
		return values[t&^openTerm]
	}
	return t
}

// enter starts a call, or pushes its value at once if it is known.
func (m *macros) enter(id uint32, args []term.Term) {
	if record, _, _ := m.search(id, args); record != 0 {
		m.values = append(m.values, m.results[record-1])
		return
	}
	m.calls = append(m.calls, expansion{id, len(m.values)})
	m.values = append(m.values, args...)
}

func (m *macros) search(id uint32, args []term.Term) (record uint32, at int, hash uint32) {
	hash = term.HashTerms(table.Mix(m.index.Seed, uint64(id)), args)
	at, record = m.index.Probe(m.index.Home(hash), hash)
	for ; record != 0; at, record = m.index.Probe(m.index.After(at), hash) {
		if key := m.results[record:]; key[0] == term.Term(id) && slices.Equal(key[1:1+len(args)], args) {
			break
		}
	}
	return record, at, hash
}

func (m *macros) remember(id uint32, args []term.Term, result term.Term) {
	_, at, hash := m.search(id, args)
	m.index.Insert(at, hash, uint32(len(m.results)+1))
	m.results = append(append(table.Room(m.results, 2+len(args)), result, term.Term(id)), args...)
}
