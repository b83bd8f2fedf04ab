// Command linproof-cbc stands in for CBC behind PuLP and Pyomo. Run it with -help for its commands.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/internal/heap"
	"github.com/linproof/linproof/solver/internal/job"
)

const usage = `Usage: linproof-cbc MODEL [COMMANDS]

Solves an MPS or LP model exactly, verifies the answer, and reports it as CBC does. A command may
have a dash or none, and may be shortened as in CBC.

  import FILE          the model, if it is not the first argument
  maximize, minimize   its sense
  seconds N            stop after so long, with the best point and certified bounds
  ratioGap G           likewise, once the bounds are relatively this close
  solve, branch        solve the model
  initialSolve         solve its linear relaxation
  printingOptions all  normal, integer, rows or all
  solution FILE        write the answer; for a linear program, with duals and reduced costs
  check off            do not verify the answer
  stop

Commands that only tune CBC's search are ignored. Any other is an error.

Environment:
  LINPROOF_PROOF_DIR   leave the run's certificate in this folder, under a name of its own
  LINPROOF_CHECK=0     do not verify the answer

Exit status: 0 if an answer was reported, 1 for bad input or a failed write, 2 for a wrong call.
`

const (
	exitDone = iota
	exitFailed
	exitWrongCall
)

// cbcVersion is the version that clients are told. From 2.10.2 on, a maximum has its own sign.
const cbcVersion = "2.10.12"

func main() {
	signal.Ignore(syscall.SIGPIPE)
	heap.Tune(0)
	fmt.Printf("Version: %s of CBC's commands, answered by linproof %s\n", cbcVersion, cli.Release())
	c, err := parse(os.Args[1:])
	switch {
	case err != nil:
		complain(fmt.Errorf("%w; see linproof-cbc -help", err))
		os.Exit(exitWrongCall)
	case c.help || len(os.Args) == 1:
		fmt.Print(usage)
	case c.method != unasked:
		c.Quiet, c.WantPoint, c.WantDuals, c.Bounds = true, true, len(c.solutions) > 0, true
		c.CutOff = func(result job.Result) { os.Exit(c.conclude(result)) }
		c.CutOff(c.solve())
	}
}

func complain(err error) { fmt.Fprintln(os.Stderr, "linproof-cbc:", format.Printable(err.Error())) }

// solve answers the model as it is written or, if that fails only by rounding, within a tolerance.
func (c *call) solve() job.Result {
	exact := job.New(c.Settings).Run()
	if exact.Err != nil || exact.Last.Margin == nil {
		return exact
	}
	c.NoWarnings = true
	for _, tolerance := range []format.Number{format.Fraction(1, 1e9), format.Fraction(1, 1e7)} {
		wider := c.Settings
		if wider.Reading.Tolerance = tolerance; c.Timeout > 0 {
			wider.Timeout = max(c.Timeout-exact.Elapsed, time.Millisecond)
		}
		if wider.Proof != "" {
			wider.Proof = strings.TrimSuffix(c.Proof, ".pf") + "-within-" + decimal(tolerance) + ".pf"
		}
		wider.CutOff = func(job.Result) { c.CutOff(exact) }
		result := job.New(wider).Run()
		exact.Elapsed += result.Elapsed
		if result.Err != nil || len(result.Last.Point) > 0 {
			removeCertificate(exact)
			c.Reading, result.Elapsed = wider.Reading, exact.Elapsed
			return result
		}
		removeCertificate(result)
	}
	return exact
}

// removeCertificate drops the certificate of an answer that is not the one given.
func removeCertificate(unused job.Result) {
	if unused.Certificate != "" {
		os.Remove(unused.Certificate)
	}
}

// conclude reports the answer, and returns the exit status.
func (c *call) conclude(result job.Result) int {
	err := result.Err
	if err == nil && c.minimize && result.Last.Model != nil && result.Last.Model.Maximize {
		removeCertificate(result)
		err = errors.New("minimize: the model says to maximise, and turning that round is not supported")
	}
	if err == nil {
		r := newReport(result, c.Reading)
		_, err = io.WriteString(os.Stdout, r.log())
		for _, file := range c.solutions {
			err = cmp.Or(err, write(file.path, r.solution(file.printing)))
		}
	}
	if err != nil {
		complain(err)
		return exitFailed
	}
	return exitDone
}

func write(path, text string) error {
	if path == "stdout" {
		path = files.Standard
	}
	out, err := files.Create(path)
	if err != nil {
		return err
	}
	io.WriteString(out, text) // Commit reports a failure
	return out.Commit()
}
