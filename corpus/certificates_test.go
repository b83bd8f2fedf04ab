package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
)

// storedCertificates returns the text of each file in certificates, and the claims that it makes.
func storedCertificates(t *testing.T) (texts [][]byte, claims []string) {
	table, err := os.ReadFile("certificates/expected.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for row := range strings.Lines(string(table)) {
		name, want, _ := strings.Cut(strings.TrimSpace(row), "\t")
		text, err := os.ReadFile(filepath.Join("certificates", name))
		if err != nil {
			t.Fatal(err)
		}
		texts, claims = append(texts, text), append(claims, want)
	}
	if paths, _ := filepath.Glob("certificates/*.pf"); len(paths) != len(texts) {
		t.Fatalf("expected.tsv lists %d of %d certificates", len(texts), len(paths))
	}
	return texts, claims
}

// The stored certificates fix format 1. They are never written anew: if one stops verifying, the
// checker has broken its promise.
func TestStoredCertificates(t *testing.T) {
	texts, claims := storedCertificates(t)
	seen := map[string]bool{}
	for i, text := range texts {
		result, err := checker.Verify(bytes.NewReader(text), checker.Options{})
		if err != nil && (claims[i] != "unknown" || !errors.Is(err, checker.ErrUnanswered)) {
			t.Fatalf("%v\n%s", err, text)
		}
		if got := fmt.Sprint(result.Claims); got != "["+claims[i]+"]" {
			t.Errorf("%s: got %s, want %s", result.Name, got, claims[i])
		}
		seen[result.Format] = true
		for rule := range result.Rules {
			seen[rule] = true
		}
		for _, claim := range result.Claims {
			seen[claim.Answer.String()], seen[claim.Limit.String()] = true, true
		}
	}
	wanted := strings.Fields("smt2 mps lp opb sat unsat infeasible optimal unbounded unknown infimum supremum bounds")
	for rule := range format.Rule(format.RuleCount) {
		wanted = append(wanted, rule.String())
	}
	for _, name := range wanted {
		if !seen[name] {
			t.Errorf("no stored certificate has %s", name)
		}
	}
}
