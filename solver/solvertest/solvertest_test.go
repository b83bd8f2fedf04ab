package solvertest

import (
	"fmt"
	"strings"
	"testing"
)

// recorder is a test that only notes its failure.
type recorder struct {
	testing.TB
	failure string
}

func (r *recorder) Errorf(format string, args ...any) { r.failure = fmt.Sprintf(format, args...) }

func TestCertify(t *testing.T) {
	for _, test := range []struct{ file, want, failure string }{
		{"scripts/late-assertion.smt2", "sat unsat", ""},
		{"models/big-m.lp", "optimal 506", ""},
		{"models/big-m.lp", "optimal 6", "is certified optimal 506, want optimal 6"},
		{"refused/product.smt2", "sat", "linear"},
		{"absent.smt2", "sat", "cannot read"},
	} {
		r := &recorder{TB: t}
		Certify(r, "../../corpus/problems/"+test.file, test.want)
		if (r.failure == "") != (test.failure == "") || !strings.Contains(r.failure, test.failure) {
			t.Errorf("%s, wanting %s: got the failure %q, want %q", test.file, test.want, r.failure, test.failure)
		}
	}
}
