// Package vipr translates the certificate of a model into VIPR 1.1, the format of Cheung, Gleixner and Steffy
// ("Verifying Integer Programming Results"), so that an independent checker can confirm it.
//
// A step here is a clause; VIPR has only linear constraints, each under a set of assumptions. So each step is
// replayed in the context that uses it, with a constraint at hand for each of its hypotheses. VIPR also has no
// strict inequality, so the cutoff is left out of every sum, and a contradiction that rests on it comes out as
// the bound on the objective. Where that does not work, the translation starts again, and also uses VIPR's rule
// that the objective may be taken to be no worse than at the solution.
package vipr

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// Export writes c in VIPR's format, and returns a note for each way in which the objective had to be restated.
// The derivations wait in the empty file spool, since their count comes before them, and nothing goes to w
// unless all can be expressed.
func Export(w io.Writer, c *derivation.Certificate, spool *os.File) (notes []string, err error) {
	if c.Model == nil {
		return nil, errors.New("VIPR describes only linear and integer programs, and this problem is SMT-LIB")
	}
	if len(c.Model.Conditions) > 0 {
		condition := c.Model.Conditions[0]
		return nil, fmt.Errorf("VIPR has only linear constraints, and this model has the %s %s on line %d",
			condition.Kind, format.Printable(condition.Name), condition.Line)
	}
	if claim := &c.Claims[0]; claim.Step == 0 {
		return nil, fmt.Errorf("VIPR can state only optimal, infeasible and a proved bound, and this claim is %s", claim)
	}
	t := newTranslator(c, false)
	err = t.write(w, spool)
	if errors.Is(err, errCutoff) && c.Claims[0].Answer == format.Optimal {
		t = newTranslator(c, true)
		err = t.write(w, spool)
	}
	return t.notes, err
}

func (t *translator) write(w io.Writer, spool *os.File) error {
	var head bytes.Buffer
	fmt.Fprintf(&head, "%% %s, SHA-256 %s\n", format.Printable(t.c.Name), t.c.Digest)
	for _, note := range t.notes {
		fmt.Fprintf(&head, "%% %s\n", note)
	}
	t.file.out = bufio.NewWriter(&head)
	t.writeProblem()
	t.writeClaim()
	t.file.out.Flush()
	stated := len(t.file.rests)

	t.file.out.Reset(io.NewOffsetWriter(spool, 0))
	t.file.size = 0
	if err := t.translate(); err != nil {
		return err
	}
	if err := t.file.out.Flush(); err != nil {
		return err
	}
	fmt.Fprintf(&head, "DER %d\n", len(t.file.rests)-stated)
	_, err := io.Copy(w, io.MultiReader(&head, io.NewSectionReader(spool, 0, t.file.size)))
	return err
}

func (t *translator) writeProblem() {
	model, out := t.c.Model, t.file.out
	t.names = names{}
	fmt.Fprintf(out, "VER 1.1\nVAR %d\n", len(model.Columns))
	var integers []int
	variables := names{}
	bounds, rows := 0, 0
	for i, column := range model.Columns {
		fmt.Fprintln(out, variables.unique(word(column.Name)))
		if column.Integer {
			integers = append(integers, i)
		}
		bounds += sideCount(column.Lower, column.Upper)
	}
	fmt.Fprintf(out, "INT %d\n", len(integers))
	for _, i := range integers {
		fmt.Fprintln(out, i)
	}
	sense := "min"
	if t.maximize {
		sense = "max"
	}
	fmt.Fprintf(out, "OBJ %s\n%s\n", sense, t.file.appendForm(nil, t.objective))
	for _, row := range model.Rows {
		rows += sideCount(row.Lower, row.Upper)
	}
	fmt.Fprintf(out, "CON %d %d\n", bounds+rows, bounds)
	for _, column := range model.Columns {
		t.writeSides(column.Name, column.Term, column.Lower, column.Upper)
	}
	for _, row := range model.Rows {
		t.writeSides(row.Name, row.Term, row.Lower, row.Upper)
	}
}

func isEquation(lower, upper format.Bound) bool {
	return lower.Finite() && upper.Finite() && lower.Value.Equal(upper.Value)
}

func sideCount(lower, upper format.Bound) int {
	switch {
	case !lower.Finite() && !upper.Finite():
		return 0
	case lower.Finite() && upper.Finite() && !isEquation(lower, upper):
		return 2
	}
	return 1
}

// writeSides states a row or column as the model has it, neither scaled nor tightened.
func (t *translator) writeSides(name string, term format.Term, lower, upper format.Bound) {
	form, _ := t.c.Linear(term)
	if isEquation(lower, upper) {
		index := t.file.state(t.names.unique(word(name)), 'E', lower.Value, form)
		t.stated[lower.Lit], t.stated[upper.Lit] = index, index
		return
	}
	if lower.Finite() {
		t.stated[lower.Lit] = t.file.state(t.names.unique(word(name)+"_lower"), 'G', lower.Value, form)
	}
	if upper.Finite() {
		t.stated[upper.Lit] = t.file.state(t.names.unique(word(name)+"_upper"), 'L', upper.Value, form)
	}
}

func (t *translator) writeClaim() {
	out := t.file.out
	if t.claim.Unbeaten() == nil {
		out.WriteString("RTP infeas\nSOL 0\n")
		return
	}
	lower, upper := t.optimum.String(), t.optimum.String()
	if t.claim.Answer == format.Bounds {
		lower, upper = t.side(t.claim.Lower, "-inf"), t.side(t.claim.Upper, "inf")
	}
	if !t.claim.HasModel() {
		fmt.Fprintf(out, "RTP range %s %s\nSOL 0\n", lower, upper)
		return
	}
	// With no objective the bound to prove would be a tautology, which viprchk refuses.
	if len(t.objective) == 0 && t.maximize {
		upper = "inf"
	} else if len(t.objective) == 0 {
		lower = "-inf"
	}
	values := map[string]format.Number{}
	for _, v := range t.claim.Values {
		values[v.Name] = v.Number
	}
	var point derivation.Form
	for _, column := range t.c.Model.Columns {
		if v := values[column.Name]; !v.IsZero() {
			point = append(point, derivation.Entry{Leaf: column.Term, Coef: v})
		}
	}
	fmt.Fprintf(out, "RTP range %s %s\nSOL 1\nbest %s\n", lower, upper, t.file.appendForm(nil, point))
}

// side spells one of a claim's bounds, less the objective's constant.
func (t *translator) side(bound *format.Number, infinite string) string {
	if bound == nil {
		return infinite
	}
	return bound.Sub(t.claim.Unbeaten().Sub(t.optimum)).String()
}

// word makes a name into one token that starts no comment.
func word(name string) string {
	name = strings.ReplaceAll(format.Printable(name), " ", "_")
	if name == "" || name[0] == '%' {
		return "_" + name
	}
	return name
}

// names counts how often each name has been asked for. VIPR wants them unique, though it refers by index.
type names map[string]int

// unique returns the name, with a suffix if it is taken or is of the kind that derivations have.
func (n names) unique(name string) string {
	derived := len(name) > 1 && name[0] == 'd' && strings.Trim(name[1:], "0123456789") == ""
	if n[name]++; n[name] == 1 && !derived {
		return name
	}
	return n.unique(name + "_" + strconv.Itoa(n[name]))
}
