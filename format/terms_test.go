package format

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// drawTerm asks for one random term, and returns it with a key for its
// structure, or 0 if the request was ill-formed.
func drawTerm(t *rapid.T, ts *Terms) (Term, string) {
	op := Op(rapid.IntRange(int(OpSymbol), int(OpSum)).Draw(t, "op"))
	switch {
	case op == OpSymbol || ts.Len() < 6:
		name, sort := rapid.SampledFrom([]string{"x", "y", "a long name", "?v1"}).Draw(t, "name"), Sort(rapid.IntRange(0, 2).Draw(t, "sort"))
		name += sort.String()
		return ts.Symbol(name, sort), name
	case op == OpNumber || op == OpSum:
		x := Fraction(rapid.Int64().Draw(t, "above"), rapid.SampledFrom([]int64{1, 1, 2, 7, math.MinInt64}).Draw(t, "below"))
		return ts.Number(x), x.String()
	}
	var args []Term
	for range rapid.IntRange(1, 3).Draw(t, "count") {
		args = append(args, Term(rapid.IntRange(1, ts.Len()-1).Draw(t, "argument")))
	}
	if op == OpDiv && len(args) > 2 || len(args) == 1 && (op == OpAnd || op == OpOr || op == OpAdd || op == OpMul) {
		return 0, ""
	}
	term, _ := ts.Apply(op, args...)
	return term, fmt.Sprint(op, args)
}

func TestEqualStructureIsEqualIndex(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ts := NewTerms()
		keys := make([]string, ts.Len())
		for range 400 {
			if rapid.IntRange(0, 60).Draw(t, "truncate") == 30 {
				keys = keys[:rapid.IntRange(int(False)+1, len(keys)).Draw(t, "keep")]
				ts.Truncate(len(keys))
			}
			term, key := drawTerm(t, ts)
			if term != 0 && !slices.Contains(keys, key) {
				keys = append(keys, key)
			}
			if ts.Len() != len(keys) || term != 0 && keys[term] != key {
				t.Fatalf("%s became term %d of %d, want %d of %d", key, term, ts.Len(), slices.Index(keys, key), len(keys))
			}
		}
	})
}

func TestTruncateKeepsCrowdedIndexWhole(t *testing.T) {
	ts := NewTerms()
	for i := range 5000 {
		ts.Number(Integer(int64(i)))
	}
	ts.Truncate(2000)
	for i := range 5000 {
		if got, want := ts.Number(Integer(int64(i))), False+1+Term(i); got != want {
			t.Fatalf("%d is term %d, want %d", i, got, want)
		}
	}
}

func TestPrintedTermsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ts := NewTerms()
		for range 60 {
			drawTerm(t, ts)
		}
		var script []byte
		for term := False + 1; int(term) < ts.Len(); term++ {
			if ts.Op(term) == OpSymbol {
				script = fmt.Appendf(script, "(declare-const %s %s)", QuoteSymbol(ts.Name(term)), ts.Sort(term))
			}
		}
		last := Term(ts.Len() - 1)
		script = append(ts.AppendTerm(append(script, "(eval "...), last), ')')
		again := NewTerms()
		r := NewReader(again, strings.NewReader(string(script)), "f")
		c, err := r.Next()
		for err == nil && c.Kind == CommandDeclare {
			c, err = r.Next()
		}
		if err != nil || c.Kind != CommandEval {
			t.Fatalf("%s\nis read as %v, %v", script, c, err)
		}
		if got, want := again.Text(c.Term, 400), ts.Text(last, 400); got != want {
			t.Fatalf("%s\nis read as %s\nwant %s", script, got, want)
		}
	})
}

func TestSharedTermPrintsSmall(t *testing.T) {
	ts := NewTerms()
	term := ts.Symbol("x", Int)
	for range 100 {
		term, _ = ts.Apply(OpAdd, term, term)
	}
	if text := ts.AppendTerm(nil, term); len(text) > 4000 {
		t.Errorf("the whole term takes %d bytes", len(text))
	}
	if got, want := ts.Text(term, 9), "(+ (+ (+ ..."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestApplyRefuses(t *testing.T) {
	ts := NewTerms()
	x, two := ts.Symbol("x", Int), ts.Number(Integer(2))
	for _, c := range []struct {
		op   Op
		args []Term
	}{
		{OpSymbol, nil}, {OpNumber, nil}, {OpTrue, nil}, {OpSum + 1, []Term{x}},
		{OpNot, []Term{0}}, {OpNot, []Term{99}},
		{OpSum, []Term{two}}, {OpSum, []Term{x, two}}, {OpSum, []Term{two, True}},
		{OpDivisible, []Term{x, two}}, {OpAdd, nil},
	} {
		if term, err := ts.Apply(c.op, c.args...); err == nil {
			t.Errorf("operator %d on %v gives term %d", c.op, c.args, term)
		}
	}
}

func TestLitStripsEveryNot(t *testing.T) {
	ts := NewTerms()
	p := ts.Symbol("p", Bool)
	for i, term := 0, p; i < 4; i++ {
		if l := ts.Lit(term); l.Term() != p || l.Negated() != (i%2 == 1) {
			t.Errorf("%d nots give literal %d", i, l)
		}
		term, _ = ts.Apply(OpNot, term)
	}
}

func TestNumberingIsPostOrderAndScoped(t *testing.T) {
	ts := NewTerms()
	y, x := ts.Symbol("y", Int), ts.Symbol("x", Int)
	sum, _ := ts.Apply(OpAdd, x, ts.Number(Integer(1)), y, x)
	less, _ := ts.Apply(OpLt, sum, y)
	either, _ := ts.Apply(OpOr, less, True)
	n := NewNumbering(ts)
	expect := func(want ...Term) {
		t.Helper()
		for i, term := range append(want, 0) {
			if n.Term(uint32(i+1)) != term || term != 0 && n.Number(term) != uint32(i+1) {
				t.Fatalf("s%d is term %d, want %d", i+1, n.Term(uint32(i+1)), term)
			}
		}
	}
	n.Add(sum)
	n.Push()
	n.Push()
	n.Add(either)
	expect(x, y, sum, less, either)
	n.Pop(2)
	n.Add(less)
	expect(x, y, sum, less)
	n.Reset()
	n.Add(y)
	expect(y)
}

func TestNamesAreSafeToShow(t *testing.T) {
	for name, want := range map[string]string{
		"x": "x", "é": "|é|", "": "||", "1x": "|1x|", "let": "|let|", "a\nverified": `|a\nverified|`,
		"\x1b[2J": `|\x1b[2J|`, "\u202ex": `|\u202ex|`, "caf\xe9": `|caf\xe9|`,
	} {
		if got := Printable(QuoteSymbol(name)); got != want {
			t.Errorf("%q is shown as %s, want %s", name, got, want)
		}
	}
}
