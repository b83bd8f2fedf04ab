package corpus

import (
	"context"
	"errors"
	"flag"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/linproof/linproof/solver"
)

var (
	seedCount = flag.Uint64("seeds", 200, "how many seeds the quickest random tests try")
	firstSeed = flag.Uint64("first-seed", 1, "the first of them")
	hang      = flag.Duration("hang", 20*time.Second, "how long a small problem may take before it counts as hung")
)

// seeds returns the seeds for a test whose cases are cost times as slow as the quickest.
func seeds(cost uint64) []uint64 {
	all := make([]uint64, max(*seedCount/cost, 1))
	for i := range all {
		all[i] = *firstSeed + uint64(i)
	}
	return all
}

var errHung = errors.New("no answer in time")

// certify solves a problem, with the checker verifying each answer, and returns the lines printed.
func certify(name, text, engine string) ([]string, error) {
	ctx, cancel := context.WithTimeoutCause(context.Background(), *hang, errHung)
	defer cancel()
	var output strings.Builder
	err := solver.Run(ctx, name, strings.NewReader(text), &output, solver.Options{Check: true, Engine: engine})
	if err == nil {
		err = context.Cause(ctx)
	}
	return strings.Split(strings.TrimSpace(output.String()), "\n"), err
}

// answer returns the certified answer to a problem with one question. Failing that, it ends the
// test, and shows the fewest lines that it could find to fail as well.
func answer(t *testing.T, seed uint64, name, text, engine string) string {
	t.Helper()
	return mustCertify(t, seed, name, text, engine)[0]
}

func mustCertify(t *testing.T, seed uint64, name, text, engine string) []string {
	t.Helper()
	lines, err := certify(name, text, engine)
	if err == nil && slices.Contains(lines, "unknown") {
		err = errors.New("an answer is unknown")
	} else if err != nil && !errors.Is(err, errHung) {
		text, err = shrink(name, text, engine, err)
	}
	if err != nil {
		t.Fatalf("seed %d: %v\n%s", seed, err, text)
	}
	return lines
}

// shrink drops runs of lines for as long as the problem fails with an error that starts alike.
func shrink(name, text, engine string, failure error) (string, error) {
	kind := func(err error) string { return strings.SplitN(err.Error(), ":", 2)[0] }
	lines := strings.SplitAfter(text, "\n")
	if kind(failure) == name {
		return text, failure
	}
	for run := len(lines) / 2; run > 0; {
		before := len(lines)
		for at := len(lines) - run; at >= 0; at -= run {
			fewer := slices.Concat(lines[:at], lines[at+run:])
			if _, err := certify(name, strings.Join(fewer, ""), engine); err != nil && kind(err) == kind(failure) {
				lines, failure = fewer, err
			}
		}
		if len(lines) == before || run > 1 {
			run /= 2
		}
	}
	return strings.Join(lines, ""), failure
}
