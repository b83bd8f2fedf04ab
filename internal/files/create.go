package files

import (
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zstd"
)

// Output is a file being written. A regular file appears, whole, at Commit; a pipe or a device is
// written as the bytes come. Output does no buffering. Discard may be called from any goroutine.
type Output struct {
	path   string // as the user gave it
	draft  *draft // nil when streaming
	file   *os.File
	packer packer // nil for a plain file
	err    error  // the first failed write
}

type packer interface {
	io.WriteCloser
	Flush() error
}

// Standard is the path that stands for standard input or output.
const Standard = "-"

// Create starts an output file, packed if its name ends in .gz or .zst.
func Create(path string) (*Output, error) {
	ending := packing(path)
	if ending == ".bz2" {
		return nil, failure("write", path, errors.New("bzip2 is only read; use .gz or .zst"))
	}
	out := &Output{path: path}
	err := out.open()
	if err != nil {
		return nil, failure("write", path, err)
	}
	switch ending {
	case ".gz":
		out.packer, err = gzip.NewWriterLevel(out.file, gzip.BestSpeed)
	case ".zst":
		out.packer, err = zstd.NewWriter(out.file, zstd.WithEncoderConcurrency(1))
	}
	if err != nil {
		out.Discard()
		return nil, failure("write", path, err)
	}
	return out, nil
}

func (o *Output) open() (err error) {
	if o.path == Standard {
		o.file = os.Stdout
		return nil
	}
	target, permissions := o.path, fs.FileMode(0o666)
	info, err := os.Lstat(target)
	if err == nil && info.Mode()&fs.ModeSymlink != 0 {
		// Replace what a link points to, never the link.
		if resolved, err := filepath.EvalSymlinks(target); err == nil && !isDescriptor(target) {
			target = resolved
			info, _ = os.Lstat(target)
		}
	}
	if info != nil && !info.Mode().IsRegular() {
		o.file, err = os.OpenFile(o.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, permissions)
		return err
	}
	if info != nil {
		permissions = info.Mode().Perm()
	}
	if o.draft, err = newDraft(target, permissions); err == nil {
		o.file = o.draft.file
	}
	return err
}

// isDescriptor reports whether the path names a stream that the process already holds, such as
// /dev/stdout. Renaming over the file behind it would lose what else was written there.
func isDescriptor(path string) bool {
	return strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

// Streamed reports whether a reader can see the bytes before Commit.
func (o *Output) Streamed() bool { return o.draft == nil }

// Write implements io.Writer. After one failure every call fails, and so does Commit.
func (o *Output) Write(p []byte) (n int, err error) {
	switch {
	case o.err != nil:
		return 0, o.err
	case o.packer == nil:
		n, err = o.file.Write(p)
	default:
		if n, err = o.packer.Write(p); err == nil && o.Streamed() {
			err = o.packer.Flush()
		}
	}
	o.note(err)
	return n, o.err
}

func (o *Output) note(err error) {
	if err != nil && o.err == nil {
		o.err = failure("write", o.path, err)
	}
}

// Commit ends the file and gives it its final name. It does not wait for the disk: after a
// power failure the file may be cut off, and a cut-off certificate never verifies.
func (o *Output) Commit() error {
	if o.packer != nil {
		o.note(o.packer.Close())
	}
	switch {
	case o.err != nil:
		o.Discard()
	case o.path == Standard:
	case o.Streamed():
		o.note(o.file.Close())
	default:
		o.note(o.draft.publish())
	}
	return o.err
}

// Discard abandons the file, and leaves whatever had its final name as it was. It does nothing
// to a nil *Output, or after Commit.
func (o *Output) Discard() {
	switch {
	case o == nil || o.path == Standard:
	case o.Streamed():
		o.file.Close()
	default:
		o.draft.discard()
	}
}

// Same reports whether two paths lead to one existing regular file.
func Same(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil || !first.Mode().IsRegular() {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}
