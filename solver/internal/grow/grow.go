// Package grow enlarges slices by doubling. Append adds only a quarter to a
// large slice, and the fresh memory that all those copies touch is a good part
// of a short run.
package grow

// Room returns items with capacity for n more.
func Room[T any](items []T, n int) []T {
	if len(items)+n <= cap(items) {
		return items
	}
	return append(make([]T, 0, max(2*cap(items), len(items)+n, 16)), items...)
}

// Push appends one item.
func Push[T any](items []T, item T) []T { return append(Room(items, 1), item) }

// To lengthens items with zeros to at least n.
func To[T any](items []T, n int) []T {
	if n <= len(items) {
		return items
	}
	if n > cap(items) {
		return Room(items, n-len(items))[:n] // fresh memory is zero, and stays untouched
	}
	clear(items[len(items):n])
	return items[:n]
}
