// Package trim copies a certificate without the steps and terms that its claims do not need.
package trim

import (
	"bufio"
	"io"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// Size measures a certificate, unpacked.
type Size struct {
	Steps, Terms int
	Bytes        int64
}

// A Plan is a verified certificate, with what is needed of it marked.
type Plan struct {
	graph
	spool io.ReadWriteSeeker
}

// Read verifies a certificate, and copies it to the empty file spool: in may be a pipe, and what has been
// verified must not change before it is rewritten.
func Read(in io.Reader, reading format.Reading, spool io.ReadWriteSeeker) (*Plan, error) {
	p := &Plan{graph{steps: newTable(), terms: newTable()}, spool}
	if _, err := derivation.Verify(io.TeeReader(in, spool), reading, p.observe); err != nil {
		return nil, err
	}
	p.mark()
	return p, nil
}

// Write writes what is needed, with each step deleted soon after its last use. It uses the plan up.
func (p *Plan) Write(out io.Writer) (before, after Size, err error) {
	if _, err := p.spool.Seek(0, io.SeekStart); err != nil {
		return before, after, err
	}
	w := rewriter{graph: &p.graph, out: bufio.NewWriterSize(out, 64<<10)}
	scanner := format.NewScanner(p.spool, "")
	defer scanner.Close()
	for {
		r, err := scanner.Next()
		if err == io.EOF {
			return Size{len(p.steps.uses) - 1, len(p.terms.uses) - 1, w.read}, w.size, w.out.Flush()
		} else if err != nil {
			return before, after, err
		}
		w.rewrite(r)
	}
}

// A graph says which steps and terms each step and term refers to.
type graph struct {
	steps, terms table
	premises     adjacency // of each step
	stepTerms    adjacency
	termArgs     adjacency
}

// A table has an entry for each step or each term record, from 1 up.
type table struct {
	uses    []uint32 // by the needed records and the claims
	renamed []uint32
}

func newTable() table { return table{uses: []uint32{0}, renamed: []uint32{0}} }

// An adjacency holds one list for each of the ids from 1 up.
type adjacency struct {
	ends []int
	ids  []uint32
}

func (a *adjacency) list(id int) []uint32 {
	if id == 1 {
		return a.ids[:a.ends[0]]
	}
	return a.ids[a.ends[id-2]:a.ends[id-1]]
}

// addTerms adds the list of the term records that r refers to.
func (a *adjacency) addTerms(r *format.Record) {
	eachTerm(r, func(ref *format.Ref) { a.ids = append(a.ids, ref.Index()) })
	a.ends = append(a.ends, len(a.ids))
}

// eachTerm visits the references to term records in a step or a term record.
func eachTerm(r *format.Record, visit func(*format.Ref)) {
	lists := [3][]format.Ref{r.Args}
	switch {
	case r.Kind == format.RecordStep:
		lists[1], lists[2] = r.Hypotheses, r.Conclusions
		if r.Within.Kind() == format.RefDerived {
			visit(&r.Within)
		}
	case r.Op == format.OpSymbol:
		return
	}
	for _, refs := range lists {
		for i := range refs {
			if refs[i].Kind() == format.RefDerived {
				visit(&refs[i])
			}
		}
	}
}

func (g *graph) observe(e *checker.Event) {
	switch r := e.Record; {
	case r == nil:
	case r.Kind == format.RecordTerm:
		g.terms.uses = append(g.terms.uses, 0)
		g.termArgs.addTerms(r)
	case r.Kind == format.RecordStep:
		g.steps.uses = append(g.steps.uses, 0)
		g.stepTerms.addTerms(r)
		g.premises.ids = append(g.premises.ids, r.From...)
		g.premises.ends = append(g.premises.ends, len(g.premises.ids))
	case r.Kind == format.RecordClaim && derivation.HasRefutation(r) && int(r.ID) < len(g.steps.uses):
		g.steps.uses[r.ID]++
	}
}

// mark counts the uses by what the claims need. References point backwards, so one pass does it.
func (g *graph) mark() {
	for id := len(g.steps.uses) - 1; id > 0; id-- {
		if g.steps.uses[id] > 0 {
			g.steps.use(g.premises.list(id))
			g.terms.use(g.stepTerms.list(id))
		}
	}
	for id := len(g.terms.uses) - 1; id > 0; id-- {
		if g.terms.uses[id] > 0 {
			g.terms.use(g.termArgs.list(id))
		}
	}
}

func (t *table) use(ids []uint32) {
	for _, id := range ids {
		t.uses[id]++
	}
}

// keep gives the next record its new id, counting on from *kept, and reports whether it is needed.
func (t *table) keep(r *format.Record, kept *int) bool {
	needed := t.uses[r.ID] > 0
	if needed {
		*kept++
	}
	r.ID = uint32(*kept)
	t.renamed = append(t.renamed, r.ID)
	return needed
}
