package model

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// describeModel gives the objective, the rows, the columns (with ! if integer)
// and the lines of the warnings, or else the error.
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
	for _, w := range m.Warnings {
		parts = append(parts, fmt.Sprint("warning ", w.Line))
	}
	return strings.Join(parts, "; ")
}

// mpsHead has four lines.
const mpsHead = "ROWS\n N c\n G r\nCOLUMNS\n"

var mpsCases = [][2]string{
	{"NAME a b\nOBJSENSE\n MAX\n" + mpsHead + " x c 1.5D1 r -.1\n y r 2/3\nRHS\n b c 7 r 1e-2\nENDATA",
		"max 15x -7; r: -1/10x 2/3y[1/100,]; x[0,]; y[0,]"},
	{"objsense maximize\nobjname d\nrows\nn c\nn d\ncolumns\nRHS c 1 d 2\nrhs\nendata\n", "max 2RHS; c: 1RHS[,]; RHS[0,]; warning 4"},
	{"ROWS\n L l\n G g\n E e\n E f\n L i\nCOLUMNS\nRHS\n l 5 g 5\n e 5 f 5\nRANGES\n l -2 g -2\n e 2 f -2\n i inf\nENDATA",
		"min ; l: [3,5]; g: [5,7]; e: [5,7]; f: [3,5]; i: [,0]"},
	{mpsHead + " m 'MARKER' 'INTORG'\n x c 1\n y c 1\n m 'MARKER' 'INTEND'\n z c 1\nBOUNDS\n LO b y 2\n UP b z -1\nENDATA",
		"min 1x 1y 1z; r: [0,]; x![0,1]; y![2,]; z[,-1]; warning 6; warning 12"},
	{mpsHead + " x c 1\n y c 1\n z c 1\nBOUNDS\n UP x -1\n LO x 0\n MI y\n UI y 3\n BV z 1\nENDATA", "min 1x 1y 1z; r: [0,]; x[0,-1]; y![,3]; z![0,1]"},
	{mpsHead + " x c 1\n y c 1\nBOUNDS\n FR b x\n FX b y 2\n PL b y\n LI b z -1e30\n UP other x 1\nENDATA",
		"min 1x 1y; r: [0,]; x[,]; y[2,]; z![,]; warning 10; warning 11; warning 11; warning 12"},
	{mpsHead + " x r 1 r 2 $ note\n y r 1 * note\n* note\n y r -1\nQUADOBJ\nSOS\nENDATA\nnotes", "min ; r: 3x[0,]; x[0,]; y[0,]; warning 12; warning 3; warning 3"},
	{"ROWS\n N  COST\n L  ROW 1\nCOLUMNS\n    COL 1     COST                1.\n              ROW 1               2.\nRHS\n" +
		"              ROW 1               4.\nBOUNDS\n FR BND 1     COL 1\nENDATA", "min 1COL 1; ROW 1: 2COL 1[,4]; COL 1[,]"},
	{"ROWS\n N *c*\nCOLUMNS\n x *c* 1\n $y *c* 2\nBOUNDS\n UP b $y 1\nENDATA", "min 1x 2$y; x[0,]; $y[0,1]"},
	{"", "f:1:1: not an MPS file"},
	{"Dear reader,\n", "f:1:1: not an MPS file"},
	{"NAME\nENDATA\n", "f:2:1: not an MPS model"},
	{mpsHead + " x c 1\n", "f:5:1: the file is cut off"},
	{mpsHead + " x q 1\nENDATA", "f:5:4: the row 'q' is not declared"},
	{mpsHead + " x c 1,5\nENDATA", "f:5:6: '1,5' is not a number"},
	{mpsHead + " x c 1 r\nENDATA", "f:5:2: expected a name, then"},
	{mpsHead + " x c 1 r 1 c 1\nENDATA", "f:5:2: expected a name, then"},
	{mpsHead + " x c inf\nENDATA", "f:5:6: only a bound"},
	{mpsHead + "RHS\n b r 1e30\nENDATA", "f:6:6: 'r' cannot be at least +infinity"},
	{mpsHead + "WEIGHTS\nENDATA", "f:5:1: unknown section 'WEIGHTS'"},
	{mpsHead + " x c 1\nQMATRIX\n x x 1\nENDATA", "f:7:2: quadratic terms"},
	{mpsHead + " x c 1\nENDATA\nNAME q\nQUADOBJ\n x x 1\nENDATA", "f:9:2: quadratic terms"},
	{mpsHead + "x c 5 r 1\nSOS c 1 r 1\nRHS\nENDATA", "f:6:1: SOS"},
	{mpsHead + " x c 1\nQSECTION c\nENDATA", "min 1x; r: [0,]; x[0,]"},
	{mpsHead + " x c 1\nINDICATORS\n IF r x 1\nENDATA", "f:7:2: indicator"},
	{mpsHead + " S1 s 'MARKER' 'SOSORG'\nENDATA", "f:5:16: SOS"},
	{mpsHead + " x c 1\nBOUNDS\n SC b x 1\nENDATA", "f:7:2: semi-continuous"},
	{"ROWS\n N c\n L c\nENDATA", "f:3:4: the row 'c' is declared twice"},
}

