package proofs

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
	"pgregory.net/rapid"
)

func TestOnlyWhatIsUsedIsWritten(t *testing.T) {
	d := newDialogue(t, nil)
	d.log.Keep(d.direct(7, 8))
	d.log.Keep(d.postpone(7, 9, 0))
	d.refute(d.chain(lemma{1, 2, d.direct(1, 2)}, lemma{2, 3, d.postpone(2, 3, 0)}), func() {})
	d.verify()
	const want = `linproof 1
source smt2 utf-8 "test.smt2"
> (declare-const x Real)
> (push 1) (assert (<= x 1)) (assert (not (<= x 3))) (check-sat)
question
term t1 <= s1 2
1 s2 ~t1 |- by farkas 1 1
2 t1 ~s3 |- by farkas 1 1
3 s2 |- s3 by resolve from 1 2
claim unsat 3
end
`
	if got := d.certificate.String(); got != want || d.derived != 1 {
		t.Errorf("after %d derivations, got\n%s", d.derived, got)
	}
}

func TestModel(t *testing.T) {
	d := newDialogue(t, nil)
	d.say("(declare-const |a b| Bool) (assert (and |a b| (> x 0))) (maximize x) (check-sat)")
	x, huge := d.terms.Symbol("x", format.Real), new(big.Int).Lsh(big.NewInt(1), 4000)
	d.log.Denominator(format.Integer(3))
	d.log.Value(x, format.FromBig(huge, nil))
	d.log.Truth(d.terms.Symbol("a b", format.Bool), true)
	d.log.Ray(x, format.Integer(1))
	d.log.Claim(format.Unbounded, format.Number{}, 0)
	d.verify()
	if want := "denominator 3\nvalue x " + huge.String() + "\nvalue \"a b\" true\nray x 1\n"; !strings.Contains(d.certificate.String(), want) {
		t.Errorf("got\n%s", &d.certificate)
	}
}

func TestWeightsAndBox(t *testing.T) {
	d := newDialogue(t, nil)
	d.say("(assert (and (<= x 1) true)) (assert (not (<= x 2))) (check-sat)")
	box, above := format.Pos(d.apply(format.OpAnd, d.atMost(1).Term(), format.True)), d.atMost(2).Not()
	given := func(lit format.Lit) Step { return d.log.Clause([]format.Lit{lit}, format.RuleGiven, lit, nil) }
	d.log.Claim(format.Unsat, format.Number{}, d.log.Add(nil, nil, Reason{
		Rule: format.RuleFarkas, From: []Step{given(box), given(above)}, Weights: []format.Number{{}, format.Fraction(7, 2)}, Within: box,
	}))
	d.verify()
	if want := "3 |- by farkas from 1 2*7/2 within s3\n"; !strings.Contains(d.certificate.String(), want) {
		t.Errorf("got\n%s", &d.certificate)
	}
}

func TestConjunct(t *testing.T) {
	filler := strings.Repeat("true ", 2*shortConjunction)
	for _, whole := range []string{
		"(<= x 1)",
		"(and true (<= x 1))",
		"(and " + filler + "(<= x 1))",
		"(not (or false (not (<= x 1))))",
		"(not (=> (<= x 1) false))",
		"(and true (not (=> true (or false (not (and (<= x 1) true))))))",
	} {
		d := newDialogue(t, nil)
		for range 2 {
			d.say("(push 1) (assert %s) (assert (not (<= x 2))) (check-sat)", whole)
			asserted, above := d.terms.Lit(d.log.names.roots[0]), d.atMost(2)
			from := []Step{d.log.Conjunct(asserted, d.atMost(1)), d.direct(1, 2)}
			if asserted == d.atMost(1) {
				d.log.Keep(from[0])
				from = from[1:]
			}
			d.log.Claim(format.Unsat, format.Number{}, d.log.Resolve([]format.Lit{asserted.Not(), above}, from))
			d.say("(pop 1)")
		}
		d.verify()
	}
}

// longChain records a refutation as deep as it is long, among as much garbage.
func longChain(d *dialogue, length int) lemma {
	l := lemma{0, 1, d.direct(0, 1)}
	for i := 1; i < length; i++ {
		d.direct(i, i+2)
		l = d.chain(l, lemma{i, i + 1, d.direct(i, i+1)})
		d.log.Keep(l.step)
		d.log.Tidy()
		d.log.Drop(l.step)
	}
	return l
}

func TestLargeCertificateRepeats(t *testing.T) {
	const length = 50_000
	var certificates [2][]byte
	for i := range certificates {
		d := newDialogue(t, nil)
		d.say("; %s\n%s", strings.Repeat("é", batchBytes), strings.Repeat("; a comment\n", batchBytes/4))
		d.refute(longChain(d, length), func() {})
		if rules := d.verify().Rules; rules["farkas"] != length || rules["resolve"] != length-1 {
			t.Errorf("wrote %v", rules)
		}
		certificates[i] = d.certificate.Bytes()
	}
	if !bytes.Equal(certificates[0], certificates[1]) {
		t.Error("two runs differ")
	}
	if bytes.Count(certificates[0], []byte("\ndelete ")) < length/deletionsPerLine {
		t.Error("steps are not deleted after their last use")
	}
	if bytes.Contains(certificates[0], []byte(`\x`)) {
		t.Error("a character of the source was cut in two")
	}
}

