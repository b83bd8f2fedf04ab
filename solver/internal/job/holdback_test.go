package job

import (
	"bytes"
	"testing"
)

func TestHoldbackEndsAtTheLastClaim(t *testing.T) {
	for _, size := range []int{10, writeSize, mostHeld / 3} {
		for _, whole := range []bool{false, true} {
			var out, want bytes.Buffer
			s := &holdback{out: &out}
			for i, claims := range []bool{true, false, false, false, false, true, true, false, false, false, false} {
				piece := bytes.Repeat([]byte{byte('a' + i)}, size)
				if s.Write(piece); whole || i <= 6 {
					want.Write(piece)
				}
				if claims {
					s.markClaim()
				}
			}
			var err error
			if whole {
				err = s.finish()
			} else {
				want.WriteString("end\n")
				_, err = s.cutShort()
			}
			if _, late := s.Write([]byte("late")); err != nil || late == nil || !bytes.Equal(out.Bytes(), want.Bytes()) {
				t.Errorf("pieces of %d: got %d bytes and %v, want %d", size, out.Len(), err, want.Len())
			}
		}
	}
}
