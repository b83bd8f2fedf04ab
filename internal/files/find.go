package files

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// IsFolder reports whether the path leads to a folder.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Find replaces each folder among paths by the files under it whose Kind is one of kinds, in
// lexical order. Any other path stays as it is, whether or not it exists.
func Find(paths []string, kinds ...string) ([]string, error) {
	var found []string
	for _, root := range paths {
		if !IsFolder(root) {
			found = append(found, root)
			continue
		}
		// The separator makes the walk enter a root that is a symbolic link.
		err := filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
			if err != nil {
				return failure("read", path, err)
			}
			if !entry.IsDir() && slices.Contains(kinds, Kind(path)) {
				found = append(found, path)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return found, nil
}
