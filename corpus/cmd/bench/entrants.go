package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// An entrant is a solver and how to run it.
type entrant struct {
	name    string
	program string   // must be on the PATH
	kinds   []string // the file endings that it reads
	play    func(*attempt)
}

const ours, scoped = "linproof", "linproof+push"

func allEntrants(solveFlags []string) []entrant {
	return []entrant{
		{ours, "solve", []string{"smt2", "mps", "lp", "opb"}, func(a *attempt) { solveAndCheck(a, solveFlags) }},
		{scoped, "solve", []string{"smt2"}, func(a *attempt) { solveInScope(a, solveFlags) }},
		smtEntrant("yices", "yices-smt2", "--incremental"),
		smtEntrant("opensmt", "opensmt", ""),
		smtEntrant("z3", "z3", ""),
		smtEntrant("cvc5", "cvc5", "--incremental"),
		smtEntrant("cvc5+proof", "cvc5", "--incremental", "--check-proofs"),
		{"glpsol", "glpsol", []string{"mps", "lp"}, glpsol},
		{"qsopt-ex", "esolver", []string{"mps"}, qsoptEx},
		{"highs", "highs", []string{"mps", "lp"}, highs},
		{"scip", "scip", []string{"mps", "lp", "opb"}, scip},
		{"scip-exact", "scip", []string{"mps", "lp", "opb"}, exactSCIP},
		{"roundingsat", "roundingsat", []string{"opb"}, roundingSat},
	}
}

// chooseEntrants returns those in a comma-separated list, or if it is empty, all that are installed
// but the scoped one.
func chooseEntrants(list string, solveFlags []string) ([]entrant, error) {
	all := allEntrants(solveFlags)
	missing := func(e entrant) bool {
		_, err := exec.LookPath(e.program)
		return err != nil
	}
	if list == "" {
		if missing(all[0]) {
			return nil, fmt.Errorf("solve is not on the PATH; go install ./... puts it in Go's bin folder")
		}
		return slices.DeleteFunc(all, func(e entrant) bool { return e.name == scoped || missing(e) }), nil
	}
	var chosen []entrant
	for name := range strings.SplitSeq(list, ",") {
		at := slices.IndexFunc(all, func(e entrant) bool { return e.name == name })
		if at < 0 {
			return nil, fmt.Errorf("no solver is called %q", name)
		}
		if missing(all[at]) {
			return nil, fmt.Errorf("%s is not on the PATH", all[at].program)
		}
		chosen = append(chosen, all[at])
	}
	return chosen, nil
}

// matches returns the first group of each match, joined by spaces.
func matches(pattern, text string) string {
	var found []string
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return strings.Join(found, " ")
}

const answerPattern = `(sat|unsat|unknown|infeasible|unbounded|optimal \S+)`

// answers returns the answers in a solver's output, or "" unless every question got one.
func answers(output string) string {
	found := matches(`(?m)^`+answerPattern+`\r?$`, output)
	if strings.Contains(found, "unknown") {
		return ""
	}
	return found
}

func solveAndCheck(a *attempt, flags []string) {
	certificate := a.problem + ".pf"
	output, err := a.exec("solve", slices.Concat(flags, []string{"--proof", certificate, a.problem})...)
	if err != nil {
		a.fault = "solve: " + err.Error()
	}
	answer := answers(output)
	if err != nil || answer == "" {
		return
	}
	if info, err := os.Stat(certificate); err == nil {
		a.certificate = info.Size()
	}
	solving := a.wall
	output, err = a.exec("check", "--problem", a.problem, certificate)
	a.checking = a.wall - solving
	verified := matches(`(?m)^verified `+answerPattern, output)
	if a.kind == "smt2" {
		// A script says sat where its certificate claims an optimum.
		verified = regexp.MustCompile(`optimal \S+|unbounded`).ReplaceAllString(verified, "sat")
	}
	switch {
	case err != nil:
		a.fault = "check: " + err.Error()
	case verified == answer:
		a.answer = answer
	case a.wall < a.limit:
		a.fault = "check verified another answer"
	}
}

// solveInScope puts the assertions inside one push, as a model checker would send them.
func solveInScope(a *attempt, flags []string) {
	if first := regexp.MustCompile(`(?m)^\s*\(assert\b`).FindIndex(a.text); first != nil {
		if err := os.WriteFile(a.problem, slices.Concat(a.text[:first[0]], []byte("(push 1)\n"), a.text[first[0]:]), 0o666); err != nil {
			a.fault = err.Error()
			return
		}
	}
	solveAndCheck(a, flags)
}

// smtEntrant gives the incremental flag only for a script with several questions, since it
// turns off some of a solver's simplifications.
func smtEntrant(name, program, incremental string, flags ...string) entrant {
	return entrant{name, program, []string{"smt2"}, func(a *attempt) {
		args := append(slices.Clone(flags), a.problem)
		if incremental != "" && (bytes.Count(a.text, []byte("(check-sat")) > 1 || bytes.Contains(a.text, []byte("(push"))) {
			args = append(args, incremental)
		}
		if output, err := a.exec(program, args...); err == nil && !strings.Contains(output, "(error") {
			a.answer = answers(output)
		}
	}}
}
