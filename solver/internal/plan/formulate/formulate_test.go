package formulate

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip"
	"github.com/linproof/linproof/solver/internal/num"
)

const declarations = `(declare-const p Bool)(declare-const q Bool)(declare-const s Bool)(declare-const u Bool)
(declare-const a Int)(declare-const b Int)(declare-const x Int)(declare-const y Int)(declare-const f Int)
(declare-const r Real)(declare-const g Real)
`

// solve answers a script by its program alone, and has the answer verified. The program is nil if there is none.
func solve(t *testing.T, script string) (answer string, p *Program) {
	t.Helper()
	script = declarations + script + "(check-sat)\n"
	var certificate bytes.Buffer
	terms := format.NewTerms()
	log := proofs.NewLog(&certificate, terms, "smt2", "utf-8", "test.smt2")
	log.Stress()
	log.Text([]byte(script))
	env, reader := &engine.Env{Terms: terms, Log: log}, format.NewReader(terms, strings.NewReader(script), "test.smt2")
	var facts []format.Term
	var goal format.Command
	for command, err := reader.Next(); err != io.EOF; command, err = reader.Next() {
		switch {
		case err != nil:
			t.Fatalf("%v in\n%s", err, script)
		case command.Kind == format.CommandAssert:
			facts = append(facts, command.Term)
			log.Assert(command.Term)
		case command.Kind == format.CommandMinimize || command.Kind == format.CommandMaximize:
			goal = *command
			log.Assert(command.Term)
		}
	}
	log.Question(nil)
	if survey := NewSurvey(env, facts, goal.Term); survey.Statable {
		p = survey.Translate(env, goal.Kind == format.CommandMaximize, nil)
	}
	if p == nil {
		return "", nil
	}
	out := mip.Solver{}.Start(env, &p.System, p.Objective).Turn(engine.Unlimited)
	model := func(symbol format.Term) num.Rat {
		if terms.Sort(symbol) != format.Bool {
			return p.Value(symbol, out.Point(), false)
		} else if p.Truth(symbol, out.Point()) {
			return num.Whole(1)
		}
		return num.Rat{}
	}
	if out.Status != linear.Infeasible {
		if !p.System.Satisfied(p.Values(model)) {
			t.Fatalf("a model gives no point of the program of\n%s", script)
		}
		for _, symbol := range reader.Symbols() {
			log.Value(symbol, model(symbol).Number())
			if out.Status == linear.Unbounded && terms.Sort(symbol) != format.Bool {
				log.Ray(symbol, p.Value(symbol, out.Direction(), true).Number())
			}
		}
	}
	switch {
	case out.Status == linear.Unbounded:
		log.Claim(format.Unbounded, format.Number{}, 0)
	case out.Status == linear.Infeasible:
		step, _ := p.Refutation(out.Step, out.Used)
		log.Claim(format.Unsat, format.Number{}, step)
	case out.Status == linear.Optimal && goal.Term != 0:
		step, _ := p.Refutation(out.Step, out.Used)
		log.Claim(format.Optimal, p.Objective.SourceValue(out.Value).Number(), step)
	default:
		log.Claim(format.Sat, format.Number{}, 0)
	}
	p.Release()
	if err := log.Close(); err != nil {
		t.Fatalf("%v for\n%s", err, script)
	}
	if _, err := checker.Verify(bytes.NewReader(certificate.Bytes()), checker.Options{OnClaim: func(c checker.Claim) { answer = c.String() }}); err != nil {
		t.Fatalf("%v in\n%.20000s", err, &certificate)
	}
	return answer, p
}

func TestPrograms(t *testing.T) {
	for _, c := range []struct {
		name, script, want string
		columns            int
		shape              Shape
	}{
		{"sum of ites", "(assert (<= (+ (ite p 3 0) (ite (not q) 0 4) (ite s 7 2)) 9))(maximize (+ (ite p 2 0) (ite q 3 0) (ite s 4 0)))", "optimal 5", 3, Shape{Plain: 1}},
		{"real ites", "(assert (or p q))(minimize (+ (ite p 0.5 0.0) (ite q 0.75 0.0)))", "optimal 1/2", 2, Shape{Clauses: 1}},
		{"nested counter", "(assert (>= (let ((c (ite p 1 0))) (let ((d (ite q (+ c 1) c))) (ite s (+ d 1) d))) 4))", "unsat", 3, Shape{Plain: 1}},
		{"cardinality", "(assert ((_ at-most 1) p q s))(assert ((_ pbge 3 2 2 1) p q s))", "unsat", 3, Shape{Plain: 2}},
		{"two values", "(assert (or (= a 0) (= a 1)))(assert (<= 4 b 5))(assert (=> (distinct a 0) (= b 5)))(maximize (- (* 2 a) b))", "optimal -3", 2, Shape{Clauses: 1}},
		{"implication", "(assert (<= 0 r 10))(assert (=> (not p) (<= r 0)))(maximize (- r (ite p 4 0)))", "optimal 6", 2, Shape{Switched: 1}},
		{"implied bounds", "(assert (>= r 0))(assert (>= x 1))(assert (= (+ (* 2 r) (* 3 x)) 11))(assert (< (- g r) 1))(assert (=> p (<= g 0)))(assert (=> (not p) (<= x 2)))(maximize (+ x (ite p 0 2)))", "optimal 4", 4, Shape{Plain: 2, Switched: 2}},
		{"disjunction", "(assert (<= 0 x 9))(assert (<= 0 y 9))(assert (or (< (+ x 5) y) (< (+ y 6) x)))(minimize (+ x y))", "optimal 6", 3, Shape{Switched: 2, Compared: 1}},
		{"defined objective", "(assert (= f (+ (ite p 2 5) (ite q 3 1))))(assert (= p q))(minimize f)", "optimal 5", 2, Shape{Clauses: 2}},
		{"abs", "(assert (<= (- 3) x 2))(maximize (abs x))", "optimal 3", 3, Shape{Plain: 2, Switched: 4, Compared: 2}},
		{"ray", "(assert (= g (+ r (ite p 1 2))))(assert (>= r 0))(maximize g)", "unbounded", 2, Shape{}},
	} {
		got, p := solve(t, c.script)
		if p == nil {
			t.Errorf("%s: no program", c.name)
		} else if got != c.want || len(p.System.Columns) != c.columns || p.Shape != c.shape {
			t.Errorf("%s: got %s, %d columns and %+v; want %s, %d and %+v", c.name, got, len(p.System.Columns), p.Shape, c.want, c.columns, c.shape)
		}
	}
}

