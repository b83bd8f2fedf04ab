// Bench races linproof against the solvers that are installed, on any folder of problems.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/internal/files"
)

const usage = `Usage: bench [FLAGS] FILE|FOLDER...

Runs each solver on each problem, one process at a time. linproof's time is solve --proof plus
check --problem, and its answer counts only if check verifies it. The others just answer.

  --solvers A,B   any of linproof, yices, opensmt, z3, cvc5, cvc5+proof, glpsol, qsopt-ex, highs,
                  scip, scip-exact and roundingsat (default: those on the PATH), and
                  linproof+push, which gets each script with its assertions inside one push
  --limit 10s     wall time for each problem
  --flags TEXT    more flags for solve, as in --flags '--lp none'
  --table FILE    write every run as tab-separated values
  --plot FILE     draw a cactus plot, as SVG

Exit status: 1 if a certificate is rejected or an answer contradicts a verified one, 2 for a
wrong call.

Example:
  go install ./... && generate problems && bench --plot cactus.svg problems
`

func main() { os.Exit(run(os.Args[1:], os.Stdout, os.Stderr)) }

func run(args []string, stdout, stderr io.Writer) int {
	faults, err := bench(args, stdout)
	if err != nil {
		fmt.Fprintln(stderr, "bench:", err)
		return 2
	}
	return min(faults, 1)
}

func bench(args []string, stdout io.Writer) (faults int, err error) {
	var flags cli.Flags
	var names, extra, table, plot string
	var help bool
	r := race{limit: 10 * time.Second}
	flags.String(&names, "solvers")
	flags.Duration(&r.limit, "limit")
	flags.String(&extra, "flags")
	flags.String(&table, "table")
	flags.String(&plot, "plot")
	flags.Bool(&help, "help")
	paths, err := flags.Parse(args)
	if err != nil {
		return 0, err
	}
	if help {
		fmt.Fprint(stdout, usage)
		return 0, nil
	}
	if r.entrants, err = chooseEntrants(names, strings.Fields(extra)); err != nil {
		return 0, err
	}
	problems, err := files.Find(paths, "smt2", "mps", "lp", "opb")
	if err != nil {
		return 0, err
	}
	if len(problems) == 0 {
		return 0, errors.New("no problem to run; see --help")
	}
	for _, problem := range problems {
		results, err := r.run(problem)
		if err != nil {
			return 0, err
		}
		for _, result := range results {
			if result.fault != "" {
				faults++
				fmt.Fprintf(stdout, "FAULT %s on %s: %s\n", result.solver, problem, result.fault)
			}
		}
	}
	r.summarise(stdout)
	return faults, errors.Join(save(table, r.tabulate), save(plot, r.plot))
}

// save writes a report to path, unless that is empty.
func save(path string, report func(io.Writer)) error {
	if path == "" {
		return nil
	}
	out, err := files.Create(path)
	if err != nil {
		return err
	}
	report(out)
	return out.Commit()
}
