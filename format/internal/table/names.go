package table

import "encoding/binary"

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
	head := firstWord(name)
	sum := Mix(t.index.Seed, head)
	for i := 8; i < len(name); i += 8 {
		sum = Mix(sum, binary.LittleEndian.Uint64(name[min(i, len(name)-8):]))
	}
	hash = Finish(sum + uint64(len(name)))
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