func TestWhatRowsCannotState(t *testing.T) {
	for _, script := range []string{
		"(assert (or p (<= x 0)))",
		"(assert (>= x 0))(assert (=> p (= x 3)))",
		"(assert (= (mod x 3) 1))",
		"(assert (distinct x y f))",
		"(declare-fun h (Int) Int)(assert (< (h x) 0))",
		"(declare-sort U 0)(declare-const e U)(declare-const o U)(assert (= e o))",
	} {
		if _, p := solve(t, script); p != nil {
			t.Errorf("%s has a program", script)
		}
	}
}

func TestLongClause(t *testing.T) {
	var script, clause, count string
	for i := range groups*longestGroup + 20 {
		script += fmt.Sprintf("(declare-const v%d Bool)", i)
		clause, count = clause+fmt.Sprintf(" (not v%d)", i), count+fmt.Sprintf(" (ite v%d 0 2)", i)
	}
	script += "(assert (<= 0 r 9))(assert (or (> r 7)" + clause + "))(minimize (+ r" + count + "))"
	if got, _ := solve(t, script); got != "optimal 2" {
		t.Errorf("got %s", got)
	}
}

// A dice draws terms over the declarations.
type dice struct{ *rand.Rand }

func (d dice) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d dice) several(op string, one func(int) string, depth int) string {
	text := "(" + op
	for range 2 + d.IntN(3)/2 {
		text += " " + one(depth-1)
	}
	return text + ")"
}

func (d dice) constant() string { return d.pick("0", "0", "1", "1", "2", "3", "(- 1)", "(- 2)", "0.5") }

func (d dice) boolean(depth int) string {
	switch d.IntN(3 + 7*min(max(depth, 0), 1)) {
	case 0, 1:
		return d.pick("p", "q", "s", "u")
	case 2:
		return fmt.Sprintf("(%s %s %s)", d.pick("=", "distinct", "<=", ">=", "<", ">"), d.pick("a", "b", "x"), d.pick("0", "1", "2"))
	case 3:
		return "(not " + d.boolean(depth-1) + ")"
	case 4:
		return fmt.Sprintf("(ite %s %s %s)", d.boolean(depth-1), d.boolean(depth-1), d.boolean(depth-1))
	case 5, 6:
		return d.several(d.pick("=", "<=", ">=", "<", ">"), d.number, depth)
	}
	if d.IntN(20) == 0 {
		return d.pick("true", "false")
	}
	return d.several(d.pick("and", "or", "or", "=>", "xor", "="), d.boolean, depth)
}

func (d dice) number(depth int) string {
	switch d.IntN(3 + 7*min(max(depth, 0), 1)) {
	case 0:
		return d.constant()
	case 1, 2:
		return d.pick("a", "b", "x", "y", "r", "f", "g")
	case 3, 4:
		return d.several(d.pick("+", "-"), d.number, depth)
	case 5:
		return fmt.Sprintf("(* %s %s)", d.constant(), d.number(depth-1))
	case 6:
		return "(abs " + d.number(depth-1) + ")"
	case 7:
		return fmt.Sprintf("(ite %s %s %s)", d.boolean(depth-1), d.number(depth-1), d.number(depth-1))
	}
	return fmt.Sprintf("(ite %s %s %s)", d.boolean(depth-1), d.constant(), d.constant())
}

// TestRandomScripts relies on the checker, which takes no wrong model and no wrong row.
func TestRandomScripts(t *testing.T) {
	const seeds = 700
	answers := map[string]int{}
	for seed := range uint64(seeds) {
		d := dice{rand.New(rand.NewPCG(seed, 0))}
		script := d.pick("(assert (<= 0 a 1))", "(assert (or (= a 0) (= 1 a)))", "(assert (and (> a (- 1)) (not (>= (* 2 a) 3))))") +
			"(assert (<= 1 b 2))(assert (<= (- 2) x 3))(assert (< 0 (* 3 y) 13))" + d.pick("(assert (<= 0 r 2.5))", "(assert (< (- 1) r 2))", "(assert (< (- b 2) r (- 4 x)))") +
			"(assert (= f (+ x (ite " + d.boolean(0) + " 2 (- 1)))))" + d.pick("(assert (= (- r f) g))", "(assert (= g 1.5))", "(assert (<= 0 g 1))") + "\n"
		for range 1 + d.IntN(5) {
			script += "(assert " + d.boolean(1+d.IntN(3)) + ")\n"
		}
		if seed%3 > 0 {
			script += "(" + d.pick("minimize", "maximize") + " " + d.several("+", d.number, 3) + ")\n"
		}
		answer, _ := solve(t, script)
		kind, _, _ := strings.Cut(answer, " ")
		answers[kind]++
	}
	if min(answers["sat"], answers["unsat"], answers["optimal"]) < seeds/10 || answers[""] > seeds/4 {
		t.Errorf("the answers are %v", answers)
	}
}
