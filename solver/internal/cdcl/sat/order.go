package sat

import "math"

// order picks decisions by VSIDS. Variables that no conflict has touched stay
// out of the heap and are taken in order of creation, from the cursor on, so
// that a large easy problem pays nothing for sorting them.
type order struct {
	activity  []float64
	heap      []rank  // from index 1, after highestRank
	position  []int32 // the index in heap, or outside, or unwanted
	cursor    Var     // every variable before it is assigned, has activity or is not wanted
	increment float64
}

const (
	outside  = 0
	unwanted = -1 // it is never decided
)

// A rank is the leading bits of a variable's activity, and then the variable,
// so that the heap compares integers and looks nothing up. Of equals, the older is higher.
type rank uint64

const (
	varMask     = 1<<30 - 1
	highestRank = math.MaxUint64
)

func (o *order) rankOf(v Var) rank { return rank(math.Float64bits(o.activity[v])|varMask) - rank(v) }

func (r rank) variable() Var { return Var(^r & varMask) }

func newOrder() order { return order{heap: []rank{highestRank}, increment: 1} }

func (o *order) add() {
	o.activity = append(o.activity, 0)
	o.position = append(o.position, unwanted)
}

func (o *order) want(v Var) {
	if o.position[v] == unwanted {
		o.position[v] = outside
		o.insert(v)
	}
}

// insert makes a variable that is outside a candidate again.
func (o *order) insert(v Var) {
	if o.activity[v] == 0 {
		o.cursor = min(o.cursor, v)
		return
	}
	o.heap = append(o.heap, 0)
	o.up(o.rankOf(v), len(o.heap)-1)
}

// up fills the hole at i, or one above it, with r.
func (o *order) up(r rank, i int) {
	heap, position := o.heap, o.position
	for ; heap[i>>1] < r; i >>= 1 {
		heap[i] = heap[i>>1]
		position[heap[i].variable()] = int32(i)
	}
	heap[i] = r
	position[r.variable()] = int32(i)
}

// remove moves the hole all the way down before it fills it with the last
// rank, which seldom belongs much higher. That leaves no branch to mispredict.
func (o *order) remove(v Var) {
	heap, position := o.heap, o.position
	i, end := int(position[v]), len(heap)-1
	last := heap[end]
	o.heap, position[v] = heap[:end], outside
	if i == end {
		return
	}
	heap[end] = 0
	for child := 2 * i; child < end; child = 2 * i {
		left, right := heap[child], heap[child+1]
		higher := max(left, right)
		heap[i], position[higher.variable()] = higher, int32(i)
		i = child + int((left-right)>>63)
	}
	o.up(last, i)
}

// bump raises the activity of an assigned variable.
func (o *order) bump(v Var) {
	o.activity[v] += o.increment
	if at := o.position[v]; at > 0 {
		o.up(o.rankOf(v), int(at))
	}
}

func (o *order) decay(factor float64) {
	if o.increment /= factor; o.increment < 1e100 {
		return
	}
	for v, activity := range o.activity {
		if activity != 0 {
			o.activity[v] = max(activity*1e-100, 1e-200)
		}
	}
	o.increment *= 1e-100
	for i := 1; i < len(o.heap); i++ {
		o.up(o.rankOf(o.heap[i].variable()), i)
	}
}

// next returns the best open variable, or 0 if all that are wanted are assigned.
func (o *order) next(values []int8) Var {
	for len(o.heap) > 1 {
		v := o.heap[1].variable()
		if values[v.Lit()] == 0 {
			return v
		}
		o.remove(v)
	}
	for ; int(o.cursor) < len(o.activity); o.cursor++ {
		if values[o.cursor.Lit()] == 0 && o.position[o.cursor] != unwanted {
			return o.cursor
		}
	}
	return 0
}

func (o *order) truncate(n int) {
	for v := n; v < len(o.activity); v++ {
		if o.position[v] > 0 {
			o.remove(Var(v))
		}
	}
	o.activity, o.position = o.activity[:n], o.position[:n]
}
