// Package jobtest runs the transcripts of the commands that stand in for other solvers.
package jobtest

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/internal/cli"
)

// Main gives transcripts the command, and "verify [READING FLAGS] FOLDER", which prints the claims of
// each certificate there.
func Main(m *testing.M, name string, main func()) {
	testscript.Main(m, map[string]func(){name: main, "verify": func() {
		if err := verify(os.Args[1:]); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
	}})
}

func verify(args []string) error {
	var flags cli.Flags
	var options checker.Options
	flags.Reading(&options.Reading)
	folders, err := flags.Parse(args)
	if err != nil {
		return err
	}
	paths, _ := filepath.Glob(filepath.Join(folders[0], "*"))
	for _, path := range paths {
		in, err := os.Open(path)
		if err != nil {
			return err
		}
		result, err := checker.Verify(in, options)
		if in.Close(); err != nil {
			return err
		}
		fmt.Println(result.Claims)
	}
	return nil
}

// Run runs the transcripts in testdata. There $PYTHON is $LINPROOF_PYTHON or python3, and the condition
// [python:MODULE] holds if that has the module. If LINPROOF_PYTHON is set, it must have it.
func Run(t *testing.T) {
	chosen := os.Getenv("LINPROOF_PYTHON")
	python := cmp.Or(chosen, "python3")
	testscript.Run(t, testscript.Params{
		Dir:   "testdata",
		Setup: func(env *testscript.Env) error { env.Setenv("PYTHON", python); return nil },
		Condition: func(name string) (bool, error) {
			var module string
			if _, err := fmt.Sscanf(name, "python:%s", &module); err != nil {
				return false, fmt.Errorf("no condition is called %q", name)
			}
			return chosen != "" || exec.Command(python, "-c", "import "+module).Run() == nil, nil
		},
	})
}
