package term

import "testing"

func TestTruncateReleasesNeedlessRoom(t *testing.T) {
	ts := NewTerms()
	Reserve(ts, 1<<16, 1<<16, 0)
	p := ts.Symbol("p", Bool)
	negation, _ := ts.Apply(OpNot, p)
	keep := ts.Len()
	ts.Symbol("q", Bool)
	ts.Truncate(keep)
	if room := cap(ts.nodes) + cap(ts.args); room > 64 {
		t.Errorf("room for %d terms and arguments is left", room)
	}
	if again, _ := ts.Apply(OpNot, p); again != negation || ts.Len() != keep {
		t.Errorf("(not p) is term %d of %d, want %d of %d", again, ts.Len(), negation, keep)
	}
}
