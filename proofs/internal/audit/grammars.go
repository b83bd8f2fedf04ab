package audit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// cbcFile is what CBC's solution command writes. With printingOptions all, the rows come first,
// and the index starts again at the columns.
type cbcFile struct {
	Status    []string `parser:"EOL? @(!'objective')+ 'objective' 'value'"`
	Objective word     `parser:"@@ EOL"`
	Lines     []struct {
		Index int    `parser:"'**'? @Word"`
		Name  string `parser:"@Word"`
		Value word   `parser:"@@ Word? EOL"`
	} `parser:"@@*"`
}

func (f cbcFile) solution() (*Solution, error) {
	stopped := f.Status[0] == "Stopped" || f.Status[0] == "Optimal"
	r := reading{Solution: Solution{Solver: "CBC", digits: 8, Status: statusOf(f.Status, stopped && !slices.Contains(f.Status, "(no"))}}
	r.objective(&f.Objective)
	for i, line := range f.Lines {
		if i > 0 && line.Index <= f.Lines[i-1].Index {
			r.values = nil
		}
		r.add(line.Name, 0, line.Value)
	}
	return r.result()
}

// glpkFile is what glpsol -w writes. Its columns have no names.
type glpkFile struct {
	Pos     lexer.Position
	Kind    string `parser:"EOL? ('c' Word* EOL)* 's' @('bas' | 'ipt' | 'mip') Word"`
	Columns int    `parser:"@Word"`
	Rest    []word `parser:"@@ @@+ EOL"` // one or two letters of status, and the objective
	Lines   []struct {
		Position int    `parser:"( ('c' | 'i') Word* | 'j' @Word"`
		Fields   []word `parser:"@@+ ) EOL"`
	} `parser:"@@* 'e' 'o' 'f' EOL"`
}

func (f glpkFile) solution() (*Solution, error) {
	letters := ""
	for _, w := range f.Rest[:len(f.Rest)-1] {
		letters += w.Text
	}
	r := reading{Solution: Solution{Solver: "GLPK", digits: 15, Status: Undecided}}
	switch {
	case letters == "o" || letters == "ff":
		r.Status = Optimal
	case letters == "fn":
		r.Status = Unbounded
	case letters[0] == 'f':
		r.Status = Feasible
	case letters[0] == 'n':
		r.Status = Infeasible
	}
	r.objective(&f.Rest[len(f.Rest)-1])
	for _, line := range f.Lines {
		if len(line.Fields) > 1 && f.Kind == "bas" {
			line.Fields = line.Fields[1:] // its place in the basis
		}
		if line.Fields != nil {
			r.add("", line.Position, line.Fields[0])
		}
	}
	r.expectColumns(f.Columns, f.Pos)
	return r.result()
}

// glpkReport is what glpsol -o writes. A long name has a line to itself.
type glpkReport struct {
	Pos       lexer.Position
	Columns   int      `parser:"EOL? 'Problem:' Word* EOL 'Rows:' Word+ EOL 'Columns:' @Word Word* EOL 'Non-zeros:' Word EOL"`
	Status    []string `parser:"'Status:' @Word+ EOL"`
	Objective []word   `parser:"'Objective:' @@ @@+ EOL"`
	Lines     []struct {
		Name  string `parser:"Word @Word EOL? ('*' | 'B' | 'NL' | 'NU' | 'NF' | 'NS')?"`
		Value word   `parser:"@@ Word* EOL"`
	} `parser:"((?! 'No.' 'Column') Word+ EOL)* Word+ EOL Word+ EOL ((?! 'Integer' | 'Karush-Kuhn-Tucker') @@)* (Word+ EOL)*"`
}

func (f glpkReport) solution() (*Solution, error) {
	point := !slices.Contains(f.Status, "UNDEFINED") && !slices.Contains(f.Status, "INFEASIBLE")
	r := reading{Solution: Solution{Solver: "GLPK", digits: 6, Status: statusOf(f.Status, point)}}
	r.objective(&f.Objective[len(f.Objective)-2])
	for _, line := range f.Lines {
		r.add(line.Name, 0, line.Value)
	}
	r.expectColumns(f.Columns, f.Pos)
	return r.result()
}

// highsFile is HiGHS's raw style. A negative count of columns starts its sparse form.
type highsFile struct {
	Pos       lexer.Position
	Status    []string `parser:"EOL? 'Model' 'status' EOL @Word+ EOL '#' 'Primal' 'solution' 'values' EOL"`
	Point     string   `parser:"@Word EOL"`
	Objective *word    `parser:"('Objective' @@ EOL"`
	Columns   int      `parser:"'#' 'Columns' @Word EOL)?"`
	Lines     []struct {
		Name  string `parser:"@Word"`
		Value word   `parser:"@@ Word? EOL"`
	} `parser:"((?! '#') @@)* (Word+ EOL)*"`
}

func (f highsFile) solution() (*Solution, error) {
	r := reading{Solution: Solution{Solver: "HiGHS", digits: 13, Status: statusOf(f.Status, f.Point == "Feasible")}}
	r.objective(f.Objective)
	for _, line := range f.Lines {
		r.add(line.Name, 0, line.Value)
	}
	if r.expectColumns(max(f.Columns, -f.Columns), f.Pos); f.Columns < 0 {
		r.columns = 0
	}
	return r.result()
}

// highsTable is HiGHS's pretty style: index, status if any, two bounds, the value, more, and the name.
type highsTable struct {
	Lines []struct {
		Fields []word `parser:"Word ('BS' | 'LB' | 'UB' | 'FX' | 'FR' | 'NB')? Word Word @@ @@+ EOL"`
	} `parser:"EOL? ('Columns' EOL Word+ EOL ((?! 'Rows') @@)* ((?! 'Model' 'status:') Word+ EOL)*)?"`
	Status    []string `parser:"'Model' 'status:' @Word+ EOL"`
	Objective *word    `parser:"('Objective' 'value:' @@ EOL)? (Word+ EOL)*"`
}

func (f highsTable) solution() (*Solution, error) {
	r := reading{Solution: Solution{Solver: "HiGHS", digits: 6, Status: statusOf(f.Status, false)}}
	r.objective(f.Objective)
	for _, line := range f.Lines {
		r.add(line.Fields[len(line.Fields)-1].Text, 0, line.Fields[0])
	}
	return r.result()
}

// scipFile is what SCIP's write solution gives.
type scipFile struct {
	Status    []string `parser:"EOL? ('solution' 'status:' @Word+ EOL)?"`
	Objective *word    `parser:"('no' 'solution' 'available' EOL | 'objective' 'value:' @@ EOL)"`
	Lines     []struct {
		Name  word `parser:"@@"`
		Value word `parser:"@@ Word* EOL"`
	} `parser:"@@*"`
}

func (f scipFile) solution() (*Solution, error) {
	r := reading{Solution: Solution{Solver: "SCIP", digits: 15, Status: statusOf(f.Status, f.Objective != nil)}}
	if r.objective(f.Objective); r.hasPoint() && f.Objective == nil {
		return nil, fmt.Errorf("the solution of SCIP is %s, but has no objective value", r.Status)
	}
	for _, line := range f.Lines {
		// SCIP adds a slack for each indicator row.
		if !strings.HasPrefix(line.Name.Text, "indslack_") {
			r.add(line.Name.Text, 0, line.Value)
		}
	}
	return r.result()
}
