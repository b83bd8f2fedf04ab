package smtlib

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/linproof/linproof/format/internal/term"
)

const (
	functions   = "(declare-sort U 0)(declare-sort V 0)(declare-const u U)(declare-const v V)(declare-fun f (U Real) U)"
	enumeration = "(declare-datatypes ((Hue 0)) (((red) (green) (blue))))(declare-const c Hue)"
	list        = "(declare-datatypes ((List 1)) ((par (T) ((nil) (cons (head T) (mod (List T)))))))"
)

// extendedScripts go beyond the language of format 1.
var extendedScripts = [][2]string{
	{functions + "(assert (= (f u 1) (ite p u (f u r))))", "(= (f u 1) (ite p u (f u r)))"},
	{functions + "(define-fun g ((a U)) U (ite p a (f a x)))(assert (distinct u (g (g u))))", "(distinct u (ite p (ite p u (f u x)) (f (ite p u (f u x)) x)))"},
	{functions + "(define-sort W () U)(define-const w W u)(assert (let ((a w)) (= (! a :named n) n)))", "(= u u)"},
	{"(declare-fun x (Bool) Int)(assert (< (x p) x))", "(< (x p) x)"},
	{"(assert (< (div x 0) (mod x (- 2 2)) (/ r 2 0 3)))", "(< (div x 0) (mod x 0) (/ (/ (/ r 2) 0) 3))"},
	{"(define-fun by ((a Int) (k Int)) Int (div a k))(assert (< (by x 0) (by x 2)))", "(< (div x 0) (div x 2))"},
	{"(assert (< (rem x 3) (rem x (- 3)) (rem x 0)))", "(< (mod x 3) (- (mod x (- 3))) (mod x 0))"},
	{"(assert (< (^ 2 10) (^ (- 2) 3) (^ 2 (- 2)) (^ 1.5 2) (^ 7 0) (mod x (^ 2 3))))", "(< 1024 (- 8) (/ 1.0 4.0) (/ 9.0 4.0) 1 (mod x 8))"},
	{"(assert (= (+ p x) (- p) (ite p p 2)))", "(= (+ (ite p 1 0) x) (- (ite p 1 0)) (ite p (ite p 1 0) 2))"},
	{"(assert (< (* x (ite p 1 (ite p 2 3))) (* p r)))", "(< (ite p (* x 1) (ite p (* x 2) (* x 3))) (ite p (* 1 r) (* 0 r)))"},
	{"(assert (< (* (- 1 (ite p 1 0)) x) (^ (ite p 2 3) 2)))", "(< (ite p (* (- 1 1) x) (* (- 1 0) x)) (ite p 4 9))"},
	{"(assert (< (* (to_real (ite p 1 0)) r) (div x (ite p 2 0))))", "(< (ite p (* (to_real 1) r) (* (to_real 0) r)) (ite p (div x 2) (div x 0)))"},
	{"(define-fun times ((a Int) (b Bool)) Int (* a b))(assert (< (times x p) 1))", "(< (ite p (* x 1) (* x 0)) 1)"},
	{"(assert ((_ at-most 1) p (< x y)))(assert ((_ at-least 1) p))", "(<= (+ (ite p 1 0) (ite (< x y) 1 0)) 1); (>= (ite p 1 0) 1)"},
	{"(assert (or ((_ pble 3 2) p) ((_ pbge -1 -2) p) ((_ pbeq 4 4 5) p p)))", "(or (<= (ite p 2 0) 3) (>= (ite p (- 2) 0) (- 1)) (= (+ (ite p 4 0) (ite p 5 0)) 4))"},
	{"(assert (and and (not or)))", "(and true (not false))"},
	{enumeration + "(assert (or (= c blue) ((_ is red) c) (is-green c)))", "(or (= (mod c 3) 2) (= (mod c 3) 0) (= (mod c 3) 1))"},
	{enumeration + "(define-fun f ((red Hue)) Bool ((_ is red) red))(assert (let ((red blue)) (and (f red) (is-red red))))", "(and (= 2 0) (= 2 0))"},
	{enumeration + "(declare-datatype Light ((off) (red)))(assert (and ((_ is red) c) (is-red off)))", "(and (= (mod c 3) 0) (= 0 1))"},
	{"(reset-assertions)(assert (< x y))(declare-const x Int)(assert (< y x))", "(< x y); (< y x)"},
	{enumeration + "(reset-assertions)(declare-const c Bool)(reset)(declare-const q Bool)(reset-assertions)(assert q)", "q"},
	{"(declare-datatypes () ((Side left right)))(declare-fun s (Side) Side)(assert (= (s left) right))", "(= (mod (s 0) 2) 1)"},
	{enumeration + "(declare-datatype Light ((off) (red)))(assert (= off (as red Light)))(assert (= c (as red Hue)))", "(= 0 1); (= (mod c 3) 0)"},
	{"(declare-const x Bool)(assert (and (as x Bool) (let ((x p)) x) (< (as x Int) 0)))", "(and |x|2| p (< x 0))"},
	{"(push)(declare-const x Bool)(pop)(assert (< x 0))", "push 1; pop 1; (< x 0)"},
	{list + "(declare-const l (List Int))(define-fun second ((l (List Int))) Int (head (mod l)))(assert p)", "p"},
	{"(define-fun-rec f ((a Int)) Int (f a))(define-funs-rec ((g () Int) (h ((a Int)) Int)) (g g))(define-const k Int (f 1))(assert p)", "p"},
	{"(define-fun f ((s String) junk) Int)(define-const k Int (let ((a (_ bv1 3) junk))))(define-const j Int ((as const) 0))(assert p)", "p"},
	{"(define-fun-rec f ((a Int)) Int a)(define-const k Int (as f))(define-const j Int ((_ at-most 1 2) (f 1-)))(assert p)", "p"},
	{"(define-fun f ((a Bool)) Bool (or a or (! p :named or)))(assert (f p))", "(or p false p)"},
	{"(reset-assertions)(declare-const x Real)(assert (< x y))(reset-assertions)(assert (< y x))", "(< x y); (< y x)"},
	{"(reset-assertions)(define-const x Int x)(assert (< x (^ (- 1) 99999999999)))", "(< x (- 1))"},
	{"(minimize x)(assert-soft p :id a)(assert-soft p :weight 2.5)(push)(maximize y)(pop)(assert-soft (not p) :weight -2 :id a)(check-sat)",
		"min x x; (ite p 0 1) a; (ite p 0 (/ 5.0 2.0)); push 1; max y y; pop 1; (ite (not p) 0 (- 2)) a; " +
			"check [x x] [(+ (ite p 0 1) (ite (not p) 0 (- 2))) a] [(ite p 0 (/ 5.0 2.0)) ]"},
	{"(define-fun f ((a Int)) Bool (< a y))(reset-assertions)(reset-assertions)(assert (f x))", "(< x y)"},
	{functions + "(reset-assertions)(push)(declare-const u U)(pop)(assert (= u (f u x)))", "push 1; pop 1; (= u (f u x))"},
	{"(assert (distinct " + strings.Repeat("x ", maxPairwise) + "y))", "(distinct " + strings.Repeat("x ", maxPairwise) + "y)"},
}

