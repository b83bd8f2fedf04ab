package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/internal/heap"
	"github.com/linproof/linproof/solver/internal/session"
)

// A job is the solving of one problem in this process.
type job struct {
	settings
	path   string
	syntax format.Syntax
	start  time.Time

	session            *session.Session
	progress           *cli.Progress
	certificate, point *files.Output // nil unless asked for

	report  report
	last    *session.Answer
	decided bool // some answer was not unknown

	exiting sync.Mutex // taken by the first call of exit, and never given back
}

// solveOne does not return.
func solveOne(s settings) {
	heap.Tune(s.memory)
	j := &job{settings: s, path: s.paths[0], start: time.Now()}
	j.syntax, _ = s.syntaxOf(j.path)
	if j.report.Problem = j.path; j.path == files.Standard {
		j.report.Problem = "stdin"
	}
	err := j.prepare()
	if err == nil {
		err = j.solve(j.startWatch())
	}
	j.exit(err)
}

// exit settles the outputs, reports, and ends the process. The watch may call it while the
// session is still at work.
func (j *job) exit(err error) {
	j.exiting.Lock()
	j.progress.Stop()
	if err == nil || err == session.ErrAbandoned {
		err = j.commit(err == nil)
	}
	j.certificate.Discard()
	j.point.Discard()
	if err == session.ErrInterrupted {
		quit(exitInterrupted)
	}
	if err = cmp.Or(j.printReport(err), err); err == nil {
		quit(exitDone)
	}
	// A fault in a script has had its (error ...).
	if _, inInput := errors.AsType[*format.Error](err); !(inInput && j.syntax == format.SMTLIB) && j.report.Error != err.Error() {
		complain(err)
	}
	quit(exitFailed)
}

// printReport prints what --json and --stats ask for.
func (j *job) printReport(failure error) error {
	j.report.Seconds = math.Round(time.Since(j.start).Seconds()*1e4) / 1e4
	if j.stats && j.session != nil {
		j.report.setStats(j.session.Env.Stats.Counters())
	}
	if j.json {
		if failure != nil {
			j.report.Error = failure.Error()
		}
		return j.report.printJSON(os.Stdout)
	}
	if j.stats {
		j.report.printStats(os.Stderr)
	}
	return nil
}

// prepare creates the outputs and the session.
func (j *job) prepare() (err error) {
	config := session.Config{
		Name: j.report.Problem, Syntax: j.syntax, Options: j.options(), Check: j.check,
		Answered: j.note, WantPoint: j.solution != "", Bounds: j.bounds, Gap: j.gap,
	}
	if j.timeout > 0 {
		config.Deadline = j.start.Add(j.timeout)
	}
	config.Size, config.Piped = j.inputSize()
	if j.proof != "" {
		if j.certificate, err = j.create(j.proof); err != nil {
			return err
		}
		config.Certificate, config.Streamed = j.certificate, j.certificate.Streamed()
	}
	if j.solution != "" {
		if j.point, err = j.create(j.solution); err != nil {
			return err
		}
	}
	j.progress = cli.StartProgress(os.Stderr, j.describe)
	switch config.Diagnostics = j.progress.Around(os.Stderr); {
	case j.proof == files.Standard:
		config.Responses = config.Diagnostics
	case !j.json:
		config.Responses, config.OpenChannel = j.progress.Around(os.Stdout), j.openChannel
	}
	j.session = session.New(config)
	return nil
}

// create starts an output. Opening a named pipe waits for its reader, which the timeout must end too.
func (j *job) create(path string) (*files.Output, error) {
	if j.timeout == 0 {
		return files.Create(path)
	}
	var out *files.Output
	done := make(chan error, 1)
	go func() {
		var err error
		out, err = files.Create(path)
		done <- err
	}()
	select {
	case err := <-done:
		return out, err
	case <-time.After(j.timeout + grace - time.Since(j.start)):
		return nil, fmt.Errorf("cannot write %s: it did not open before the timeout; is it a pipe with no reader?", path)
	}
}

// inputSize returns the size of a regular input file, or that the input is a pipe or the like.
func (j *job) inputSize() (size int64, piped bool) {
	stat := os.Stdin.Stat
	if j.path != files.Standard {
		stat = func() (os.FileInfo, error) { return os.Stat(j.path) }
	}
	if info, err := stat(); err == nil && info.Mode().IsRegular() {
		return info.Size(), false
	}
	return 0, true
}

func (j *job) solve(ctx context.Context) error {
	if j.path == files.Standard {
		return j.session.Run(ctx, os.Stdin)
	}
	if j.worker && j.proof != "" && j.recall() {
		j.report.Skipped = true
		return nil
	}
	in, err := files.Open(j.path)
	if err != nil {
		return err
	}
	defer in.Close()
	return j.session.Run(ctx, in)
}

// recall gives the answers of the certificate from an earlier run, if it verifies against the problem.
func (j *job) recall() bool {
	certificate, err := files.Open(j.proof)
	if err != nil {
		return false
	}
	defer certificate.Close()
	problem, err := files.Open(j.path)
	if err != nil {
		return false
	}
	defer problem.Close()
	return j.session.Recall(certificate, problem)
}

// note keeps what the report needs of an answer, and for a long dialogue no more.
func (j *job) note(answer session.Answer) {
	j.last, j.decided = &answer, j.decided || answer.Kind != format.Unknown
	if j.json {
		j.report.add(answer)
	}
}

// commit gives the outputs their names. A certificate that is unfinished, or that proves
// nothing, does not replace an earlier one, and nor does a solution with no point.
func (j *job) commit(finished bool) error {
	switch j.report.Checked = j.check && j.decided || j.report.Skipped; {
	case j.report.Skipped:
		j.report.Certificate = j.proof
	case j.certificate != nil && finished && (j.decided || j.last == nil):
		if err := j.certificate.Commit(); err != nil {
			return err
		}
		j.report.Certificate = j.proof
	}
	if _, err := os.Stat(j.solution); j.point == nil || err == nil && !j.point.Streamed() && !j.hasPoint() {
		return nil
	}
	var text strings.Builder
	if j.last != nil {
		fmt.Fprintln(&text, "#", j.last)
		for _, a := range j.last.Point {
			fmt.Fprintln(&text, format.Printable(a.Name), a.Value)
		}
	}
	io.WriteString(j.point, text.String()) // Commit reports a failure
	return j.point.Commit()
}

func (j *job) hasPoint() bool {
	return j.last != nil && (len(j.last.Point) > 0 || j.last.Kind == format.Sat || j.last.Kind == format.Optimal)
}

// openChannel opens a file that the script names for its responses.
func (j *job) openChannel(path string) (io.WriteCloser, error) {
	if j.isInput(path) || files.Same(path, j.proof) {
		return nil, fmt.Errorf("%s is the input or its certificate", path)
	}
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
}
