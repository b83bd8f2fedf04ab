package model

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// describeModel gives the objective, the rows, the columns (with ! if integer)
// the conditions, the lines of the warnings and whether format 2 is needed, or else the error.
func describeModel(in io.Reader, syntax text.Syntax) string {
	m, err := Reading{}.ReadModel(term.NewTerms(), in, syntax, "f")
	if err != nil {
		return err.Error()
	}
	sum := func(t term.Term) string {
		var parts []string
		for pair := range slices.Chunk(m.Terms.Args(t), 2) {
			parts = append(parts, term.ValueOf(m.Terms, pair[0]).String()+m.Terms.Name(pair[1]))
		}
		return strings.Join(parts, " ")
	}
	bounds := func(lower, upper Bound) string {
		text := map[bool]string{true: lower.Value.String()}[lower.Finite()] + "," + map[bool]string{true: upper.Value.String()}[upper.Finite()]
		return "[" + text + "]"
	}
	parts := []string{map[bool]string{false: "min ", true: "max "}[m.Maximize] + sum(m.Objective)}
	for _, r := range m.Rows {
		parts = append(parts, r.Name+": "+sum(r.Term)+bounds(r.Lower, r.Upper))
	}
	for _, c := range m.Columns {
		parts = append(parts, c.Name+map[bool]string{true: "!"}[c.Integer]+bounds(c.Lower, c.Upper))
	}
	for _, c := range m.Conditions {
		parts = append(parts, fmt.Sprintf("%s %s, line %d: %s", c.Kind, c.Name, c.Line, m.Terms.Text(c.Term, 999)))
	}
	for _, w := range m.Warnings {
		parts = append(parts, fmt.Sprint("warning ", w.Line))
	}
	if m.Format2 != nil {
		parts = append(parts, "format 2")
	}
	return strings.Join(parts, "; ")
}

func TestModels(t *testing.T) {
	for syntax, cases := range map[text.Syntax][][2]string{text.MPS: mpsCases, text.LP: lpCases, text.OPB: opbCases} {
		for _, c := range cases {
			for _, text := range []string{c[0], text.ByteOrderMark + strings.ReplaceAll(c[0], "\n", "\r\n"), strings.ReplaceAll(c[0], "\n", "\r")} {
				got := describeModel(strings.NewReader(text), syntax)
				if got != c[1] && !(strings.HasPrefix(c[1], "f:") && strings.HasPrefix(got, c[1])) {
					t.Errorf("%q\n got %s\nwant %s", text, got, c[1])
					break
				}
			}
		}
	}
}

func TestModelAssertions(t *testing.T) {
	ts := term.NewTerms()
	m, err := Reading{}.ReadModel(ts, strings.NewReader("min\n x + 5\nst\n 2 x - 0.5 y = 3\nbounds\n -inf <= y <= 1\ngen\n x\nend"), text.LP, "f")
	if err != nil {
		t.Fatal(err)
	}
	const row = "(+ (* 2 x) (* (- (/ 1.0 2.0)) y))"
	want := []string{"(>= x 0)", "(<= y 1)", "(>= " + row + " 3)", "(<= " + row + " 3)"}
	for i, b := range []Bound{m.Columns[0].Lower, m.Columns[1].Upper, m.Rows[0].Lower, m.Rows[0].Upper} {
		if got := ts.Text(m.Assertions[i], 99); got != want[i] || b.Lit != term.Pos(m.Assertions[i]) || b.Line != []int{2, 6, 4, 4}[i] {
			t.Errorf("assertion %d is %s, for bound %+v; want %s", i, got, b, want[i])
		}
	}
	if got := ts.Text(m.Objective, 99); got != "(+ (* 1 x) (* 5 1))" || len(m.Assertions) != len(want) {
		t.Errorf("the objective is %s, with %d assertions", got, len(m.Assertions))
	}
}

func fuzzModel(f *testing.F, syntax text.Syntax, cases [][2]string) {
	for _, c := range cases {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, chars string) {
		_, err := Reading{}.ReadModel(term.NewTerms(), strings.NewReader(chars), syntax, "f")
		if fault, ok := errors.AsType[*text.Error](err); err != nil && (!ok || fault.Line < 1 || fault.Column < 1) {
			t.Errorf("an error has no position: %v", err)
		}
		whole := describeModel(strings.NewReader(chars), syntax)
		if pieces := describeModel(iotest.OneByteReader(strings.NewReader(chars)), syntax); pieces != whole {
			t.Errorf("read whole: %s\nbyte by byte: %s", whole, pieces)
		}
	})
}

func FuzzMPS(f *testing.F) { fuzzModel(f, text.MPS, mpsCases) }
func FuzzLP(f *testing.F)  { fuzzModel(f, text.LP, lpCases) }
func FuzzOPB(f *testing.F) { fuzzModel(f, text.OPB, opbCases) }

func BenchmarkReadModel(b *testing.B) {
	const n = 20_000
	for syntax, chars := range []string{
		text.MPS: "ROWS\n N cost\n" + numbered(" L r%d\n", n) + "COLUMNS\n" + numbered("    x%[1]d    cost    1.25    r%[1]d    -%[1]d.5\n", n) + "ENDATA\n",
		text.LP:  "min\n x\nst\n" + numbered(" r%[1]d: 1.25 x%[1]d - %[1]d y + 3 z - x <= 7\n", n) + "end\n",
		text.OPB: numbered("+2 x%[1]d -%[1]d x1 +3 ~x2 +1 x3 >= 1 ;\n", n),
	} {
		if syntax := text.Syntax(syntax); syntax != text.SMTLIB {
			b.Run(syntax.String(), func(b *testing.B) {
				b.SetBytes(int64(len(chars)))
				for b.Loop() {
					if _, err := (Reading{}).ReadModel(term.NewTerms(), strings.NewReader(chars), syntax, "f"); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func numbered(pattern string, n int) string {
	var out strings.Builder
	for i := range n {
		fmt.Fprintf(&out, pattern, i+1)
	}
	return out.String()
}

func TestReading(t *testing.T) {
	ts := term.NewTerms()
	reading := Reading{Maximize: true, Tolerance: number.Fraction(1, 4)}
	m, err := reading.ReadModel(ts, strings.NewReader("min\n x\nst\n x = 1\n b = 1 -> x <= 2\nbin\n b\nend"), text.LP, "f")
	if err != nil {
		t.Fatal(err)
	}
	row, condition := m.Rows[0], ts.Text(m.Conditions[0].Term, 99)
	if !m.Maximize || row.Lower.Value.String() != "3/4" || row.Upper.Value.String() != "5/4" ||
		!m.Columns[0].Lower.Value.IsZero() || !strings.Contains(condition, "(/ 9.0 4.0)") {
		t.Errorf("got %+v, with %s", m, condition)
	}
}

func TestRelaxKeepsOnlyBounds(t *testing.T) {
	m, err := Reading{Relax: true}.ReadModel(term.NewTerms(), strings.NewReader("min\nst\n b = 1 -> x <= 2\nbin\n b\nend"), text.LP, "f")
	if err != nil || m.Columns[0].Integer || m.Columns[0].Upper.Value.String() != "1" || len(m.Rows)+len(m.Conditions) > 0 {
		t.Errorf("got %+v, %v", m, err)
	}
}
