package sat

// order picks decisions by VSIDS. Variables that no conflict has touched stay
// out of the heap and are taken in order of creation, from the cursor on, so
// that a large easy problem pays nothing for sorting them.
type order struct {
	activity  []float64
	heap      []Var
	position  []int32 // 1 + the index in heap, or 0
	wanted    []bool  // whether a variable is ever decided
	cursor    Var     // every variable before it is assigned, has activity or is not wanted
	increment float64
}

func (o *order) add() {
	o.activity = append(o.activity, 0)
	o.position = append(o.position, 0)
	o.wanted = append(o.wanted, false)
}

func (o *order) insert(v Var) {
	switch {
	case o.position[v] != 0 || !o.wanted[v]:
	case o.activity[v] == 0:
		o.cursor = min(o.cursor, v)
	default:
		o.heap = append(o.heap, v)
		o.up(v, len(o.heap)-1)
	}
}

func (o *order) up(v Var, i int) {
	heap, activity := o.heap, o.activity
	for own := activity[v]; i > 0 && activity[heap[(i-1)/2]] < own; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
		o.position[heap[i]] = int32(i + 1)
	}
	heap[i] = v
	o.position[v] = int32(i + 1)
}

func (o *order) down(v Var, i int) {
	heap, activity := o.heap, o.activity
	own := activity[v]
	for child := 2*i + 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && activity[heap[child+1]] > activity[heap[child]] {
			child++
		}
		if activity[heap[child]] <= own {
			break
		}
		heap[i] = heap[child]
		o.position[heap[i]] = int32(i + 1)
		i = child
	}
	heap[i] = v
	o.position[v] = int32(i + 1)
}

func (o *order) remove(v Var) {
	i, last := int(o.position[v])-1, o.heap[len(o.heap)-1]
	o.heap = o.heap[:len(o.heap)-1]
	o.position[v] = 0
	if last != v {
		o.down(last, i)
		o.up(last, int(o.position[last])-1)
	}
}

// bump raises the activity of an assigned variable.
func (o *order) bump(v Var) {
	o.activity[v] += o.increment
	if at := o.position[v]; at != 0 {
		o.up(v, int(at-1))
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
}

// next returns the best open variable, or 0 if all that are wanted are assigned.
func (o *order) next(values []int8) Var {
	for len(o.heap) > 0 {
		v := o.heap[0]
		if values[v.Lit()] == 0 {
			return v
		}
		o.remove(v)
	}
	for ; int(o.cursor) < len(o.activity); o.cursor++ {
		if values[o.cursor.Lit()] == 0 && o.wanted[o.cursor] {
			return o.cursor
		}
	}
	return 0
}

func (o *order) truncate(n int) {
	for v := n; v < len(o.activity); v++ {
		if o.position[v] != 0 {
			o.remove(Var(v))
		}
	}
	o.activity, o.position, o.wanted = o.activity[:n], o.position[:n], o.wanted[:n]
}
