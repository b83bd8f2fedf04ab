package rules

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/format"
)

// form is a sum of leaves, each named by its column. The columns ascend, and the coefficients are
// coprime integers, of which the first is positive. They are in small if all fit, else in wide.
type form struct {
	columns  []uint32
	small    []int64
	wide     []format.Number
	integral bool // every leaf is Int
}

// constantColumn belongs to no leaf. In a sum of constraints it holds the right side.
const constantColumn = 0

func (f *form) coefficient(i int) format.Number {
	if f.wide != nil {
		return f.wide[i]
	}
	return format.Integer(f.small[i])
}

func (f *form) equal(g *form) bool {
	return f == g || slices.Equal(f.columns, g.columns) && slices.Equal(f.small, g.small) &&
		slices.EqualFunc(f.wide, g.wide, format.Number.Equal)
}

// linear is the value scale*form + offset. The scale is 1 if the form is empty.
type linear struct {
	*form
	scale, offset format.Number
}

// entry is a coefficient on a column.
type entry struct {
	column uint32
	value  format.Number
}

// summand is a factor times a term.
type summand struct {
	factor format.Number
	term   format.Term
}

// normalizer holds the columns, the caches and the scratch space of linearisation.
//
// column[leaves[c]] is c. cached[t] is 0, or 1 + an index in atoms if t is a comparison, and in
// linears if it is a number.
type normalizer struct {
	leaves         []format.Term
	column, cached []uint32
	linears        []linear
	atoms          []constraint
	cachedWords    int

	order    []format.Term
	weights  []format.Number
	entries  []entry
	summands []summand
}

// maxCachedWords bounds the memory of the caches. Past it, they start afresh.
const maxCachedWords = 1 << 25

func (j *Judge) makeRoom(words int) {
	if j.cachedWords += words; j.cachedWords > maxCachedWords {
		clear(j.cached)
		j.linears, j.atoms, j.boxes, j.cachedWords = nil, nil, nil, words
	}
}

func one() format.Number { return format.Integer(1) }

// isSum reports whether t is a linear operation on terms that are not all constant.
func isSum(terms *format.Terms, t format.Term) bool {
	switch terms.Op(t) {
	case format.OpAdd, format.OpSub, format.OpMul, format.OpQuotient, format.OpToReal, format.OpSum:
		return !terms.IsConstant(t)
	}
	return false
}

// appendSummands spells out a term for which isSum holds, or a comparison's left side minus its
// right.
func appendSummands(list []summand, terms *format.Terms, meter *Meter, t format.Term) []summand {
	op, args := terms.Op(t), terms.Args(t)
	switch op {
	case format.OpSum:
		for i := 0; i < len(args); i += 2 {
			factor, _ := terms.Constant(args[i])
			list = append(list, summand{factor, args[i+1]})
		}
	case format.OpMul, format.OpQuotient:
		product := summand{factor: one()}
		for _, arg := range args {
			if x, constant := terms.Constant(arg); constant {
				meter.charge(product.factor, x)
				product.factor = product.factor.Mul(x)
			} else {
				product.term = arg
			}
		}
		if op == format.OpQuotient {
			product.factor = one().Quo(product.factor)
		}
		list = append(list, product)
	default:
		for i, arg := range args {
			factor := one()
			if (op == format.OpSub || isComparison(op)) && (i > 0 || len(args) == 1) {
				factor = factor.Neg()
			}
			list = append(list, summand{factor, arg})
		}
	}
	return list
}

// linearOf returns the arithmetic term t as a linear, and caches it.
func (j *Judge) linearOf(t format.Term) linear {
	if at := j.cached[t]; at != 0 {
		return j.linears[at-1]
	}
	return j.remember(t, j.linearize(t))
}

func (j *Judge) remember(t format.Term, l linear) linear {
	j.linears = append(j.linears, l)
	j.cached[t] = uint32(len(j.linears))
	return l
}

// linearize is expand, but first caches some sums along any deep chain under t, so that many
// atoms over one chain do not each walk it. A sum is cached when its height over cached sums
// passes their length: then the cache is no larger than the chain.
func (j *Judge) linearize(t format.Term) linear {
	const slack = 16
	if j.listSums(t); len(j.order) > 2*slack {
		order := slices.Clone(j.order[:len(j.order)-1])
		height, length := make([]int, len(order)), make([]int, len(order))
		for i, sum := range order {
			for _, arg := range j.terms.Args(sum) {
				if at := j.cached[arg]; at != 0 {
					length[i] = max(length[i], len(j.linears[at-1].columns))
				} else if k, found := slices.BinarySearch(order, arg); found {
					height[i], length[i] = max(height[i], height[k]+1), max(length[i], length[k])
				}
			}
			if height[i] > length[i]+slack {
				j.listSums(sum)
				j.remember(sum, j.expand())
			}
		}
		j.listSums(t)
	}
	return j.expand()
}

