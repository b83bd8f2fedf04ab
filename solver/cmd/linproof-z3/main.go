// Command linproof-z3 stands in for z3 behind the tools that start one. Run it with -h for its flags.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/heap"
	"github.com/linproof/linproof/solver/internal/job"
	"github.com/linproof/linproof/solver/internal/session"
)

const usage = `Usage: linproof-z3 [OPTIONS] [NAME=VALUE...] FILE|-in

Answers SMT-LIB as z3 does, and verifies each answer before giving it.

  -in           read standard input
  -smt2         read SMT-LIB, which is the only language
  -T:SECONDS    print timeout and end after so long
  -t:MS         answer unknown to a question that takes longer
  -memory:MB    answer unknown at this much memory
  -model        print the model after each sat
  -st           print statistics at the end
  -nw           print no warnings
  -v:LEVEL      ignored
  NAME=VALUE    a parameter of z3's; those that only tune it are ignored
  -version, -h

Environment:
  LINPROOF_PROOF_DIR   leave the run's certificate in this folder, under a name of its own
  LINPROOF_CHECK=0     do not verify the answers

Exit status: 0 if the input was run to its end, 1 for bad input or a failed write, 2 for a wrong call.
`

const (
	exitDone = iota
	exitFailed
	exitWrongCall
	exitInterrupted = 130
)

// errTimeUp ends a run at the limit of -T.
var errTimeUp = errors.New("timeout")

func main() {
	signal.Ignore(syscall.SIGPIPE)
	c, err := parse(os.Args[1:])
	switch {
	case err != nil:
		complain(fmt.Errorf("%w; see linproof-z3 -h", err))
		os.Exit(exitWrongCall)
	case c.help:
		fmt.Print(usage)
		return
	case c.version:
		// A client takes the first dotted number for z3's, and some take the last.
		fmt.Printf("Z3 version %s - 64 bit (linproof)\n", session.Z3Version)
		return
	}
	heap.Tune(c.Memory)
	c.CutOff = func(result job.Result) { os.Exit(c.conclude(result)) }
	j := job.New(c.Settings)
	if c.lifetime > 0 {
		time.AfterFunc(c.lifetime, func() { j.Stop(errTimeUp) })
	}
	c.CutOff(j.Run())
}

func complain(err error) { fmt.Fprintln(os.Stderr, "linproof-z3:", format.Printable(err.Error())) }

// conclude reports on the run, and returns the exit status.
func (c *call) conclude(result job.Result) int {
	if result.Err == errTimeUp {
		fmt.Println(errTimeUp)
		result.Err = nil
	}
	if c.statistics {
		var lines []string
		for _, counter := range result.Stats {
			lines = append(lines, fmt.Sprintf(":%-28s %d", counter.Name, counter.Count))
		}
		lines = append(lines, fmt.Sprintf(":%-28s %.2f", "total-time", result.Elapsed.Seconds()))
		fmt.Printf("(%s)\n", strings.Join(lines, "\n "))
	}
	_, answered := errors.AsType[*format.Error](result.Err) // with an (error ...)
	switch {
	case result.Err == nil:
		return exitDone
	case result.Err == session.ErrInterrupted:
		return exitInterrupted
	case !answered:
		complain(result.Err)
	}
	return exitFailed
}
