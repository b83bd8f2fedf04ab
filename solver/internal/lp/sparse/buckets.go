package sparse

// Buckets files the items 0, 1, ... under small counts, in doubly linked lists.
// previous holds an item, or -2-count for the first item under a count.
type Buckets struct {
	first, next, previous []int32
}

// Reset leaves room for the given number of items and counts up to most.
func (b *Buckets) Reset(items, most int) {
	b.first = Filled(b.first, most+1, -1)
	b.next, b.previous = Zeroed(b.next, items), Zeroed(b.previous, items)
}

// First returns an item filed under count, or -1.
func (b *Buckets) First(count int32) int32 { return b.first[count] }

// Next returns the next item with the same count, or -1.
func (b *Buckets) Next(item int32) int32 { return b.next[item] }

// Insert files an item that is not filed.
func (b *Buckets) Insert(item, count int32) {
	next := b.first[count]
	b.first[count], b.next[item], b.previous[item] = item, next, -2-count
	if next >= 0 {
		b.previous[next] = item
	}
}

// Remove takes out an item that is filed.
func (b *Buckets) Remove(item int32) {
	previous, next := b.previous[item], b.next[item]
	if previous >= 0 {
		b.next[previous] = next
	} else {
		b.first[-2-previous] = next
	}
	if next >= 0 {
		b.previous[next] = previous
	}
}

// Move files an item under another count.
func (b *Buckets) Move(item, count int32) {
	b.Remove(item)
	b.Insert(item, count)
}
