package pb

import "github.com/linproof/linproof/solver/internal/cdcl/sat"

// addCliques gives each weighted row whose heaviest summands exclude each other a row that says
// so. It implies nothing new, but conflicts that add such rows up count items and not their weights.
func (s *Solver) addCliques() {
	for _, r := range s.rows {
		slack, n := r.total()-r.degree, 1
		for n < len(r.summands) && r.summands[n-1].coef+r.summands[n].coef > slack {
			n++
		}
		if n < 3 || r.summands[len(r.summands)-1].coef == r.summands[0].coef {
			continue
		}
		clique := &row{summands: make([]summand, n), degree: int64(n - 1), guard: sat.True}
		for i := range clique.summands {
			clique.summands[i] = summand{r.summands[i].lit, 1}
		}
		if s.env.Log != nil {
			s.proveLemma(&lemma{row: clique, premises: []premise{{row: r, weight: 1}}, divisor: r.summands[n-2].coef})
			s.env.Log.Keep(clique.step)
		}
		s.watch(clique)
	}
}
