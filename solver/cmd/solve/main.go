// Solve decides problems in linear arithmetic, and writes a certificate for every answer.
// Run solve --help for its flags.
package main

import (
	"fmt"
	"os"
	"os/signal"
	"runtime/pprof"
	"syscall"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/cli"
)

const usage = `Usage: solve [FLAGS] [FILE|FOLDER...]

Decides linear arithmetic over reals, integers or both. Reads .smt2, .mps, .lp and .opb files,
which may be packed (.gz, .bz2, .zst). With no file, speaks SMT-LIB on standard input.

Results:
  --proof FILE      write the certificate (packed if FILE ends in .gz or .zst)
  --check           verify each answer before printing it
  --solution FILE   write the last point found, a variable a line
  --json            print one JSON object for each problem
  --competition     for OPB, print the competition's s, o and v lines
  --stats           print the search's counters on standard error

Limits, for each problem; past one, the answer is unknown:
  --timeout 10s     wall time
  --memory 4GiB     resident memory
  --bounds          at a limit or an interrupt, certify the bounds on the objective so far
  --gap 1e-4        likewise, and stop once the bounds are relatively this close

Input and search:
  --format NAME     smt2, mps, lp or opb, for standard input or an odd file name
  --engine NAME     auto (default), or one integer technique:
                    branch, cuts, hermite, lattice, cube, omega, mip
  --lp NAME         floating-point guide: builtin (default), glpk, none
  --maximize        maximise a model's objective, whatever its file says
  --tolerance 1e-9  widen each side of a model's rows by so much
  --relax           solve a model's linear relaxation; check needs these three flags too
  -in, -smt2        as z3 reads them

Batches (several files, or a folder) print a line for each problem:
  --proof-dir DIR   write the certificates under DIR; skip problems already certified there
  --jobs N          solve N problems at once (default 1)
  --shard I/N       take only every Nth problem, from the Ith

  --version, --help

Exit status: 0 if the input was run to its end, 1 for bad input or a failed write, 2 for a wrong call.

Examples:
  solve --proof out.pf problem.smt2 && check out.pf
  solve --check --timeout 1m --solution best.txt model.mps.gz
  solve --proof-dir certificates --jobs 8 problems && check certificates
`

// The exit statuses.
const (
	exitDone        = 0
	exitFailed      = 1
	exitWrongCall   = 2
	exitInterrupted = 130
)

func main() {
	// A closed pipe must be a failed write like any other, with a message and a status of 1.
	signal.Ignore(syscall.SIGPIPE)
	s, err := parseSettings(os.Args[1:])
	if err != nil {
		complain(fmt.Errorf("%w; see solve --help", err))
		os.Exit(exitWrongCall)
	}
	if s.profile != "" {
		if err := startProfile(s.profile); err != nil {
			complain(err)
			os.Exit(exitFailed)
		}
	}
	switch {
	case s.help:
		fmt.Print(usage)
	case s.version:
		fmt.Println(cli.Version("solve"))
	case s.batch:
		quit(solveBatch(s))
	default:
		solveOne(s)
	}
}

func complain(err error) { fmt.Fprintln(os.Stderr, "solve:", format.Printable(err.Error())) }

func startProfile(path string) error {
	out, err := os.Create(path)
	if err != nil {
		return err
	}
	return pprof.StartCPUProfile(out)
}

func quit(status int) {
	pprof.StopCPUProfile()
	os.Exit(status)
}