var lpCases = [][2]string{
	{"\\ note\nMAXIMISE\n gain: 3x + 2 * y - - 10\nSuch That\n a: x + y + 5 =< 12 \\ note\n b : -2 <= x\n - y < 2\n 3 >= x + x\nEnd",
		"max 3x 2y 10; a: 1x 1y[,7]; b: 1x -1y[-2,2]; R3: 2x[,3]; x[0,]; y[0,]"},
	{"min x st x >= 1 c: x == 1/2 bounds x <= 4 -1 <= y z free end", "min 1x; R1: 1x[1,]; c: 1x[1/2,1/2]; x[0,4]; y[-1,]; z[,]"},
	{"min\n obj:\nst\n x\n +\n y\n >=\n -1\n -x >= -2e1\n 2e + 3e1x > 0\n e: >= 0\nend", "min ; R1: 1x 1y[-1,]; R2: -1x[-20,]; R3: 2e 30x[0,]; e: [0,]; x[0,]; y[0,]; e[0,]"},
	{"min\nst\n 2 <= x\n -y <= 5\nend", "min ; R1: 1x -1y[2,5]; x[0,]; y[0,]; warning 4"},
	{"min\nst\n c: 0 >= -1\n x >= -5\nend", "min ; c: -1x[-5,0]; x[0,]; warning 4"},
	{"min\n bin + x\ngenerals\nbin\nx\nend", "min 1bin 1x; bin[0,]; x![0,1]; warning 4"},
	{"min\nst\n x >= 2 y + 1\nend", "min ; R1: 1x -2y[1,]; x[0,]; y[0,]; warning 3"},
	{"min\nbounds\n -INF <= a <= +Infinity\n 5 >= b >= 1\n c = 2\n d <= -1\n -2 <= e\n -3 <= f\n g <= 1e30\nend",
		"min ; a[,]; b[1,5]; c[2,2]; d[,-1]; e[-2,]; f[-3,]; g[0,]; warning 9; warning 6"},
	{"min\n x + y + z\nbounds\n x = 0\n y free\nbinaries\n x y\ngenerals\n z w\nsemi-continuous\nsos\nend", "min 1x 1y 1z; x![0,0]; y![0,1]; z![0,]; w![0,]; warning 9"},
	{"min\n 2 bin + end\nst\n end: gen + bin >= 1\n st: max <= 3\nbounds\n end free\ngen\n bin\nend", "min 2bin 1end; end: 1gen 1bin[1,]; st: 1max[,3]; bin![0,]; end[,]; gen[0,]; max[0,]"},
	{"min\n x[1,2] + y(a.b) + [ ] / 2\nst\n 1: y(a.b) - y(a.b) >= 0\nend\nnotes *", "min 1x[1,2] 1y(a.b); 1: [0,]; x[1,2][0,]; y(a.b)[0,]; warning 6"},
	{"min\n x\nst\n x >= 1", "min 1x; R1: 1x[1,]; x[0,]; warning 4"},
	{"", "f:1:1: not an LP model"},
	{"minutes of the meeting\n", "f:1:1: not an LP model"},
	{"end of the story\n", "f:1:1: not an LP model"},
	{"min\n x + [ x ^ 2 ] / 2\nend", "f:2:6: quadratic"},
	{"min\n x * y\nend", "f:2:4: quadratic"},
	{"min\nst\n b = 1 -> x >= 1\nend", "f:3:8: indicator"},
	{"min\nsos\n s: S1:: x:1\nend", "f:3:8: SOS"},
	{"min\nsemis\n x\nend", "f:3:2: semi-continuous"},
	{"min\n x y\nend", "f:2:4: expected + or -"},
	{"min\n x >= 1\nend", "f:2:4: unexpected '>='"},
	{"min\n x\nmax\n x\nend", "f:3:1: a model has only one objective"},
	{"min\nst\n x + y\n c: x >= 1\nend", "f:3:7: the statement ends too soon"},
	{"min\nst\n x + >= 1\nend", "f:3:6: unexpected '>='"},
	{"min\nst\n x >=\nend", "f:3:4: a number is missing"},
	{"min\nst\n x >= 1;\nend", "f:3:8: unexpected ';'"},
	{"min\nst\n 1 <= x >= 0\nend", "f:3:9: a range has"},
	{"min\nst\n x >= 1.2.3\nend", "f:3:7: '1.2.3' is not a number"},
	{"min\nbounds\n 2 x <= 1\nend", "f:3:2: unexpected '2'"},
	{"min\nbounds\n x\nend", "f:3:2: expected a bound"},
	{"min\ngeneral\n 3\nend", "f:3:2: expected the name"},
}

var opbCases = [][2]string{
	{"* #variable= 2 #constraint= 2\nmin: +3 x1 -2 ~x2 ;\n2 ~x1 1 x2\n>= -1; +1 x1 +1 ~x1 = 1;", "min 3x1 2x2 -2; R1: -2x1 1x2[-3,]; R2: [0,0]; x1![0,1]; x2![0,1]"},
	{"max: ;\n+1 x <= 1000000000000000000000000000000 ;", "max ; R1: 1x[,1000000000000000000000000000000]; x![0,1]"},
	{"* #constraint= 2\n+1 x >= 1 ;", "min ; R1: 1x[1,]; x![0,1]; warning 1"},
	{"* only a comment\n", "f:1:1: not an OPB model"},
	{"+1 x >= 1 ;\n+1 x >= 1", "f:2:1: this statement has no ';'"},
	{"+1 x y >= 1 ;", "f:1:6: nonlinear term"},
	{"+1 x > 0 ;", "f:1:6: the relation must be"},
	{"+1 x >= y ;", "f:1:9: unexpected 'y'"},
	{"+1 +2 x >= 1 ;", "f:1:2: expected a variable"},
	{"soft: 3 ;", "f:1:1: soft constraints"},
	{"min: 1 x ; min: 1 y ;", "f:1:12: a model has only one objective"},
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
