package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/internal/files"
)

// A batch gives each problem a process of its own, so that a crash, a stuck search or a
// shortage of memory costs that problem alone.
type batch struct {
	settings
	program string
	tasks   []*task
	next    atomic.Int64 // the first task not yet taken
	done    atomic.Int64
}

// A task is one problem of a batch. Its results are set once finished is closed.
type task struct {
	path, certificate string
	finished          chan struct{}
	report            report
	warnings          []byte
}

func solveBatch(s settings) int {
	b := &batch{settings: s}
	failed, err := 0, b.plan()
	if err == nil {
		failed, err = b.run()
	}
	if err != nil {
		complain(err)
	}
	if err != nil || failed > 0 {
		return exitFailed
	}
	return exitDone
}

func (b *batch) plan() (err error) {
	if b.program, err = os.Executable(); err != nil {
		return err
	}
	here, err := os.Getwd()
	if err != nil {
		return err
	}
	paths, err := files.Find(b.paths, "smt2", "mps", "lp", "opb")
	if err != nil {
		return err
	}
	if len(paths) == 0 {
		return errors.New("no .smt2, .mps, .lp or .opb file is in " + strings.Join(b.paths, ", "))
	}
	seen := map[string]bool{}
	for _, path := range paths {
		name := certificateName(here, path)
		if seen[name] {
			continue
		}
		seen[name] = true
		if b.shards > 0 && (len(seen)-1)%b.shards != b.shard-1 {
			continue
		}
		t := &task{path: path, finished: make(chan struct{})}
		if b.proofDir != "" {
			t.certificate = filepath.Join(b.proofDir, name)
		}
		b.tasks = append(b.tasks, t)
	}
	return nil
}

// rootFolder holds the certificates of problems that are not under the working folder.
const rootFolder = "_root"

// certificateName mirrors the problem's path, so that no two problems share a name, and a
// problem's name does not depend on what else is in the batch.
func certificateName(here, path string) string {
	if path = filepath.Clean(path); !filepath.IsAbs(path) {
		path = filepath.Join(here, path)
	}
	name, err := filepath.Rel(here, path)
	if err != nil || !filepath.IsLocal(name) || strings.HasPrefix(name, rootFolder) {
		volume := filepath.VolumeName(path)
		name = filepath.Join(rootFolder, strings.TrimSuffix(volume, ":"), path[len(volume):])
	}
	return name + ".pf"
}

// run prints the results in the order of the problems, and returns how many are errors.
func (b *batch) run() (failed int, err error) {
	start := time.Now()
	progress := cli.StartProgress(os.Stderr, func() string {
		return fmt.Sprintf("solve: %v, %d of %d problems done", time.Since(start).Truncate(time.Second), b.done.Load(), len(b.tasks))
	})
	defer progress.Stop()
	stdout, stderr := progress.Around(os.Stdout), progress.Around(os.Stderr)
	for range min(b.jobs, len(b.tasks)) {
		go b.work()
	}
	var unknown, skipped int
	for _, t := range b.tasks {
		<-t.finished
		stderr.Write(t.warnings)
		if err := b.print(&t.report, stdout, stderr); err != nil {
			return failed, err
		}
		switch {
		case t.report.Error != "":
			failed++
		case t.report.Skipped:
			skipped++
		case slices.Contains(t.report.Answers, "unknown") || t.report.Reason != "":
			unknown++
		}
	}
	noun := "problems"
	if len(b.tasks) == 1 {
		noun = "problem"
	}
	fmt.Fprintf(stderr, "%d %s in %.1f s: %d solved, %d already certified, %d unknown, %d failed\n",
		len(b.tasks), noun, time.Since(start).Seconds(), len(b.tasks)-skipped-unknown-failed, skipped, unknown, failed)
	return failed, nil
}

func (b *batch) print(r *report, stdout, stderr io.Writer) error {
	if b.json {
		return r.printJSON(stdout)
	}
	err := r.printLine(stdout)
	if b.stats {
		r.printStats(stderr)
	}
	return err
}

func (b *batch) work() {
	for i := b.next.Add(1) - 1; i < int64(len(b.tasks)); i = b.next.Add(1) - 1 {
		t := b.tasks[i]
		if err := b.solve(t); err != nil {
			t.report = report{Error: err.Error()}
		}
		t.report.Problem = t.path
		b.done.Add(1)
		close(t.finished)
	}
}

func (b *batch) solve(t *task) error {
	if _, err := b.syntaxOf(t.path); err != nil {
		return err
	}
	if t.certificate != "" {
		if err := os.MkdirAll(filepath.Dir(t.certificate), 0o777); err != nil {
			return err
		}
	}
	var stdout, stderr bytes.Buffer
	worker := exec.Command(b.program, b.workerArgs(t)...)
	worker.Stdout, worker.Stderr = &stdout, &stderr
	// Nothing is written to this pipe. It closes if the batch dies, which tells the worker to go too.
	if _, err := worker.StdinPipe(); err != nil {
		return err
	}
	err := worker.Run()
	if json.Unmarshal(stdout.Bytes(), &t.report) == nil {
		t.warnings = stderr.Bytes()
		return nil
	}
	firstLine, _, _ := strings.Cut(stderr.String(), "\n")
	return errors.New(strings.TrimSpace(fmt.Sprintf("the solver ended without an answer (%v) %s", err, firstLine)))
}

func (b *batch) workerArgs(t *task) []string {
	args := []string{"--worker", "--json", "--engine", b.engine, "--lp", b.lp, fmt.Sprint("--check=", b.Check), fmt.Sprint("--stats=", b.stats)}
	if b.format != "" {
		args = append(args, "--format", b.format)
	}
	if b.Timeout > 0 {
		args = append(args, "--timeout", b.Timeout.String())
	}
	if b.Bounds {
		args = append(args, fmt.Sprint("--gap=", b.Gap))
	}
	if !b.Reading.IsZero() {
		args = append(args, fmt.Sprint("--maximize=", b.Reading.Maximize), fmt.Sprint("--relax=", b.Reading.Relax), "--tolerance", b.Reading.Tolerance.String())
	}
	if b.Memory > 0 {
		args = append(args, "--memory", fmt.Sprint(b.Memory, "B"))
	}
	if t.certificate != "" {
		args = append(args, "--proof", t.certificate)
	}
	return append(args, "--", t.path)
}
