package checker

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// unreachable is the one condition that takes gigabytes to fail.
const unreachable = "len(s.arena) > maxLiveWords"

// TestEveryConditionIsTested is the test of the tests. It builds the tests of rules and checker
// once, with a switch on each side condition, and demands that the tables fail with any one of the
// switches off.
func TestEveryConditionIsTested(t *testing.T) {
	if testing.Short() {
		t.Skip("builds two test programs")
	}
	for _, folder := range []string{"../rules", "."} {
		folder, _ = filepath.Abs(folder)
		program, conditions := buildWithSwitches(t, folder)
		passes := func(off int) bool {
			run := exec.Command(program, "-test.run=^TestTable", "-test.failfast", "-test.timeout=20s")
			run.Dir, run.Env = folder, append(os.Environ(), fmt.Sprint("CONDITION_OFF=", off))
			return run.Run() == nil
		}
		if !passes(-1) || len(conditions) < 30 {
			t.Fatalf("%s: the tables fail with all of the %d conditions on", folder, len(conditions))
		}
		for i, c := range conditions {
			if c.text != unreachable && passes(i) {
				t.Errorf("%s: no test needs %s", c.place, c.text)
			}
		}
		t.Logf("%s: %d conditions", filepath.Base(folder), len(conditions))
	}
}

type condition struct{ place, text string }

func buildWithSwitches(t *testing.T, folder string) (program string, conditions []condition) {
	scratch, overlay := t.TempDir(), map[string]string{}
	replace := func(name string, text []byte) {
		overlay[filepath.Join(folder, name)] = filepath.Join(scratch, name)
		if err := os.WriteFile(filepath.Join(scratch, name), text, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	paths, _ := filepath.Glob(filepath.Join(folder, "*.go"))
	for _, path := range paths {
		if !strings.HasSuffix(path, "_test.go") {
			replace(filepath.Base(path), addSwitches(t, path, &conditions))
		}
	}
	replace("switches.go", fmt.Appendf(nil, `package %s
		import ("os"; "strconv")
		var conditionOff, _ = strconv.Atoi(os.Getenv("CONDITION_OFF"))`, filepath.Base(folder)))
	list, _ := json.Marshal(map[string]any{"Replace": overlay})
	replace("overlay.json", list)
	program = filepath.Join(scratch, "tables.exe")
	build := exec.Command("go", "test", "-c", "-vet=off", "-overlay", filepath.Join(scratch, "overlay.json"), "-o", program)
	build.Dir = folder
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return program, conditions
}

// addSwitches returns the file with a switch on each of these:
//   - the condition of a require, and each operand of an && in it or in a returned truth value;
//   - each operand of an || in the condition of an if that refuses or returns an error;
//   - each statement that calls a function which only checks.
func addSwitches(t *testing.T, path string, conditions *[]condition) []byte {
	text, _ := os.ReadFile(path)
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, text, 0)
	if err != nil {
		t.Fatal(err)
	}
	type insertion struct {
		at   int
		text string
	}
	var insertions []insertion
	source := func(n ast.Node) string {
		return string(text[files.Position(n.Pos()).Offset:files.Position(n.End()).Offset])
	}
	wrap := func(n ast.Node, before, after string) {
		insertions = append(insertions, insertion{files.Position(n.Pos()).Offset, fmt.Sprintf(before, len(*conditions))},
			insertion{files.Position(n.End()).Offset, after})
		*conditions = append(*conditions, condition{files.Position(n.Pos()).String(), source(n)})
	}
	// demand adds switches to an expression that must be true; whole says to switch all of it too.
	var demand func(e ast.Expr, whole bool)
	demand = func(e ast.Expr, whole bool) {
		binary, _ := ast.Unparen(e).(*ast.BinaryExpr)
		if whole && (binary == nil || binary.Op != token.LAND) {
			wrap(e, "(conditionOff == %d || ", ")")
		}
		if binary != nil && (binary.Op == token.LAND || binary.Op == token.LOR) {
			demand(binary.X, binary.Op == token.LAND)
			demand(binary.Y, binary.Op == token.LAND)
		}
	}
	var forbid func(e ast.Expr)
	forbid = func(e ast.Expr) {
		if binary, ok := e.(*ast.BinaryExpr); ok && binary.Op == token.LOR {
			forbid(binary.X)
			forbid(binary.Y)
		} else {
			wrap(e, "(conditionOff != %d && ", ")")
		}
	}
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.ReturnStmt:
			for _, result := range n.Results {
				demand(result, false)
			}
		case *ast.IfStmt:
			if refuses(source(n.Body.List[len(n.Body.List)-1])) {
				forbid(n.Cond)
			}
		case *ast.ExprStmt:
			if call, ok := n.X.(*ast.CallExpr); ok {
				switch _, name, _ := strings.Cut(source(call.Fun), "."); name {
				case "require":
					demand(call.Args[0], true)
				case "refuse", "refute", "refuteDisequality", "conclude", "define", "orient", "check", "checkModel", "checkRefutation", "checkObjective":
					wrap(n, "if conditionOff != %d { ", " }")
				}
			}
		}
		return true
	})
	slices.SortStableFunc(insertions, func(a, b insertion) int { return cmp.Compare(a.at, b.at) })
	var out bytes.Buffer
	copied := 0
	for _, in := range insertions {
		out.Write(text[copied:in.at])
		out.WriteString(in.text)
		copied = in.at
	}
	return append(out.Bytes(), text[copied:]...)
}

func refuses(statement string) bool {
	if strings.HasPrefix(statement, "return") {
		return strings.Contains(strings.ToLower(statement), "err")
	}
	return strings.HasPrefix(statement, "j.refuse(") || strings.Contains(statement, "format.ErrOverwork")
}
