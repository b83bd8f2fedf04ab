package smtlib

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

const transcriptWidth = 1 << 16

// transcript describes the commands of a script but its declarations, and
// truncates the terms as a solver would.
func transcript(in io.Reader) string {
	ts := term.NewTerms()
	r := NewReader(ts, in, "f")
	var lines []string
	for {
		c, err := r.Next()
		if err != nil {
			if err != io.EOF {
				lines = append(lines, err.Error())
			}
			return strings.Join(lines, "; ")
		}
		if line := describeCommand(ts, c); line != "" {
			lines = append(lines, line)
		}
		if c.Keep > 0 {
			ts.Truncate(c.Keep)
		}
	}
}

func describeCommand(ts *term.Terms, c *Command) string {
	words := []string{map[CommandKind]string{
		CommandCheckSat: "check", CommandPush: "push", CommandPop: "pop", CommandMinimize: "min", CommandMaximize: "max",
		CommandGetValue: "value", CommandEval: "eval", CommandUnsupported: "unsupported", CommandExit: "exit",
	}[c.Kind]}
	switch {
	case c.Kind == CommandDeclare || c.Kind == CommandDefine:
		return ""
	case c.Kind == CommandFailed:
		return "failed " + c.Err.Error()
	case c.Kind == CommandPush || c.Kind == CommandPop:
		words = append(words, fmt.Sprint(c.Count))
	case c.Term != 0:
		words = append(words, ts.Text(c.Term, transcriptWidth))
	}
	for i, t := range c.Terms {
		words = append(words, ts.Text(t, transcriptWidth)+"«"+c.Texts[i]+"»")
	}
	for _, goal := range c.Objectives {
		words = append(words, fmt.Sprintf("[%s %s]", ts.Text(goal.Term, transcriptWidth), goal.Text))
	}
	for _, word := range []string{c.Name, c.Keyword, c.Value, c.Text} {
		if word != "" {
			words = append(words, word)
		}
	}
	return strings.TrimSpace(strings.Join(words, " "))
}

// declarations takes up the first line of each script in a table.
const declarations = "(declare-const x Int)(declare-fun y () Int)(declare-const r Real)(declare-const p Bool)\n"

