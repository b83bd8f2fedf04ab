package main

import (
	"cmp"
	"errors"
	"math"
	"os"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/heap"
	"github.com/linproof/linproof/solver/internal/job"
	"github.com/linproof/linproof/solver/internal/session"
)

// solveOne solves a problem in this process, and does not return.
func solveOne(s settings) {
	heap.Tune(s.Memory)
	var r report
	s.Path, s.Options, s.Quiet = s.paths[0], s.options(), s.json
	s.Syntax, _ = s.syntaxOf(s.Path)
	if s.json {
		s.Answered = r.add
	}
	j := job.New(s.Settings)
	r.Problem = j.Name
	j.CutOff = func(result job.Result) { quit(s.conclude(&r, result)) }
	j.CutOff(j.Run())
}

// conclude reports on a job, and returns the exit status.
func (s *settings) conclude(r *report, result job.Result) int {
	if result.Err == session.ErrInterrupted {
		return exitInterrupted
	}
	r.Seconds = math.Round(result.Elapsed.Seconds()*1e4) / 1e4
	if s.stats {
		r.setStats(result.Stats)
	}
	err := result.Err
	if s.json {
		if r.Certificate, r.Checked, r.Skipped = result.Certificate, result.Checked && err == nil, result.Skipped; err != nil {
			r.Error = err.Error()
		}
		err = cmp.Or(r.printJSON(os.Stdout), err)
	} else if s.stats {
		r.printStats(os.Stderr)
	}
	if err == nil {
		return exitDone
	}
	// A fault in a script has had its (error ...).
	if _, inInput := errors.AsType[*format.Error](err); !(inInput && s.Syntax == format.SMTLIB) && r.Error != err.Error() {
		complain(err)
	}
	return exitFailed
}
