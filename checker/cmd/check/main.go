// Command check verifies linproof certificates. Run it with --help for its flags.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/internal/heap"
)

const usage = `Usage: check [FLAGS] CERTIFICATE|FOLDER...

Verifies certificates in exact arithmetic against the problem that each one holds.
Prints a line for each claim, then the problem's name and SHA-256; or else the line,
step and cause of the rejection. Warnings about how the problem is read go to standard
error. A certificate may be .gz or .zst, and - is standard input. A folder stands for
the .pf files under it.

  --problem FILE    also demand that the problem is this file, byte for byte
  --expect ANSWER   also demand this answer: sat, unsat, infeasible, unbounded, bounds,
                    optimal or "optimal 433/60"; for a dialogue, one for all questions,
                    or a list with commas
  --maximize, --relax, --tolerance 1e-9
                    accept only a certificate that solve made with just these flags,
                    which change what a model means
  --extract         print the problem, and the verdict on standard error
  --json            print a JSON object for each certificate
  --junit FILE      also write a JUnit XML report
  --jobs N          check N certificates at once (default 1)
  --version         print the build and the certificate format
  --help            print this text

Exit status: 0 if every question has a verified claim, 1 if not, 2 for a wrong call or
an unreadable file.

Examples:
  check out.pf
  check --problem model.mps --expect "optimal 506" out.pf.zst
  check --extract out.pf > problem.smt2
  check --jobs 4 --junit report.xml proofs/
`

// The exit statuses, from best to worst.
const (
	exitVerified = iota
	exitRejected
	exitTrouble
)

type config struct {
	problem       string
	expect        expectation
	reading       format.Reading
	extract, json bool
	junit         string
	jobs          int
	paths         []string
	batch         bool // there are several certificates, or a folder
}

func main() {
	heap.Tune(0)
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	c := config{jobs: 1}
	var help, version bool
	var flags cli.Flags
	flags.String(&c.problem, "problem")
	flags.Func("expect", c.expect.parse)
	flags.Reading(&c.reading)
	flags.Bool(&c.extract, "extract")
	flags.Bool(&c.json, "json")
	flags.String(&c.junit, "junit")
	flags.Count(&c.jobs, "jobs")
	flags.Bool(&version, "version")
	flags.Bool(&help, "help")
	flags.Bool(&help, "h")
	operands, err := flags.Parse(args)
	switch {
	case err == nil && help:
		fmt.Fprint(stdout, usage)
		return exitVerified
	case err == nil && version:
		fmt.Fprintln(stdout, cli.Version("check"))
		return exitVerified
	case err == nil:
		err = c.setOperands(operands)
	}
	if err != nil {
		fmt.Fprintf(stderr, "check: %s\nRun 'check --help' for usage.\n", format.Printable(err.Error()))
		return exitTrouble
	}
	status, err := c.checkAll(stdin, stdout, stderr)
	if err != nil {
		fmt.Fprintf(stderr, "check: %s\n", format.Printable(err.Error()))
		return exitTrouble
	}
	return status
}

func (c *config) setOperands(operands []string) (err error) {
	if len(operands) == 0 {
		return errors.New("no certificate is named")
	}
	if c.paths, err = files.Find(operands, "pf"); err != nil {
		return err
	}
	if len(c.paths) == 0 {
		return fmt.Errorf("there is no .pf file under %s", operands[0])
	}
	c.batch = len(operands) > 1 || c.paths[0] != operands[0]
	if c.extract && (c.batch || c.json) {
		return errors.New("--extract takes one certificate, and no --json")
	}
	for _, input := range append([]string{c.problem}, c.paths...) {
		if c.junit != "" && files.Same(c.junit, input) {
			return fmt.Errorf("--junit would overwrite %s", input)
		}
	}
	return nil
}

// checkAll checks each certificate, reports them in order, and returns the worst status.
func (c *config) checkAll(stdin io.Reader, stdout, stderr io.Writer) (status int, err error) {
	a := &auditor{expect: c.expect, reading: c.reading, stdin: stdin}
	if c.problem != "" {
		if a.problem, err = openProblem(c.problem); err != nil {
			return 0, err
		}
	}
	progress := cli.StartProgress(stderr, func() string { return a.describeProgress(len(c.paths)) })
	defer progress.Stop()
	out, stderr := bufio.NewWriter(progress.Around(stdout)), progress.Around(stderr)
	verdicts := io.Writer(out)
	if c.extract {
		a.source, verdicts = out, stderr
	}
	var all []*verdict
	for v := range a.audit(c.paths, c.jobs) {
		if err := a.problem.await(); err != nil {
			return 0, err
		}
		v.writeWarnings(stderr, c.batch)
		switch {
		case c.json:
			v.writeJSON(verdicts)
		case v.status() == exitTrouble:
			fmt.Fprintf(stderr, "check: %s\n", format.Printable(v.err.Error()))
		default:
			v.writeText(verdicts, c.batch)
		}
		if err := out.Flush(); err != nil {
			return 0, err
		}
		status, all = max(status, v.status()), append(all, v)
	}
	if c.batch && c.json {
		fmt.Fprintln(stderr, summary(all))
	} else if c.batch {
		fmt.Fprintln(out, summary(all))
	}
	if err = out.Flush(); err == nil && c.junit != "" {
		err = writeJUnit(c.junit, all)
	}
	return status, err
}
