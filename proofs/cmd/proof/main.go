// Command proof trims, explains and exports linproof certificates, finds their cores, and audits other
// solvers' answers against them. Run it with --help for its flags.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/internal/heap"
)

const usage = `Usage: proof COMMAND [FLAGS] CERTIFICATE

Works on a certificate, which it verifies first. The certificate may be .gz or .zst,
and - is standard input. An output file appears whole or not at all.

proof trim -o FILE      keep only the steps and terms that the claims need

proof core              list the assertions, or rows and bounds, that a refutation uses
  --minimal             shrink them until none can be left out, by running solve
  --solve PATH          the solve command (default: beside proof, or on PATH)
  --timeout 1m          for each run of solve (default 1m)
  -o FILE               also write them as a problem: .smt2, or for a model .mps or .lp
  --json                print a JSON object for each claim
  --claim N             only the answer to the Nth check-sat
  --objective N         only the claim about its Nth objective

proof explain           print the derivation in the problem's own names
  --html FILE           write it as one self-contained page
  -o FILE               write the text to a file
  --claim N             only the answer to the Nth check-sat

proof export --vipr     write an MPS, LP or OPB certificate in VIPR's format
  -o FILE               write it to a file

proof audit CERTIFICATE SOLUTION
                        judge a solution file of CBC, GLPK, HiGHS or SCIP: confirmed or refuted
  --tolerance 1e-6      by how much the solver may be off (default 1e-6)
  --widened 1e-9        the --tolerance that the certificate was made with, if any
  --json                print the verdict as a JSON object

  --maximize, --tolerance 1e-9, --relax
                        as the certificate was made
  --version             print the build and the certificate format
  --help                print this text

Exit status: 0 on success; 1 if the certificate is rejected, has nothing of the kind asked
for, or the output cannot be written, or if audit refutes; 2 for a wrong call or an
unreadable file, or if audit cannot tell.

Examples:
  proof trim out.pf -o small.pf.zst
  proof core out.pf
  proof core --minimal out.pf -o conflict.lp
  proof explain out.pf | less
  proof explain --html why.html out.pf
  proof export --vipr out.pf -o out.vipr && viprchk out.vipr
  proof audit out.pf cbc.sol
`

const (
	exitDone = iota
	exitFailed
	exitTrouble
	exitInterrupted = 130
)

// A wrongCall is an error in the command line.
type wrongCall struct{ error }

// An unreadable is a failure to read the certificate's bytes.
type unreadable struct{ error }

// A command is one of trim, core, explain, export and audit.
type command interface {
	addFlags(*cli.Flags)
	run(*job) error
}

func main() {
	heap.Tune(0)
	j := &job{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	// With SIGPIPE caught, a closed pipe is a failed write, and the job cleans up as usual.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-interrupts
		j.cleanUp()
		os.Exit(exitInterrupted)
	}()
	os.Exit(j.run(os.Args[1:]))
}

func (j *job) run(args []string) int {
	err := j.dispatch(args)
	j.cleanUp()
	if err == nil {
		return exitDone
	}
	if errors.Is(err, syscall.EPIPE) || err == errRefuted {
		return exitFailed
	}
	message := format.Printable(err.Error())
	if _, ok := errors.AsType[*checker.Rejection](err); ok {
		message = "rejected: " + message
	}
	fmt.Fprintf(j.stderr, "proof: %s\n", message)
	switch err.(type) {
	case wrongCall:
		fmt.Fprintln(j.stderr, "Run 'proof --help' for usage.")
		return exitTrouble
	case unreadable:
		return exitTrouble
	}
	return exitFailed
}

func (j *job) dispatch(args []string) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	var flags cli.Flags
	var help, version bool
	flags.Bool(&help, "help")
	flags.Bool(&help, "h")
	flags.Bool(&version, "version")
	var c command
	if len(args) > 0 {
		switch args[0] {
		case "trim":
			c = trimCommand{}
		case "core":
			c = &coreCommand{}
		case "explain":
			c = &explainCommand{}
		case "export":
			c = &exportCommand{}
		case "audit":
			c = &auditCommand{job: j, tolerance: format.Fraction(1, 1e6)}
		case "help":
			help = true
		}
	}
	if c != nil {
		args = args[1:]
		flags.String(&j.outputPath, "o")
		flags.String(&j.outputPath, "output")
		c.addFlags(&flags)
		flags.Reading(&j.reading)
	}
	operands, err := flags.Parse(args)
	if a, ok := c.(*auditCommand); ok && len(operands) == 2 {
		a.solution, operands = operands[1], operands[:1]
	}
	switch {
	case help:
		_, err = io.WriteString(j.stdout, usage)
		return err
	case version:
		_, err = fmt.Fprintln(j.stdout, cli.Version("proof"))
		return err
	case c == nil:
		return wrongCall{errors.New("the first argument must be trim, core, explain, export or audit")}
	case err != nil:
		return wrongCall{err}
	case len(operands) != 1:
		return wrongCall{fmt.Errorf("name one certificate, not %d", len(operands))}
	}
	j.inputPath = operands[0]
	return c.run(j)
}
