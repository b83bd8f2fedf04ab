package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"golang.org/x/sys/unix"
)

// newDraft makes a file with no name, where the file system allows it, so that not even a kill
// leaves anything behind.
func newDraft(target string, permissions fs.FileMode) (*draft, error) {
	fd, err := unix.Open(filepath.Dir(target), unix.O_TMPFILE|unix.O_WRONLY|unix.O_CLOEXEC, uint32(permissions))
	if err != nil {
		return newNamedDraft(target, permissions)
	}
	d := &draft{file: os.NewFile(uintptr(fd), target), target: target}
	handle := "/proc/self/fd/" + strconv.Itoa(fd)
	if unix.Access(handle, unix.F_OK) != nil {
		d.file.Close()
		return newNamedDraft(target, permissions)
	}
	link := func(name string) error {
		return unix.Linkat(unix.AT_FDCWD, handle, unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW)
	}
	d.link = func() error {
		// A link cannot replace a file, so that takes a hidden name and a rename.
		if err := link(target); !errors.Is(err, fs.ErrExist) {
			return err
		}
		hidden, err := claimHiddenName(target, link)
		if err != nil {
			return err
		}
		return replace(target, hidden)
	}
	return d, nil
}
