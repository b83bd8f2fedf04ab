package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/session"
)

// A report is what --json prints for one problem, and what a worker tells its batch. Numbers are
// exact, and so are strings.
type report struct {
	Problem string   `json:"problem"`
	Answer  string   `json:"answer,omitempty"` // the last
	Answers []string `json:"answers,omitempty"`

	// These describe the last answer.
	Value  string `json:"value,omitempty"`
	Reason string `json:"reason,omitempty"`
	Best   string `json:"best,omitempty"`
	Bound  string `json:"bound,omitempty"`

	// Objectives is there if the last answer has several claims, a limit or bounds.
	Objectives []optimum `json:"objectives,omitempty"`

	Error       string           `json:"error,omitempty"`
	Certificate string           `json:"certificate,omitempty"`
	Checked     bool             `json:"checked,omitempty"`
	Skipped     bool             `json:"skipped,omitempty"`
	Seconds     float64          `json:"seconds"`
	Stats       map[string]int64 `json:"stats,omitempty"`
}

// An optimum is the claim about one objective. A bound that is left out is infinite.
type optimum struct {
	Claim string `json:"claim"`
	Value string `json:"value,omitempty"`
	Lower string `json:"lower,omitempty"`
	Upper string `json:"upper,omitempty"`
}

func optimumOf(claim checker.Claim) optimum {
	switch claim.Answer {
	case format.Optimal:
		return optimum{Claim: claim.Answer.String(), Value: claim.Value.String()}
	case format.Sat:
		return optimum{Claim: claim.Limit.String(), Value: claim.Value.String()}
	}
	return optimum{Claim: claim.Answer.String(), Lower: textOf(claim.Lower), Upper: textOf(claim.Upper)}
}

func textOf(x *format.Number) string {
	if x == nil {
		return ""
	}
	return x.String()
}

func (r *report) add(answer session.Answer) {
	r.Answer, r.Value, r.Reason, r.Best, r.Bound = answer.String(), "", "", textOf(answer.Best), textOf(answer.Bound)
	r.Answers = append(r.Answers, r.Answer)
	r.Objectives = nil
	for _, claim := range answer.Optima {
		if len(answer.Optima) > 1 || claim.Answer == format.Sat || claim.Answer == format.Bounds {
			r.Objectives = append(r.Objectives, optimumOf(claim))
		}
	}
	if answer.Kind == format.Optimal {
		r.Value = answer.Optima[0].Value.String()
	}
	if answer.Reason != nil {
		r.Reason = answer.Reason.Error()
	}
}

func (r *report) setStats(counters []engine.Counter) {
	r.Stats = map[string]int64{}
	for _, counter := range counters {
		r.Stats[counter.Name] = counter.Count
	}
}

func (r *report) printStats(w io.Writer) {
	for _, name := range slices.Sorted(maps.Keys(r.Stats)) {
		fmt.Fprintf(w, "%-32s %d\n", name, r.Stats[name])
	}
	fmt.Fprintf(w, "%-32s %.4f\n", "seconds", r.Seconds)
}

func (r *report) printJSON(w io.Writer) error { return cli.PrintJSON(w, r) }

// printLine writes the problem's line in a batch.
func (r *report) printLine(w io.Writer) error {
	text := strings.Join(r.Answers, " ")
	switch {
	case r.Error != "":
		text = "error: " + r.Error
	case r.Skipped:
		text += " (already certified)"
	case r.Reason != "":
		text += " (" + r.Reason + ")"
	case text == "":
		text = "no question"
	}
	_, err := fmt.Fprintln(w, format.Printable(r.Problem+": "+text))
	return err
}
