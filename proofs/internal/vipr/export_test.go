package vipr

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/linproof/linproof/proofs/internal/sample"
)

func export(t *testing.T, name string) (string, error) {
	spool, err := os.Create(filepath.Join(t.TempDir(), "spool"))
	if err != nil {
		t.Fatal(err)
	}
	defer spool.Close()
	var out strings.Builder
	_, err = Export(&out, sample.Load(t, name), spool)
	return out.String(), err
}

// The command's tests pass these files, and many more, to viprchk where it is installed.
func TestExport(t *testing.T) {
	for _, name := range []string{"box", "cuts"} {
		got, err := export(t, name)
		if err != nil {
			t.Fatal(err)
		}
		sample.Expect(t, name+".vipr", got)
	}
}

func TestWhatCannotBeExported(t *testing.T) {
	for name, want := range map[string]string{
		"dialogue": "VIPR describes only linear and integer programs, and this problem is SMT-LIB",
		"shadows":  "step 1 (dark-shadow) cannot be exported: VIPR has no such rule",
	} {
		if got, err := export(t, name); got != "" || err == nil || err.Error() != want {
			t.Errorf("%s: got %v, after writing %q", name, err, got)
		}
	}
}

func TestNamesAreUnique(t *testing.T) {
	taken, got := names{}, ""
	for _, name := range strings.Fields("x x_2 x x d7 d y") {
		got += " " + taken.unique(name)
	}
	if want := " x x_2 x_2_2 x_3 d7_1 d y"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