// plainScripts mean what they did in format 1, though they touch what was added.
var plainScripts = [][2]string{
	{functions + "(assert p)", "p"},
	{"(declare-const rem Int)(declare-const or Bool)(define-fun ^ ((a Int)) Int a)(assert (or or (< (^ rem) 0)))", "(or or (< rem 0))"},
	{"(eval (rem x 2))(assert p)", "eval (mod x 2); p"},
	{"(set-option :opt.priority pareto)(minimize x)(check-sat)", ":opt.priority pareto; min x x; check [x x]"},
	{"(reset-assertions)(declare-const x Bool)(assert (let ((y x)) y))", "x"},
	{"(declare-const /2 Int)(reset-assertions)(assert (< 1/2 1))", "(< (/ 1.0 2.0) 1)"},
	{`(set-option :opt.priority |box|)(set-option :opt.priority "lex")`, ":opt.priority box; :opt.priority lex"},
	{"(declare-const -1 Int)(define-fun abs ((a Int)) Int a)(reset-assertions)(assert (< (abs -1) 2))", "(< (abs (- 1)) 2)"},
}

var refusedExtensions = [][2]string{
	{functions + "(assert (= u v))", "sort error: = mixes 'V' with 'U'"},
	{functions + "(assert (= u 1))", "sort error: = mixes 'U' with Int"},
	{functions + "(assert (< u u))", "sort error: < takes no 'U'"},
	{functions + "(assert (= u (f v 1)))", "argument 1 of 'f' must be 'U', not 'V'"},
	{functions + "(assert (= u (f u p)))", "argument 2 of 'f' must be Real, not Bool"},
	{functions + "(assert (= u (f u)))", "'f' takes 2 arguments, not 1"},
	{functions + "(assert u)", "must be Bool, not 'U'"},
	{functions + "(define-fun g ((a U)) V a)", "declared 'V', but its body is 'U'"},
	{enumeration + "(assert (= c 0))", "= mixes 'Hue' with Int"},
	{enumeration + "(assert (< (+ c) 1))", "+ takes no 'Hue'"},
	{enumeration + "(minimize c)", "must be Int or Real, not 'Hue'"},
	{enumeration + "(assert ((_ is red) x))", "tests for 'red', which is no constructor of Int"},
	{enumeration + "(define-const j Hue red)(assert (is-j c))", "tests for 'j', which is no constructor of 'Hue'"},
	{enumeration + "(assert (is-red c c))", "takes 1 argument, not 2"},
	{"(declare-datatype Gap ((a) ()))", "expected a constructor, found ')'"},
	{"(declare-datatype Deep (((a))))", "expected a constructor, found '('"},
	{"(declare-datatype Deep ((a ((b)))))", "expected a selector, found '('"},
	{"(declare-datatype Loose ((a b)))", "expected a selector such as (head Int), found 'b'"},
	{"(declare-datatype L (par (T) ((nil)) (more)))", "expected ')' after the constructors"},
	{"(declare-datatypes ((L 1)) ((par (T))))", "expected a list of constructors"},
	{"(declare-datatypes ((Hue)) (((red))))", "expected only sort parameters, or only datatypes"},
	{"(declare-datatypes (T (Hue 0)) (((red))))", "expected only sort parameters, or only datatypes"},
	{"(declare-datatypes ((Hue 0) T) (((red))))", "expected a datatype such as (Colour 0), found 'T'"},
	{"(declare-datatypes ((Hue 0 1)) (((red))))", "expected ')' after the number of parameters"},
	{"(declare-datatypes ((Hue 0)) ())", "expected a list of constructors, found ')'"},
	{"(declare-datatypes ((Hue 0)) ((red) (Side left)))", "expected one list of constructors for each datatype"},
	{"(define-fun-rec x () Int 5)(assert (= x 4))", "'x' is already declared"},
	{"(define-fun-rec k () Int 5)(declare-const k Int)", "'k' is already declared"},
	{"(define-fun-rec k Int 5)", "expected a list of parameters"},
	{"(define-funs-rec (k g ()) (1))", "expected a function such as"},
	{"(declare-const s String)(declare-fun s (Int) Int)", "'s' is already declared"},
	{"(declare-const l (List Int))", "unknown sort 'List'"},
	{"(declare-sort U 0)(declare-const u (U z))(assert (= u u))", "'u' is not supported"},
	{"(define-fun k ((a Int) (a Int)) String a)", "'a' is bound twice"},
	{enumeration + "(declare-const is-red Bool)(assert (is-red c))", "'is-red' is not a function"},
	{"(declare-const + Int)(reset-assertions)(assert (< + 0))", "the function '+' needs arguments"},
	{"(declare-fun -1 (Int) Int)(assert (< -1 0))", "the function '-1' needs arguments"},
	{"(assert (< (^ 1 9223372036854775808) 0))", "at most 63 bits"},
	{"(assert-soft p :id 1)", "expected the name of a group"},
	{enumeration + "(reset-assertions)(assert (= c red))(declare-const c Int)", "cannot both drop 'c'"},
	{enumeration + "(define-const d Hue c)(reset-assertions)(declare-const c Real)(reset-assertions)(declare-const c Int)(assert (= d red))", "cannot both drop 'c'"},
	{"(define-const d Int x)(reset-assertions)(declare-const x Real)(assert (and (= d 1) (= x 0.5)))", "cannot both drop 'x'"},
	{"(assert (! (< x 0) :named n))(reset-assertions)(declare-const x Real)(assert n)", "cannot both drop 'x'"},
	{"(reset-assertions)(assert (= x 1))(declare-const x Real)", "cannot both drop 'x'"},
	{"(reset-assertions)(assert (= x 1))(define-const x Int 2)", "cannot both drop 'x'"},
	{"(declare-fun f (Bool) Int)(reset-assertions)(assert (= (f true) 0))(declare-fun f (Int) Int)", "cannot both drop 'f'"},
	{"(reset-assertions)(define-fun-rec x () Int 5)(assert (= x 4))", "'x' is not supported: its definition is recursive"},
	{"(reset-assertions)" + list + "(declare-const nil Int)(reset-assertions)" + list + "(assert (= nil 4))", "'nil' is not supported"},
	{enumeration + "(assert ((_ is c) c))", "no constructor of 'Hue'"},
	{"(declare-datatype Twice ((a) (a)))", "'a' is already declared"},
	{list + "(assert (= (mod x 2) 0))", "'mod' is not supported: it belongs to a datatype that is no enumeration"},
	{"(declare-datatype Box ((box (inside Int))))(declare-const b Box)(assert (= b b))", "'b' is not supported: it has a sort other than"},
	{"(define-fun-rec abs ((a Int)) Int a)(assert (< (abs x) 0))", "'abs' is not supported: its definition is recursive"},
	{"(define-const all Bool (forall ((a Int)) p))(assert all)", "'all' is not supported: its definition on line 2 is not"},
	{"(define-const k Int z)", "'z' is not declared"},
	{"(declare-const x Real)(assert (< x 0))", "'x' names constants of several sorts"},
	{"(declare-const x Bool)(assert (< (as x Real) 0))", "sort error: the term is Bool, not Real"},
	{"(assert (< (^ x 2) 0))", "nonlinear term: ^ takes constants only"},
	{"(assert (< (^ 4 0.5) 0))", "must be a whole number"},
	{"(assert (< (^ 0 0) 0))", "no agreed value"},
	{"(assert (< (^ 10 999999999) 0))", "limit"},
	{"(assert (< (rem r 2) 0))", "sort error"},
	{"(assert (< (rem x y) 0))", "nonlinear term: the divisor"},
	{"(assert (< (* (+ x (ite p 2 1)) y) 0))", "nonlinear term: a product"},
	{"(assert (< (* (ite p x 1) y) 0))", "nonlinear term: a product"},
	{"(assert (< (* x " + strings.Repeat("(ite p 1 2)", 14) + ") 0))", "over the limit of 4096 cases"},
	{"(assert ((_ pble 3 2) p p))", "a weight for each argument"},
	{"(assert ((_ at-most 1.5) p p))", "expected a whole number"},
	{"(assert ((_ at-most 1) p x))", "sort error"},
	{"(assert ((_ extract 1 0) x))", "expected (_ divisible n)"},
	{"(assert-soft p :weight x)", "a weight must be a constant"},
	{"(assert-soft p :weight 1 :dweight 2)", ":weight is stated twice"},
	{"(assert-soft x)", "a soft assertion must be Bool"},
	{"(set-option :opt.priority pareto)(minimize x)(minimize y)(check-sat)", "Pareto fronts are not supported"},
	{"(push)(declare-const k Int)(reset-assertions)(assert (< k 0))", "'k' is not declared"},
	{"(reset-assertions)(declare-const x Int)(declare-const x Int)", "'x' is already declared"},
	{"(reset-assertions)(reset)(assert p)", "'p' is not declared"},
}

