//go:build unix

package main

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestRace races shell scripts that stand in for the solvers.
func TestRace(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	t.Setenv("PATH", folder+":"+os.Getenv("PATH"))
	for name, text := range map[string]string{
		"solve":      `echo certificate >"$2"; grep -q status "$3" || echo unsat`,
		"check":      `if grep -q forged "$2"; then echo rejected; exit 1; fi; echo verified unsat`,
		"z3":         "echo sat",
		"yices-smt2": "echo unsat",
		"opensmt":    "echo unknown",
		"good.smt2":  "(set-info :status unsat)",
		"bad.smt2":   "; forged",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n"+text+"\n"), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	status := run(strings.Fields("--solvers linproof,z3,yices,opensmt --table runs.tsv --plot plot.svg ."), &out, &out)
	for _, want := range []string{
		`FAULT linproof on bad.smt2: check: exit status 1`, `FAULT z3 on good.smt2: says sat, but unsat is verified`,
		`linproof +1 of 2`, `z3 +1 of 2`, `yices +2 of 2`, `opensmt +0 of 2 +20.000 +20.000`,
	} {
		if !regexp.MustCompile(want).MatchString(out.String()) || status != 1 {
			t.Errorf("got the status %d, and no %q in\n%s", status, want, out.String())
		}
	}
	if table, _ := os.ReadFile("runs.tsv"); !regexp.MustCompile(`(?m)^good.smt2\tlinproof\tunsat\t.*\t12$`).Match(table) {
		t.Errorf("got the table\n%s", table)
	}
	var plot struct {
		Labels []string `xml:"text"`
	}
	svg, _ := os.ReadFile("plot.svg")
	if err := xml.Unmarshal(svg, &plot); err != nil || !strings.HasSuffix(strings.Join(plot.Labels, ","), "z3: 1 of 2,yices: 2 of 2,opensmt: 0 of 2") {
		t.Errorf("the plot has the labels %q, and the error %v", plot.Labels, err)
	}
}

func TestEachPeerIsUnderstood(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	t.Setenv("PATH", folder+":"+os.Getenv("PATH"))
	for name, text := range map[string]string{
		"solve":       `case $3 in *.smt2) grep -q '^(push 1)$' "$3" && echo sat || echo unknown;; *) echo optimal 7;; esac`,
		"check":       "echo verified optimal 7",
		"highs":       `printf 'Model status        : Optimal\nObjective value     :  7.0000000001e+00\n'`,
		"scip":        `printf 'problem is solved [optimal solution found]\nPrimal Bound       : +7.0e+00\n'`,
		"roundingsat": `printf 'o 9\no 7\ns OPTIMUM FOUND\n'; exit 30`,
		"a.smt2":      "(assert true)",
		"b.mps":       "",
		"c.opb":       "",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n"+text+"\n"), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	status := run(strings.Fields("--solvers linproof,linproof+push,highs,scip,roundingsat ."), &out, &out)
	for _, want := range []string{`linproof +2 of 3`, `linproof\+push +1 of 1`, `highs +1 of 1`, `scip +2 of 2`, `roundingsat +1 of 1`} {
		if !regexp.MustCompile(want).MatchString(out.String()) || status != 0 {
			t.Errorf("got the status %d, and no %q in\n%s", status, want, out.String())
		}
	}
}

func TestOnlyRoundedOptimaMayDiffer(t *testing.T) {
	for _, test := range []struct {
		answer         string
		rounded, agree bool
	}{
		{"optimal 866/120", false, true},
		{"optimal 7.216666667", false, false},
		{"optimal 7.216666667", true, true},
		{"optimal 7.2", true, false},
		{"infeasible", true, false},
	} {
		if got := (result{answer: test.answer, rounded: test.rounded}).agrees("optimal 433/60"); got != test.agree {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}
