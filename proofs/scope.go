package proofs

import "github.com/linproof/linproof/format"

// Push opens a scope. At its end, the term table may be truncated to its present length, but no further.
func (l *Log) Push() {
	if l == nil {
		return
	}
	l.scopes = append(l.scopes, l.names.terms.Len())
	l.marks = append(l.marks, l.end())
	l.names.scopes = append(l.names.scopes, len(l.names.roots))
	l.conjuncts.marks = append(l.conjuncts.marks, len(l.conjuncts.indexed))
}

// Pop closes n scopes. It must come before the term table is truncated, and is a safe point. Steps that are
// kept stay valid, even those that mention terms of the closed scopes.
func (l *Log) Pop(n int) {
	if l == nil || n == 0 {
		return
	}
	depth := len(l.scopes) - n
	l.asking = false
	l.detachScope(depth)
	l.names.pop(depth, l.scopes[depth])
	l.conjuncts.forget(depth, l.scopes[depth])
	l.scopes, l.marks = l.scopes[:depth], l.marks[:depth]
}

// Reset follows the source's reset or reset-assertions. Every step becomes invalid, and must not even be
// dropped. The term table may then be truncated to any length.
func (l *Log) Reset() {
	if l == nil {
		return
	}
	terms := l.names.terms
	l.store.reset()
	l.names = namer{terms: terms, numbering: format.NewNumbering(terms), count: l.names.count}
	l.conjuncts = conjunctFinder{log: l, terms: terms}
	l.scopes, l.asking = nil, false
}

// detachScope lets the steps recorded since the scope of the given depth was opened outlive its terms: deferred
// steps are derived, and literals are replaced by written names. The steps stay unwritten.
func (l *Log) detachScope(depth int) {
	l.collect()
	l.order = l.order[:0]
	for from := l.marks[depth]; ; {
		first := len(l.order)
		for r := range l.records(from) {
			if r.is(isDeferred) {
				l.order = append(l.order, r.step())
			}
		}
		if first == len(l.order) {
			break
		}
		from = l.end()
		for _, s := range l.order[first:] {
			l.derive(s)
		}
	}
	if len(l.order) > 0 {
		l.collect()
	}
	tape := l.out.batch
	if !l.asked {
		tape = &l.out.early
	}
	dying := uint32(format.Pos(format.Term(l.scopes[depth])))
	for r := range l.records(l.marks[depth]) {
		lits := r.lits()
		for i, lit := range lits {
			if lit >= dying && lit&namedLit == 0 {
				lits[i] = namedLit | l.names.lasting(format.Lit(lit), tape)
			}
		}
	}
	l.out.shipIfFull()
}
