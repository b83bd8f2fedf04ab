package trim

import (
	"bufio"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// A rewriter copies the needed records under their new ids, and adds delete records.
type rewriter struct {
	*graph
	out  *bufio.Writer // which remembers a failed write
	line []byte
	size Size
	read int64

	spent     []uint32 // steps past their last use, not yet deleted
	neglected int      // such steps that never will be
}

const (
	deletionsPerLine = 16

	// A certificate that was already lean would grow by its delete records. They are put off while that is so,
	// as long as the checker is left holding no more than this many spent steps.
	tolerableSteps = 100_000
)

func (w *rewriter) rewrite(r *format.Record) {
	switch r.Kind {
	case format.RecordDelete:
	case format.RecordTerm:
		if w.terms.keep(r, &w.size.Terms) {
			eachTerm(r, w.renameTerm)
			w.write(r)
		}
	case format.RecordStep:
		if w.steps.keep(r, &w.size.Steps) {
			eachTerm(r, w.renameTerm)
			for i, id := range r.From {
				r.From[i] = w.cite(id)
			}
			w.write(r)
		}
	case format.RecordQuestion:
		// The source may now reach a reset, after which no earlier step can be named.
		w.deleteSpent(len(w.spent))
		w.neglected, w.spent = w.neglected+len(w.spent), nil
		w.write(r)
	case format.RecordClaim:
		// Bounds that need no step may name any.
		if derivation.HasRefutation(r) && int(r.ID) < len(w.steps.renamed) {
			r.ID = w.cite(r.ID)
		}
		w.write(r)
	default:
		w.write(r)
	}
	w.read = r.End
	for r.Kind != format.RecordEnd && len(w.spent) >= deletionsPerLine && w.deleteSpent(deletionsPerLine) {
	}
}

func (w *rewriter) renameTerm(ref *format.Ref) {
	renamed := format.NewRef(format.RefDerived, w.terms.renamed[ref.Index()])
	if ref.Negated() {
		renamed = renamed.Not()
	}
	*ref = renamed
}

// cite returns the new id of a step, and counts off one of its uses.
func (w *rewriter) cite(id uint32) uint32 {
	if w.steps.uses[id]--; w.steps.uses[id] == 0 {
		w.spent = append(w.spent, w.steps.renamed[id])
	}
	return w.steps.renamed[id]
}

// deleteSpent deletes the first n spent steps, unless that is put off.
func (w *rewriter) deleteSpent(n int) bool {
	r := format.Record{Kind: format.RecordDelete, From: w.spent[:n]}
	w.line = r.Append(w.line[:0])
	if n == 0 || w.size.Bytes+int64(len(w.line)) > w.read && w.neglected+len(w.spent) <= tolerableSteps {
		return false
	}
	w.spent = w.spent[n:]
	w.write(&r)
	return true
}

func (w *rewriter) write(r *format.Record) {
	w.line = r.Append(w.line[:0])
	w.out.Write(w.line)
	w.size.Bytes += int64(len(w.line))
}
