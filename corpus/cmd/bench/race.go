package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/linproof/linproof/internal/files"
)

// A race holds its entrants and the results so far.
type race struct {
	entrants []entrant
	limit    time.Duration
	results  []result
}

// A result is what one solver did on one problem.
type result struct {
	path, solver string
	answer       string // empty if unsolved; several are joined by spaces
	rounded      bool   // the optimum is a floating-point figure
	fault        string

	wall, cpu   time.Duration // of all its processes together
	checking    time.Duration // the part of wall that check took
	memory      int64         // the largest peak among them, in bytes; 0 where the system does not say
	certificate int64         // bytes
}

// An attempt is a result in the making.
type attempt struct {
	result
	problem string // a copy, in a scratch folder
	kind    string
	text    []byte
	limit   time.Duration
}

// run races the entrants that can read the problem.
func (r *race) run(path string) ([]result, error) {
	text, err := readWithoutStatus(path)
	if err != nil {
		return nil, err
	}
	first, kind := len(r.results), files.Kind(path)
	for _, e := range r.entrants {
		if !slices.Contains(e.kinds, kind) {
			continue
		}
		a := attempt{result: result{path: path, solver: e.name}, kind: kind, text: text, limit: r.limit}
		if err := a.playInScratch(e); err != nil {
			return nil, err
		}
		r.results = append(r.results, a.result)
	}
	results := r.results[first:]
	holdToVerified(results)
	return results, nil
}

// readWithoutStatus returns a problem's text, unpacked, less the line that gives its answer away.
func readWithoutStatus(path string) ([]byte, error) {
	in, err := files.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	text, err := io.ReadAll(in)
	return regexp.MustCompile(`\(set-info :status \w+\)`).ReplaceAll(text, nil), err
}

func (a *attempt) playInScratch(e entrant) error {
	scratch, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	a.problem = filepath.Join(scratch, "problem."+a.kind)
	if err := os.WriteFile(a.problem, a.text, 0o666); err != nil {
		return err
	}
	if e.play(a); a.wall >= a.limit {
		a.answer = ""
	}
	return nil
}

// exec runs a program in the time that is left, and adds its costs to the result. Running out
// of time is no error, but yields no output.
func (a *attempt) exec(program string, args ...string) (output string, err error) {
	start := time.Now()
	ctx, cancel := context.WithTimeout(context.Background(), a.limit-a.wall)
	defer cancel()
	command := exec.CommandContext(ctx, program, args...)
	command.WaitDelay = time.Second
	text, err := command.CombinedOutput()
	a.wall += time.Since(start)
	if state := command.ProcessState; state != nil {
		a.cpu += state.UserTime() + state.SystemTime()
		a.memory = max(a.memory, peakMemory(state))
	}
	if ctx.Err() != nil {
		return "", nil
	}
	if err != nil {
		err = fmt.Errorf("%w: %.200q", err, text)
	}
	return string(text), err
}

// holdToVerified strikes out each answer that contradicts the one that check verified.
func holdToVerified(results []result) {
	at := slices.IndexFunc(results, func(r result) bool { return r.solver == ours && r.answer != "" })
	if at < 0 {
		return
	}
	for i := range results {
		if r := &results[i]; r.answer != "" && !r.agrees(results[at].answer) {
			r.answer, r.fault = "", fmt.Sprintf("says %.60s, but %.60s is verified", r.answer, results[at].answer)
		}
	}
}

func (r result) agrees(verified string) bool {
	got, isNumber := new(big.Rat).SetString(strings.TrimPrefix(r.answer, "optimal "))
	want, wantNumber := new(big.Rat).SetString(strings.TrimPrefix(verified, "optimal "))
	if !isNumber || !wantNumber {
		return r.answer == verified
	}
	x, _ := got.Float64()
	y, _ := want.Float64()
	return got.Cmp(want) == 0 || r.rounded && math.Abs(x-y) <= 1e-5*max(1, math.Abs(y))
}

// of returns one solver's results.
func (r *race) of(solver string) []result {
	return slices.DeleteFunc(slices.Clone(r.results), func(x result) bool { return x.solver != solver })
}
