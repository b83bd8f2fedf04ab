package main

import (
	"io"
	"strings"
	"sync/atomic"
	"testing"
)

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestUnpackingIsLimited(t *testing.T) {
	read, err := io.Copy(io.Discard, &countingReader{in: endless{}, total: new(atomic.Int64), packedSize: 1 << 20})
	if read>>20 != 512 || err == nil || !strings.Contains(err.Error(), "over the limit") {
		t.Errorf("read %d bytes, then %v", read, err)
	}
}
