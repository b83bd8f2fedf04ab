// Package solvertest turns problem files into regression tests.
package solvertest

import (
	"bytes"
	"strings"
	"testing"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/solver"
)

// Certify solves the file, and fails the test unless the checker verifies the certificate with
// the answer that is wanted: "sat", "unsat", "infeasible", "unbounded" or "optimal 433/60", and
// for a script with several questions, their answers with spaces between them.
//
//	solvertest.Certify(t, "testdata/mutex.smt2", "unsat")
func Certify(t testing.TB, path, want string) {
	t.Helper()
	if got, err := certified(t, path); err != nil {
		t.Errorf("%s: %v", path, err)
	} else if got != strings.Join(strings.Fields(want), " ") {
		t.Errorf("%s is certified %s, want %s", path, got, want)
	}
}

func certified(t testing.TB, path string) (answers string, err error) {
	problem, err := files.Open(path)
	if err != nil {
		return "", err
	}
	defer problem.Close()
	var certificate bytes.Buffer
	if err := solver.Run(t.Context(), path, problem, nil, solver.Options{Certificate: &certificate}); err != nil {
		return "", err
	}
	var claims []string
	_, err = checker.Verify(&certificate, checker.Options{OnClaim: func(c checker.Claim) { claims = append(claims, c.String()) }})
	return strings.Join(claims, " "), err
}
