package congruence

import "math/bits"

// table is a hash table from which entries leave in the opposite order to that
// in which they came, so that leaving is just clearing a slot.
//
// An entry is not removed when a merge outdates its key. It matches nothing
// until the merge is undone, and is then right again.
type table struct {
	slots  []entry
	filled []uint32 // the slots in use, oldest first
	shift  int
}

type entry struct {
	key uint64
	id  int32 // 0 in an empty slot
}

const firstSlots = 64

func newTable() table {
	return table{slots: make([]entry, firstSlots), shift: 64 - bits.TrailingZeros(firstSlots)}
}

func mix(hash uint64, word uint32) uint64 {
	return (bits.RotateLeft64(hash, 23) ^ uint64(word)) * 0x9e3779b97f4a7c15
}

func (t *table) home(key uint64) uint32 { return uint32(key * 0xd6e8feb86659fd93 >> (t.shift & 63)) }

// seek returns the first slot from at on that is empty or has the key.
func (t *table) seek(at uint32, key uint64) uint32 {
	mask := uint32(len(t.slots) - 1)
	for at &= mask; t.slots[at].id != 0 && t.slots[at].key != key; {
		at = (at + 1) & mask
	}
	return at
}

// fill puts an entry into the empty slot at which the search for its key ended.
func (t *table) fill(at uint32, e entry) {
	t.slots[at] = e
	if t.filled = append(t.filled, at); 2*len(t.filled) <= len(t.slots) {
		return
	}
	old := t.slots
	t.slots, t.shift = make([]entry, 4*len(old)), t.shift-2
	for i, from := range t.filled {
		to := t.seek(t.home(old[from].key), old[from].key)
		for t.slots[to].id != 0 {
			to = t.seek(to+1, old[from].key)
		}
		t.slots[to], t.filled[i] = old[from], to
	}
}

// truncate removes all but the oldest n entries.
func (t *table) truncate(n int) {
	for _, at := range t.filled[n:] {
		t.slots[at].id = 0
	}
	t.filled = t.filled[:n]
}
