package pb

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// planes is conflict analysis by cutting planes, after Elffers and Nordström's RoundingSat: each
// reason is divided until the literal that it implied weighs 1, and is then added to the conflict.
// That counts where resolution must enumerate, as with pigeons in holes.
type planes struct {
	learnedRows, sinceRestart int64
	spelled                   int64 // the summands of all lemmas so far, whose terms are never freed

	total      total
	lemmas     []lemma // of the present conflict, each before those that cite it
	involved   []sat.Var
	falsifiers []summand
}

const (
	largestDegree     = 1 << 24 // of a total, before it is divided
	longestAnalysis   = 100_000 // in work
	dearestResolution = 200_000 // in summands

	// Rows that count soon speak of all that an early decision has spoilt, so restarts are frequent.
	shortestRun = 16
)

// Analyze is sat.Analyst. It leaves to the search a conflict that only gives a clause, unless that is dear.
func (s *Solver) Analyze(conflict sat.Clause) int {
	falsified := s.falsified
	s.falsified = nil
	atRoot, needed := s.search.Level() <= s.search.Assumptions(), s.isDear(conflict)
	if !needed && (s.mode != planesMode || atRoot) {
		return 0
	}
	trail, t := s.search.Trail(), &s.total
	for at := len(s.counted); at < len(trail); at++ {
		s.place[trail[at].Var()] = int32(at)
	}
	t.coefs, t.listed = grow.To(t.coefs, 2*s.search.Vars()), grow.To(t.listed, s.search.Vars())
	t.clear()
	s.lemmas, s.involved = s.lemmas[:0], s.involved[:0]
	if falsified != nil {
		s.addRow(falsified, 1)
	} else {
		s.addClause(conflict, 1)
	}
	n, ok := s.resolveToAssertion(atRoot)
	if !ok {
		return 0
	}
	if t.degree > largestDegree {
		s.roundTotal(t.degree/largestDegree+1, n)
	}
	last := t.asLemma()
	last.saturate()
	last.row.sort()
	level, glue := s.assertionLevel(last.row)
	if atRoot {
		level, glue = s.search.Level(), 1
	}
	if _, isClause := last.row.asClause(); level < 0 || isClause && glue > 1 && !needed {
		return 0
	}
	s.learn(append(s.lemmas, last), level)
	return glue
}

// isDear reports whether long rows have implied so many literals of a conflict that resolution,
// which explains each by itself, would take quadratic time. A sum has each row only once.
func (s *Solver) isDear(conflict sat.Clause) bool {
	cost := 0
	for _, l := range s.search.Literals(conflict) {
		if r := s.causes[l.Var()].row; r != nil && s.search.LevelOf(l) == s.search.Level() {
			cost += len(r.summands)
		}
	}
	return cost > dearestResolution && s.maySpell()
}

// maySpell reports whether there is memory for more lemmas, at some 50 bytes a summand. The engines
// together take about 8 KB for each variable, which comes out of the same allowance.
func (s *Solver) maySpell() bool {
	const most, least, perVariable = 12 << 20, 1 << 20, 160
	return s.spelled < max(most-perVariable*int64(s.search.Vars()), least)
}

// resolveToAssertion adds reasons to the total until it implies a literal at an earlier level, or is
// false without a decision. At the root it goes on until the total is false outright. It returns
// how many literals of the trail make it false.
func (s *Solver) resolveToAssertion(atRoot bool) (n int32, ok bool) {
	trail, t, floor := s.search.Trail(), &s.total, s.search.Assumptions()
	if atRoot {
		floor = 0
	}
	n = int32(len(trail))
	deadline := s.env.Deadline(longestAnalysis + 8*int64(len(t.lits)))
	for slack := s.slackBefore(n); n > 0 && s.search.LevelOf(trail[n-1]) > floor; n-- {
		l := trail[n-1]
		coef := t.coefs[l.Not()]
		if coef == 0 {
			continue
		}
		s.involved = append(s.involved, l.Var())
		if slack+coef < 0 {
			slack += coef
			continue
		}
		if !atRoot && s.assertsBelow(s.search.LevelOf(l)) {
			break
		}
		if s.env.Work > deadline || !s.cancel(l, n) {
			return 0, false
		}
		slack = s.slackBefore(n - 1)
	}
	return n, true
}

// slackBefore returns the total's slack under the first n literals of the trail.
func (s *Solver) slackBefore(n int32) int64 {
	slack := -s.total.degree
	for _, l := range s.total.lits {
		if m := s.total.summandOf(l); !s.falseBefore(m.lit, n) {
			slack += m.coef
		}
	}
	s.env.Work += int64(len(s.total.lits))
	return slack
}

