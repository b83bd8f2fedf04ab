package session

import (
	"errors"

	"github.com/linproof/linproof/format"
)

// coreSet returns the literals that the last refutation assumes.
func (s *Script) coreSet() (map[format.Lit]bool, error) {
	if s.last == nil || s.last.Kind != format.Unsat {
		return nil, s.whyMissing("core")
	}
	core := map[format.Lit]bool{}
	for _, l := range s.solver.Core() {
		core[l] = true
	}
	return core, nil
}

// takeFrom reports whether the core holds t, and removes it, so that what is stated twice is listed once.
func (s *Script) takeFrom(core map[format.Lit]bool, t format.Term) bool {
	l := s.Env.Terms.Lit(t)
	defer delete(core, l)
	return core[l]
}

// UnsatAssumptions returns the positions of the assumptions that the last refutation uses.
func (s *Script) UnsatAssumptions() ([]int, error) {
	core, err := s.coreSet()
	if err != nil {
		return nil, err
	}
	var used []int
	for i, t := range s.last.assumptions {
		if s.takeFrom(core, t) {
			used = append(used, i)
		}
	}
	return used, nil
}

// getUnsatCore lists assumptions beside names, as z3 does and JKind expects.
func (s *Script) getUnsatCore() (string, error) {
	core, err := s.coreSet()
	if err != nil {
		return "", err
	}
	var used []string
	for _, a := range s.assertions {
		if a.name != "" && !a.tracked {
			return "", errors.New("there is no core: set :produce-unsat-cores to true before naming an assertion")
		}
		if a.name != "" && s.takeFrom(core, a.term) {
			used = append(used, format.QuoteSymbol(a.name))
		}
	}
	assumptions, err := s.unsatAssumptionTexts()
	return list(append(used, assumptions...)), err
}

func (s *Script) unsatAssumptionTexts() ([]string, error) {
	used, err := s.UnsatAssumptions()
	texts := make([]string, len(used))
	for i, at := range used {
		texts[i] = s.last.texts[at]
	}
	return texts, err
}
