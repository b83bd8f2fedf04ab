// Package sample holds small certificates, with fixed steps, for the tests of the proof tools.
package sample

import (
	"embed"
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

//go:embed testdata/*.pf
var certificates embed.FS

var update = flag.Bool("update", false, "rewrite the expected outputs in testdata")

// Text returns the certificate with the given name.
func Text(t testing.TB, name string) string {
	t.Helper()
	text, err := certificates.ReadFile("testdata/" + name + ".pf")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Load returns the certificate with the given name, verified.
func Load(t testing.TB, name string) *derivation.Certificate {
	t.Helper()
	c, err := derivation.Load(strings.NewReader(Text(t, name)), format.Reading{})
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return c
}

// Expect fails unless got is the content of the file in testdata.
func Expect(t testing.TB, file, got string) {
	t.Helper()
	path := "testdata/" + file
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(path); err != nil || strings.ReplaceAll(string(want), "\r", "") != got {
		t.Errorf("%s differs (%v); got\n%s", path, err, got)
	}
}
