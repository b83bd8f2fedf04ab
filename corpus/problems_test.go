package corpus

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/linproof/linproof/corpus/internal/generate"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/solvertest"
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestEveryProblemIsRightAndCertified(t *testing.T) {
	expected := map[string]string{}
	for line := range strings.Lines(read(t, "problems/expected.tsv")) {
		name, answers, _ := strings.Cut(line, "\t")
		expected[filepath.Join("problems", name)] = answers
	}
	paths, _ := filepath.Glob("problems/*/*")
	if len(paths) < len(expected) {
		t.Fatalf("found %d problems for %d answers", len(paths), len(expected))
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text := read(t, path)
			status := regexp.MustCompile(`:status (sat|unsat)`).FindStringSubmatch(text)
			switch want, listed := expected[path]; {
			case filepath.Base(filepath.Dir(path)) == "refused":
				lines, err := certify(path, text, "")
				if _, placed := errors.AsType[*format.Error](err); !placed || !strings.HasPrefix(lines[0], "(error ") {
					t.Errorf("got %q and the error %v, want a refusal with its place", lines, err)
				}
			case listed:
				solvertest.Certify(t, path, want)
			case status != nil:
				solvertest.Certify(t, path, status[1])
			default:
				t.Error("its answer is not recorded")
			}
		})
	}
}

func TestRandomFamilies(t *testing.T) {
	for _, family := range generate.Families() {
		t.Run(family.Name, func(t *testing.T) {
			t.Parallel()
			for _, seed := range seeds(40) {
				text := family.Problem(seed, family.Small)
				if mustCertify(t, seed, family.File(), text, ""); family.Ending == "smt2" && strings.Count(text, "(set-logic ") != 1 {
					t.Fatalf("seed %d: the script does not set its logic once", seed)
				}
			}
		})
	}
}
