package table

// Room returns s with space for n more elements. It doubles the capacity where
// append would add a quarter, and so copies large slices far less often.
func Room[S ~[]E, E any](s S, n int) S {
	if cap(s)-len(s) >= n {
		return s
	}
	return append(make(S, 0, 2*len(s)+n+15), s...)
}

// Push appends e to s, which grows as with Room.
func Push[S ~[]E, E any](s S, e E) S { return append(Room(s, 1), e) }
