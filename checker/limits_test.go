package checker

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
)

func TestDeleteReclaimsMemory(t *testing.T) {
	var store stepStore
	for id := uint32(1); id <= 10_000; id++ {
		if err := store.add(id, nil, slices.Repeat([]format.Lit{format.Lit(id)}, int(id%7))); err != nil {
			t.Fatal(err)
		}
		if id > 1 && (id-1)%1000 != 0 {
			if err := store.delete([]uint32{id - 1}); err != nil {
				t.Fatal(err)
			}
		}
	}
	if cap(store.arena) > 500 {
		t.Errorf("ten live steps hold %d words", cap(store.arena))
	}
	for id := uint32(1000); id <= 10_000; id += 1000 {
		if clause, err := store.clause(id); err != nil || !slices.Equal(clause, slices.Repeat([]format.Lit{format.Lit(id)}, int(id%7))) {
			t.Errorf("step %d is %v, %v", id, clause, err)
		}
	}
}

// lines returns the pattern filled in with i and i+1, for each i from 1 to count.
func lines(count int, pattern string) string {
	var text strings.Builder
	for i := 1; i <= count; i++ {
		text.WriteString(strings.NewReplacer("<i>", fmt.Sprint(i), "<j>", fmt.Sprint(i+1)).Replace(pattern))
	}
	return text.String()
}

// The meter allows work linear in a certificate's size, so these pass only if theirs is.
func TestDeepAndSharedTerms(t *testing.T) {
	const n = 30_000
	var atoms strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&atoms, "term t%d < t%d t1\n%d t%[1]d |- by farkas 1\n", n+1+i, n+2-i, i)
	}
	const finish = "%d s2 |- by farkas 1\nclaim unsat %[1]d\nend\n"
	base := "term t1 + s1" + lines(40, " s1") + "\n"
	for name, certificate := range map[string]string{
		"many atoms over one chain": unsatisfiable + base + lines(n, "term t<j> + t<i> 1\n") + atoms.String() + fmt.Sprintf(finish, n+1),
		"doubling": unsatisfiable + base + lines(2000, "term t<j> + t<i> t<i>\n") + "term t2002 = t2001 1\n" +
			"1 t2002 t2002 |- by farkas 1 -1\n" + fmt.Sprintf(finish, 2),
		"shared disjunctions": unsatisfiable + "term t1 or s2\n" + lines(n, "term t<j> or t<i> t<i>\n") +
			fmt.Sprintf("1 t%d |- s2 by or-elim t%[1]d\n", n+1) + fmt.Sprintf(finish, 2),
	} {
		t.Run(name, func(t *testing.T) { expect(t, certificate, "=> unsat") })
	}
}

func TestHostileCertificatesMeetALimit(t *testing.T) {
	for name, records := range map[string]string{
		"exponential walk": "term t1 ite s2 s1 s1\n" + lines(80, "term t<j> ite s2 t<i> t<i>\n") +
			"term t82 = t81 s1\n1 |- t82 by ite-cases ~t82\n",
		"quadratic unfolding": "term t1 distinct" + lines(4000, " s1") + "\n1 |- t1 by unfold t1\n",
		"repeated squaring":   "term t1 + 3\n" + lines(60, "term t<j> * t<i> t<i>\n"),
	} {
		t.Run(name, func(t *testing.T) { expect(t, unsatisfiable+records, "!! limit") })
	}
}

func TestTablePaddingBuysNoWork(t *testing.T) {
	const claims = 200
	certificate := header + "> (assert false)" + strings.Repeat("(check-sat)", claims) + "\nquestion\n1" +
		strings.Repeat(" false", 50_000) + " |- by not\nclaim unsat 1\n" + strings.Repeat("question\nclaim unsat 1\n", claims-1) + "end\n"
	for size, want := range map[int64]error{0: nil, 100: format.ErrOverwork} {
		if _, err := Verify(strings.NewReader(certificate), Options{PackedSize: size}); !errors.Is(err, want) {
			t.Errorf("packed to %d bytes: got %v, want %v", size, err, want)
		}
	}
}

func TestLongNumbersAreBounded(t *testing.T) {
	fraction := func(digits int) string { return strings.Repeat("7", digits) + "/" + strings.Repeat("3", digits) }
	for place, certificate := range map[string]string{
		"record": header + "> (check-sat)\nquestion\nterm t1 +%s\nclaim sat\nend\n",
		"script": header + "> (assert (< 0 (+%s)))(check-sat)\nquestion\nclaim sat\nend\n",
		"model":  "linproof 1\nsource lp utf-8 a\n> min x st x >= 0 %s\nquestion\nvalue x 0\nclaim unknown\nend\n",
	} {
		separator := map[string]string{"model": "+"}[place] + " "
		for _, c := range []struct {
			numbers string
			packed  int64
			want    string
		}{
			{separator + fraction(30_000), 100, ""},
			{separator + fraction(640_000), 0, "limit of 4194304 bits"},
			{strings.Repeat(separator+fraction(1001), 4300), 0, ""},
			{strings.Repeat(separator+fraction(1001), 4300), 100, "long numbers are over the limit"},
		} {
			_, err := Verify(strings.NewReader(fmt.Sprintf(certificate, c.numbers)), Options{PackedSize: c.packed})
			if errors.Is(err, ErrUnanswered) {
				err = nil
			}
			if (err == nil) != (c.want == "") || !strings.Contains(fmt.Sprint(err), c.want) {
				t.Errorf("%s of %d bytes: got %v, want %q", place, len(c.numbers), err, c.want)
			}
		}
	}
}
