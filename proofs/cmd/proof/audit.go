package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/proofs/internal/audit"
)

type auditCommand struct {
	job       *job
	solution  string
	tolerance format.Number
	json      bool
}

// errRefuted ends a run whose verdict has been printed.
var errRefuted = errors.New("refuted")

func (a *auditCommand) addFlags(flags *cli.Flags) {
	flags.Tolerance(&a.tolerance, "tolerance") // before the reading's, which it hides
	flags.Tolerance(&a.job.reading.Tolerance, "widened")
	flags.Bool(&a.json, "json")
}

func (a *auditCommand) run(j *job) error {
	if a.solution == "" {
		return wrongCall{errors.New("audit needs a certificate and then a solution file")}
	} else if files.Same(a.solution, j.outputPath) {
		return wrongCall{fmt.Errorf("the output would overwrite the solution %s", j.outputPath)}
	}
	solution, err := readSolution(a.solution)
	if err != nil {
		return unreadable{err}
	}
	var model *format.Model
	var result *checker.Result
	err = j.read(func(in io.Reader) (err error) {
		result, err = checker.Verify(in, checker.Options{Reading: j.reading, Trace: func(e *checker.Event) {
			if e.Model != nil {
				model = e.Model
			}
		}})
		return err
	})
	if err != nil {
		return err
	} else if model == nil {
		return wrongCall{errors.New("audit is for MPS, LP and OPB models, and this certificate's problem is SMT-LIB")}
	}
	for _, warning := range result.Warnings {
		fmt.Fprintln(j.stderr, "warning:", warning)
	}
	verdict, err := audit.Judge(model, result.Claims[0], solution, a.tolerance)
	if err != nil {
		return unreadable{err}
	}
	err = j.write(func(out io.Writer) (err error) {
		if a.json {
			return cli.PrintJSON(out, verdict)
		}
		for _, line := range verdict.Lines() {
			_, err = fmt.Fprintln(out, format.Printable(line))
		}
		return err
	})
	if err == nil && !verdict.Confirmed() {
		return errRefuted
	}
	return err
}

func readSolution(path string) (*audit.Solution, error) {
	file, err := files.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	decoded, _ := format.Decode(file)
	text, err := io.ReadAll(decoded)
	if err != nil {
		return nil, err
	}
	return audit.Read(path, text)
}
