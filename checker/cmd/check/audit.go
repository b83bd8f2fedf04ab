package main

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/files"
)

// auditor checks certificates, and holds them to what the flags demand.
type auditor struct {
	problem *problem // or nil
	expect  expectation
	reading format.Reading
	stdin   io.Reader
	source  io.Writer // or nil

	filesDone, bytesRead atomic.Int64
}

// verdict is the outcome for one certificate. The result is nil unless it was read to its end.
type verdict struct {
	path    string
	result  *checker.Result
	claims  claimList
	err     error
	elapsed time.Duration
}

// status tells a file that the system could not deliver from one whose content is at fault, as
// that of a cut-off packed file is.
func (v *verdict) status() int {
	if _, fromSystem := errors.AsType[syscall.Errno](v.err); fromSystem {
		return exitTrouble
	}
	if v.err != nil {
		return exitRejected
	}
	return exitVerified
}

// audit yields the verdicts in the order of paths.
func (a *auditor) audit(paths []string, jobs int) iter.Seq[*verdict] {
	if jobs == 1 || len(paths) == 1 {
		return func(yield func(*verdict) bool) {
			for i := 0; i < len(paths) && yield(a.check(paths[i])); i++ {
			}
		}
	}
	return func(yield func(*verdict) bool) {
		done := make([]chan *verdict, len(paths))
		for i := range done {
			done[i] = make(chan *verdict, 1)
		}
		var taken atomic.Int64
		defer taken.Store(int64(len(paths)))
		for range min(jobs, len(paths)) {
			go func() {
				for i := taken.Add(1) - 1; i < int64(len(paths)); i = taken.Add(1) - 1 {
					done[i] <- a.check(paths[i])
				}
			}()
		}
		for i := 0; i < len(paths) && yield(<-done[i]); i++ {
		}
	}
}

func (a *auditor) check(path string) (v *verdict) {
	v = &verdict{path: path}
	defer func(start time.Time) {
		if cause := recover(); cause != nil {
			v.result, v.err = nil, fmt.Errorf("internal error, please report it: %v", cause)
		}
		v.elapsed = time.Since(start)
		a.filesDone.Add(1)
	}(time.Now())
	in := io.NopCloser(a.stdin)
	if path != files.Standard {
		if in, v.err = files.Open(path); v.err != nil {
			return v
		}
	}
	defer in.Close()
	size := packedSize(path)
	counted := &countingReader{in: in, total: &a.bytesRead, packedSize: size}
	v.result, v.err = checker.Verify(counted, checker.Options{
		Source: a.source, Reading: a.reading, PackedSize: size, OnClaim: v.claims.add, OmitClaims: true,
	})
	if v.err == nil && a.problem != nil {
		v.err = a.problem.match(v.result)
	}
	if v.err == nil && a.expect != nil {
		v.err = a.expect.match(&v.claims)
	}
	return v
}

// packedSize returns the size of a packed file, or 0 for any other.
func packedSize(path string) int64 {
	if !files.IsPacked(path) {
		return 0
	}
	if info, err := os.Stat(path); err == nil {
		return info.Size()
	}
	return 0
}

// countingReader reports progress, and keeps a small packed file from filling the memory.
type countingReader struct {
	in               io.Reader
	total            *atomic.Int64
	read, packedSize int64
}

func (r *countingReader) Read(p []byte) (int, error) {
	if r.packedSize > 0 && r.read > 256*(1<<20+r.packedSize) {
		return 0, errors.New("the unpacked size is over the limit of 256 MiB plus 256 times the packed size")
	}
	n, err := r.in.Read(p)
	r.read += int64(n)
	r.total.Add(int64(n))
	return n, err
}

func (a *auditor) describeProgress(total int) string {
	text := fmt.Sprintf("checked %.1f MB", float64(a.bytesRead.Load())/1e6)
	if total > 1 {
		text += fmt.Sprintf(", %d of %d certificates done", a.filesDone.Load(), total)
	}
	return text
}
