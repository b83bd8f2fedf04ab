package search

import (
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/lp/presolve"
	"github.com/linproof/linproof/solver/internal/mip/cuts"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

const maxPresolveRounds = 8

// presolve shrinks the model and sets up its LP. It uses only what can be
// derived, so no argument from dominance or symmetry. If it finds a conflict,
// it returns the weights that show it. The LP starts from basis, if that is not nil.
func (s *search) presolve(basis []fsimplex.State) (conflict []guide.Weight) {
	s.spend(0)
	s.lp = nil
	probed, merged := 0, false
	for round := 0; ; round++ {
		if conflict = s.propagate(nil); conflict != nil {
			return conflict
		}
		// Probing is slow among columns that are fixed but not yet gone.
		changed := round < maxPresolveRounds && (s.tightenRows() || s.worthRestarting() || s.dom.hasNewBinaries())
		if !changed && round < maxPresolveRounds && probed < 2 {
			mark := len(s.dom.trail)
			if conflict = s.probe(); conflict != nil {
				return conflict
			}
			changed, probed = len(s.dom.trail) > mark, probed+1
		}
		if !changed && !merged && !s.aside {
			changed, merged = s.mergeCliques(), true
		}
		var kept []int32
		lower, upper, pinned := s.pinIdleColumns()
		changed = changed || pinned && round < maxPresolveRounds
		s.m, kept = s.m.reduce(lower, upper)
		if basis != nil {
			basis = gather(basis, kept)
		}
		running := s.spend(2 * s.m.nonzeros())
		s.dom, s.implied, s.pool = newDomain(s.m), nil, nil
		s.readBest()
		if !changed || !running {
			break
		}
	}
	if !s.stopped || s.host.Allowance() > 0 {
		s.newLP(basis)
	}
	return nil
}

// newLP sets up the model's relaxation, which starts from basis if that is not nil.
func (s *search) newLP(basis []fsimplex.State) {
	relaxed := s.m.Relax()
	if basis == nil {
		basis = s.firstBasis(relaxed)
	}
	s.lp, s.trial = fsimplex.New(relaxed), fsimplex.Snapshot{}
	s.lp.Stop = func() bool { return !s.spend(0) }
	if basis != nil {
		s.lp.SetBasis(basis)
	}
}

// firstBasis solves a large relaxation by way of a smaller one. Only the basis
// is kept, so reductions that cannot be derived do no harm. It may return nil.
func (s *search) firstBasis(relaxed *fsimplex.Problem) []fsimplex.State {
	const fewestRows = 200
	if len(s.m.Rows) < fewestRows {
		return nil
	}
	reduction := presolve.Reduce(relaxed)
	if reduction == nil || !s.spend(reduction.Work) {
		return nil
	}
	s.lp = fsimplex.New(reduction.Problem)
	s.lp.Stop = func() bool { return !s.spend(0) }
	status := s.lp.Solve()
	if s.spend(0); status != fsimplex.Optimal && status != fsimplex.Limit {
		return nil
	}
	return reduction.Basis(s.lp.Basis(nil), s.lp.ReducedCosts(nil))
}

// tightenRows replaces rows by cuts with smaller coefficients, and reports whether there was any.
func (s *search) tightenRows() (changed bool) {
	for i := range s.m.base {
		if cut := cuts.Tighten(&s.m.Rows[i], s.dom.lower, s.dom.upper, s.m.Integer); cut != nil && s.admit(cut) {
			// The cut implies the row only within the bounds that it was derived from.
			s.m.keepBounds(cut.Index, s.dom)
			s.m.Rows[i], changed = cut.Row, true
		}
	}
	return changed
}

// admit asks the host to check a cut, and gives it its ID.
func (s *search) admit(cut *guide.Cut) (ok bool) {
	cut.ID, ok = s.host.AddCut(s.m.liftCut(*cut))
	if ok {
		s.cutRoom -= cutBytes(cut)
	}
	return ok
}

// cutBytes estimates the memory that an accepted cut takes, here and in the host, with its reason and later its proof.
func cutBytes(cut *guide.Cut) int {
	bytes := 900 + 56*len(cut.Index) + 16*len(cut.Split.Index) + 44*(len(cut.Down)+len(cut.Up))
	if cut.Why != nil {
		bytes += 44*len(cut.Why.Weights) + 400*len(cut.Why.Inferences)
	}
	return bytes
}
