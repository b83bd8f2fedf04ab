package corpus

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/corpus/internal/generate"
	"github.com/linproof/linproof/solver"
)

var verifiedCommand = flag.String("check-verified", "", "the path of check-verified, which the tests named Verified compare with package checker")

func needVerified(t testing.TB) {
	if *verifiedCommand == "" {
		t.Skip("no -check-verified")
	}
}

// runVerified returns what check-verified prints, and its exit status.
func runVerified(t *testing.T, certificate string, arguments ...string) (string, int) {
	t.Helper()
	command := exec.CommandContext(t.Context(), *verifiedCommand, arguments...)
	command.Stdin = strings.NewReader(certificate)
	output, err := command.CombinedOutput()
	if _, ran := errors.AsType[*exec.ExitError](err); err != nil && !ran {
		t.Fatal(err)
	}
	return string(output), command.ProcessState.ExitCode()
}

// checkLines returns what check prints for a certificate that it verifies.
func checkLines(certificate string, options checker.Options) (string, error) {
	result, err := checker.Verify(strings.NewReader(certificate), options)
	if err != nil {
		return "", err
	}
	var lines strings.Builder
	for _, claim := range result.Claims {
		fmt.Fprintln(&lines, "verified", claim)
		for _, limit := range claim.Limits() {
			fmt.Fprintln(&lines, limit)
		}
	}
	fmt.Fprintf(&lines, "problem %q %s sha256 %x\n", result.Name, result.Format, result.Digest)
	return lines.String(), nil
}

// isOverLimit tells a rejection for size or work, which the two checkers do not share.
func isOverLimit(err error) bool { return err != nil && strings.Contains(err.Error(), "the limit") }

// matches reports whether check-verified's lines go with check's lines or error.
func matches(got, want string, err error) bool {
	if err == nil {
		return got == want
	}
	return strings.HasPrefix(got, "rejected: line ") || isOverLimit(err) && strings.HasPrefix(got, "verified ")
}

// agree reports whether a certificate is verified, and fails unless both checkers say the same.
func agree(t *testing.T, certificate string) bool {
	t.Helper()
	want, err := checkLines(certificate, checker.Options{})
	got, status := runVerified(t, certificate, "-")
	if !matches(got, want, err) || (status == 0) != strings.HasPrefix(got, "verified ") || status > 1 {
		t.Errorf("check says %s%v\ncheck-verified exits with %d after %s%.3000s", want, err, status, got, certificate)
	}
	return err == nil
}

// tableCertificates returns the cases in the tables of rules, checker and the scanner, and the examples of
// SPEC.md. About half of them must be rejected.
func tableCertificates(t *testing.T) (certificates []string) {
	folder := t.TempDir()
	if output, err := exec.Command("go", "test", "../rules", "-run", "Table|Spec", "-certificates", folder).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	steps, _ := filepath.Glob(filepath.Join(folder, "*.pf"))
	for _, path := range steps {
		certificates = append(certificates, read(t, path))
	}
	archives, _ := filepath.Glob("../checker/testdata/*.txtar")
	for _, path := range archives {
		for _, file := range txtar.Parse([]byte(read(t, path))).Files {
			text := strings.TrimSpace(string(file.Data))
			text = text[:strings.LastIndexByte(text, '\n')+1]
			if !strings.HasPrefix(text, "linproof") {
				text = "linproof 1\nsource smt2 utf-8 a\n" + text
			}
			certificates = append(certificates, text)
		}
	}
	certificates = append(certificates, tableTexts(t, "record")["scanner"]...)
	examples := regexp.MustCompile("(?s)```certificate\r?\n(.*?)```").FindAllStringSubmatch(read(t, "../SPEC.md"), -1)
	for _, example := range examples {
		certificates = append(certificates, example[1])
	}
	if len(steps) == 0 || len(archives) == 0 || len(examples) == 0 {
		t.Fatalf("found %d steps, %d archives and %d examples", len(steps), len(archives), len(examples))
	}
	return certificates
}

// certificateOf solves a problem.
func certificateOf(t *testing.T, name, text, engine string) string {
	t.Helper()
	var certificate bytes.Buffer
	if err := solver.Run(t.Context(), name, strings.NewReader(text), io.Discard, solver.Options{Certificate: &certificate, Engine: engine}); err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return certificate.String()
}

func TestVerifiedAgreesOnTheTables(t *testing.T) {
	needVerified(t)
	for _, certificate := range tableCertificates(t) {
		agree(t, certificate)
		agree(t, "\ufeff"+strings.ReplaceAll(certificate, "\n", "\r\n"))
	}
}

func TestVerifiedAcceptsStoredCertificates(t *testing.T) {
	needVerified(t)
	texts, claims := storedCertificates(t)
	for i, text := range texts {
		if !agree(t, string(text)) && claims[i] != "unknown" {
			t.Errorf("rejected:\n%s", text)
		}
	}
}

func TestVerifiedAcceptsWhatSolveWrites(t *testing.T) {
	needVerified(t)
	accept := func(name, text, engine string) {
		if !agree(t, certificateOf(t, name, text, engine)) {
			t.Errorf("rejected with the engine %q:\n%s", engine, text)
		}
	}
	for _, family := range generate.Families() {
		for _, seed := range seeds(50) {
			accept(family.File(), family.Make(seed, family.Small), "")
		}
	}
	for _, engine := range []string{"auto", "branch", "cuts", "hermite", "lattice", "omega", "mip"} {
		for _, seed := range seeds(5) {
			accept("random.smt2", generate.NewFormula(seed, generate.Boxed).Text, engine)
		}
	}
	paths, _ := filepath.Glob("problems/*/*")
	for _, path := range paths {
		if filepath.Base(filepath.Dir(path)) != "refused" {
			accept(path, read(t, path), "")
		}
	}
}
