package proofs

import "github.com/linproof/linproof/format"

// A name is a term's number in the certificate, shifted left twice, over these two bits. The constants
// true and false are s0 and t0.
const (
	nameNegated = 1
	nameDefined = 2 // tN rather than sN
	nameShift   = 2
)

// A namer gives terms their names in the certificate, and writes term records for those that have none.
//
// The checker numbers the source's terms as far as the last question. Of roots, the first known were in force
// then and still are, so their numbers are the same for both sides. The first numbered of those, and the first
// opened scopes, have been passed to numbering; the rest wait until a name is needed.
type namer struct {
	terms     *format.Terms
	numbering *format.Numbering
	roots     []format.Term
	scopes    []int // len(roots) at each open push

	known, numbered, opened int

	defined []uint32 // by term: N of its name tN, or 0; no longer than the term table
	count   uint32   // term records written
	stack   []format.Term
}

// catchUp numbers the source as far as the checker has read it.
func (n *namer) catchUp() {
	for ; n.numbered < n.known; n.numbered++ {
		for ; n.opened < len(n.scopes) && n.scopes[n.opened] <= n.numbered; n.opened++ {
			n.numbering.Push()
		}
		n.numbering.Add(n.roots[n.numbered])
	}
}

// pop closes all scopes but the outer depth, and forgets the names of terms from limit on.
func (n *namer) pop(depth, limit int) {
	if n.opened > depth {
		n.numbering.Pop(n.opened - depth)
		n.opened = depth
	}
	n.roots, n.scopes = n.roots[:n.scopes[depth]], n.scopes[:depth]
	n.known, n.numbered = min(n.known, len(n.roots)), min(n.numbered, len(n.roots))
	n.defined = n.defined[:min(len(n.defined), limit)]
}

// literal names a stored literal until the next pop, defining its term on the tape if need be.
func (n *namer) literal(stored uint32, tape *batch) uint32 {
	if stored&namedLit != 0 {
		return stored &^ namedLit
	}
	t := format.Lit(stored).Term()
	name, ok := n.lookUp(t)
	if !ok {
		name = n.define(t, tape)
	}
	return name | stored&nameNegated
}

// lasting gives a literal a name that outlives pops.
func (n *namer) lasting(lit format.Lit, tape *batch) uint32 {
	n.catchUp()
	name, ok := n.lookUp(lit.Term())
	if !ok || name&nameDefined == 0 {
		name = n.define(lit.Term(), tape)
	}
	return name | uint32(lit)&nameNegated
}

func (n *namer) lookUp(t format.Term) (name uint32, ok bool) {
	if int(t) < len(n.defined) && n.defined[t] != 0 {
		return n.defined[t]<<nameShift | nameDefined, true
	}
	if t == format.False {
		return nameDefined, true
	}
	number := uint32(n.numbering.Number(t))
	return number << nameShift, number != 0 || t <= format.True
}

// define writes the term record of root, after those of its subterms that have no name.
func (n *namer) define(root format.Term, tape *batch) uint32 {
	stack := append(n.stack[:0], root)
	for len(stack) > 0 {
		top := len(stack) - 1
		t := stack[top]
		if _, named := n.lookUp(t); named && top > 0 {
			stack = stack[:top]
			continue
		}
		args := n.terms.Args(t)
		for i := len(args) - 1; i >= 0; i-- {
			if _, named := n.lookUp(args[i]); !named && n.terms.Op(args[i]) != format.OpNumber {
				stack = append(stack, args[i])
			}
		}
		if len(stack) == top+1 {
			n.writeTerm(t, tape)
			stack = stack[:top]
		}
	}
	n.stack = stack
	return n.count<<nameShift | nameDefined
}

func (n *namer) writeTerm(t format.Term, tape *batch) {
	n.count++
	if int(t) >= len(n.defined) {
		n.defined = append(n.defined, make([]uint32, n.terms.Len()-len(n.defined))...)
	}
	n.defined[t] = n.count
	op := n.terms.Op(t)
	if op == format.OpSymbol {
		tape.add(&format.Record{Kind: format.RecordTerm, ID: n.count, Op: op, Text: []byte(n.terms.Name(t)), Sort: n.terms.Sort(t)})
		return
	}
	args := n.terms.Args(t)
	words := append(tape.words, tapeTerm, n.count, uint32(op), uint32(len(args)))
	for _, arg := range args {
		if n.terms.Op(arg) != format.OpNumber {
			name, _ := n.lookUp(arg)
			words = append(words, name)
			continue
		}
		value, _ := n.terms.Constant(arg)
		kind := uint32(plainNumber)
		if value.IsInt() && n.terms.Sort(arg) == format.Real {
			kind = wholeReal
		}
		words = appendNumber(append(words, kind), value)
	}
	tape.words = words
}
