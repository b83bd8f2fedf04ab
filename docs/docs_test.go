// Package docs tests the README and the pages beside this file.
package docs

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func forEachPage(t *testing.T, test func(t *testing.T, path, text string)) {
	top, _ := filepath.Glob("../*.md")
	here, _ := filepath.Glob("*.md")
	for _, path := range append(top, here...) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			test(t, path, string(text))
		})
	}
}

// An example is a command of a console block, and the output that is shown for it.
type example struct{ command, output string }

func examples(page string) []example {
	var found []example
	for _, block := range regexp.MustCompile("(?ms)^```console\n(.*?)^```").FindAllStringSubmatch(page, -1) {
		heredoc, continued := "", false
		for line := range strings.Lines(block[1]) {
			command, starts := strings.CutPrefix(line, "$ ")
			switch last := len(found) - 1; {
			case heredoc != "" || continued:
				found[last].command += line
				if strings.TrimSpace(line) == heredoc {
					heredoc = ""
				}
			case starts:
				found = append(found, example{command: command})
				if marker := regexp.MustCompile(`<<\s*'?(\w+)`).FindStringSubmatch(line); marker != nil {
					heredoc = marker[1]
				}
			default:
				found[last].output += line
				continue
			}
			continued = strings.HasSuffix(line, "\\\n")
		}
	}
	return found
}

// shows reports whether the output is the one shown, in which "..." stands for anything.
func (e example) shows(output string) bool {
	pattern := regexp.QuoteMeta(e.output)
	pattern = strings.ReplaceAll("\n"+pattern, "\n\\.\\.\\.\n", "\n(.*\n)?")
	pattern = strings.ReplaceAll(pattern, `\.\.\.`, ".*")
	return regexp.MustCompile(`(?s)\A` + pattern + `\z`).MatchString("\n" + output)
}

// TestCommands runs the commands of each page's console blocks in order, in a folder that
// mirrors the top of the checkout.
func TestCommands(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the commands are for a POSIX shell")
	}
	bin := t.TempDir()
	if output, err := exec.Command("go", "build", "-pgo=off", "-o", bin, "../...").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	checkout, _ := filepath.Abs("..")
	env := append(os.Environ(), "PATH="+bin+":"+os.Getenv("PATH"), "GOFLAGS="+os.Getenv("GOFLAGS")+" -pgo=off")
	forEachPage(t, func(t *testing.T, _, text string) {
		folder := t.TempDir()
		for _, name := range []string{"go.mod", "go.sum", "checker", "corpus", "docs", "format", "internal", "proofs", "rules", "solver"} {
			if err := os.Symlink(filepath.Join(checkout, name), filepath.Join(folder, name)); err != nil {
				t.Fatal(err)
			}
		}
		for _, e := range examples(text) {
			shell := exec.CommandContext(t.Context(), "sh", "-c", e.command)
			shell.Dir, shell.Env = folder, env
			if output, err := shell.CombinedOutput(); err != nil || !e.shows(string(output)) {
				t.Errorf("$ %sgives the error %v and the output\n%sbut the page shows\n%s", e.command, err, output, e.output)
			}
		}
	})
}

// anchors returns the fragment that each heading of a page gets on the web.
func anchors(page string) []string {
	punctuation := regexp.MustCompile(`[^\w -]`)
	var found []string
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		found = append(found, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return found
}

func TestLinksLeadToFilesAndHeadings(t *testing.T) {
	link := regexp.MustCompile(`\]\(([\w./-]*)(?:#([\w-]+))?\)`)
	forEachPage(t, func(t *testing.T, path, text string) {
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			target, anchor := path, match[2]
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Error(err)
			} else if page, _ := os.ReadFile(target); anchor != "" && !slices.Contains(anchors(string(page)), anchor) {
				t.Errorf("%s has no heading #%s", target, anchor)
			}
		}
	})
}
