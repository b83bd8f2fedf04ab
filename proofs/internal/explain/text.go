package explain

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/core"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// Text writes the given claims of c, each with its derivation. Steps keep their ids, come after their
// premises, and are told once; those first needed in a case are indented under it.
func Text(w io.Writer, c *derivation.Certificate, claims []*derivation.Claim) error {
	p := printer{explainer: newExplainer(c), out: bufio.NewWriter(w), told: make([]bool, c.StepCount()+1)}
	fmt.Fprintf(p.out, "problem %s, SHA-256 %s\n", format.Printable(c.Name), c.Digest)
	for _, caveat := range c.Caveats() {
		fmt.Fprintln(p.out, caveat)
	}
	for _, claim := range claims {
		p.enter(claim)
		fmt.Fprintf(p.out, "\n%s", verdict(claim))
		if len(c.Claims) > 1 {
			fmt.Fprintf(p.out, ", for the check-sat on line %d", claim.Line)
		}
		p.out.WriteString("\n")
		for _, section := range p.evidence(claim, core.Find(c, claim)) {
			p.out.WriteString("\n")
			p.define("")
			fmt.Fprintf(p.out, "%s:\n", section.Title)
			p.table("  ", section.Lines)
		}
		if claim.Step != 0 {
			p.out.WriteString("\nEach step reads: if everything left of |- holds, then something right of it does.\n\n")
			if p.told[claim.Step] {
				fmt.Fprintf(p.out, "See step %d.\n", claim.Step)
			} else if err := p.derivation(claim.Step); err != nil {
				return err
			}
		}
	}
	return p.out.Flush()
}

type printer struct {
	*explainer
	out     *bufio.Writer
	told    []bool // by step
	defined int    // abbreviations printed
}

// A frame is a step whose premises are being told.
type frame struct {
	step     uint32
	depth    int
	premises []premise
}

// deepestIndent keeps a deep search tree on the page.
const deepestIndent = 16

func indent(depth int) string { return strings.Repeat("| ", min(depth, deepestIndent)) }

func (p *printer) derivation(root uint32) error {
	open := func(id uint32, depth int) frame {
		s := p.c.Step(id)
		p.told[id] = true
		return frame{id, depth, p.premises(&s)}
	}
	for stack := []frame{open(root, 0)}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if len(top.premises) == 0 {
			if err := p.step(top.step, indent(top.depth)); err != nil {
				return err
			}
			stack = stack[:len(stack)-1]
			continue
		}
		next, depth := top.premises[0], top.depth
		top.premises = top.premises[1:]
		if next.refutes != "" {
			if !next.continues {
				p.define(indent(depth))
				fmt.Fprintf(p.out, "%scase %s:\n", indent(depth), next.refutes)
			}
			depth++
		}
		if !p.told[next.step] {
			stack = append(stack, open(next.step, depth))
		} else if next.refutes != "" {
			fmt.Fprintf(p.out, "%ssee step %d\n", indent(depth), next.step)
		}
	}
	return nil
}

// step prints one step, and reports whether the output still works.
func (p *printer) step(id uint32, margin string) error {
	s := p.c.Step(id)
	a := p.account(&s)
	p.define(margin)
	sequent := strings.TrimPrefix(strings.Join(a.hypotheses, ", ")+" |- "+strings.Join(a.conclusions, ", "), " ")
	_, err := fmt.Fprintf(p.out, "%s%d. %s\n%s    by %s\n", margin, id, sequent, margin, strings.TrimSuffix(a.rule+": "+a.remark, ": "))
	var lines []line
	for _, y := range a.yields {
		lines = append(lines, line{Lead: fmt.Sprint(y.step, " gives"), Formula: y.text})
	}
	p.table(margin+"      ", append(lines, a.working...))
	return err
}

// define prints the abbreviations made since it was last called.
func (p *printer) define(margin string) {
	for ; p.defined < len(p.definitions); p.defined++ {
		fmt.Fprintf(p.out, "%slet #%d = %s\n", margin, p.defined+1, p.definitions[p.defined])
	}
}

func (p *printer) table(margin string, lines []line) {
	const widestColumn = 44
	width := func(cell func(line) string) (most int) {
		for _, l := range lines {
			if n := len(cell(l)); n <= widestColumn {
				most = max(most, n)
			}
		}
		return most
	}
	leads, formulas := width(func(l line) string { return l.Lead }), width(func(l line) string { return l.Formula })
	for _, l := range lines {
		if l.Note == "" {
			fmt.Fprintf(p.out, "%s%*s  %s\n", margin, leads, l.Lead, l.Formula)
		} else {
			fmt.Fprintf(p.out, "%s%*s  %-*s   %s\n", margin, leads, l.Lead, formulas, l.Formula, l.Note)
		}
	}
}
