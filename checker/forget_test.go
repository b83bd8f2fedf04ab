package checker

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

// rounds is a dialogue whose every round has terms of its own. Each step is used again a round after
// its terms were popped, and those of the first round in the last.
func rounds(count int) string {
	var text strings.Builder
	text.WriteString(header + "> (declare-const x Int)(assert (< 0 x))\n")
	const first = "(assert (not (not (< (+ x (* 2 3)) 100000000000000000000 (- x)))))"
	for i := 1; i <= count; i++ {
		fmt.Fprintf(&text, "> (push)(declare-const v%d Int)(assert (<= (+ x %[1]d) 0))(assert (< v%[1]d (- %[1]d)))%s(check-sat)\nquestion\n", i, first)
		fmt.Fprintf(&text, "%d s2 s4 |- by farkas 1 1\nclaim unsat %[1]d\n> (pop)\n", i)
		if i > 2 {
			fmt.Fprintf(&text, "> (push)(assert (<= (+ x %d) 0))(check-sat)\nquestion\nclaim unsat %[1]d\ndelete %[1]d\n> (pop)\n", i-1)
		} else if i == 1 {
			text.WriteString("term t1 not s12\nterm t2 not t1\n")
		}
	}
	fmt.Fprintf(&text, "> (assert (<= (+ x 1) 0))%s(check-sat)\nquestion\n%d t2 |- s9 by not\nclaim unsat 1\nend\n", first, count+1)
	return text.String()
}

func TestPoppedTermsAreForgotten(t *testing.T) {
	live := func(count int) (bytes uint64) {
		certificate, heard := rounds(count), 0
		var before runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		_, err := Verify(strings.NewReader(certificate), Options{OmitClaims: true, OnClaim: func(Claim) {
			if heard++; heard == 2*count-2 {
				var now runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&now)
				bytes = now.HeapAlloc - before.HeapAlloc
			}
		}})
		if err != nil {
			t.Fatal(err)
		}
		return bytes
	}
	if few, many := live(4000), live(40_000); 2*many > 3*few {
		t.Errorf("4,000 rounds keep %d bytes, and 40,000 keep %d", few, many)
	}
}

// A name that outlives its scope must keep its term, even one that was made and dropped before.
func TestGlobalNamesSurviveForgetting(t *testing.T) {
	churn := lines(9000, "(push)(assert (< x <i>))(pop)")
	for _, between := range []string{"", "(reset-assertions)"} {
		expect(t, header+"> (declare-const x Int)(push)(assert (< x 0))(pop)(set-option :global-declarations true)"+
			"(push)(define-const small Bool (< x 0))(pop)"+between+churn+"(assert small)(check-sat)\nquestion\nvalue x 0\nclaim sat\nend\n",
			"!! (< x 0) is false")
	}
	expect(t, header+"> (declare-const x Int)(define-const small Bool (< x 0))(reset-assertions)"+churn+
		"(assert small)(check-sat)\nquestion\nvalue x 0\nclaim sat\nend\n", "!! (< x 0) is false")
}
