package pb

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/num"
)

// A premise is a multiple of a row, of a clause, or else of a literal of level 0.
type premise struct {
	row    *row
	clause sat.Clause
	unit   sat.Lit
	weight int64
}

// A lemma is a row that follows from a sum of premises. The sum is weakened, its coefficients
// are cut down by at most excess to its degree, and it is divided by divisor, rounding up.
type lemma struct {
	row             *row
	premises        []premise
	divisor, excess int64
}

// A total is a sum of premises, in which opposite literals have cancelled.
type total struct {
	coefs    []int64   // by literal; one of each variable's two is 0
	lits     []sat.Lit // the positive literal of each variable that has had a coefficient
	listed   []bool    // by variable
	degree   int64
	size     int64 // no less than the degree or the sum of the coefficients
	guard    sat.Lit
	premises []premise
}

func (t *total) clear() {
	for _, l := range t.lits {
		t.coefs[l], t.coefs[l.Not()], t.listed[l.Var()] = 0, 0, false
	}
	t.lits, t.degree, t.size, t.guard, t.premises = t.lits[:0], 0, 0, sat.True, t.premises[:0]
}

// summandOf returns what the total has of a variable, given by its positive literal.
func (t *total) summandOf(l sat.Lit) summand {
	if t.coefs[l] == 0 {
		l = l.Not()
	}
	return summand{l, t.coefs[l]}
}

// addSummand adds to the total, from which the literals of level 0 are kept out.
func (s *Solver) addSummand(l sat.Lit, coef int64) {
	t := &s.total
	if value := s.search.Value(l); value != 0 && s.search.LevelOf(l) == 0 {
		if value > 0 {
			t.degree -= coef
		} else {
			t.premises = append(t.premises, premise{unit: l.Not(), weight: coef})
		}
		return
	}
	if v := l.Var(); !t.listed[v] {
		t.listed[v], t.lits = true, append(t.lits, v.Lit())
	}
	cancelled := min(coef, t.coefs[l.Not()])
	t.coefs[l.Not()] -= cancelled
	t.coefs[l] += coef - cancelled
	t.degree -= cancelled
	t.size += coef
}

func (s *Solver) addRow(r *row, weight int64) {
	t := &s.total
	t.premises, t.degree = append(t.premises, premise{row: r, weight: weight}), t.degree+weight*r.degree
	for _, m := range r.summands {
		s.addSummand(m.lit, weight*m.coef)
	}
	if r.guard != sat.True {
		t.guard = s.cutoff
	}
	s.env.Work += int64(len(r.summands))
}

func (s *Solver) addClause(c sat.Clause, weight int64) {
	t := &s.total
	t.premises, t.degree = append(t.premises, premise{clause: c, weight: weight}), t.degree+weight
	for _, l := range s.search.Literals(c) {
		if s.isCutoff(l) {
			t.guard = s.cutoff
		} else {
			s.addSummand(l, weight)
		}
	}
	s.env.Work += int64(len(s.search.Literals(c)))
}

// asLemma returns the total as a lemma that is still to be rounded.
func (t *total) asLemma() lemma {
	r := &row{summands: make([]summand, 0, len(t.lits)), degree: t.degree, guard: t.guard}
	for _, l := range t.lits {
		if m := t.summandOf(l); m.coef != 0 {
			r.summands = append(r.summands, m)
		}
	}
	return lemma{row: r, premises: slices.Clone(t.premises), divisor: 1}
}

// saturate cuts the coefficients down to the degree, and makes them coprime.
func (l *lemma) saturate() {
	r := l.row
	for i := range r.summands {
		if m := &r.summands[i]; m.coef > r.degree {
			l.excess, m.coef = max(l.excess, m.coef-r.degree), r.degree
		}
	}
	l.reduce()
}

// reduce makes the coefficients coprime, as those of a normal form are.
func (l *lemma) reduce() {
	var common int64
	for _, m := range l.row.summands {
		if common = num.GCD64(common, m.coef); common == 1 {
			return
		}
	}
	if common > 1 {
		l.divide(common)
	}
}

func (l *lemma) divide(divisor int64) {
	r := l.row
	for i := range r.summands {
		r.summands[i].coef = (r.summands[i].coef + divisor - 1) / divisor
	}
	r.degree = (r.degree + divisor - 1) / divisor
	l.divisor *= divisor
}

// round divides a lemma. It first takes the remainders off the summands that are not false among
// the first n literals of the trail, so that a slack below the divisor ends up at most 0.
func (s *Solver) round(l *lemma, divisor int64, n int32) {
	r := l.row
	kept := r.summands[:0]
	for _, m := range r.summands {
		if rest := m.coef % divisor; rest != 0 && !s.falseBefore(m.lit, n) {
			m.coef, r.degree = m.coef-rest, r.degree-rest
		}
		if m.coef != 0 {
			kept = append(kept, m)
		}
	}
	s.env.Work += int64(2 * len(r.summands))
	r.summands = kept
	l.divide(divisor)
	l.reduce()
}
