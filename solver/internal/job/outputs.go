package job

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/solver/internal/session"
)

// create starts an output. Opening a named pipe waits for its reader, which the timeout must end too.
func (j *Job) create(path string) (*files.Output, error) {
	if j.Timeout == 0 {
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
	case <-time.After(j.Timeout + grace - time.Since(j.start)):
		return nil, fmt.Errorf("cannot write %s: it did not open before the timeout; is it a pipe with no reader?", path)
	}
}

// IsInput reports whether path leads to the file that the problem is read from.
func IsInput(problem, path string) bool {
	if problem == files.Standard {
		problem = "/dev/stdin"
	}
	return path != "" && files.Same(path, problem)
}

// openChannel opens a file that the script names for its responses.
func (j *Job) openChannel(path string) (io.WriteCloser, error) {
	if IsInput(j.Path, path) || files.Same(path, j.Proof) {
		return nil, fmt.Errorf("%s is the input or its certificate", path)
	}
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
}

// commitCertificate gives the certificate its name, after a run that has ended with the given error.
// One that is unfinished, or that proves nothing, does not replace an earlier one.
func (j *Job) commitCertificate(failure error) (err error) {
	whole := failure == nil && (j.decided || j.result.Last == nil && !j.Salvage)
	switch {
	case j.result.Skipped:
	case j.certificate == nil:
		return nil
	case failure == nil && j.holdback != nil:
		if err = j.holdback.finish(); whole && err == nil {
			err = j.certificate.Commit()
		}
	case whole:
		err = j.certificate.Commit()
	case j.holdback != nil && j.decided && (j.Salvage || isHangUp(failure)):
		if whole, err = j.holdback.cutShort(); whole && err == nil {
			err = j.certificate.Commit()
		}
	}
	if (whole || j.result.Skipped) && err == nil {
		j.result.Certificate = j.Proof
	}
	return err
}

// isHangUp reports whether an error says that the client has ended the dialogue.
func isHangUp(err error) bool {
	_, signalled := errors.AsType[Terminated](err)
	return signalled || errors.Is(err, syscall.EPIPE) || errors.Is(err, syscall.ECONNRESET) || errors.Is(err, session.ErrCutOff)
}

// commitPoint writes the last point. Without one, it leaves an earlier solution alone.
func (j *Job) commitPoint() error {
	if j.point == nil {
		return nil
	}
	last := j.result.Last
	hasPoint := last != nil && (len(last.Point) > 0 || last.Kind == format.Sat || last.Kind == format.Optimal)
	if _, err := os.Stat(j.Solution); err == nil && !j.point.Streamed() && !hasPoint {
		return nil
	}
	var text strings.Builder
	if last != nil {
		fmt.Fprintln(&text, "#", last)
		for _, a := range last.Point {
			fmt.Fprintln(&text, format.Printable(a.Name), a.Value)
		}
	}
	io.WriteString(j.point, text.String()) // Commit reports a failure
	return j.point.Commit()
}
