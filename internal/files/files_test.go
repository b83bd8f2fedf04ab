package files

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func write(t *testing.T, path, text string) {
	t.Helper()
	out := must(Create(path))
	must(io.WriteString(out, text))
	if err := out.Commit(); err != nil {
		t.Fatal(err)
	}
	out.Discard() // does nothing now
}

func read(path string) (string, error) {
	in, err := Open(path)
	if err != nil {
		return "", err
	}
	defer in.Close()
	text, err := io.ReadAll(in)
	return string(text), err
}

func TestPackingByName(t *testing.T) {
	t.Chdir(t.TempDir())
	text := strings.Repeat("a line of text\n", 1000)
	for name, packed := range map[string]bool{"a.pf": false, "a.pf.gz": true, "a.pf.ZST": true} {
		write(t, name, "earlier")
		write(t, name, text)
		raw := must(os.ReadFile(name))
		if got := must(read(name)); got != text || packed != (len(raw) < len(text)) || Kind(name) != "pf" {
			t.Errorf("%s: %d bytes of kind %q read back as %d", name, len(raw), Kind(name), len(got))
		}
		os.WriteFile(name, raw[:len(raw)-3], 0o666)
		if _, err := read(name); packed && (err == nil || !strings.Contains(err.Error(), "cannot unpack "+name)) {
			t.Errorf("%s, cut off: got the error %v", name, err)
		}
	}
	if _, err := Create("a.pf.bz2"); err == nil {
		t.Error("bzip2 cannot be written, but Create accepts it")
	}
	os.WriteFile("a.bz2", []byte("BZh91AY&SY\x77\x4b\xb0\x14\x00\x00\x00\x00\x80\x00\x40\x20\x00\x21\x18\x46\x82\xee\x48\xa7\x0a\x12\x0e\xe9\x76\x02\x80"), 0o666)
	if got, err := read("a.bz2"); got != "x" {
		t.Errorf("a.bz2 reads as %q, with the error %v", got, err)
	}
}

func TestDraftsAppearWholeOrNotAtAll(t *testing.T) {
	for name, start := range map[string]func(string, os.FileMode) (*draft, error){"default": newDraft, "named": newNamedDraft} {
		t.Chdir(t.TempDir())
		write(t, "out", "earlier")
		kept, dropped := must(start("out", 0o666)), must(start("out", 0o666))
		must(kept.file.WriteString("kept"))
		must(dropped.file.WriteString("dropped"))
		dropped.discard()
		before := must(read("out"))
		if err := kept.publish(); err != nil {
			t.Fatal(err)
		}
		if after, left := must(read("out")), must(os.ReadDir(".")); before != "earlier" || after != "kept" || len(left) != 1 {
			t.Errorf("%s: the file was %q and then %q, and the folder holds %v", name, before, after, left)
		}
	}
}

func TestLinksAreFollowed(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "real", "earlier")
	if err := os.Symlink("real", "link"); err != nil {
		t.Skip(err)
	}
	write(t, "link", "later")
	if got := must(read("real")); got != "later" || !Same("real", "link") || Same("real", "absent") {
		t.Errorf("the link was replaced, and its target holds %q", got)
	}
}

func TestErrorsNameTheUsersPath(t *testing.T) {
	t.Chdir(t.TempDir())
	_, err := Create("absent/out.pf")
	if !errors.Is(err, os.ErrNotExist) || !strings.HasPrefix(err.Error(), "cannot write absent/out.pf: ") || strings.Contains(err.Error(), ".part") {
		t.Errorf("got the error %v", err)
	}
}

func TestFind(t *testing.T) {
	t.Chdir(t.TempDir())
	os.MkdirAll("set/inner.lp", 0o777)
	for _, name := range []string{"set/b.LP", "set/a.lp.gz", "set/notes.txt", "set/inner.lp/c.lp"} {
		write(t, name, "")
	}
	want := []string{"odd.txt", filepath.Join("set", "a.lp.gz"), filepath.Join("set", "b.LP"), filepath.Join("set", "inner.lp", "c.lp")}
	if got := must(Find([]string{"odd.txt", "set"}, "lp")); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
