// Package enginetest tests engines over linear systems: it draws random
// systems, decides small ones by brute force, and has outcomes verified by the checker.
package enginetest

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// T is what testing.TB and rapid.T have in common.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Trial is a system posed as the one question of a certificate.
type Trial struct {
	Env    *engine.Env
	System *linear.System // with real terms and literals
	Source string

	t           T
	certificate bytes.Buffer
}

// Pose writes sys as SMT-LIB text and reads it back. Of the literals of sys it
// only matters which are present, and its terms are ignored.
func Pose(t T, sys *linear.System, options engine.Options) *Trial {
	t.Helper()
	terms := format.NewTerms()
	trial := &Trial{t: t, System: &linear.System{Columns: slices.Clone(sys.Columns), Rows: slices.Clone(sys.Rows)}}
	var bounds []*linear.Bound
	trial.Source, bounds = source(trial.System)
	log := proofs.NewLog(&trial.certificate, terms, "smt2", "utf-8", "trial.smt2")
	log.Stress()
	log.Text([]byte(trial.Source))
	trial.Env = &engine.Env{Terms: terms, Log: log, Options: options}

	columns := trial.System.Columns
	for reader := format.NewReader(terms, strings.NewReader(trial.Source), "trial.smt2"); ; {
		command, err := reader.Next()
		switch {
		case err == io.EOF:
			log.Question(nil)
			return trial
		case err != nil:
			t.Fatalf("%v in\n%s", err, trial.Source)
		case command.Kind == format.CommandDeclare:
			columns[0].Term, columns = command.Term, columns[1:]
		case command.Kind == format.CommandAssert:
			log.Assert(command.Term)
			bounds[0].Lit, bounds = terms.Lit(command.Term), bounds[1:]
		}
	}
}

// source returns the text of sys, and the bound that each assertion states.
func source(sys *linear.System) (string, []*linear.Bound) {
	var text strings.Builder
	var bounds []*linear.Bound
	number := func(x num.Rat) []byte {
		if x.IsInt() {
			return format.AppendValue(nil, x.Number(), format.Int)
		}
		return format.AppendValue(nil, x.Number(), format.Real)
	}
	assert := func(term string, r *linear.Range) {
		for side, b := range [2]*linear.Bound{&r.Lower, &r.Upper} {
			if op := [2]string{">", "<"}[side]; b.Present() {
				if !b.Strict {
					op += "="
				}
				fmt.Fprintf(&text, "(assert (%s %s %s))\n", op, term, number(b.Value))
				bounds = append(bounds, b)
			}
		}
	}
	for v := range sys.Columns {
		sort := "Real"
		if sys.Columns[v].Integer {
			sort = "Int"
		}
		fmt.Fprintf(&text, "(declare-const x%d %s)\n", v, sort)
		assert(fmt.Sprint("x", v), &sys.Columns[v].Range)
	}
	for r := range sys.Rows {
		term := "(+ 0"
		for _, e := range sys.Rows[r].Form {
			term += fmt.Sprintf(" (* %s x%d)", number(e.Coef.Rat()), e.Var)
		}
		assert(term+")", &sys.Rows[r].Range)
	}
	return text.String() + "(check-sat)\n", bounds
}

// Check fails the test unless the outcome is Feasible or Infeasible and the
// checker verifies it. It ends the certificate, and returns its count of steps by rule.
func (trial *Trial) Check(outcome linear.Outcome) map[string]int {
	t, log := trial.t, trial.Env.Log
	t.Helper()
	switch outcome.Status {
	case linear.Feasible:
		for v, x := range outcome.Point() {
			log.Value(trial.System.Columns[v].Term, x.Number())
		}
		log.Claim(format.Sat, format.Number{}, 0)
	case linear.Infeasible:
		trial.requireBounds(outcome.Used)
		// The claim rests on this step, so Used must name all that the outcome's step assumes.
		log.Claim(format.Unsat, format.Number{}, log.Add(outcome.Used, nil, proofs.Reason{Rule: format.RuleResolve, From: []proofs.Step{outcome.Step}}))
	default:
		t.Fatalf("the outcome is %v for\n%s", outcome.Status, trial.Source)
	}
	if err := log.Close(); err != nil {
		t.Fatalf("writing the certificate: %v, for\n%s", err, trial.Source)
	}
	result, err := checker.Verify(bytes.NewReader(trial.certificate.Bytes()), checker.Options{})
	if err != nil {
		t.Fatalf("%v in\n%.20000s", err, trial.certificate.String())
	}
	return result.Rules
}

func (trial *Trial) requireBounds(used []format.Lit) {
	known := make(map[format.Lit]bool)
	for i := range len(trial.System.Columns) + len(trial.System.Rows) {
		r := trial.System.Range(i)
		known[r.Lower.Lit], known[r.Upper.Lit] = true, true
	}
	for _, lit := range used {
		if lit == 0 || !known[lit] {
			trial.t.Fatalf("the refutation uses a literal that is no bound of\n%s", trial.Source)
		}
	}
}
