package pb

import (
	"maps"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/num"
)

// Every step about rows is a farkas step within the box of the columns' bounds. The box does all
// weakening unasked, and a rounded row follows because its negation is tightened. So such a step
// is a Chvátal-Gomory cut that need not list a bound for each column, as a gomory step would.

// prover gathers the parts of the next step.
type prover struct {
	proveBound func(format.Lit) proofs.Step // of the system
	box        engine.Part
	stated     map[proofs.Step]*row // by the step of a clause, which is kept: the clause as a row

	combiner   engine.Combiner
	parts, sum []engine.Part
	scratch    []summand
	args       []format.Term
}

func assumed(l format.Lit, weight int64) engine.Part { return proved(l, 0, weight) }

func proved(l format.Lit, step proofs.Step, weight int64) engine.Part {
	return engine.Part{Lit: l, Step: step, Weight: format.Integer(weight)}
}

// cite returns a multiple of a row as a part.
func (s *Solver) cite(r *row, weight int64) engine.Part {
	log := s.env.Log
	switch {
	case r.given && r.step == 0:
		r.step = s.proveBound(r.atom)
		log.Keep(r.step)
	case r.guard != sat.True && r.guard != s.cutoff:
		old := r.step
		r.step = log.Resolve([]format.Lit{s.search.Name(s.cutoff).Not(), r.atom}, []proofs.Step{s.proveOlderCutoff(r.guard), old})
		r.guard = s.cutoff
		log.Keep(r.step)
		log.Drop(old)
	}
	return proved(r.atom, r.step, weight)
}

// proveOlderCutoff proves that the present cutoff implies an older one.
func (s *Solver) proveOlderCutoff(old sat.Lit) proofs.Step {
	return s.env.Log.Farkas([]format.Lit{s.search.Name(s.cutoff), s.search.Name(old).Not()}, []int64{1, 1})
}

// Prove is sat.Prover.
func (s *Solver) Prove(_ []sat.Lit, origin sat.Origin) proofs.Step {
	r, _ := s.givenRow(origin, s.scratch)
	heavy, _ := r.asClause()
	s.scratch = r.summands
	s.parts = append(s.parts, proved(r.atom, s.proveBound(r.atom), 1))
	s.deny(heavy)
	step := s.refute(sat.True, len(heavy) < len(s.sys.Rows[origin/2].Form))
	if r.degree == 1 && r.total() == int64(len(heavy)) {
		s.env.Log.Keep(step)
		s.stated[step] = &row{atom: r.atom, given: true}
	}
	return step
}

// deny assumes, for the next step, that none of the summands counts.
func (s *Solver) deny(summands []summand) {
	for _, m := range summands {
		s.parts = append(s.parts, assumed(s.search.Name(m.lit.Not()), m.coef))
	}
}

// proveClause proves that one of some summands of r counts, or else its guard is false.
func (s *Solver) proveClause(r *row, summands []summand) proofs.Step {
	if s.env.Log == nil {
		return 0
	}
	s.parts = append(s.parts, s.cite(r, 1))
	s.deny(summands)
	return s.refute(s.guardFor(r), true)
}

// proveLemma gives the row of a lemma an atom, and proves it.
func (s *Solver) proveLemma(l *lemma) {
	s.sum = s.sum[:0] // not parts, which the steps of the premises use
	for _, p := range l.premises {
		switch {
		case p.row != nil:
			s.sum = append(s.sum, s.cite(p.row, p.weight))
		case p.clause != 0:
			s.sum = append(s.sum, s.cite(s.restate(p.clause), p.weight))
		default:
			s.sum = append(s.sum, proved(s.search.Name(p.unit), s.search.UnitProof(p.unit.Var()), p.weight))
		}
	}
	r := l.row
	r.atom = s.spell(r.summands, r.degree)
	if l.excess > 0 {
		// If the row were false, none of the summands that were cut down to its degree would count.
		s.scratch = s.scratch[:0]
		for _, m := range r.summands {
			if m.coef == r.degree {
				s.scratch = append(s.scratch, summand{m.lit, 1})
			}
		}
		some := s.spell(s.scratch, 1)
		s.parts = append(s.parts, assumed(r.atom.Not(), 1), assumed(some, r.degree))
		s.sum = append(s.sum, proved(some.Not(), s.refute(sat.True, true), l.excess))
	}
	s.parts = append(append(s.parts, s.sum...), assumed(r.atom.Not(), l.divisor))
	r.step = s.refute(r.guard, true)
}

