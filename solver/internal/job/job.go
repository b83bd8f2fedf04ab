// Package job runs one problem in a process of its own, for solve and for the commands that stand in
// for other solvers: its files, its limits, and the signals that may end it.
package job

import (
	"cmp"
	"context"
	"os"
	"sync"
	"time"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/session"
)

// Settings describe a job.
type Settings struct {
	// Config is for the session. The job sets its name, size, deadline and writers.
	session.Config

	Path            string // of the problem, or files.Standard
	Proof, Solution string // to write, if not empty
	Quiet           bool   // print no responses
	NoWarnings      bool
	Timeout         time.Duration
	Memory          int64

	// Worker is for one problem of a batch: skip it if it is certified, and end when standard input does.
	Worker bool
	// Salvage keeps the certificate of a script's answers so far, whatever ends the run. Without it,
	// only a client that ends a dialogue does.
	Salvage bool

	// CutOff is called in place of a return from Run, if the job ends while its session is still at
	// work. It must end the process.
	CutOff func(Result)
}

// A Result says how a job has ended. Its files are settled.
type Result struct {
	Err         error
	Last        *session.Answer // nil if none was given
	Certificate string          // where it is, if there is one
	Checked     bool            // the answers were verified
	Skipped     bool            // they come from an earlier run's certificate
	Stats       []engine.Counter
	Nodes       int64
	Elapsed     time.Duration
}

// A Job is the solving of one problem.
type Job struct {
	Settings
	start time.Time

	session            *session.Session
	progress           *cli.Progress
	certificate, point *files.Output // nil unless asked for
	holdback           *holdback     // before certificate, if that may have to be ended early

	mutex   sync.Mutex // guards result and decided
	result  Result
	decided bool // some answer was not unknown

	ending sync.Mutex    // taken by the first call of end, and never given back
	ended  chan struct{} // closed by it
}

// New returns a job whose time has started.
func New(settings Settings) *Job {
	j := &Job{Settings: settings, start: time.Now(), ended: make(chan struct{})}
	if j.Name = j.Path; j.Path == files.Standard {
		j.Name = "stdin"
	}
	return j
}

// Run solves the problem.
func (j *Job) Run() Result {
	err := j.prepare()
	if err == nil {
		err = j.solve(j.startWatch())
	}
	return j.end(err)
}

// Stop ends the job at once, from another goroutine, with the given error.
func (j *Job) Stop(cause error) { j.CutOff(j.end(cause)) }

// isDialogue reports whether a client may be writing the script as it goes.
func (j *Job) isDialogue() bool {
	return j.Syntax == format.SMTLIB && (j.Piped || j.Path == files.Standard)
}

// prepare creates the outputs and the session.
func (j *Job) prepare() (err error) {
	j.ending.Lock() // so that Stop does not see half of this
	defer j.ending.Unlock()
	j.Size, j.Piped = j.inputSize()
	config := j.Config
	config.Answered, config.WantPoint = j.note, j.WantPoint || j.Solution != ""
	if j.Timeout > 0 {
		config.Deadline = j.start.Add(j.Timeout)
	}
	if j.Proof != "" {
		if j.certificate, err = j.create(j.Proof); err != nil {
			return err
		}
		config.Certificate, config.Streamed = j.certificate, j.certificate.Streamed()
		if j.isDialogue() || j.Salvage {
			j.holdback = &holdback{out: j.certificate, eager: config.Streamed}
			config.Certificate, config.Streamed, config.Claimed = j.holdback, true, j.holdback.markClaim
		}
	}
	if j.Solution != "" {
		if j.point, err = j.create(j.Solution); err != nil {
			return err
		}
	}
	j.progress = cli.StartProgress(os.Stderr, j.progressLine)
	switch config.Diagnostics = j.progress.Around(cli.Guarded(os.Stderr)); {
	case j.Proof == files.Standard:
		config.Responses = config.Diagnostics
	case !j.Quiet:
		config.Responses, config.OpenChannel = j.progress.Around(cli.Guarded(os.Stdout)), j.openChannel
	}
	if j.NoWarnings {
		config.Diagnostics = nil
	}
	j.session = session.New(config)
	return nil
}

func (j *Job) solve(ctx context.Context) error {
	if j.Path == files.Standard {
		return j.session.Run(ctx, os.Stdin)
	}
	if j.Worker && j.Proof != "" && j.recall() {
		j.result.Skipped = true
		return nil
	}
	in, err := files.Open(j.Path)
	if err != nil {
		return err
	}
	defer in.Close()
	return j.session.Run(ctx, in)
}

// recall gives the answers of the certificate from an earlier run, if it verifies against the problem.
func (j *Job) recall() bool {
	certificate, err := files.Open(j.Proof)
	if err != nil {
		return false
	}
	defer certificate.Close()
	problem, err := files.Open(j.Path)
	if err != nil {
		return false
	}
	defer problem.Close()
	return j.session.Recall(certificate, problem)
}

// note keeps the last answer, and for a long dialogue no more.
func (j *Job) note(answer session.Answer) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.result.Last, j.decided = &answer, j.decided || j.isWorthKeeping(answer)
	if j.Answered != nil {
		j.Answered(answer)
	}
}

// isWorthKeeping reports whether an answer earns its certificate a name. Bounds with two infinite
// sides prove nothing, so they do not take that of an earlier file.
func (j *Job) isWorthKeeping(answer session.Answer) bool {
	if first := answer.Optima; len(first) == 1 && answer.Kind == format.Bounds && first[0].Lower == nil && first[0].Upper == nil {
		earlier, err := os.Stat(j.Proof)
		return err != nil || !earlier.Mode().IsRegular()
	}
	return answer.Kind != format.Unknown
}

// end settles the outputs. The watch may call it while the session is still at work, and then
// the session gives no further answer.
func (j *Job) end(err error) Result {
	j.ending.Lock()
	close(j.ended)
	j.mutex.Lock()
	j.progress.Stop()
	result := &j.result
	result.Checked = j.Check && j.decided || result.Skipped
	if result.Err = j.commitCertificate(err); err != session.ErrAbandoned {
		result.Err = cmp.Or(err, result.Err)
	}
	if result.Err == nil {
		result.Err = j.commitPoint()
	}
	j.certificate.Discard()
	j.point.Discard()
	if j.session != nil {
		result.Stats, result.Nodes = j.session.Env.Stats.Counters(), j.session.Env.Progress.Nodes.Load()
	}
	result.Elapsed = time.Since(j.start)
	return *result
}

// inputSize returns the size of a regular input file, or that the input is a pipe or the like.
func (j *Job) inputSize() (size int64, piped bool) {
	stat := os.Stdin.Stat
	if j.Path != files.Standard {
		stat = func() (os.FileInfo, error) { return os.Stat(j.Path) }
	}
	if info, err := stat(); err == nil && info.Mode().IsRegular() {
		return info.Size(), false
	}
	return 0, true
}
