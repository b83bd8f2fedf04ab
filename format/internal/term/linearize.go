package term

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/table"
)

// Linearizer multiplies out arithmetic terms, in time linear in their shared graph. Its results
// mean nothing once its meter has run out.
//
// For a leaf t, slot[t] is its column, or 0 before it has one. For a sum it is 1 + an index in
// cache, or 0, or during a walk, listed.
type Linearizer struct {
	terms  *Terms
	meter  *number.Meter
	slot   []uint32
	leaves []leaf // by column
	cache  []cachedSum
	words  int // about the size of cache
	empty  number.Form

	order    []Term
	weights  []number.Number // one for each of order
	entries  []columnEntry
	summands []Summand
	forms    []number.Form // forms and their arrays are cut from these
	columns  []uint32
	values   []int64
}

type leaf struct {
	term Term
	form *number.Form // of the leaf alone, once needed
}

type cachedSum struct {
	Linear
	term Term
}

type columnEntry struct {
	column uint32
	value  number.Number
}

const (
	listed        = ^uint32(0)
	maxCacheWords = 1 << 24 // the memory of the cache. Past it, the cache starts afresh
)

// NewLinearizer returns a linearizer of terms, which must never be truncated.
func NewLinearizer(terms *Terms, meter *number.Meter) *Linearizer {
	return &Linearizer{terms: terms, meter: meter, leaves: make([]leaf, ConstantColumn+1), empty: number.Form{Integral: true}}
}

// Leaf returns the term of a column.
func (z *Linearizer) Leaf(column uint32) Term { return z.leaves[column].term }

// Difference returns the left side of a binary comparison of numbers minus its right. Comparisons
// of one term with constants share their Form.
func (z *Linearizer) Difference(comparison Term) Linear {
	if more := z.terms.Len() - len(z.slot); more > 0 {
		z.slot = table.Room(z.slot, more)[:z.terms.Len()]
	}
	args := z.terms.Args(comparison)
	switch left, right := z.terms.IsConstant(args[0]), z.terms.IsConstant(args[1]); {
	case right && !left:
		l := z.of(args[0])
		return Linear{l.Form, l.Scale, z.sum(l.Offset, z.terms.value(args[1]).Neg())}
	case left && !right:
		l := z.of(args[1])
		return Linear{l.Form, l.Scale.Neg(), z.sum(l.Offset.Neg(), z.terms.value(args[0]))}
	}
	return z.linearize(comparison)
}

// Total returns the sums, which are numbered by column, as a Linear.
func (z *Linearizer) Total(sums *number.Accumulator) Linear {
	z.entries = z.entries[:0]
	for _, column := range sums.Touched() {
		if sums.Sign(column) != 0 {
			z.entries = append(z.entries, columnEntry{column, sums.Value(column)})
		}
	}
	return z.collect(false)
}

func (z *Linearizer) of(t Term) Linear {
	if !z.terms.isSum(t) {
		z.entries = append(z.entries[:0], columnEntry{z.columnOf(t), number.Integer(1)})
		l := &z.leaves[z.slot[t]]
		if l.form == nil {
			l.form = z.collect(true).Form
		}
		return Linear{Form: l.form, Scale: number.Integer(1)}
	}
	if z.slot[t] == 0 {
		z.remember(t, z.linearize(t))
	}
	return z.cache[z.slot[t]-1].Linear
}

func (z *Linearizer) columnOf(t Term) uint32 {
	if z.slot[t] == 0 {
		z.slot[t], z.leaves = uint32(len(z.leaves)), table.Push(z.leaves, leaf{term: t})
	}
	return z.slot[t]
}

func (z *Linearizer) remember(t Term, l Linear) {
	if z.words += 2*len(l.Columns) + (l.Scale.BitLen()+l.Offset.BitLen())/64; z.words > maxCacheWords {
		for _, old := range z.cache {
			z.slot[old.term] = 0
		}
		z.cache, z.words = nil, 0
	}
	z.cache = table.Push(z.cache, cachedSum{l, t})
	z.slot[t] = uint32(len(z.cache))
}

// linearize is expand, but first caches some sums along any deep chain under t, so that many
// comparisons over one chain do not each walk it. A sum is cached when its height over cached sums
// passes their length: then the cache is no larger than the chain.
func (z *Linearizer) linearize(t Term) Linear {
	const margin = 16
	if z.listSums(t); len(z.order) > 2*margin {
		order := slices.Clone(z.order[:len(z.order)-1])
		height, length := make([]int, len(order)), make([]int, len(order))
		for i := 0; i < len(order) && z.meter.Spend(number.VisitCost); i++ {
			for _, arg := range z.terms.Args(order[i]) {
				if !z.terms.isSum(arg) {
					continue
				}
				if at := z.slot[arg]; at != 0 {
					length[i] = max(length[i], len(z.cache[at-1].Columns))
				} else if k, found := slices.BinarySearch(order, arg); found {
					height[i], length[i] = max(height[i], height[k]+1), max(length[i], length[k])
				}
			}
			if height[i] > length[i]+margin {
				z.listSums(order[i])
				z.remember(order[i], z.expand())
			}
		}
		z.listSums(t)
	}
	return z.expand()
}