func TestLongDialogueStaysSmall(t *testing.T) {
	d := newDialogue(t, io.Discard)
	for round := range 30_000 {
		d.say("(push 1)")
		d.refute(d.chain(lemma{round, round + 1, d.direct(round, round+1)}, lemma{round + 2, round + 3, d.direct(round+2, round+3)}), func() {})
		d.say("(pop 2)")
	}
	words := 0
	for _, chunk := range d.log.chunks {
		words += cap(chunk)
	}
	if d.log.slots > pageSlots || words > 3*nurseryWords || len(d.log.names.defined) > 100 {
		t.Errorf("%d slots, %d words and %d names", d.log.slots, words, len(d.log.names.defined))
	}
}

func TestMissingKeepIsReported(t *testing.T) {
	d := newDialogue(t, nil)
	d.log.Stress()
	d.refute(lemma{1, 2, d.direct(1, 2)}, d.log.Tidy)
	if err := d.log.Close(); !errors.Is(err, errLostStep) {
		t.Errorf("got %v", err)
	}
}

// fullDisk takes so many bytes, and then fails once.
type fullDisk struct{ room, writesAfter int }

var errFull = errors.New("no space")

func (f *fullDisk) Write(p []byte) (int, error) {
	if f.room < 0 {
		f.writesAfter++
	} else if f.room -= len(p); f.room < 0 {
		return 0, errFull
	}
	return len(p), nil
}

func TestFailedWriteIsRemembered(t *testing.T) {
	for _, room := range []int{0, 100_000} {
		disk := &fullDisk{room: room}
		d := newDialogue(t, disk)
		d.refute(longChain(d, 10_000), func() {})
		if flushed, closed := d.log.Flush(), d.log.Close(); flushed != errFull || closed != errFull || disk.writesAfter > 0 {
			t.Errorf("room %d: got %v, %v, and %d more writes", room, flushed, closed, disk.writesAfter)
		}
	}
}

func TestNilLog(t *testing.T) {
	var l *Log
	l.Stress()
	l.Text(nil)
	l.Model(nil)
	l.Assert(format.True)
	l.Push()
	l.Question(nil)
	steps := l.Add(nil, nil, Reason{}) | l.Resolve(nil, nil) | l.Farkas(nil, nil) | l.Conjunct(2, 2)
	l.Keep(0)
	l.Drop(0)
	l.Tidy()
	l.Denominator(format.Integer(1))
	l.Truth(3, true)
	l.Ray(3, format.Integer(1))
	l.Claim(format.Unsat, format.Number{}, 0)
	l.Pop(1)
	l.Reset()
	if steps != 0 || l.Flush() != nil || l.Close() != nil {
		t.Error("a nil log did something")
	}
}

func TestNumbersKeepTheirValue(t *testing.T) {
	edges := []int64{0, -1, 1<<30 - 1, 1 << 30, -1 << 30, -1<<30 - 1, 1e8, 1e8 - 1, math.MaxInt64, math.MinInt64}
	integers := rapid.Map(rapid.OneOf(rapid.SampledFrom(edges), rapid.Int64()), format.Integer)
	rapid.Check(t, func(t *rapid.T) {
		x := integers.Draw(t, "start")
		for _, y := range rapid.SliceOfN(integers, 0, 4).Draw(t, "factors") {
			if rapid.Bool().Draw(t, "divide") && !y.IsZero() {
				y = format.Integer(1).Quo(y)
			}
			x = x.Mul(y)
		}
		words := appendNumber(nil, x)
		text, rest := spellNumber(nil, words)
		if string(text) != x.String() || len(rest)+len(skipNumber(words)) > 0 || len(words) != numbersSize([]format.Number{x}) {
			t.Fatalf("%v is stored as %v and spelled %s", x, words, text)
		}
	})
}

func TestDecimal(t *testing.T) {
	for n := uint64(0); n <= math.MaxUint32; n += 1 + n/5000 {
		if got := string(appendDecimal(nil, uint32(n))); got != strconv.FormatUint(n, 10) {
			t.Fatalf("%d is spelled %s", n, got)
		}
	}
}

// search records conflicts as a CDCL search does: each resolves some lemmas with older learned clauses, of
// which the last 4096 are kept.
func search(d *dialogue, conflicts int) Step {
	clause, multipliers := make([]format.Lit, 20), []int64{1, 2, 3, 1, 1, 40}
	for i := range clause {
		clause[i] = d.atMost(i) ^ format.Lit(i&1)
	}
	var learned [4096]Step
	var from []Step
	for i := range conflicts {
		from = append(from[:0], d.log.Farkas(clause[:6], multipliers), d.log.Farkas(clause[6:12], multipliers))
		for k := 1; k <= min(i, 20); k++ {
			from = append(from, learned[(i-1-k*k*k%min(i, len(learned)))%len(learned)])
		}
		d.log.Drop(learned[i%len(learned)])
		learned[i%len(learned)] = d.log.Resolve(clause, from)
		d.log.Keep(learned[i%len(learned)])
		d.log.Tidy()
	}
	return learned[(conflicts-1)%len(learned)]
}

func BenchmarkRecord(b *testing.B) {
	for b.Loop() {
		search(newDialogue(b, io.Discard), 100_000)
	}
}

func BenchmarkRecordAndWrite(b *testing.B) {
	for b.Loop() {
		d := newDialogue(b, io.Discard)
		d.say("(check-sat)")
		d.log.Claim(format.Unsat, format.Number{}, search(d, 100_000))
		d.log.Close()
	}
}