// restate returns a row, with only its guard, atom and step, that says what a clause says.
func (s *Solver) restate(c sat.Clause) *row {
	step := s.search.Proof(c)
	if r := s.stated[step]; r != nil {
		return r
	}
	r := &row{}
	var summands []summand
	var from []proofs.Step
	for _, l := range s.search.Literals(c) {
		if !s.isCutoff(l) {
			summands = append(summands, summand{l, 1})
		} else if r.guard = s.cutoff; l.Not() != s.cutoff {
			from = append(from, s.proveOlderCutoff(l.Not()))
		}
	}
	r.atom = s.spell(summands, 1)
	for _, m := range summands {
		s.parts = append(s.parts, assumed(r.atom.Not(), 1), assumed(s.search.Name(m.lit), 1))
		from = append(from, s.refute(sat.True, true))
	}
	clause := []format.Lit{r.atom}
	if r.guard != sat.True {
		clause = append(clause, s.search.Name(r.guard).Not())
	}
	r.step = s.env.Log.Resolve(clause, append(from, step))
	s.env.Log.Keep(step)
	s.env.Log.Keep(r.step)
	s.stated[step] = r
	return r
}

// dropStated lets go of the rows that restate clauses.
func (s *Solver) dropStated() {
	for _, step := range slices.Sorted(maps.Keys(s.stated)) {
		s.env.Log.Drop(step)
		s.env.Log.Drop(s.stated[step].step)
	}
	clear(s.stated)
}

// spell returns the atom that says that summands, whose coefficients are coprime, reach a degree.
func (s *Solver) spell(summands []summand, degree int64) format.Lit {
	number := func(n int64) format.Term { return s.env.Terms.Number(format.Integer(n)) }
	s.args = s.args[:0]
	var last int64
	var coefTerm format.Term
	var shift num.Int // what the columns' least values add
	for _, m := range summands {
		j := s.columnOf[m.lit.Var()]
		c, coef := s.columns[j], m.coef
		if m.lit != c.lit {
			coef, degree = -coef, degree-coef
		}
		if coef != last {
			last, coefTerm = coef, number(coef)
		}
		if c.least != 0 {
			shift = shift.Add(num.NewInt(coef).Mul(num.NewInt(c.least)))
		}
		s.args = append(s.args, coefTerm, s.sys.Columns[j].Term)
	}
	return s.env.Compare(format.OpGe, s.env.Apply(format.OpSum, s.args...), shift.Add(num.NewInt(degree)).Rat())
}

// refute records that the parts are contradictory under a guard, and starts the next step.
func (s *Solver) refute(guard sat.Lit, boxed bool) proofs.Step {
	if guard != sat.True {
		s.parts = append(s.parts, assumed(s.search.Name(guard), 0))
	}
	var within format.Lit
	if boxed {
		if s.box.Lit == 0 {
			s.box = s.env.Box(s.bounds(), s.proveBound)
		}
		s.parts, within = append(s.parts, s.box), s.box.Lit
	}
	step := s.combiner.Refute(s.env, s.parts, within)
	s.parts = s.parts[:0]
	return step
}

func (s *Solver) bounds() []format.Lit {
	lits := make([]format.Lit, 0, 2*len(s.sys.Columns))
	for j := range s.sys.Columns {
		lits = append(lits, s.sys.Columns[j].Lower.Lit, s.sys.Columns[j].Upper.Lit)
	}
	return lits
}
