// Package audit judges the solution file of another solver against a verified certificate.
package audit

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/linproof/linproof/format"
)

// A Status is what a solver says it has found.
type Status string

// The statuses.
const (
	Optimal    Status = "optimal"
	Feasible   Status = "feasible" // a point, which it does not call the best
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
	NoOptimum  Status = "infeasible or unbounded"
	Undecided  Status = "undecided"
)

// A Solution is another solver's answer.
type Solution struct {
	File, Solver string
	Status       Status
	Objective    *format.Number // nil if none is stated

	values  []value // a column that is left out is 0
	columns int     // how many the solver counted, or 0 if it does not say
	digits  int     // the significant digits to which it prints a value
}

// A value belongs to the column with its name or, if that is empty, with its position from 1.
type value struct {
	name     string
	position int
	number   format.Number
	at       lexer.Position
}

// A solutionFile is the grammar of one solver's file.
type solutionFile interface{ solution() (*Solution, error) }

// Read tells the solver by the way that its file starts, and reads it.
func Read(file string, text []byte) (*Solution, error) {
	plain := strings.TrimPrefix(string(text), "\ufeff")
	starts := func(pattern string) bool { return regexp.MustCompile(`^\s*(` + pattern + `)`).MatchString(plain) }
	switch {
	case starts(`Model status\s*\n`):
		return parse[highsFile](file, plain)
	case starts(`Columns\s*\n|Model status:`):
		return parse[highsTable](file, plain)
	case starts(`solution status:|objective value:`):
		return parse[scipFile](file, plain)
	case starts(`c\s|s (bas|ipt|mip) `):
		return parse[glpkFile](file, plain)
	case starts(`Problem:`):
		return parse[glpkReport](file, plain)
	case starts(`[^\n]* objective value `):
		return parse[cbcFile](file, plain)
	}
	return nil, fmt.Errorf("%s:1:1: this is no solution file of CBC, GLPK, HiGHS or SCIP", file)
}

func parse[G solutionFile](file, text string) (*Solution, error) {
	words := lexer.MustSimple([]lexer.SimpleRule{
		{Name: "space", Pattern: `[ \t\f]+`}, {Name: "EOL", Pattern: `[\r\n]\s*`}, {Name: "Word", Pattern: `\S+`},
	})
	// With no lookahead, a fault is reported where it is, and not where an alternative began.
	parser := participle.MustBuild[G](participle.Lexer(words), participle.UseLookahead(0))
	parsed, err := parser.ParseString(file, text+"\n")
	if err != nil {
		return nil, err
	}
	s, err := (*parsed).solution()
	if err == nil {
		s.File = file
	}
	return s, err
}

// A word is a token that may have to be a number.
type word struct {
	Pos  lexer.Position
	Text string `parser:"@Word"`
}

// number reads the word exactly.
func (w word) number() (format.Number, error) {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(w.Text), "e")
	x, ok := new(big.Rat), strings.Trim(mantissa, "+-./0123456789") == "" && len(exponent) <= len("+308")
	if ok {
		_, ok = x.SetString(w.Text)
	}
	if !ok {
		return format.Number{}, fmt.Errorf("%s: %.40q is not a finite number", w.Pos, w.Text)
	}
	return format.FromBig(x.Num(), x.Denom()), nil
}

// reading gathers a Solution, and keeps the first fault.
type reading struct {
	Solution
	err error
}

func (r *reading) number(w word) format.Number {
	x, err := w.number()
	if r.err == nil {
		r.err = err
	}
	return x
}

func (r *reading) hasPoint() bool { return r.Status == Optimal || r.Status == Feasible }

func (r *reading) objective(w *word) {
	if w != nil && r.hasPoint() {
		r.Objective = new(r.number(*w))
	}
}

func (r *reading) add(name string, position int, w word) {
	if r.hasPoint() {
		r.values = append(r.values, value{name, position, r.number(w), w.Pos})
	}
}

// expectColumns checks a count that the file states against what it lists, since it may be cut off.
func (r *reading) expectColumns(count int, at lexer.Position) {
	if r.columns = count; r.hasPoint() && len(r.values) != count {
		r.err = errors.Join(r.err, fmt.Errorf("%s: the file announces %d columns, but lists %d", at, count, len(r.values)))
	}
}

func (r *reading) result() (*Solution, error) { return &r.Solution, r.err }

// statusOf reads a solver's words for how it ended. Any other end is Feasible if it came with a point.
func statusOf(words []string, point bool) Status {
	text := strings.ToLower(strings.Join(words, " "))
	has := func(part string) bool { return strings.Contains(text, part) }
	switch {
	case has("infeasible") && has("unbounded"):
		return NoOptimum
	case has("unbounded"), has("dual infeasible"):
		return Unbounded
	case has("infeasible") && !has("intermediate"), has("integer empty"):
		return Infeasible
	case has("optimal") && !has("non-optimal") && !has("gap"):
		return Optimal
	case point:
		return Feasible
	}
	return Undecided
}