func readAll(t *testing.T, script string) *Reader {
	r := NewReader(term.NewTerms(), strings.NewReader(declarations+script), "f")
	for {
		if _, err := r.Next(); err == io.EOF {
			return r
		} else if err != nil {
			t.Fatal(err)
		}
	}
}

func TestExtendedLanguage(t *testing.T) {
	for extended, scripts := range map[bool][][2]string{true: extendedScripts, false: plainScripts} {
		for _, c := range scripts {
			if got := transcript(strings.NewReader(declarations + c[0])); got != c[1] {
				t.Errorf("%.300s\n got %.300s\nwant %.300s", c[0], got, c[1])
			} else if readAll(t, c[0]).Extended() != extended {
				t.Errorf("%.300s: Extended is not %t", c[0], extended)
			}
		}
	}
	for _, c := range refusedExtensions {
		if got := transcript(strings.NewReader(declarations + c[0])); !strings.Contains(got, "f:2:") || !strings.Contains(got, c[1]) {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestDeclarationsInScope(t *testing.T) {
	for script, want := range map[string]string{
		enumeration + "(declare-fun f (Hue) Real)(declare-const x Bool)":                   "x y r p; c [] Hue; f [{Hue Int [red green blue]}] Real; x|2 [] Bool",
		functions + "(reset-assertions)(declare-const y Int)":                              "y",
		functions + "(reset-assertions)(declare-const u U)(declare-const y Int)(assert p)": "x r p y; v [] V; f [{U Element []} {Real Real []}] U; u [] U",
	} {
		r := readAll(t, script)
		var symbols []string
		for _, symbol := range r.Symbols() {
			symbols = append(symbols, r.terms.Name(symbol))
		}
		got := strings.Join(symbols, " ")
		for _, s := range r.Signatures() {
			got += fmt.Sprintf("; %s %v %s", r.terms.Name(s.Symbol), s.Parameters, s.Result.Name)
			if name := r.terms.Name(s.Symbol); len(s.Parameters) == 0 && r.Variable(name) != s.Symbol {
				t.Errorf("%s: %s is no variable", script, name)
			}
		}
		if got != want {
			t.Errorf("%s\n got %s\nwant %s", script, got, want)
		}
	}
}
