package plan

import (
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/plan/symmetry"
)

// sorting is the translation of a program that lacks the ordering rows of another.
type sorting struct {
	translation
	relaxed *symmetry.Unordered
}

// The work that the search for ordering rows may take, for each entry. Where there are none it takes far less.
const symmetryWork = 2000

// unordered returns the program without its ordering rows, or nil if it has none.
func (p *problem) unordered() *program {
	whole := p.program()
	if !whole.examined {
		whole.examined = true
		if relaxed := symmetry.Find(p.env, whole.sys, whole.form.Form, symmetryWork*whole.entries); relaxed != nil {
			p.env.Stats.Add("plan.orderings", int64(len(whole.sys.Rows)-len(relaxed.System.Rows)))
			whole.unordered = newProgram(sorting{whole.translation, relaxed}, &relaxed.System, whole.form, whole.shape)
		}
	}
	return whole.unordered
}

func (t sorting) pointOf(out linear.Outcome) point {
	sorted := t.relaxed.Sort(out.Point())
	if sorted == nil || out.Status == linear.Unbounded {
		return nil
	}
	return t.translation.pointOf(linear.Outcome{Values: sorted})
}
