package main

import (
	"bytes"
	"os"
	"regexp"
	"strings"
)

// optimise runs a solver that may write a report, and looks for its verdict there and in its output.
func (a *attempt) optimise(infeasible, optimal, program string, args ...string) {
	output, _ := a.exec(program, args...)
	report, _ := os.ReadFile(a.report())
	output += string(report)
	if value := matches(optimal, output); value != "" {
		a.answer = "optimal " + value
	} else if matches("("+infeasible+")", output) != "" {
		a.answer = "infeasible"
	}
}

func (a *attempt) report() string { return a.problem + ".sol" }

func glpsol(a *attempt) {
	syntax := map[string]string{"mps": "--freemps", "lp": "--lp"}[a.kind]
	if bytes.Contains(a.text, []byte("\n N  ")) {
		syntax = "--mps" // fixed columns, where names may hold spaces
	}
	a.optimise(`HAS NO \w+ FEASIBLE`, `Status: +(?:INTEGER )?OPTIMAL\nObjective: .*= (\S+)`,
		"glpsol", "--cuts", "--pcost", syntax, a.problem, "-o", a.report())
	a.rounded = true
}

func qsoptEx(a *attempt) {
	// Given integer columns, it would solve the relaxation.
	if !regexp.MustCompile(`'MARKER'|\n +(BV|UI|LI) `).Match(a.text) {
		a.optimise(`status = INFEASIBLE`, `status OPTIMAL\s+Value = (\S+)`, "esolver", "-O", a.report(), a.problem)
	}
}

func exactSCIP(a *attempt) {
	a.optimise(`solved \[infeasible\]`, `(?s)\[optimal solution found\].*?Exact Primal Bound +: (\S+)`,
		"scip", "-c", "set exact enable TRUE read "+a.problem+" optimize quit")
}

func scip(a *attempt) {
	a.optimise(`solved \[infeasible\]`, `(?s)\[optimal solution found\].*?Primal Bound +: (\S+)`,
		"scip", "-c", "read "+a.problem+" optimize quit")
	a.rounded = true
}

// highs runs on one thread, and is allowed no relative gap.
func highs(a *attempt) {
	options := a.problem + ".options"
	if err := os.WriteFile(options, []byte("mip_rel_gap = 0\nthreads = 1\nlog_file = "+a.problem+".log\n"), 0o666); err != nil {
		a.fault = err.Error()
		return
	}
	a.optimise(`(?i:status) +:? *Infeasible`, `(?s)(?:Model status +: Optimal\n.*?Objective value +:|Status +Optimal\n +Primal bound) +(\S+)`,
		"highs", "--options_file", options, a.problem)
	a.rounded = true
}

func roundingSat(a *attempt) {
	output, _ := a.exec("roundingsat", "--verbosity=0", a.problem) // its exit status is its answer
	switch value := matches(`(?m)^o (\S+)\ns OPTIMUM FOUND`, output); {
	case value != "":
		a.answer = "optimal " + value
	case strings.Contains(output, "s UNSATISFIABLE"):
		a.answer = "infeasible"
	case strings.Contains(output, "s SATISFIABLE") && !bytes.Contains(a.text, []byte("min:")):
		a.answer = "optimal 0"
	}
}
