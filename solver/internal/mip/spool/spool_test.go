package spool

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"testing"
)

func useTemporaryFolder(t *testing.T, folder string) {
	t.Setenv("TMPDIR", folder)
	t.Setenv("TMP", folder)
}

// exercise appends records of growing sizes, overwrites their starts and reads them back.
func exercise(t *testing.T, s *Spool) {
	t.Helper()
	record := func(k int) []byte { return bytes.Repeat([]byte{byte(k)}, 1+k*k) }
	var spans []Span
	for k := range 120 {
		spans = append(spans, s.Append(record(k)))
	}
	for k, span := range spans {
		s.Overwrite(span, []byte{^byte(k)})
	}
	for k, span := range spans {
		if got := s.Read(span); got[0] != ^byte(k) || !bytes.Equal(got[1:], record(k)[1:]) {
			t.Fatalf("record %d has changed", k)
		}
	}
}

func TestRecordsPastTheLimitGoToAFile(t *testing.T) {
	folder := t.TempDir()
	useTemporaryFolder(t, folder)
	s := Spool{Resident: 20_000}
	if exercise(t, &s); s.Filed() == 0 || s.held == 0 || s.held > s.Resident {
		t.Errorf("%d bytes are in memory and %d in the file", s.held, s.Filed())
	}
	s.Clear()
	if left, _ := os.ReadDir(folder); len(left) != 0 {
		t.Errorf("%v is left", left)
	}
}

func TestRecordsStayInMemoryWithoutAFile(t *testing.T) {
	useTemporaryFolder(t, filepath.Join(t.TempDir(), "missing"))
	var s Spool
	if exercise(t, &s); s.Filed() != 0 {
		t.Errorf("%d bytes are in a file", s.Filed())
	}
}

func TestFieldsAreReadAsWritten(t *testing.T) {
	floats := []float64{0, -1, 127, 128, -128, 0.1, 1e300, math.Inf(-1)}
	var w Writer
	for _, x := range floats {
		w.Float(x)
	}
	w.Int(math.MinInt64)
	w.Uint(300)
	w.Bytes([]byte("abc"))
	w.Span(Span{1, 2, 3})
	r := Reader(w)
	for _, x := range floats {
		if got := r.Float(); got != x {
			t.Errorf("got %v, want %v", got, x)
		}
	}
	if r.Int() != math.MinInt64 || r.Uint() != 300 || string(r.Bytes()) != "abc" || r.Span() != (Span{1, 2, 3}) || len(r) != 0 {
		t.Errorf("the fields of %v have changed", w)
	}
}
