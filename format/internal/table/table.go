// Package table holds the containers of the readers: a hash index, a table of names, and slices that grow by doubling.
package table

import (
	"encoding/binary"
	"math/bits"
	"math/rand/v2"
)

// Index is an open-addressed hash table of positive ids, whose keys its owner stores and compares.
//
// A slot is hash<<32 | id, or 0 if it is free. An entry lies at or after the slot that the top bits of its hash name,
// with no free slot between. The length is a power of two, and at most half the slots are in use. The seed is random so
// that no input can be built to collide; nothing observable depends on it.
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

// Insert fills the free slot that Probe returned.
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
	hash = Mix(hash, firstWord(text))
	for i := 8; i < len(text); i += 8 {
		hash = Mix(hash, binary.LittleEndian.Uint64(text[min(i, len(text)-8):]))
	}
	return hash + uint64(len(text))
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

// Names numbers the distinct names of an input from 1, and keeps a value
// of type V with each. It holds no pointers but for its three slices.
type Names[V any] struct {
	entries []nameEntry[V] // entries[0] is unused
	text    []byte
	index   Index
}

type nameEntry[V any] struct {
	head          uint64 // the first eight bytes, so that most lookups never visit the text
	start, length uint32
	value         V
}

// NewNames returns an empty table.
func NewNames[V any]() Names[V] {
	return Names[V]{entries: make([]nameEntry[V], 1, 32), index: NewIndex(32)}
}

// Len returns one more than the greatest id.
func (t *Names[V]) Len() int { return len(t.entries) }

// Joined returns all the names end to end, in order.
func (t *Names[V]) Joined() string { return string(t.text) }

// Name returns the name with this id.
func (t *Names[V]) Name(id uint32) []byte {
	e := &t.entries[id]
	return t.text[e.start : e.start+e.length]
}

// Value returns the value of a name, valid until the next Intern. That of id 0 is zero.
func (t *Names[V]) Value(id uint32) *V { return &t.entries[id].value }

// firstWord returns up to eight bytes of text, padded with zeros.
func firstWord(text []byte) uint64 {
	if cap(text) >= 8 {
		return binary.LittleEndian.Uint64(text[:8]) & (1<<(8*uint(len(text))) - 1)
	}
	var word [8]byte
	copy(word[:], text)
	return binary.LittleEndian.Uint64(word[:])
}

// search returns the id of name, or else 0 and where it belongs in the index.
func (t *Names[V]) search(name []byte) (id uint32, at int, hash uint32) {
	head, hash := firstWord(name), Finish(MixBytes(t.index.Seed, name))
	at, id = t.index.Probe(t.index.Home(hash), hash)
	for ; id != 0; at, id = t.index.Probe(t.index.After(at), hash) {
		e := &t.entries[id]
		if e.head == head && int(e.length) == len(name) && (len(name) <= 8 || string(t.Name(id)) == string(name)) {
			break
		}
	}
	return id, at, hash
}

// Find returns the id of name, or 0.
func (t *Names[V]) Find(name []byte) uint32 {
	id, _, _ := t.search(name)
	return id
}

// Intern returns the id of name, and whether it is new.
func (t *Names[V]) Intern(name []byte) (id uint32, added bool) {
	id, at, hash := t.search(name)
	if id != 0 {
		return id, false
	}
	id = uint32(len(t.entries))
	t.entries = Push(t.entries, nameEntry[V]{head: firstWord(name), start: uint32(len(t.text)), length: uint32(len(name))})
	t.text = append(Room(t.text, len(name)), name...)
	t.index.Insert(at, hash, id)
	return id, true
}

// Truncate forgets the names from id n on.
func (t *Names[V]) Truncate(n int) {
	for id := uint32(len(t.entries) - 1); int(id) >= n; id-- {
		_, _, hash := t.search(t.Name(id))
		t.index.Remove(hash, id)
		t.entries, t.text = t.entries[:id], t.text[:t.entries[id].start]
	}
}
