package proofs

import (
	"bytes"
	"fmt"
	"io"
	"testing"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"pgregory.net/rapid"
)

// A dialogue drives a log as the solver does, over lemmas of the form x <= low |- x <= high.
type dialogue struct {
	t           rapid.TB
	log         *Log
	terms       *format.Terms
	reader      *format.Reader
	unread      bytes.Buffer
	certificate bytes.Buffer
	derived     int
}

type lemma struct {
	low, high int
	step      Step
}

func newDialogue(t rapid.TB, w io.Writer) *dialogue {
	d := &dialogue{t: t, terms: format.NewTerms()}
	if w == nil {
		w = &d.certificate
	}
	d.log = NewLog(w, d.terms, "smt2", "utf-8", "test.smt2")
	d.reader = format.NewReader(d.terms, &d.unread, "test.smt2")
	d.say("(declare-const x Real)")
	return d
}

// say adds commands to the source, and tells the log.
func (d *dialogue) say(text string, args ...any) {
	text = fmt.Sprintf(text, args...) + "\n"
	d.unread.WriteString(text)
	d.log.Text([]byte(text))
	for {
		command, err := d.reader.Next()
		if err == io.EOF {
			return
		} else if err != nil {
			d.t.Fatalf("%s: %v", text, err)
		}
		switch command.Kind {
		case format.CommandAssert:
			d.log.Assert(command.Term)
		case format.CommandPush:
			d.log.Push()
		case format.CommandPop:
			d.log.Pop(command.Count)
			d.terms.Truncate(command.Keep)
		case format.CommandReset:
			d.log.Reset()
			d.terms.Truncate(command.Keep)
		case format.CommandCheckSat:
			d.log.Question(command.Terms)
		}
	}
}

func (d *dialogue) apply(op format.Op, args ...format.Term) format.Term {
	t, err := d.terms.Apply(op, args...)
	if err != nil {
		d.t.Fatal(err)
	}
	return t
}

func (d *dialogue) atMost(bound int) format.Lit {
	return format.Pos(d.apply(format.OpLe, d.terms.Symbol("x", format.Real), d.terms.Number(format.Integer(int64(bound)))))
}

func (d *dialogue) direct(low, high int) Step {
	return d.log.Farkas([]format.Lit{d.atMost(low), d.atMost(high).Not()}, []int64{1, 1})
}

const styles = 3

func (d *dialogue) postpone(low, high, style uint32) Step {
	d.log.deriver = d
	return d.log.postpone(low, styles*high+style)
}

// derive proves a lemma at once, or through another deferred step.
func (d *dialogue) derive(low, rest uint32) Step {
	high, style := rest/styles, rest%styles
	d.derived++
	switch {
	case style == 1:
		return d.postpone(low, high, 0)
	case style == 2 && low+1 < high:
		rest := lemma{int(low + 1), int(high), d.postpone(low+1, high, 1)}
		return d.chain(lemma{int(low), int(low + 1), d.direct(int(low), int(low+1))}, rest).step
	}
	return d.direct(int(low), int(high))
}

func (d *dialogue) chain(a, b lemma) lemma {
	clause := []format.Lit{d.atMost(a.low).Not(), d.atMost(b.high)}
	from := []Step{a.step, b.step}
	if a.high < b.low {
		from = []Step{a.step, d.direct(a.high, b.low), b.step}
	}
	return lemma{a.low, b.high, d.log.Resolve(clause, from)}
}

// refute asks a question that the lemma answers, and leaves its scope open.
func (d *dialogue) refute(l lemma, search func()) {
	d.say("(push 1) (assert (<= x %d)) (assert (not (<= x %d))) (check-sat)", l.low, l.high)
	search()
	d.log.Claim(format.Unsat, format.Number{}, l.step)
}

// verify closes the log, and returns what the checker makes of it.
func (d *dialogue) verify() *checker.Result {
	if err := d.log.Close(); err != nil {
		d.t.Fatal(err)
	}
	result, err := checker.Verify(bytes.NewReader(d.certificate.Bytes()), checker.Options{})
	if err != nil {
		d.t.Fatalf("%v\n%.4000s", err, d.certificate.Bytes())
	}
	return result
}

func TestRandomDialoguesVerify(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := newDialogue(t, nil)
		if rapid.Bool().Draw(t, "stress") {
			d.log.Stress()
		}
		var kept []lemma
		depth := 0
		keep := func(l lemma) {
			d.log.Keep(l.step)
			kept = append(kept, l)
		}
		pick := func(t *rapid.T) int {
			if len(kept) == 0 {
				t.Skip()
			}
			return rapid.IntRange(0, len(kept)-1).Draw(t, "lemma")
		}
		bounds := func(t *rapid.T) (low, high int) {
			low = rapid.IntRange(0, 30).Draw(t, "low")
			return low, low + rapid.IntRange(1, 3).Draw(t, "gap")
		}
		t.Repeat(map[string]func(*rapid.T){
			"record": func(t *rapid.T) {
				low, high := bounds(t)
				keep(lemma{low, high, d.direct(low, high)})
			},
			"litter": func(t *rapid.T) {
				for range rapid.IntRange(1, 200).Draw(t, "count") {
					d.log.Resolve(nil, []Step{d.direct(1, 2), d.postpone(1, 2, 0)})
				}
			},
			"defer": func(t *rapid.T) {
				low, high := bounds(t)
				keep(lemma{low, high, d.postpone(uint32(low), uint32(high), rapid.Uint32Range(0, 2).Draw(t, "style"))})
			},
			"chain": func(t *rapid.T) {
				if a, b := kept[pick(t)], kept[pick(t)]; a.high <= b.low {
					keep(d.chain(a, b))
				}
			},
			"drop": func(t *rapid.T) {
				i := pick(t)
				d.log.Drop(kept[i].step)
				kept = append(kept[:i], kept[i+1:]...)
			},
			"collect": func(*rapid.T) { d.log.tidy() },
			"compact": func(*rapid.T) {
				d.log.garbageWords += 1 << 30
				d.log.tidy()
			},
			"assert": func(t *rapid.T) { d.say("(assert (or true (<= x %d)))", rapid.IntRange(0, 30).Draw(t, "bound")) },
			"push":   func(*rapid.T) { d.say("(push 1)"); depth++ },
			"pop": func(t *rapid.T) {
				n := rapid.IntRange(0, depth).Draw(t, "count")
				d.say("(pop %d)", n)
				depth -= n
			},
			"ask": func(t *rapid.T) { d.refute(kept[pick(t)], d.log.Tidy); depth++ },
			"reset": func(t *rapid.T) {
				if rapid.IntRange(0, 9).Draw(t, "rarely") == 9 {
					d.say("(reset) (declare-const x Real)")
					kept, depth = nil, 0
				}
			},
		})
		keep(lemma{0, 1, d.direct(0, 1)})
		for _, l := range kept {
			d.refute(l, func() {})
			d.log.Drop(l.step)
			d.say("(pop 1)")
		}
		d.verify()
		d.log.collect()
		if d.log.liveWords != 0 {
			t.Fatalf("with nothing kept, %d words remain", d.log.liveWords)
		}
		for s := Step(1); s < d.log.slots; s++ {
			if d.log.slot(s).state != free {
				t.Fatalf("with nothing kept, step %d remains: %+v", s, *d.log.slot(s))
			}
		}
	})
}
