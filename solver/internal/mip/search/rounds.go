package search

import (
	"math"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

const (
	maxCutRounds = 60
	patience     = 3 // the rounds in a row that may bring little
	plainRounds  = 6 // the most before cuts are aggregated too
	maxCutAge    = 3 // the rounds for which a cut may be slack

	// The greatest cosines between two cuts of a round.
	narrowAngle, wideAngle = 0.9, 0.2

	// Cuts that close less of the root's gap than this are not worth a slower LP,
	// and those that close more than that are looked for in the tree too.
	idleCutShare, strongCutShare = 0.03, 0.3
)

// cutRounds adds cuts at the root for as long as they raise the bound, and leaves those that are tight.
func (s *search) cutRounds(mayRestart bool) {
	if s.aside {
		return
	}
	var ages []int
	stalled, deep := 0, false
	for round := 0; round < maxCutRounds && stalled < patience && len(s.fractional) > 0 && s.root.objective < s.tieLevel(); round++ {
		before, start := s.root.objective, s.work
		deep = deep || stalled > 0 || round >= plainRounds
		s.searchAroundRoot()
		added, open := s.cutRound(deep, narrowAngle)
		if !open {
			return
		} else if added == 0 && deep {
			break
		}
		ages = s.dropSlackCuts(ages, maxCutAge)
		gain := s.root.objective - before
		// The longer a round takes, the more it must bring.
		if s.cutGain += gain; gain > (0.02+min(float64(s.work-start)/30e6, 0.3))*s.cutGain+guide.Tolerance(before) {
			stalled = 0
		} else {
			stalled++
		}
		if mayRestart && s.worthRestarting() {
			break
		}
	}
	s.dropSlackCuts(ages, 0)
}

// cutRound adds one round of cuts at the root, and solves it again.
func (s *search) cutRound(deep bool, parallelism float64) (added int, open bool) {
	if s.implied == nil {
		s.implied = newImplications(s.dom)
	}
	if s.findImplications(10*s.m.nonzeros() + 100_000) {
		if _, open = s.solveRoot(); !open {
			return 0, false
		}
	}
	added = s.separate(separation{lower: s.dom.lower, upper: s.dom.upper, limit: 200, deep: deep, atRoot: true, parallelism: parallelism})
	_, open = s.solveRoot()
	return added, open
}

// cutShare returns how much of the root's first gap the cuts have closed.
func (s *search) cutShare() float64 {
	return s.cutGain / (s.cutGain + min(s.best-s.root.objective, math.Abs(s.root.objective+s.m.offset)) + 1e-9)
}
