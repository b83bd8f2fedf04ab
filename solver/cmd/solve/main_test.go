package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/solver/internal/glpk"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"solve": main, "verify": verify})
}

// verify stands in for the check command: it prints the claims of a certificate that verifies.
func verify() {
	in, err := files.Open(os.Args[1])
	var result *checker.Result
	if err == nil {
		result, err = checker.Verify(in, checker.Options{})
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	fmt.Println(result.Claims)
}

// endless is a script that no search refutes in any time that a test would wait: random clauses,
// too many to satisfy, and with no structure to count by.
func endless() string {
	const variables, clauses = 600, 2900
	var text strings.Builder
	for i := range variables {
		fmt.Fprintf(&text, "(declare-const p%d Bool)\n", i)
	}
	random := rand.New(rand.NewPCG(1, 2))
	literal := func() string {
		return fmt.Sprintf([]string{"p%d", "(not p%d)"}[random.IntN(2)], random.IntN(variables))
	}
	for range clauses {
		fmt.Fprintf(&text, "(assert (or %s %s %s))\n", literal(), literal(), literal())
	}
	return text.String() + "(check-sat)\n"
}

// Each script starts with these files, beside its own.
func commonFiles() map[string]string {
	return map[string]string{
		"unsat.smt2": "(declare-const x Int)\n(assert (< 0 (* 2 x) 2))\n(check-sat)\n",
		"sat.smt2":   "(declare-const x Real)\n(declare-const p Bool)\n(assert (and p (= (* 2 x) 1)))\n(check-sat)\n",
		"bad.smt2":   "(check-sat)\n(assert y)\n(check-sat)\n",
		"model.lp":   "Maximize\n x + y\nSubject To\n 3 x + y <= 2\n x + 2 y <= 2\nEnd\n",
		"hard.smt2":  endless(),
	}
}

func TestCommand(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			for name, text := range commonFiles() {
				if err := os.WriteFile(filepath.Join(env.WorkDir, name), []byte(text), 0o666); err != nil {
					return err
				}
			}
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "glpk" {
				return false, fmt.Errorf("no condition is called %q", name)
			}
			return glpk.Available, nil
		},
	})
}

func TestCertificateNamesNeverCollide(t *testing.T) {
	if filepath.Separator != '/' {
		t.Skip("the paths below are those of Unix")
	}
	for path, want := range map[string]string{
		"a/p.lp":         "a/p.lp.pf",
		"./b/../a/p.lp":  "a/p.lp.pf",
		"/home/a/p.lp":   "a/p.lp.pf",
		"a/p.lp.gz":      "a/p.lp.gz.pf",
		"/a/p.lp":        "_root/a/p.lp.pf",
		"../a/p.lp":      "_root/a/p.lp.pf",
		"_root/a/p.lp":   "_root/home/_root/a/p.lp.pf",
		"/home/../b.opb": "_root/b.opb.pf",
	} {
		if got := certificateName("/home", path); got != want {
			t.Errorf("%s: got %s, want %s", path, got, want)
		}
	}
}
