// Package files opens, creates and finds the files that the commands work on.
// A file's ending says whether it is packed: .gz, .zst, or for reading .bz2.
package files

import (
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zstd"
)

// MaxUnpacked is the most bytes that a packed file may unpack to.
const MaxUnpacked = 16 << 30

// maxWindow bounds the memory that a .zst file can demand before it yields a byte.
const maxWindow = 128 << 20

// packing returns the ending that says how the file is packed, in lower case, or "".
func packing(path string) string {
	switch ending := strings.ToLower(filepath.Ext(path)); ending {
	case ".gz", ".bz2", ".zst":
		return ending
	}
	return ""
}

// IsPacked reports whether Open unpacks the file.
func IsPacked(path string) bool { return packing(path) != "" }

// Kind returns the ending under any packing, in lower case and without the dot:
// "mps" for "a.MPS.gz".
func Kind(path string) string {
	plain := path[:len(path)-len(packing(path))]
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(plain), "."))
}

// Open opens a file for reading, and unpacks it if it is packed.
func Open(path string) (io.ReadCloser, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, failure("read", path, err)
	}
	packed := &unpacker{file: file}
	switch packing(path) {
	case "":
		return file, nil
	case ".gz":
		packed.plain, err = gzip.NewReader(file)
	case ".bz2":
		packed.plain = bzip2.NewReader(file)
	case ".zst":
		// With a concurrency of 1 the decoder starts no goroutine, so it needs no Close.
		packed.plain, err = zstd.NewReader(file, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
	}
	if info, statErr := file.Stat(); statErr == nil && info.Mode().IsRegular() && info.Size() == 0 {
		err = errors.New("the file is empty")
	}
	if err != nil {
		file.Close()
		return nil, failure("unpack", path, err)
	}
	return packed, nil
}

type unpacker struct {
	file     *os.File
	plain    io.Reader
	unpacked int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.plain.Read(p)
	if u.unpacked += int64(n); u.unpacked > MaxUnpacked {
		err = fmt.Errorf("the unpacked size is over the limit of %d GiB", MaxUnpacked>>30)
	}
	if err != nil && err != io.EOF {
		err = failure("unpack", u.file.Name(), err)
	}
	return n, err
}

func (u *unpacker) Close() error { return u.file.Close() }

// failure names the file as the user did, and drops the system call's name and its own path.
func failure(verb, path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, path, err)
}
