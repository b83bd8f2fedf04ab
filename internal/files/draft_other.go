//go:build !linux

package files

import "io/fs"

func newDraft(target string, permissions fs.FileMode) (*draft, error) {
	return newNamedDraft(target, permissions)
}
