package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/cli"
)

// writeText starts every line with a word of its own and quotes the problem's name, so that no
// name can pass for a verdict or a digest. In a batch, each line names its certificate.
func (v *verdict) writeText(w io.Writer, batch bool) {
	if v.err != nil && batch {
		fmt.Fprintf(w, "rejected: %s: %s\n", format.Printable(v.path), format.Printable(v.err.Error()))
		return
	}
	if v.err != nil {
		fmt.Fprintf(w, "rejected: %s\n", format.Printable(v.err.Error()))
		return
	}
	problem := fmt.Sprintf("problem %.1000q %s sha256 %x", v.result.Name, v.result.Format, v.result.Digest)
	for _, claim := range v.claims.all {
		if batch {
			fmt.Fprintf(w, "verified %s  in %q  %s\n", claim, v.path, problem)
		} else {
			fmt.Fprintf(w, "verified %s\n", claim)
		}
		for _, limit := range claim.Limits() {
			if batch {
				limit += fmt.Sprintf("  in %q", v.path)
			}
			fmt.Fprintln(w, limit)
		}
	}
	if !batch {
		fmt.Fprintln(w, problem)
	}
}

// warnings returns the reader's warnings, with the problem's name quoted as in writeText.
func (v *verdict) warnings() (texts []string) {
	if v.result != nil {
		for _, w := range v.result.Warnings {
			texts = append(texts, fmt.Sprintf("%.1000q:%d:%d: %s", w.File, w.Line, w.Column, format.Printable(w.Cause)))
		}
	}
	return texts
}

func (v *verdict) writeWarnings(w io.Writer, batch bool) {
	for _, warning := range v.warnings() {
		if batch {
			warning = format.Printable(v.path) + ": " + warning
		}
		fmt.Fprintln(w, "warning:", warning)
	}
}

// claimTexts returns the verified claims, and their lines for best values that are not attained.
func (v *verdict) claimTexts() (claims, limits []string) {
	claims = []string{}
	if v.err == nil {
		for _, claim := range v.claims.all {
			claims, limits = append(claims, claim.String()), append(limits, claim.Limits()...)
		}
	}
	return claims, limits
}

func (v *verdict) writeJSON(w io.Writer) {
	object := struct {
		Certificate string         `json:"certificate"`
		Status      string         `json:"status"`
		Verified    bool           `json:"verified"`
		Claims      []string       `json:"claims"`
		Limits      []string       `json:"limits,omitempty"`
		Warnings    []string       `json:"warnings,omitempty"`
		Problem     string         `json:"problem,omitempty"`
		Format      string         `json:"format,omitempty"`
		SHA256      string         `json:"sha256,omitempty"`
		Steps       int            `json:"steps"`
		Rules       map[string]int `json:"rules"`
		Line        int            `json:"line,omitempty"`
		Step        uint32         `json:"step,omitempty"`
		Error       string         `json:"error,omitempty"`
		Seconds     float64        `json:"seconds"`
	}{
		Certificate: v.path,
		Status:      [...]string{"verified", "rejected", "unreadable"}[v.status()],
		Verified:    v.err == nil,
		Warnings:    v.warnings(),
		Rules:       map[string]int{},
		Seconds:     v.elapsed.Seconds(),
	}
	object.Claims, object.Limits = v.claimTexts()
	if r := v.result; r != nil {
		object.Problem, object.Format, object.Rules = r.Name, r.Format, r.Rules
		object.SHA256 = fmt.Sprintf("%x", r.Digest)
		for _, count := range r.Rules {
			object.Steps += count
		}
	}
	if rejection, ok := errors.AsType[*checker.Rejection](v.err); ok {
		object.Line, object.Step = rejection.Line, rejection.Step
	}
	if v.err != nil {
		object.Error = format.Printable(v.err.Error())
	}
	_ = cli.PrintJSON(w, object) // a failed write shows when w is flushed
}

func tally(all []*verdict) (byStatus [exitTrouble + 1]int) {
	for _, v := range all {
		byStatus[v.status()]++
	}
	return byStatus
}

func summary(all []*verdict) string {
	count := tally(all)
	return fmt.Sprintf("certificates: %d accepted, %d rejected, %d unreadable",
		count[exitVerified], count[exitRejected], count[exitTrouble])
}
