package smtlib

import (
	"fmt"
	"slices"

	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
)

// function is a define-fun with parameters, a declared function, or a name that may not be used.
//
// A body is a program outside the Terms, because whether a product is linear depends on the arguments. The first steps
// stand for the parameters; each later one uses only closed terms and steps before it.
type function struct {
	parameters []sortValue
	steps      []macroStep
	operands   []term.Term
	body       term.Term
	sort       sortValue
	symbol     term.Term // of a declared function
	refusal    string    // why it may not be used
	constant   bool      // it is refused, and takes no arguments
	lingering  bool      // it is from before a reset-assertions
}

type macroStep struct {
	first, count uint32 // in function.operands
	callee       uint32 // a function, or 0 to apply op
	op           term.Op
	sort         sortValue // Bool, Int, Real or Element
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

func (r *Reader) addParameter(sort sortValue) term.Term {
	f := &r.macros.draft
	f.parameters = append(f.parameters, sort)
	r.extended = r.extended || sort >= firstDeclaredSort
	return r.withSort(f.addStep(macroStep{sort: sortValue(r.domain(sort).Sort)}, nil), sort)
}

func (f *function) addStep(step macroStep, args []term.Term) term.Term {
	step.first, step.count = uint32(len(f.operands)), uint32(len(args))
	f.steps, f.operands = append(f.steps, step), append(f.operands, args...)
	return openTerm | term.Term(len(f.steps)-1)
}

// call is like apply, for a defined or declared function.
func (r *Reader) call(name uint32, args []term.Term) (t term.Term) {
	id := r.names.Value(name).function
	f := r.macros.function(id)
	if n := len(f.parameters); len(args) != n {
		r.check(term.ArityError(r.mention(name), n, n, len(args)))
	}
	for i, t := range args {
		if got := r.sortOf(t); !fits(got, f.parameters[i]) {
			r.fail(r.site, "sort error: argument %d of %s must be %s, not %s", i+1, r.mention(name), r.sortText(f.parameters[i]), r.sortText(got))
		}
		args[i] = r.unwrap(t)
	}
	if f.lingering {
		r.extended, r.revived = true, true
	}
	switch {
	case f.symbol != 0:
		r.extended, r.macros.args = true, append(append(r.macros.args[:0], f.symbol), args...)
		return r.confine(r.applyChecked(term.OpApply, r.macros.args, f.sort), f.sort)
	case marks(args) != 0:
		t = r.macros.draft.addStep(macroStep{callee: id, sort: sortValue(r.domain(f.sort).Sort)}, args)
	default:
		r.expanding = name
		t, r.expanding = r.expand(id, args), 0
	}
	return r.withSort(t, f.sort)
}

// charge counts operands that the reader visits beyond those of the text.
func (r *Reader) charge(operands int) {
	if r.macros.work += int64(operands); r.macros.work > maxExpansion+expansionPerByte*r.Offset() {
		r.check(fmt.Errorf("macro expansion passes the limit of %d operands", maxExpansion))
	}
}

// expand returns the body of a function for closed arguments.
func (r *Reader) expand(id uint32, args []term.Term) term.Term {
	m := &r.macros
	if m.index.Used == 0 {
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
		r.charge(int(step.count + callCost*min(step.callee, 1)))
		m.args = m.args[:0]
		for _, t := range f.operands[step.first:][:step.count] {
			m.args = append(m.args, substitute(t, values))
		}
		if step.callee != 0 {
			m.enter(step.callee, m.args)
		} else {
			m.values = append(m.values, r.spell(step.op, m.args))
		}
	}
	return m.values[0]
}

// callCost is what a call inside a function counts for, in operands: each leaves a record behind.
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
