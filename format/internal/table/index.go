// Package table holds the containers of the readers: a hash index, a table of names,
// and slices that grow by doubling.
package table

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
)

// Index is an open-addressed hash table of positive ids, whose keys its owner
// stores and compares.
//
// A slot is hash<<32 | id, or 0 if it is free. An entry lies at or after the
// slot that the top bits of its hash name, with no free slot between. The
// length is a power of two, and at most half the slots are in use. The seed is
// random so that no input can be built to collide; nothing observable depends
// on it.
type Index struct {
	slots []uint64
	shift uint8
	Used  int
	Seed  uint64
}

// NewIndex returns an empty index with room for so many entries.
func NewIndex(entries int) Index {
	x := Index{Seed: rand.Uint64()}
	x.Reserve(entries)
	return x
}

// Reserve makes room for the given number of entries in all.
func (x *Index) Reserve(entries int) {
	if 2*entries <= len(x.slots) {
		return
	}
	old, width := x.slots, bits.Len(uint(2*entries-1))
	x.slots, x.shift = make([]uint64, 1<<width), uint8(32-width)
	clear(x.slots) // a fresh page that is read before it is written faults twice
	for _, slot := range old {
		if slot != 0 {
			i := x.Home(uint32(slot >> 32))
			for x.slots[i] != 0 {
				i = x.After(i)
			}
			x.slots[i] = slot
		}
	}
}

// IsZero reports whether x is the zero Index, which is not ready for use.
func (x *Index) IsZero() bool { return x.slots == nil }

// Home returns the slot at which the search for a hash starts.
func (x *Index) Home(hash uint32) int { return int(hash >> (x.shift & 31)) }

// After returns the slot that follows i.
func (x *Index) After(i int) int { return (i + 1) & (len(x.slots) - 1) }

// Probe returns the first slot from i on that holds an id with this hash, or
// else the free slot where one belongs, and id 0.
func (x *Index) Probe(i int, hash uint32) (at int, id uint32) {
	for {
		if slot := x.slots[i]; slot == 0 || uint32(slot>>32) == hash {
			return i, uint32(slot)
		}
		i = x.After(i)
	}
}

// Insert fills the free slot that probe returned.
func (x *Index) Insert(at int, hash, id uint32) {
	x.slots[at] = uint64(hash)<<32 | uint64(id)
	if x.Used++; 2*x.Used > len(x.slots) {
		x.Reserve(x.Used)
	}
}

// Remove deletes an entry, and moves later ones back to close the gap.
func (x *Index) Remove(hash, id uint32) {
	gap := x.Home(hash)
	for uint32(x.slots[gap]) != id {
		gap = x.After(gap)
	}
	mask := len(x.slots) - 1
	for i := x.After(gap); x.slots[i] != 0; i = x.After(i) {
		if (i-x.Home(uint32(x.slots[i]>>32)))&mask >= (i-gap)&mask {
			x.slots[gap], gap = x.slots[i], i
		}
	}
	x.slots[gap] = 0
	x.Used--
}

// Mix folds a word into a hash.
func Mix(hash, word uint64) uint64 {
	hi, lo := bits.Mul64(hash^word, 0x9e3779b97f4a7c15)
	return hi ^ lo
}

// Finish spreads a hash over its top bits, and returns those.
func Finish(hash uint64) uint32 { return uint32(hash * 0xd6e8feb86659fd93 >> 32) }

// MixBytes folds text into a hash.
func MixBytes(hash uint64, text []byte) uint64 {
	for ; len(text) >= 8; text = text[8:] {
		hash = Mix(hash, binary.LittleEndian.Uint64(text))
	}
	last := uint64(1)
	for _, c := range text {
		last = last<<8 | uint64(c)
	}
	return Mix(hash, last)
}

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
