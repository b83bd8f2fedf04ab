package main

import (
	"crypto/sha256"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/linproof/linproof/internal/files"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"check": main}) }

func TestCommand(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// exits STATUS ARGS... runs check, which must exit with that status.
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			status := 0
			if exit, failed := errors.AsType[*exec.ExitError](ts.Exec("check", args[1:]...)); failed {
				status = exit.ExitCode()
			}
			if strconv.Itoa(status) != args[0] {
				ts.Fatalf("the exit status is %d", status)
			}
		},
		// digest FILE sets $DIGEST.
		"digest": func(ts *testscript.TestScript, _ bool, args []string) {
			ts.Setenv("DIGEST", fmt.Sprintf("%x", sha256.Sum256([]byte(ts.ReadFile(args[0])))))
		},
		// pack FROM TO packs a file as its new ending says.
		"pack": func(ts *testscript.TestScript, _ bool, args []string) {
			out, err := files.Create(ts.MkAbs(args[1]))
			ts.Check(err)
			_, err = io.WriteString(out, ts.ReadFile(args[0]))
			ts.Check(err)
			ts.Check(out.Commit())
		},
		// cut FILE SIZE truncates a file.
		"cut": func(ts *testscript.TestScript, _ bool, args []string) {
			size, _ := strconv.ParseInt(args[1], 10, 64)
			ts.Check(os.Truncate(ts.MkAbs(args[0]), size))
		},
		"isxml": func(ts *testscript.TestScript, _ bool, args []string) {
			ts.Check(xml.Unmarshal([]byte(ts.ReadFile(args[0])), new(struct{})))
		},
	}})
}