var acceptedScripts = [][2]string{
	{"(assert (< -10 x 1.50 -0.5 2. 1/3))", "(< (- 10) x (/ 3.0 2.0) (- (/ 1.0 2.0)) 2.0 (/ 1.0 3.0))"},
	{"(declare-const -1 Int)(assert (< -1 -2))", "(< |-1| (- 2))"},
	{"(assert (= |x| (as y Int)))", "(= x y)"},
	{"(assert (let ((x y) (y x)) (< x y)))(assert (< x y))", "(< y x); (< x y)"},
	{"(assert (let ((a x)) (< (let ((a (+ a 1))) a) a)))", "(< (+ x 1) x)"},
	{"(assert (let () (let ((true false) (|let| p)) (or true |let|))))(assert true)", "(or false p); true"},
	{"(assert (and (and) (or) (or p) (xor p) (distinct x) (< (+ x) (* y))))", "(and true false p p true (< x y))"},
	{"(assert (implies p (iff p (if p p p))))", "(=> p (= p (ite p p p)))"},
	{"(assert ((_ divisible 3) (div x 2 5)))", "((_ divisible 3) (div (div x 2) 5))"},
	{"(assert (< (* (- (/ 1 2) 1) x 3) (mod y (- 2))))", "(< (* (- (/ 1 2) 1) x 3) (mod y (- 2)))"},
	{"(assert (! p :weight 2 :flag :pattern ((f (x))) :named a))(assert (not a))", "p a; (not p)"},
	{"(assert (or (! p :named a) (not a)))", "(or p (not p))"},
	{"(define-fun times ((a Int) (b Real)) Real (* a b))(assert (< (times 2 x) (times y 3)))", "(< (* 2 x) (* y 3))"},
	{"(define-fun f ((y Int)) Int (+ x y))(define-fun g ((x Int)) Int (f (f x)))(assert (let ((x 1)) (< (g 5) x)))", "(< (+ x (+ x 5)) 1)"},
	{"(define-fun id ((a Int)) Int a)(define-fun one ((a Int)) Int 1)(assert (< (id x) (one x)))", "(< x 1)"},
	{"(define-fun abs ((a Real)) Real (- a))(declare-const mod Int)(assert (< (abs r) (mod mod 2)))", "(< (- r) (mod mod 2))"},
	{"(define-const c Real 2)(assert (< (* c r) 1))", "(< (* 2 r) 1)"},
	{"(define-sort Second (A B) B)(define-sort N () (Second Bool Int))(declare-const n (Second N N))(assert (= (mod n 2) 0))", "(= (mod n 2) 0)"},
	{"(declare-sort U 0)(declare-const u U)(declare-fun f (U (_ BitVec 8)) (Array Int Int))(assert p)", "p"},
	{"(check-sat)(check-sat p (not  p))(check-sat-assuming ())(check-sat-using (then smt))", "check; check p«p» (not p)«(not  p)»; check; check check-sat-using (then smt))"},
	{"(push)(declare-const k Int)(push 2)(pop 3)(declare-const k Bool)(assert k)(pop 0)", "push 1; push 2; pop 3; k; pop 0"},
	{"(push 2)(declare-const k Int)(pop 1)(declare-const k Bool)(pop 1)(assert p)", "push 2; pop 1; pop 1; p"},
	{"(define-fun f ((a Int)) Bool (< a 7))(push)(assert (f 1))(pop)(assert (> y 2))(assert (f 1))", "push 1; (< 1 7); pop 1; (> y 2); (< 1 7)"},
	{"(set-option :global-declarations true)(push)(define-const k Bool (< x 3))(pop)(reset-assertions)(assert (or (> y 4) k))",
		":global-declarations true; push 1; pop 1; (or (> y 4) (< x 3))"},
	{"(reset)(declare-const x Bool)(assert x)(exit)", "x; exit"},
	{"(push)(minimize x)(pop)(maximize (- r))", "push 1; min x x; pop 1; max (- r) (- r)"},
	{"(set-info :source |a\n;)b|)(set-info :k)(set-info :k (1 #xff \")\") two )", ":source |a\n;)b|; :k; :k (1 #xff \")\") two"},
	{`(echo "a ""b"" \")`, `"a ""b"" \" a "b" \`},
	{"(set-option :produce-assertions true)(assert ( not p ) )", ":produce-assertions true; (not p) ( not p )"},
	{"(get-proof)(simplify (f x))(get-value (x (+ y 1)))", "unsupported get-proof; unsupported simplify; value x«x» (+ y 1)«(+ y 1)»"},
	{"(get-value ((let ((x p)) (or x z))))(assert (< x 1))", "failed f:2:32: 'z' is not declared; (< x 1)"},
	{"(get-value (z \x01))(assert p)", "failed f:2:13: 'z' is not declared; p"},
	{"(set-option :opt.priority box||)(assert p)", "failed f:2:1: :opt.priority takes lex or box; p"},
	{"(define-sort Same (|A|) A)(declare-const n (Same Int))(assert (< n 0))", "(< n 0)"},
	{"(set-option)(assert p)", "failed f:2:12: expected a keyword such as :status, found ')'; p"},
	{"; caf\xe9 (\r(assert\tp)\r\n; last", "p"},
}

var refusedScripts = [][2]string{
	{"(assert (< (* x y) 1))", "2:12: nonlinear term: a product"},
	{"(assert (< (/ 1 r) 1))", "2:12: nonlinear term: the divisor"},
	{"(assert (< (div r 2) 1))", "2:12: sort error: div takes Int"},
	{"(assert ((_ divisible 0) x))", "2:9: divisible takes a positive"},
	{"(assert (< (ite x 1 2) 1))", "2:12: sort error"},
	{"(assert (and x))", "2:9: sort error"},
	{"(assert (< (as r Int) 1))", "2:12: sort error"},
	{"(assert x)", "2:9: sort error: an assertion"},
	{"(check-sat-assuming (x))", "2:22: sort error: an assumption"},
	{"(assert (not p p))", "2:9: not takes 1 argument, not 2"},
	{"(assert (exists ((z Int)) p))", "2:9: quantifiers"},
	{"(declare-const s String)(assert (= s s))", "2:36: 's' is not supported: it has a sort other than"},
	{"(declare-const s Integer)", "2:18: unknown sort 'Integer'"},
	{"(define-sort S (A) A)(declare-const s (S Int Int))", "2:49: a sort has 2 arguments"},
	{"(define-sort S (1) Int)", "2:17: expected a new sort parameter"},
	{"(define-sort S (A) (A))", "2:21: the sort 'A' takes 0 arguments"},
	{"(assert (let ((a p)) (! p :named a)))", "2:34: 'a' is already declared"},
	{"(declare-const x Int)", "2:16: 'x' is already declared"},
	{"(declare-const true Bool)", "2:16: 'true' is built in"},
	{"(define-fun + ((a Int)) Int a)", "2:13: '+' is built in"},
	{"(define-fun f () Int r)", "2:13: sort error"},
	{"(define-fun f ((a Int)) Int (f a))", "2:30: the function 'f' is not declared"},
	{"(define-fun f ((a Int)) Int (* a a))(assert (< (f x) 1))", "2:48: in the expansion of 'f': nonlinear"},
	{"(define-fun f ((a Int)) Bool true)(assert (f r))", "2:43: sort error: argument 1"},
	{"(define-fun f ((a Bool)) Bool (! a :named n))", "2:43: a term that depends on a parameter"},
	{"(define-fun f ((a Bool)) Bool a)(assert a)", "2:41: 'a' is not declared"},
	{"(assert (let ((a p) (a p)) a))", "2:9: 'a' is bound twice"},
	{"(assert (let ((a p) (b a)) b))", "2:24: 'a' is not declared"},
	{"(push)(assert (! p :named a))(pop)(assert a)", "2:43: 'a' is not declared"},
	{"(push)(pop 2)", "2:7: pop closes more scopes"},
	{"(assert p p)", "2:11: expected ')'"},
	{"(assert (< x 1e3))", "2:14: '1e3' is not a number"},
	{"(assert (< x #b1))", "2:14: expected a term"},
	{"(assert p))", "2:11: expected a command"},
	{"(assert \x00p)", `2:9: expected a term, found '\x00'`},
	{"(assert\n (not p)", "2:1: unclosed parenthesis"},
	{"(get-value (x", "2:1: unclosed parenthesis"},
	{"(set-info :a |\n\n|) (assert |p)", "4:12: this | is never closed"},
}

func TestReaderAccepts(t *testing.T) {
	for _, c := range acceptedScripts {
		if got := transcript(strings.NewReader(declarations + c[0])); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestReaderRefuses(t *testing.T) {
	for _, c := range refusedScripts {
		if got := transcript(strings.NewReader(declarations + c[0])); !strings.Contains(got, "f:"+c[1]) || strings.Contains(got, "failed") {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestConstantsAreEuclidean(t *testing.T) {
	for text, want := range map[string]string{
		"(div (- 7) 2)": "-4", "(div 7 (- 2))": "-3", "(div (- 7) (- 2))": "4", "(mod (- 7) (- 2))": "1",
		"(to_int (- 1.5))": "-2", "(abs (- 1 3 4))": "6", "(/ 12 2 4)": "3/2", "(to_real (* 2 3 4))": "24",
	} {
		ts := term.NewTerms()
		c, err := NewReader(ts, strings.NewReader("(eval "+text+")"), "f").Next()
		if err != nil {
			t.Fatal(err)
		}
		if got, ok := ts.Constant(c.Term); !ok || got.String() != want {
			t.Errorf("%s is %v, want %s", text, got, want)
		}
	}
}

// Each token and each held text must survive the window moving under it.
func TestScriptAcrossWindows(t *testing.T) {
	const firstWindow = 4 << 10
	long := strings.Repeat("n", 3*firstWindow)
	for _, c := range acceptedScripts {
		for padding := firstWindow - 200; padding < firstWindow; padding += 7 {
			if got := transcript(strings.NewReader(strings.Repeat(" ", padding) + declarations + c[0])); got != c[1] {
				t.Fatalf("after %d spaces, %s\n got %s", padding, c[0], got)
			}
		}
	}
	if got := transcript(strings.NewReader("(declare-const " + long + " Bool)(get-value (" + long + "))")); got != "value "+long+"«"+long+"»" {
		t.Errorf("a long name comes back in %d bytes", len(got))
	}
}

func TestReaderWaitsForNothingAndResumes(t *testing.T) {
	var pipe bytes.Buffer
	r := NewReader(term.NewTerms(), iotest.OneByteReader(&pipe), "f")
	pipe.WriteString("\uFEFF(echo \"a\") ; comment")
	if _, err := r.Next(); err != nil || r.Offset() != 13 || pipe.String() != " ; comment" {
		t.Fatalf("error %v, offset %d, and %q is left", err, r.Offset(), pipe.String())
	}
	if _, err := r.Next(); err != io.EOF {
		t.Fatalf("got %v, want the end", err)
	}
	pipe.WriteString(" (assert false)\n(check-sat)")
	if c, err := r.Next(); err != nil || c.Kind != CommandCheckSat || c.Pos != (text.Position{Line: 2, Column: 1}) {
		t.Fatalf("the comment did not go on: %+v, %v", c, err)
	}
}

func TestReadErrorIsNotTheEnd(t *testing.T) {
	broken := errors.New("broken")
	for _, text := range []string{"", "(assert", "(get-value (1"} {
		r := NewReader(term.NewTerms(), io.MultiReader(strings.NewReader(text), iotest.ErrReader(broken)), "f")
		if _, err := r.Next(); err != broken {
			t.Errorf("after %q: %v", text, err)
		}
	}
}

func TestPoppedScopesLeaveNothing(t *testing.T) {
	var script strings.Builder
	script.WriteString(declarations + "(assert (! p :named kept))")
	for i := range 1000 {
		fmt.Fprintf(&script, "(push)(declare-const k%d Int)(define-fun f ((a Int)) Int (+ a %[1]d))(assert (! (let ((v%[1]d x)) (< (f k%[1]d) x)) :named n))(pop)", i)
	}
	ts := term.NewTerms()
	r := NewReader(ts, strings.NewReader(script.String()), "f")
	for c, err := r.Next(); err != io.EOF; c, err = r.Next() {
		if err != nil {
			t.Fatal(err)
		}
		if c.Kind == CommandPop {
			ts.Truncate(c.Keep)
		}
	}
	p, _ := r.Lookup("kept")
	if ts.Len() != 7 || r.names.Len() > 10 || len(r.Symbols()) != 4 || len(r.Labels()) != 1 || ts.Name(p) != "p" {
		t.Errorf("left: %d terms, %d names, symbols %v, labels %v", ts.Len(), r.names.Len(), r.Symbols(), r.Labels())
	}
}

func FuzzSMTLIB(f *testing.F) {
	for _, c := range append(acceptedScripts, refusedScripts...) {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, script string) {
		whole := transcript(strings.NewReader(declarations + script))
		if pieces := transcript(iotest.OneByteReader(strings.NewReader(declarations + script))); pieces != whole {
			t.Errorf("read whole: %s\nbyte by byte: %s", whole, pieces)
		}
	})
}

func BenchmarkReadSMTLIB(b *testing.B) {
	const variables = 10_000
	var script []byte
	for i := range variables {
		script = fmt.Appendf(script, "(declare-fun x%d () Int)\n", i)
	}
	for i := range 3 * variables {
		script = fmt.Appendf(script, "(assert (let ((?v (+ (* (- 2) x%d) x%d))) (or (<= ?v %d) (= ?v 0))))\n", i/3, i*7%variables, i%50)
	}
	b.SetBytes(int64(len(script)))
	for b.Loop() {
		r := NewReader(term.NewTerms(), bytes.NewReader(script), "f")
		r.Expect(int64(len(script)))
		for _, err := r.Next(); err != io.EOF; _, err = r.Next() {
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}

func TestBrokenUTF16HasAPosition(t *testing.T) {
	for _, raw := range []string{"\xff\xfe\n\x00(", "\xff\xfe\n\x00\x3d\xd8", "\xff\xfe\n\x00\x3d\xd8(\x00"} {
		in, _ := text.Decode(strings.NewReader(raw))
		if got := transcript(in); !strings.HasPrefix(got, "f:2:1: the UTF-16 text") {
			t.Errorf("%q gives %q", raw, got)
		}
	}
}
