package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync/atomic"
	"time"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/proofs/internal/core"
	"github.com/linproof/linproof/proofs/internal/derivation"
	"github.com/linproof/linproof/proofs/internal/explain"
)

type coreCommand struct {
	minimal, json    bool
	claim, objective int
	solver           solver
}

func (cc *coreCommand) addFlags(flags *cli.Flags) {
	cc.solver.timeout = time.Minute
	flags.Bool(&cc.minimal, "minimal")
	flags.Bool(&cc.json, "json")
	flags.Count(&cc.claim, "claim")
	flags.Count(&cc.objective, "objective")
	flags.String(&cc.solver.path, "solve")
	flags.Duration(&cc.solver.timeout, "timeout")
}

// A coreReport is what is printed about one claim.
type coreReport struct {
	Claim      int        `json:"claim"`
	Objective  int        `json:"objective,omitempty"` // of several
	Answer     string     `json:"answer"`
	Assertions int        `json:"assertions"` // in force
	Minimal    bool       `json:"minimal"`
	Undecided  int        `json:"undecided,omitempty"`
	Core       []coreItem `json:"core"`
}

type coreItem struct {
	Kind    string `json:"kind"`
	Name    string `json:"name,omitempty"`
	Side    string `json:"side,omitempty"`
	Line    int    `json:"line"`
	Formula string `json:"formula"`
}

func (cc *coreCommand) run(j *job) error {
	c, err := j.load()
	if err != nil {
		return err
	}
	claims, err := cc.refuted(c)
	if err != nil {
		return err
	}
	syntax, err := problemSyntax(j.outputPath, c, len(claims))
	if err != nil {
		return wrongCall{err}
	}
	if cc.minimal {
		if err := cc.solver.start(j); err != nil {
			return err
		}
	}
	out := bufio.NewWriter(j.stdout)
	for _, claim := range claims {
		p := core.Problem{Certificate: c, Claim: claim, Assertions: core.Find(c, claim)}
		undecided := 0
		if cc.minimal {
			if p, undecided, err = cc.minimize(j, p); err != nil {
				return err
			}
		}
		if j.outputPath != "" {
			if i := slices.IndexFunc(p.Assertions, isCondition); i >= 0 && syntax != format.SMTLIB {
				return wrongCall{fmt.Errorf("the core has the %s, so it can be written only as .smt2", core.Describe(p.Assertions[i]))}
			}
			if err := j.write(func(w io.Writer) error { _, err := w.Write(p.Text(syntax)); return err }); err != nil {
				return err
			}
		}
		if j.outputPath != files.Standard {
			cc.print(out, p, undecided)
		}
		if err := out.Flush(); err != nil {
			return err
		}
	}
	return nil
}

func isCondition(a *derivation.Assertion) bool { return a.Origin == derivation.Condition }

// refuted returns those of the chosen claims that have a core.
func (cc *coreCommand) refuted(c *derivation.Certificate) ([]*derivation.Claim, error) {
	claims, err := choose(c, cc.claim)
	if err != nil {
		return nil, err
	}
	if cc.objective > 0 {
		if claims = slices.DeleteFunc(claims, func(claim *derivation.Claim) bool { return max(claim.Part, 1) != cc.objective }); len(claims) == 0 {
			return nil, wrongCall{fmt.Errorf("no claim is about an objective %d", cc.objective)}
		}
	}
	if len(claims) == 1 && claims[0].Step == 0 {
		return nil, fmt.Errorf("the answer is %s, which has no core", claims[0].Answer)
	}
	if claims = slices.DeleteFunc(claims, func(claim *derivation.Claim) bool { return claim.Step == 0 }); len(claims) == 0 {
		return nil, errors.New("no answer is unsat or optimal, so there is no core")
	}
	return claims, nil
}

// problemSyntax chooses the format in which a core goes to path, by its ending.
func problemSyntax(path string, c *derivation.Certificate, cores int) (format.Syntax, error) {
	syntax, named := format.SyntaxOf(path)
	switch {
	case path != "" && cores > 1:
		return 0, fmt.Errorf("there are %d cores; choose one for -o with --claim or --objective", cores)
	case !named:
		return core.NativeSyntax(c), nil
	case syntax == format.OPB:
		return 0, errors.New("a core cannot be written as OPB; use .smt2, .mps or .lp")
	case syntax != format.SMTLIB && c.Model == nil:
		return 0, errors.New("the core of an SMT-LIB problem can be written only as .smt2")
	}
	return syntax, nil
}

func (cc *coreCommand) minimize(j *job, p core.Problem) (core.Problem, int, error) {
	var settled, size atomic.Int64
	progress := cli.StartProgress(j.stderr, func() string {
		return fmt.Sprintf("%d of %d are needed so far", settled.Load(), size.Load())
	})
	defer progress.Stop()
	return core.Minimize(p, cc.solver.solve, func(done, all int) {
		settled.Store(int64(done))
		size.Store(int64(all))
	})
}

// print writes to out, which remembers a failed write.
func (cc *coreCommand) print(out *bufio.Writer, p core.Problem, undecided int) {
	report := coreReport{
		Claim: p.Claim.Number, Objective: p.Claim.Part, Answer: p.Claim.String(), Assertions: len(p.Claim.InForce()),
		Minimal: cc.minimal && undecided == 0, Undecided: undecided, Core: []coreItem{},
	}
	for _, a := range p.Assertions {
		item := coreItem{a.Noun(), a.Name, a.Side(), a.Pos.Line, explain.Formula(p.Certificate, a)}
		report.Core = append(report.Core, item)
	}
	if cc.json {
		cli.PrintJSON(out, report)
		return
	}
	if report.Objective > 0 {
		fmt.Fprintf(out, "claim %d (line %d), objective %d: ", report.Claim, p.Claim.Line, report.Objective)
	} else if len(p.Certificate.Claims) > 1 {
		fmt.Fprintf(out, "claim %d (line %d): ", report.Claim, p.Claim.Line)
	}
	noun := "assertions"
	if m := p.Certificate.Model; m != nil && len(m.Conditions) > 0 {
		noun = "bounds and conditions"
	} else if m != nil {
		noun = "bounds on rows and columns"
	}
	fmt.Fprintf(out, "%s, by %d of %d %s", report.Answer, len(report.Core), report.Assertions, noun)
	if report.Minimal {
		out.WriteString("; none can be left out")
	} else if undecided > 0 {
		fmt.Fprintf(out, "; solve could not tell whether %d of them can be left out", undecided)
	}
	out.WriteString("\n")
	for i, a := range p.Assertions {
		fmt.Fprintf(out, "  line %d: %s: %s\n", a.Pos.Line, core.Title(a), report.Core[i].Formula)
	}
}
