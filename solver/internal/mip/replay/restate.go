package replay

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A restatement is the system with the equations that a guide has found, and the columns that it has fixed.
type restatement struct {
	linear.System
	derived map[format.Lit]*fact // the bounds that the system does not have
}

// Restate implements guide.Host. It refuses with a cutoff, under which what is inferred need not hold for
// every point, and with a strict bound, since an infimum comes with no refutation to check the equations by.
func (r *Replay) Restate(prove func() []guide.Equation) bool {
	if !r.MayRestate || r.hasCutoff() || r.aim != optimum || r.anyStrict(r.rows) {
		return false
	}
	equations := prove()
	if r.hasCutoff() || r.clash != nil || r.aim != optimum {
		return false
	}
	next := &restatement{linear.System{Columns: slices.Clone(r.sys.Columns), Rows: slices.Clone(r.sys.Rows)}, map[format.Lit]*fact{}}
	export := func(f *fact) linear.Bound {
		if lit := r.literal(f); f.origin == derived {
			next.derived[lit] = f
		}
		return linear.Bound{Value: f.value, Lit: f.lit, Strict: f.strict}
	}
	for j := range next.Columns {
		if lower, upper := r.bounds[2*j], r.bounds[2*j+1]; lower != nil && upper != nil && lower.value.Cmp(upper.value) == 0 {
			next.Columns[j].Range = linear.Range{Lower: export(lower), Upper: export(upper)}
		}
	}
	for _, e := range equations {
		above, below := r.rowByID(e.AtMost), r.rowByID(e.AtLeast)
		if above == nil || below == nil || above.upper == nil || below.upper == nil || !above.form.Equal(below.form.Neg()) {
			continue
		}
		row := linear.Row{Form: above.form, Range: linear.Range{Lower: export(below.upper), Upper: export(above.upper)}}
		row.Lower.Value = row.Lower.Value.Neg()
		next.Rows = append(next.Rows, row)
	}
	r.env.Work += 5*int64(len(next.Columns)+len(next.Rows)) + 50*int64(len(next.derived))
	r.restated = next
	return true
}

// Restated returns the system that is to be solved in place of that of a replay which has ended, or nil.
// It has the same columns and the same points.
func (r *Replay) Restated() *linear.System {
	if r.restated == nil {
		return nil
	}
	return &r.restated.System
}

// Discharge turns a step that refutes bounds of the restated system into one that refutes the system's own.
// It may be called once, and returns no literals if it is stopped or the guide was wrong.
func (r *Replay) Discharge(step proofs.Step, used []format.Lit) (proofs.Step, []format.Lit) {
	defer r.publish()
	r.aim, r.start = rootBound, r.env.Work
	var facts []*fact
	var given []format.Lit
	for _, lit := range used {
		f := r.restated.derived[lit]
		if f == nil {
			given = append(given, lit)
			continue
		}
		if f.group != nil {
			// A member has no step of its own, so a copy is derived from the group.
			f = newFact(derived, nil, f.column, f.upper, f.value)
			f.proof = r.assuming(r.negate(f), nil)
		}
		f.needed, facts = true, append(facts, f)
	}
	if facts == nil {
		return step, used
	} else if r.retract(0, &proof{}) == nil || r.hasCutoff() {
		return 0, nil
	}
	used, cited := r.used()
	used = slices.Compact(slices.Sorted(slices.Values(append(used, given...))))
	if r.env.Log == nil {
		return 0, used
	}
	e, from := r.newEmitter(cited)
	defer e.release()
	for _, f := range facts {
		// The checker takes no premise whose literal holds already, and none after a conflict.
		if _, holds := slices.BinarySearch(used, e.literal(f)); holds {
			continue
		}
		e.establish(f)
		if _, fails := slices.BinarySearch(used, f.lit.Not()); fails {
			step = f.step
			break
		}
		from = append(from, f.step)
	}
	return e.log.Add(used, nil, proofs.Reason{Rule: format.RuleResolve, From: append(from, step)}), used
}