// assertsBelow reports whether the total implies a literal once a level is undone.
func (s *Solver) assertsBelow(level int) bool {
	slack, heaviest := -s.total.degree, int64(0)
	for _, l := range s.total.lits {
		m := s.total.summandOf(l)
		if value := s.search.Value(m.lit); value == 0 || s.search.LevelOf(m.lit) >= level {
			slack, heaviest = slack+m.coef, max(heaviest, m.coef)
		} else if value > 0 {
			slack += m.coef
		}
	}
	return heaviest > slack
}

// cancel adds the reason of l, the nth literal of the trail, to the total. It fails if the numbers grow too large.
func (s *Solver) cancel(l sat.Lit, n int32) bool {
	t, r := &s.total, s.causes[l.Var()].row
	if t.degree > largestDegree {
		s.roundTotal(t.coefs[l.Not()], n)
	}
	if r == nil {
		clause := s.search.Reason(l.Var())
		weight := t.coefs[l.Not()]
		if !t.fits(weight, int64(len(s.search.Literals(clause)))) {
			return false
		}
		s.addClause(clause, weight)
		return true
	}
	r.lastUsed = s.search.Conflicts
	if coef := r.coefOf(l); coef > 1 {
		rounded := lemma{&row{summands: slices.Clone(r.summands), degree: r.degree, guard: s.guardFor(r)}, []premise{{row: r, weight: 1}}, 1, 0}
		s.round(&rounded, coef, n-1)
		s.lemmas, r = append(s.lemmas, rounded), rounded.row
	}
	// With a clause for a reason, saturating later comes to the same.
	if t.coefs[l.Not()] > t.degree && r.degree > 1 {
		saturated := t.asLemma()
		saturated.saturate()
		s.restart(saturated)
	}
	weight := t.coefs[l.Not()]
	if !t.fits(weight, r.total()) {
		return false
	}
	s.addRow(r, weight)
	return true
}

func (t *total) fits(weight, size int64) bool {
	return float64(t.size)+float64(weight)*float64(size) < maxTotal
}

// roundTotal divides the total, which stays false under the first n literals of the trail.
func (s *Solver) roundTotal(divisor int64, n int32) {
	if divisor > 1 {
		rounded := s.total.asLemma()
		s.round(&rounded, divisor, n)
		s.restart(rounded)
	}
}

// restart makes a lemma all of the total.
func (s *Solver) restart(l lemma) {
	s.lemmas = append(s.lemmas, l)
	s.total.clear()
	s.addRow(l.row, 1)
}

// assertionLevel returns the first level after the assumptions at which a sorted row is false or
// implies a literal, and one more than the number of levels that its false literals have by then.
func (s *Solver) assertionLevel(r *row) (level, glue int) {
	search, slack := s.search, r.total()-r.degree
	s.falsifiers = s.falsifiers[:0]
	for _, m := range r.summands {
		if search.Value(m.lit) < 0 {
			s.falsifiers = append(s.falsifiers, m)
		}
	}
	slices.SortFunc(s.falsifiers, func(a, b summand) int { return cmp.Compare(search.LevelOf(a.lit), search.LevelOf(b.lit)) })
	s.env.Work += int64(4 * len(r.summands))
	open, falsified := r.summands, s.falsifiers
	for level = search.Assumptions(); level < search.Level(); level = search.LevelOf(falsified[0].lit) {
		for ; len(falsified) > 0 && search.LevelOf(falsified[0].lit) <= level; falsified = falsified[1:] {
			slack -= falsified[0].coef
		}
		for len(open) > 0 && search.Value(open[0].lit) != 0 && search.LevelOf(open[0].lit) <= level {
			open = open[1:]
		}
		if glue++; slack < 0 || len(open) > 0 && open[0].coef > slack {
			return level, glue
		}
		if len(falsified) == 0 {
			break
		}
	}
	return -1, 0
}

// learn proves the lemmas, and goes back to a level with the last one's row.
func (s *Solver) learn(lemmas []lemma, level int) {
	for i := range lemmas {
		if s.spelled += int64(len(lemmas[i].row.summands)); s.env.Log != nil {
			s.proveLemma(&lemmas[i])
		}
	}
	r := lemmas[len(lemmas)-1].row
	for _, v := range s.involved {
		s.search.Bump(v)
	}
	for _, m := range s.falsifiers {
		if s.search.LevelOf(m.lit) < s.search.Level() {
			s.search.Bump(m.lit.Var())
		}
	}
	s.env.Log.Keep(r.step)
	r.lastUsed = s.search.Conflicts
	if s.sinceRestart++; s.sinceRestart >= shortestRun+s.learnedRows/64 {
		s.sinceRestart, level = 0, s.search.Assumptions()
	}
	s.search.Backtrack(level)
	s.watch(r)
	s.learnedRows++
	if s.overfull() || !s.maySpell() {
		s.search.Deadline = 0 // for Search to forget rows, or to change the mode
	}
}
