package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
)

// A draft is a file that takes its target's place only when it is whole. Until then it has a
// hidden name beside the target, or, if link is set, no name at all.
type draft struct {
	file   *os.File
	target string
	link   func() error // gives the open file the target's name
}

func newNamedDraft(target string, permissions fs.FileMode) (*draft, error) {
	d := &draft{target: target}
	_, err := claimHiddenName(target, func(name string) (err error) {
		d.file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions)
		return err
	})
	return d, err
}

// claimHiddenName tries create on names beside the target until one is free.
func claimHiddenName(target string, create func(name string) error) (string, error) {
	stem := filepath.Join(filepath.Dir(target), ".linproof-"+strconv.Itoa(os.Getpid())+"-")
	for n := 0; ; n++ {
		name := stem + strconv.Itoa(n) + ".part"
		if err := create(name); !errors.Is(err, fs.ErrExist) {
			return name, err
		}
	}
}

// replace renames hidden to target, or else removes it.
func replace(target, hidden string) error {
	err := os.Rename(hidden, target)
	if err != nil {
		os.Remove(hidden)
	}
	return err
}

func (d *draft) publish() error {
	if d.link != nil {
		return errors.Join(d.link(), d.file.Close())
	}
	if err := d.file.Close(); err != nil {
		d.discard()
		return err
	}
	return replace(d.target, d.file.Name())
}

func (d *draft) discard() {
	if d.file.Close(); d.link == nil {
		os.Remove(d.file.Name())
	}
}
