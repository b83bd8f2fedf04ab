package corpus

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
)

// panel puts certificates to check-verified in batches, since starting it costs more than a small
// certificate does. It reports each kind of disagreement once, with its shortest example.
type panel struct {
	t       *testing.T
	reading format.Reading
	flags   []string // that state the reading
	records string   // likewise
	folder  string
	waiting []func(got string) // for the files 0, 1 and so on in folder
	kinds   map[string]disagreement
}

type disagreement struct {
	count   int
	example string
}

const batchSize = 500

func newPanel(t *testing.T, reading format.Reading) *panel {
	needVerified(t)
	p := &panel{t: t, reading: reading, folder: t.TempDir(), kinds: map[string]disagreement{}}
	for i, stated := range []bool{reading.Maximize, reading.Relax, !reading.Tolerance.IsZero()} {
		if words := []string{"maximize", "relax", "tolerance " + reading.Tolerance.String()}[i]; stated {
			p.flags, p.records = append(p.flags, strings.Fields("--"+words)...), p.records+"reading "+words+"\n"
		}
	}
	return p
}

// ask will call then with what check-verified prints for the certificate alone.
func (p *panel) ask(certificate string, then func(got string)) {
	if err := os.WriteFile(filepath.Join(p.folder, strconv.Itoa(len(p.waiting))), []byte(certificate), 0o644); err != nil {
		p.t.Fatal(err)
	}
	if p.waiting = append(p.waiting, then); len(p.waiting) == batchSize {
		p.flush()
	}
}

func (p *panel) flush() {
	program, _ := filepath.Abs(*verifiedCommand)
	command := exec.CommandContext(p.t.Context(), program, p.flags...)
	for i := range p.waiting {
		command.Args = append(command.Args, strconv.Itoa(i))
	}
	// With one file more, even a batch of one gets lines that name their file.
	command.Dir, command.Args = p.folder, append(command.Args, "-")
	output, err := command.CombinedOutput()
	if !strings.HasSuffix(string(output), " 0 unreadable\n") {
		p.t.Fatalf("check-verified: %v after\n%s", err, output[max(0, len(output)-1000):])
	}
	lines, problems := map[string]string{}, map[string]string{}
	for line := range strings.Lines(string(output)) {
		if rest, rejected := strings.CutPrefix(line, "rejected: "); rejected {
			file, cause, _ := strings.Cut(rest, ": ")
			lines[file] = "rejected: " + cause
		} else if claim, rest, ok := strings.Cut(line, `  in "`); ok {
			file, problem, _ := strings.Cut(rest, `"`)
			if lines[file] += claim + "\n"; problem != "\n" {
				problems[file] = strings.TrimLeft(problem, " ")
			}
		}
	}
	for i, then := range p.waiting {
		file := strconv.Itoa(i)
		then(lines[file] + problems[file])
		if err := os.Remove(filepath.Join(p.folder, file)); err != nil {
			p.t.Fatal(err)
		}
	}
	p.waiting = nil
}

// agree is like the function of that name.
func (p *panel) agree(certificate string) bool {
	want, err := checkLines(certificate, checker.Options{Reading: p.reading})
	p.ask(certificate, func(got string) {
		if !matches(got, want, err) {
			p.differ(err, got, fmt.Sprintf("%s%.3000s", want, certificate))
		}
	})
	return err == nil
}

var particulars = regexp.MustCompile(`\d+|"[^"]*"|'[^']*'|sha256 .*`)

// differ notes that check and check-verified part on an example. A nil error means that check found no fault.
func (p *panel) differ(err error, got, example string) {
	said := fmt.Sprintf("check says %v\ncheck-verified says %s", err, got)
	kind := particulars.ReplaceAllString(said, "")
	d := p.kinds[kind]
	if d.count++; d.example == "" || len(said+example) < len(d.example) {
		d.example = said + example
	}
	p.kinds[kind] = d
}

func (p *panel) close() {
	p.flush()
	for _, kind := range slices.Sorted(maps.Keys(p.kinds)) {
		p.t.Errorf("%d times with the flags %v, such as:\n%s", p.kinds[kind].count, p.flags, p.kinds[kind].example)
	}
}
