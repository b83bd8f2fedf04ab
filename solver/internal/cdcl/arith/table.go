package arith

import (
	"math/bits"

	"github.com/linproof/linproof/solver/internal/grow"
)

// table finds positive ids by hash. Ids leave in the opposite order to that in
// which they came, so removal only has to clear a slot.
type table struct {
	slots   []int32 // 1 + an index in entries, or 0
	entries []entry
}

type entry struct {
	hash uint32
	id   int32
}

func shorten(hash uint64) uint32 { return uint32(hash * 0x9e3779b97f4a7c15 >> 32) }

func (t *table) len() int { return len(t.entries) }

// find returns the id with this hash that satisfies matches, or 0.
func (t *table) find(hash uint64, matches func(id int32) bool) int32 {
	if len(t.slots) == 0 {
		return 0
	}
	short, mask := shorten(hash), uint32(len(t.slots)-1)
	for at := short & mask; t.slots[at] != 0; at = (at + 1) & mask {
		if e := t.entries[t.slots[at]-1]; e.hash == short && matches(e.id) {
			return e.id
		}
	}
	return 0
}

// slotOf returns the first slot on a hash's probe sequence that holds content.
func (t *table) slotOf(hash uint32, content int32) *int32 {
	mask := uint32(len(t.slots) - 1)
	for hash &= mask; t.slots[hash] != content; {
		hash = (hash + 1) & mask
	}
	return &t.slots[hash]
}

// expect makes room for n more ids.
func (t *table) expect(n int) {
	if n += len(t.entries); 2*n <= len(t.slots) {
		return
	}
	t.slots = make([]int32, 1<<bits.Len(uint(2*n+32)))
	t.entries = grow.Room(t.entries, n-len(t.entries))
	for i, e := range t.entries {
		*t.slotOf(e.hash, 0) = int32(i + 1)
	}
}

func (t *table) insert(hash uint64, id int32) {
	t.expect(1)
	t.entries = grow.Push(t.entries, entry{shorten(hash), id})
	*t.slotOf(shorten(hash), 0) = int32(len(t.entries))
}

// truncate removes the ids from n on.
func (t *table) truncate(n int) {
	for last := len(t.entries) - 1; last >= 0 && int(t.entries[last].id) >= n; last-- {
		*t.slotOf(t.entries[last].hash, int32(last+1)) = 0
		t.entries = t.entries[:last]
	}
}