// listSums sets order to the uncached sums under root, ascending, and then root.
func (z *Linearizer) listSums(root Term) {
	list, edges := append(z.order[:0], root), 0
	for at := 0; at < len(list); at++ {
		for _, arg := range z.terms.Args(list[at]) {
			if edges++; z.terms.isSum(arg) && z.slot[arg] == 0 {
				z.slot[arg], list = listed, append(list, arg)
			}
		}
	}
	for _, t := range list {
		z.slot[t] = 0
	}
	slices.Sort(list)
	z.order = list
	z.meter.Spend(number.VisitCost * edges)
}

// expand multiplies out the last term of order. It hands each sum's weight down to its arguments,
// parents first, so a shared sum is visited once.
func (z *Linearizer) expand() Linear {
	z.weights = append(append(z.weights[:0], make([]number.Number, len(z.order)-1)...), number.Integer(1))
	z.entries = z.entries[:0]
	for i, t := range slices.Backward(z.order) {
		z.summands = z.terms.AppendSummands(z.summands[:0], t, z.meter)
		z.entries = table.Room(z.entries, len(z.summands))
		for _, s := range z.summands {
			z.handDown(z.product(z.weights[i], s.Factor), s.Term)
		}
	}
	return z.collect(true)
}

func (z *Linearizer) handDown(weight number.Number, t Term) {
	switch {
	case weight.IsZero():
	case z.terms.IsConstant(t):
		z.entries = append(z.entries, columnEntry{ConstantColumn, z.product(weight, z.terms.value(t))})
	case !z.terms.isSum(t):
		z.entries = append(z.entries, columnEntry{z.columnOf(t), weight})
	case z.slot[t] == 0:
		i, _ := slices.BinarySearch(z.order, t)
		z.weights[i] = z.sum(z.weights[i], weight)
	default:
		l := z.cache[z.slot[t]-1]
		z.entries = append(z.entries, columnEntry{ConstantColumn, z.product(weight, l.Offset)})
		weight = z.product(weight, l.Scale)
		for k, column := range l.Columns {
			z.entries = append(z.entries, columnEntry{column, z.product(weight, l.Coefficient(k))})
		}
		if len(z.entries) > 4*len(z.leaves) {
			z.mergeEntries()
		}
	}
}

// product and sum give 0 once the meter has run out, which ends all further work quickly.
func (z *Linearizer) product(x, y number.Number) number.Number {
	switch {
	case !z.meter.Spend(number.Cost(x, y)):
		return number.Number{}
	case x == number.Integer(1):
		return y
	}
	return x.Mul(y)
}

func (z *Linearizer) sum(x, y number.Number) number.Number {
	switch {
	case !z.meter.Spend(number.Cost(x, y)):
		return number.Number{}
	case x.IsZero():
		return y
	}
	return x.Add(y)
}

// mergeEntries leaves one entry for each column whose sum is not zero, in order.
func (z *Linearizer) mergeEntries() {
	slices.SortFunc(z.entries, func(a, b columnEntry) int { return cmp.Compare(a.column, b.column) })
	merged := z.entries[:0]
	for _, e := range z.entries {
		if last := len(merged) - 1; last >= 0 && merged[last].column == e.column {
			e.value, merged = z.sum(merged[last].value, e.value), merged[:last]
		}
		if !e.value.IsZero() {
			merged = append(merged, e)
		}
	}
	z.entries = merged
}

// collect returns the sum of the entries. A lasting form shares its allocations with others.
func (z *Linearizer) collect(lasting bool) Linear {
	z.mergeEntries()
	l, entries := Linear{Form: &z.empty, Scale: number.Integer(1)}, z.entries
	if len(entries) > 0 && entries[0].column == ConstantColumn {
		l.Offset, entries = entries[0].value, entries[1:]
	}
	if len(entries) == 0 {
		return l
	}
	l.Scale = entries[0].value.Abs()
	for i := 1; i < len(entries) && z.meter.Spend(number.Cost(l.Scale, entries[i].value)); i++ {
		l.Scale = l.Scale.GCD(entries[i].value)
	}
	if entries[0].value.Sign() < 0 {
		l.Scale = l.Scale.Neg()
	}
	var small []int64
	var wide []number.Number
	if lasting {
		l.Form = &carve(&z.forms, 1)[0]
		l.Columns, small = carve(&z.columns, len(entries)), carve(&z.values, len(entries))
	} else {
		l.Form, small = &number.Form{Columns: make([]uint32, len(entries))}, make([]int64, len(entries))
	}
	inverse, fit := number.Integer(1).Quo(l.Scale), true
	l.Integral = true
	for i := range entries {
		e := &entries[i]
		e.value = z.product(inverse, e.value)
		n, _, fits := e.value.Small()
		l.Columns[i], small[i], fit = e.column, n, fit && fits
		l.Integral = l.Integral && z.terms.Sort(z.Leaf(e.column)) == Int
	}
	for i := 0; !fit && i < len(entries); i++ {
		wide = append(wide, entries[i].value)
	}
	number.SetCoefficients(l.Form, small, wide)
	return l
}

// carve cuts n new elements from a pool. Pools double up to a size at which waste does not matter.
func carve[E any](pool *[]E, n int) []E {
	if cap(*pool)-len(*pool) < n {
		*pool = make([]E, 0, max(n, min(2*cap(*pool)+8, 2048)))
	}
	start := len(*pool)
	*pool = (*pool)[:start+n]
	return (*pool)[start : start+n : start+n]
}
