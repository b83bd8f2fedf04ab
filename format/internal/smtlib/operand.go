package smtlib

import (
	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
)

// An operand is what the reader holds for a term: the Term itself, or an index under one of these marks.
const (
	// openTerm marks what depends on a parameter: a step of the function being defined or expanded.
	openTerm term.Term = 1 << 31
	// wrappedTerm marks what the term graph cannot tell: an entry of environment.wrappers.
	wrappedTerm term.Term = 1 << 30
)

type wrapperKind uint8

const (
	sorted     wrapperKind = iota // a term of a declared sort or an enumeration
	overloaded                    // the meaning of a name that an earlier constant has too
	lingering                     // the meaning of a name from before a reset-assertions
)

type wrapper struct {
	operand, earlier term.Term
	sort             sortValue
	kind             wrapperKind
}

func (r *Reader) wrap(w wrapper) term.Term {
	r.wrappers = table.Push(r.wrappers, w)
	return wrappedTerm | term.Term(len(r.wrappers)-1)
}

// wrapperOf returns the wrapper of t, if it has one of this kind.
func (r *Reader) wrapperOf(t term.Term, kind wrapperKind) (wrapper, bool) {
	if t&wrappedTerm == 0 {
		return wrapper{}, false
	}
	w := r.wrappers[t&^wrappedTerm]
	return w, w.kind == kind
}

// unwrap returns the term or step of an operand.
func (r *Reader) unwrap(t term.Term) term.Term {
	for t&wrappedTerm != 0 {
		t = r.wrappers[t&^wrappedTerm].operand
	}
	return t
}

// withSort returns the operand for a term or step of this sort.
func (r *Reader) withSort(t term.Term, sort sortValue) term.Term {
	if sort < firstDeclaredSort {
		return t
	}
	return r.wrap(wrapper{operand: t, sort: sort})
}

// confine is withSort for a variable or an application, which an enumeration keeps to its constructors.
func (r *Reader) confine(t term.Term, sort sortValue) term.Term {
	if n := len(r.domain(sort).Constructors); n > 0 {
		t = r.apply(term.OpMod, []term.Term{t, r.integer(int64(n))})
	}
	return r.withSort(t, sort)
}

// namesakes lists the constants that a name with the meaning t may stand for, but for those that linger.
func (r *Reader) namesakes(t term.Term) (list []term.Term) {
	for w, ok := r.wrapperOf(t, overloaded); ok; w, ok = r.wrapperOf(t, overloaded) {
		list, t = append(list, w.operand), w.earlier
	}
	if _, lingers := r.wrapperOf(t, lingering); t == 0 || lingers {
		return nil
	}
	return append(list, t)
}

func (r *Reader) sortOf(t term.Term) sortValue {
	switch {
	case t&wrappedTerm != 0:
		return r.wrappers[t&^wrappedTerm].sort
	case t&openTerm != 0:
		return r.macros.draft.steps[t&^openTerm].sort
	}
	return sortValue(r.terms.Sort(t))
}

// marks returns the marks that any of the operands has.
func marks(operands []term.Term) (all term.Term) {
	for _, t := range operands {
		all |= t
	}
	return all & (openTerm | wrappedTerm)
}

func (r *Reader) integer(n int64) term.Term { return r.terms.Number(number.Integer(n)) }

// apply returns the operand for op applied to args, which it may overwrite.
func (r *Reader) apply(op term.Op, args []term.Term) term.Term {
	if marks(args) == 0 {
		if t, err := r.terms.Apply(op, args...); err == nil {
			return t
		} else if len(args) == 0 {
			r.check(err)
		}
	}
	sort := r.reconcile(op, args)
	return r.withSort(r.applyChecked(op, args, sort), sort)
}

// applyChecked returns a term, or a step if an argument depends on a parameter.
func (r *Reader) applyChecked(op term.Op, args []term.Term, sort sortValue) term.Term {
	for i, t := range args {
		args[i] = r.unwrap(t)
	}
	if marks(args) != 0 {
		return r.macros.draft.addStep(macroStep{op: op, sort: sortValue(r.domain(sort).Sort)}, args)
	}
	return r.spell(op, args)
}

// reconcile checks the sorts of args, and returns that of the result. As z3 does, it turns a Bool
// that stands among numbers into 1 or 0.
func (r *Reader) reconcile(op term.Op, args []term.Term) sortValue {
	values := args
	if op == term.OpIte {
		values = args[1:]
	}
	widest := boolSort
	for _, t := range values {
		widest = max(widest, r.sortOf(t))
	}
	generic := op == term.OpEq || op == term.OpDistinct || op == term.OpIte
	for i, t := range values {
		switch sort := r.sortOf(t); {
		case widest >= firstDeclaredSort && !generic:
			r.fail(r.site, "sort error: %s takes no %s", opName(op), r.sortText(widest))
		case widest >= firstDeclaredSort && sort != widest:
			r.fail(r.site, "sort error: %s mixes %s with %s", op, r.sortText(widest), r.sortText(sort))
		case sort == boolSort && (op >= term.OpLe || generic && widest != boolSort):
			r.extended, values[i] = true, r.apply(term.OpIte, []term.Term{t, r.integer(1), r.integer(0)})
		}
	}
	var sorts term.Tally
	for _, t := range args {
		sorts[r.domain(r.sortOf(t)).Sort]++
	}
	like := op
	if op > term.OpApply {
		if r.extended, like = true, [...]term.Op{term.OpMod, term.OpMul}[op-opRem]; len(args) != 2 {
			r.check(term.ArityError(opName(op), 2, 2, len(args)))
		}
	}
	sort, err := term.ResultSort(like, sorts, r.domain(r.sortOf(args[0])).Sort)
	if r.check(err); op == term.OpIte && widest >= firstDeclaredSort {
		return widest
	}
	return sortValue(sort)
}
