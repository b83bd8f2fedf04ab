package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync/atomic"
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
	path  string
	start time.Time

	session            *session.Session
	certificate, point *files.Output // nil unless asked for

	report  report
	last    *session.Answer
	decided bool // some answer was not unknown
	skipped atomic.Bool
}

func solveOne(s settings) int {
	heap.Tune(s.memory)
	j := &job{settings: s, path: s.paths[0], start: time.Now()}
	j.report.Problem = j.name()
	err := j.run()
	if err != nil {
		j.certificate.Discard()
		j.point.Discard()
		if errors.Is(err, session.ErrInterrupted) {
			return exitInterrupted
		}
		j.report.Error = err.Error()
	}
	j.report.Seconds = math.Round(time.Since(j.start).Seconds()*1e4) / 1e4
	if s.stats && j.session != nil {
		j.report.setStats(j.session.Env.Stats.Counters())
		if !s.json {
			j.report.printStats(os.Stderr)
		}
	}
	_, inInput := errors.AsType[*format.Error](err)
	if syntax, _ := s.syntax(j.path); s.json {
		if failed := j.report.printJSON(os.Stdout); failed != nil {
			complain(os.Stderr, failed)
			return exitFailed
		}
	} else if err != nil && !(inInput && syntax == format.SMTLIB) { // a script has had its (error ...)
		complain(os.Stderr, err)
	}
	if err != nil {
		return exitFailed
	}
	return exitDone
}

func (j *job) name() string {
	if j.path == standardInput {
		return "stdin"
	}
	return j.path
}

func (j *job) run() (err error) {
	config := session.Config{
		Name: j.name(), Options: j.options(), Check: j.check,
		Answered: j.note, WantPoint: j.solution != "",
	}
	config.Syntax, _ = j.syntax(j.path)
	config.Size, config.Piped = j.inputSize()
	if j.proof != "" {
		if j.certificate, err = files.Create(j.proof); err != nil {
			return err
		}
		config.Certificate, config.Streamed = j.certificate, j.certificate.Streamed()
	}
	if j.solution != "" {
		if j.point, err = files.Create(j.solution); err != nil {
			return err
		}
	}

	progress := cli.StartProgress(os.Stderr, j.describe)
	defer progress.Stop()
	if config.Diagnostics = progress.Around(os.Stderr); !j.json {
		config.Responses, config.OpenChannel = progress.Around(os.Stdout), j.openChannel
	}
	j.session = session.New(config)
	finished, err := j.watch(j.solve)
	if err != nil {
		return err
	}
	return j.commit(finished)
}

// inputSize returns the size of a regular input file, or that the input is a pipe or the like.
func (j *job) inputSize() (size int64, piped bool) {
	stat := os.Stdin.Stat
	if j.path != standardInput {
		stat = func() (os.FileInfo, error) { return os.Stat(j.path) }
	}
	if info, err := stat(); err == nil && info.Mode().IsRegular() {
		return info.Size(), false
	}
	return 0, true
}

func (j *job) solve(ctx context.Context) error {
	if j.path == standardInput {
		return j.session.Run(ctx, os.Stdin)
	}
	if j.worker && j.proof != "" && j.recall() {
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
	recalled := j.session.Recall(certificate, problem)
	j.skipped.Store(recalled)
	return recalled
}

// note keeps what the report needs of an answer, and for a long dialogue no more.
func (j *job) note(answer session.Answer) {
	j.last, j.decided = &answer, j.decided || answer.Kind != format.Unknown
	if j.json {
		j.report.add(answer)
	}
}

// commit gives the outputs their names. A certificate that is unfinished, or that proves
// nothing, does not replace an earlier one.
func (j *job) commit(finished bool) error {
	switch j.report.Checked = j.check && j.decided; {
	case j.skipped.Load():
		j.certificate.Discard()
		j.report.Certificate, j.report.Checked, j.report.Skipped = j.proof, true, true
	case j.certificate != nil && finished && (j.decided || j.last == nil):
		if err := j.certificate.Commit(); err != nil {
			return err
		}
		j.report.Certificate = j.proof
	default:
		j.certificate.Discard()
	}
	if j.point == nil {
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

// openChannel opens a file that the script names for its responses.
func (j *job) openChannel(path string) (io.WriteCloser, error) {
	if j.isInput(path) || files.Same(path, j.proof) {
		return nil, fmt.Errorf("%s is the input or its certificate", path)
	}
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
}
