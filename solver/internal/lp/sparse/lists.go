// Package sparse holds the floating-point linear algebra under the simplex
// method: sparse vectors, and an LU factorisation of a basis that follows
// column replacements. Nothing here allocates once its buffers have grown.
package sparse

import "slices"

// Entry is one nonzero of a row or column.
type Entry struct {
	Index int32
	Value float64
}

// A span owns data[start:limit], of which data[start:end] is in use.
type span struct{ start, end, limit int32 }

// Lists is a family of growable lists in one pointer-free array. Spans never
// overlap. A list that outgrows its span moves to the end of the array, and the
// hole stays until Reset.
type Lists[T any] struct {
	spans []span
	data  []T
}

// Reset leaves n empty lists.
func (l *Lists[T]) Reset(n int) {
	l.spans = Zeroed(l.spans, n)
	l.data = l.data[:0]
}

// Expect makes sure that n more items fit without another allocation.
func (l *Lists[T]) Expect(n int) {
	if used := len(l.data); used+n > cap(l.data) {
		l.data = append(make([]T, 0, max(2*used+n, 3*cap(l.data)/2)), l.data...)
	}
}

// AddLists appends n empty lists to the family.
func (l *Lists[T]) AddLists(n int) { l.spans = append(l.spans, make([]span, n)...) }

// At returns list i. It is valid until the family next grows.
func (l *Lists[T]) At(i int32) []T {
	s := &l.spans[i]
	return l.data[s.start:s.end]
}

// Count returns the length of list i.
func (l *Lists[T]) Count(i int32) int32 { return l.spans[i].end - l.spans[i].start }

// Reserve empties list i and gives it room for n items.
func (l *Lists[T]) Reserve(i, n int32) {
	start := int32(len(l.data))
	l.Expect(int(n))
	l.data = l.data[:start+n]
	l.spans[i] = span{start, start, start + n}
}

// Set replaces list i by a copy of items.
func (l *Lists[T]) Set(i int32, items []T) {
	l.Reserve(i, int32(len(items)))
	s := &l.spans[i]
	s.end = s.limit
	copy(l.data[s.start:], items)
}

// Push appends an item to list i.
func (l *Lists[T]) Push(i int32, item T) {
	s := &l.spans[i]
	if s.end == s.limit {
		l.relocate(i)
	}
	l.data[s.end] = item
	s.end++
}

// Put appends an item to a list that is known to have room for it.
func (l *Lists[T]) Put(i int32, item T) {
	s := &l.spans[i]
	l.data[s.end] = item
	s.end++
}

func (l *Lists[T]) relocate(i int32) {
	old := l.At(i)
	l.Reserve(i, 2*int32(len(old))+4)
	s := &l.spans[i]
	s.end += int32(copy(l.data[s.start:], old))
}

// Remove deletes item k of list i; the last item takes its place.
func (l *Lists[T]) Remove(i int32, k int) {
	s := &l.spans[i]
	s.end--
	l.data[int(s.start)+k] = l.data[s.end]
}

// Clear empties list i and keeps its room.
func (l *Lists[T]) Clear(i int32) { l.spans[i].end = l.spans[i].start }

// Room returns the number of items that the lists and their holes take up.
func (l *Lists[T]) Room() int { return len(l.data) }

// Delete removes each list i for which drop[i] is set, and closes the gaps. No list may have moved.
func (l *Lists[T]) Delete(drop []bool) {
	spans, data := l.spans[:0], l.data[:0]
	for i, s := range l.spans {
		if start := int32(len(data)); !drop[i] {
			data = append(data, l.data[s.start:s.end]...)
			spans = append(spans, span{start, int32(len(data)), int32(len(data))})
		}
	}
	l.spans, l.data = spans, data
}

// CopyFrom makes l an independent copy of from.
func (l *Lists[T]) CopyFrom(from *Lists[T]) {
	Copy(&l.spans, from.spans)
	Copy(&l.data, from.data)
}

// Transpose fills to with the n lists of the transposed matrix, each with spare
// room for that many more entries.
func Transpose(to, from *Lists[Entry], n int, spare int32) {
	to.Reset(n)
	for i := range from.spans {
		for _, e := range from.At(int32(i)) {
			to.spans[e.Index].limit++
		}
	}
	var size int32
	for i := range to.spans {
		s := &to.spans[i]
		*s = span{size, size, size + s.limit + spare}
		size = s.limit
	}
	to.Expect(int(size))
	to.data = to.data[:size]
	for i := range from.spans {
		for _, e := range from.At(int32(i)) {
			to.Put(e.Index, Entry{int32(i), e.Value})
		}
	}
}

// Take removes the entry with the given index from list i, which must have
// it, and returns its value.
func Take(l *Lists[Entry], i, index int32) float64 {
	list := l.At(i)
	k := 0
	for list[k].Index != index {
		k++
	}
	value := list[k].Value
	l.Remove(i, k)
	return value
}

// Zeroed returns n zero values, in the memory of s if it is large enough.
func Zeroed[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/8)
	}
	s = s[:n]
	clear(s)
	return s
}

// Filled is like Zeroed with another value.
func Filled[T any](s []T, n int, value T) []T {
	s = slices.Grow(s[:0], n)[:n]
	for i := range s {
		s[i] = value
	}
	return s
}

// Copy overwrites *to with the items of from, reusing its memory.
func Copy[T any](to *[]T, from []T) { *to = append((*to)[:0], from...) }
