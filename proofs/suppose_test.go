package proofs_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
)

// Each rule that counts its hypotheses must take the added one, beside weighted premises.
func TestSupposedFactsBecomeHypotheses(t *testing.T) {
	const script = `(declare-const x Int) (declare-const y Int) (declare-const p Bool) (push 1)
		(assert (and p (<= (+ x y) 1))) (assert (<= (- x y) 0)) (assert (not (<= x 0))) (assert (> y 7))
		(check-sat) (check-sat)`
	for _, rule := range []format.Rule{format.RuleGomory, format.RuleMIR} {
		var certificate bytes.Buffer
		terms := format.NewTerms()
		log := proofs.NewLog(&certificate, terms, "smt2", "utf-8", "test")
		log.Stress()
		log.Text([]byte(script))
		supposition := log.Suppose()
		supposition.Enter()
		var asserted []format.Lit
		for reader := format.NewReader(terms, strings.NewReader(script), "test"); len(asserted) < 4; {
			switch c, err := reader.Next(); {
			case err != nil:
				t.Fatal(err)
			case c.Kind == format.CommandPush:
				log.Push()
			case c.Kind == format.CommandAssert:
				log.Assert(c.Term)
				supposition.Add(c.Term)
				asserted = append(asserted, terms.Lit(c.Term))
			}
		}
		given := func(l format.Lit) proofs.Step { return log.Clause([]format.Lit{l}, format.RuleGiven, l, nil) }
		sum, difference, positive := format.Pos(terms.Args(asserted[0].Term())[1]), asserted[1], asserted[2]
		half := format.Integer(1).Quo(format.Integer(2))

		log.Question(nil)
		cut := log.Add([]format.Lit{difference}, []format.Lit{positive.Not()}, proofs.Reason{
			Rule: rule, Numbers: []format.Number{half}, From: []proofs.Step{given(sum)}, Weights: []format.Number{half},
		})
		refutation := log.Resolve(nil, []proofs.Step{given(difference), given(positive), cut})
		log.Keep(refutation)
		if needs := supposition.Needs(refutation); len(needs) != 3 || slices.Contains(needs, asserted[3]) {
			t.Errorf("%s: the refutation needs %v of %v", rule, needs, asserted)
		}
		log.Claim(format.Unsat, format.Number{}, refutation)
		log.Question(nil)
		log.Claim(format.Unsat, format.Number{}, refutation) // it is written already
		supposition.End()
		if err := log.Close(); err != nil {
			t.Fatal(err)
		}
		if _, err := checker.Verify(bytes.NewReader(certificate.Bytes()), checker.Options{}); err != nil {
			t.Errorf("%v\n%s", err, &certificate)
		}
	}
}