// listSums sets order to the uncached sums under root, ascending, and then root.
func (j *Judge) listSums(root format.Term) {
	list, edges := append(j.order[:0], root), 0
	for at := 0; at < len(list) && (j.terms.Sort(root) == format.Bool || isSum(j.terms, root)); at++ {
		for _, arg := range j.terms.Args(list[at]) {
			if edges++; isSum(j.terms, arg) && j.cached[arg] == 0 && j.flags[format.Pos(arg)]&visited == 0 {
				j.flags[format.Pos(arg)] |= visited
				list = append(list, arg)
			}
		}
	}
	for _, t := range list {
		j.flags[format.Pos(t)] &^= visited
	}
	slices.Sort(list)
	j.order = list
	j.meter.spend(visitCost * edges)
}

// expand returns the last term of order as a linear. It hands each sum's weight down to its
// arguments, parents first, so a shared sum is visited once.
func (j *Judge) expand() linear {
	last := len(j.order) - 1
	j.weights = append(append(j.weights[:0], make([]format.Number, last)...), one())
	j.entries = j.entries[:0]
	for i, t := range slices.Backward(j.order) {
		if j.terms.Sort(t) != format.Bool && !isSum(j.terms, t) {
			j.handDown(one(), t)
			continue
		}
		j.summands = appendSummands(j.summands[:0], j.terms, j.meter, t)
		for _, s := range j.summands {
			j.handDown(j.product(j.weights[i], s.factor), s.term)
		}
	}
	l := j.collect()
	j.makeRoom(2*len(l.columns) + (l.scale.BitLen()+l.offset.BitLen())/64)
	return l
}

func (j *Judge) handDown(weight format.Number, t format.Term) {
	if x, constant := j.terms.Constant(t); constant {
		j.entries = append(j.entries, entry{constantColumn, j.product(weight, x)})
	} else if !isSum(j.terms, t) {
		if j.column[t] == 0 {
			j.column[t], j.leaves = uint32(len(j.leaves)), append(j.leaves, t)
		}
		j.entries = append(j.entries, entry{j.column[t], weight})
	} else if i, listed := slices.BinarySearch(j.order, t); listed {
		j.meter.charge(j.weights[i], weight)
		j.weights[i] = j.weights[i].Add(weight)
	} else {
		l := j.linears[j.cached[t]-1]
		j.entries = append(j.entries, entry{constantColumn, j.product(weight, l.offset)})
		weight = j.product(weight, l.scale)
		for k, column := range l.columns {
			j.entries = append(j.entries, entry{column, j.product(weight, l.coefficient(k))})
		}
		if len(j.entries) > 4*len(j.leaves) {
			j.mergeEntries()
		}
	}
}

func (j *Judge) product(x, y format.Number) format.Number {
	j.meter.charge(x, y)
	return x.Mul(y)
}

// mergeEntries leaves one entry for each column whose sum is not zero, in order.
func (j *Judge) mergeEntries() {
	slices.SortFunc(j.entries, func(a, b entry) int { return cmp.Compare(a.column, b.column) })
	merged := j.entries[:0]
	for _, e := range j.entries {
		if last := len(merged) - 1; last >= 0 && merged[last].column == e.column {
			j.meter.charge(merged[last].value, e.value)
			e.value, merged = merged[last].value.Add(e.value), merged[:last]
		}
		if !e.value.IsZero() {
			merged = append(merged, e)
		}
	}
	j.entries = merged
}

// collect returns the sum of the entries as a linear.
func (j *Judge) collect() linear {
	j.mergeEntries()
	l, entries := linear{form: &form{integral: true}, scale: one()}, j.entries
	if len(entries) > 0 && entries[0].column == constantColumn {
		l.offset, entries = entries[0].value, entries[1:]
	}
	if len(entries) == 0 {
		return l
	}
	l.scale = entries[0].value.Abs()
	for _, e := range entries[1:] {
		j.meter.charge(l.scale, e.value)
		l.scale = l.scale.GCD(e.value)
	}
	if entries[0].value.Sign() < 0 {
		l.scale = l.scale.Neg()
	}
	l.columns, l.small = make([]uint32, len(entries)), make([]int64, len(entries))
	inverse, fit := one().Quo(l.scale), true
	for i := range entries {
		e := &entries[i]
		e.value = j.product(e.value, inverse)
		n, _, small := e.value.Small()
		l.columns[i], l.small[i], fit = e.column, n, fit && small
		l.integral = l.integral && j.terms.Sort(j.leaves[e.column]) == format.Int
	}
	if !fit {
		for _, e := range entries {
			l.small, l.wide = nil, append(l.wide, e.value)
		}
	}
	return l
}
