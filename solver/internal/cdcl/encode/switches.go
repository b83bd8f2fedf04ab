package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/num"
)

// fewestSwitched is the number of switched differences from which they are worth recovering.
const fewestSwitched = 24

// recoverSwitches turns each fact x - y + m*b <= c, with b a 0-1 symbol, into a bound on x - y for
// each value of b. That is how a schedule is written for a solver with no disjunction, and the
// difference theory takes it far better than the simplex. It does so only where most facts over
// several leaves are such, and returns the other facts.
func (e *Encoder) recoverSwitches(facts []format.Lit) []format.Lit {
	if len(facts) < fewestSwitched {
		return facts
	}
	binary := e.binarySymbols(facts)
	if len(binary) == 0 {
		return facts
	}
	const sampled = 200
	stride, switched, others := len(facts)/sampled|1, 0, 0
	for i := 0; i < len(facts); i += stride {
		if p, at := e.switchedDifference(facts[i], binary); at >= 0 {
			switched++
		} else if len(p.monomials) != 1 {
			others++
		}
	}
	if switched*stride < fewestSwitched || switched < others {
		return facts
	}
	return slices.DeleteFunc(facts, func(fact format.Lit) bool {
		p, at := e.switchedDifference(fact, binary)
		if at >= 0 {
			e.addSwitched(fact, p.clone(), at)
		}
		return at >= 0
	})
}

// binarySymbols returns the integer symbols that facts bound directly by 0 and 1.
func (e *Encoder) binarySymbols(facts []format.Lit) map[format.Term]bool {
	var natural, binary map[format.Term]bool
	var atMostOne []format.Term
	for _, fact := range facts {
		op, args := e.terms.Op(fact.Term()), e.terms.Args(fact.Term())
		for i := 1; i < len(args) && !fact.Negated() && (op == format.OpLe || op == format.OpGe); i++ {
			small, large := args[i-1], args[i]
			if op == format.OpGe {
				small, large = large, small
			}
			if limit, ok := e.constant(large); ok && limit.Cmp(one()) == 0 && e.isIntegerSymbol(small) {
				atMostOne = append(atMostOne, small)
			} else if limit, ok := e.constant(small); ok && limit.IsZero() && e.isIntegerSymbol(large) {
				if natural == nil {
					natural, binary = map[format.Term]bool{}, map[format.Term]bool{}
				}
				natural[large] = true
			}
		}
	}
	for _, t := range atMostOne {
		if natural[t] {
			binary[t] = true
		}
	}
	return binary
}

func (e *Encoder) isIntegerSymbol(t format.Term) bool {
	return e.terms.Op(t) == format.OpSymbol && e.terms.Sort(t) == format.Int
}

// switchedDifference returns what an inequality keeps from being positive, and the place there of
// the 0-1 symbol that switches a difference, or -1.
func (e *Encoder) switchedDifference(fact format.Lit, binary map[format.Term]bool) (p polynomial, at int) {
	if relationOf(e.terms.Op(fact.Term())) == equal || len(e.terms.Args(fact.Term())) != 2 {
		return p, -1
	}
	p = e.sidesOf(fact)
	at = slices.IndexFunc(p.monomials, func(m monomial) bool { return binary[m.leaf] })
	if len(p.monomials) != 3 || at < 0 {
		return p, -1
	}
	if x, y := p.monomials[(at+1)%3], p.monomials[(at+2)%3]; binary[x.leaf] || binary[y.leaf] || !x.coef.Add(y.coef).IsZero() {
		return p, -1
	}
	return p, at
}

// addSwitched adds, for each value of the switch, that the difference is bounded if the switch is
// at that value or a worse one.
func (e *Encoder) addSwitched(fact format.Lit, p polynomial, at int) {
	b, op, worse := p.monomials[at], format.OpLe, format.OpGe
	if (relationOf(e.terms.Op(fact.Term()))&equal == 0) != fact.Negated() {
		op = format.OpLt
	}
	if b.coef.Sign() < 0 {
		worse = format.OpLe
	}
	difference := e.termOf(polynomial{monomials: slices.Delete(p.monomials, at, at+1)})
	for _, value := range [...]num.Rat{{}, one()} {
		guard := e.env.Compare(worse, b.leaf, value)
		bound := e.env.Compare(op, difference, p.constant.Add(b.coef.Mul(value)).Neg())
		e.countUses([]format.Term{guard.Term(), bound.Term()})
		e.Search.Want(e.Require(guard.Not()))
		e.Require(bound)
		var step proofs.Step
		if e.env.Log != nil {
			step = e.farkas(nil, 0, summand{lit: guard, weight: b.coef.Abs()}, summand{lit: bound.Not(), weight: one()}, summand{fact, one(), e.env.Given(fact)})
		}
		e.Lemma([]format.Lit{guard.Not(), bound}, step)
	}
	e.env.Stats.Add("encode.switched", 1)
}
