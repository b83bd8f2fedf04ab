package format

import "encoding/binary"

// nameTable numbers the distinct names of an input from 1, and keeps a value
// of type V with each. It holds no pointers but for its three slices.
type nameTable[V any] struct {
	entries []nameEntry[V] // entries[0] is unused
	text    []byte
	index   index
}

type nameEntry[V any] struct {
	head          uint64 // the first eight bytes, so that most lookups never visit the text
	start, length uint32
	value         V
}

func newNameTable[V any]() nameTable[V] {
	return nameTable[V]{entries: make([]nameEntry[V], 1, 32), index: newIndex(32)}
}

func (t *nameTable[V]) name(id uint32) []byte {
	e := &t.entries[id]
	return t.text[e.start : e.start+e.length]
}

func (t *nameTable[V]) value(id uint32) *V { return &t.entries[id].value }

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
func (t *nameTable[V]) search(name []byte) (id uint32, at int, hash uint32) {
	head := firstWord(name)
	sum := mix(t.index.seed, head)
	for i := 8; i < len(name); i += 8 {
		sum = mix(sum, binary.LittleEndian.Uint64(name[min(i, len(name)-8):]))
	}
	hash = finish(sum + uint64(len(name)))
	at, id = t.index.probe(t.index.home(hash), hash)
	for ; id != 0; at, id = t.index.probe(t.index.after(at), hash) {
		e := &t.entries[id]
		if e.head == head && int(e.length) == len(name) && (len(name) <= 8 || string(t.name(id)) == string(name)) {
			break
		}
	}
	return id, at, hash
}

// find returns the id of name, or 0.
func (t *nameTable[V]) find(name []byte) uint32 {
	id, _, _ := t.search(name)
	return id
}

// intern returns the id of name, and whether it is new.
func (t *nameTable[V]) intern(name []byte) (id uint32, added bool) {
	id, at, hash := t.search(name)
	if id != 0 {
		return id, false
	}
	id = uint32(len(t.entries))
	t.entries = push(t.entries, nameEntry[V]{head: firstWord(name), start: uint32(len(t.text)), length: uint32(len(name))})
	t.text = append(room(t.text, len(name)), name...)
	t.index.insert(at, hash, id)
	return id, true
}

// truncate forgets the names from id n on.
func (t *nameTable[V]) truncate(n int) {
	for id := uint32(len(t.entries) - 1); int(id) >= n; id-- {
		_, _, hash := t.search(t.name(id))
		t.index.remove(hash, id)
		t.entries, t.text = t.entries[:id], t.text[:t.entries[id].start]
	}
}
