package replay

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A term is a row with an exact multiplier, positive for its upper bound.
type term struct {
	row    *row
	weight num.Int
}

// A sum is a weighted sum of rows. Its coefficient for a column is words[j] +
// spill[j], and both are zero for columns that are not listed.
type sum struct {
	terms   []term
	columns []linear.Var
	listed  []bool
	words   []int64
	spill   []num.Int
	uses    []use
	tied    bool // whether a sum for the present leaf has come within rounding errors of a contradiction
}

// A use is a column's bound that cancels its coefficient in a sum.
type use struct {
	fact   *fact
	weight num.Int // positive
	loss   float64 // what the sum would lose with the box's bound instead
}

func newSum(columns int) sum {
	return sum{listed: make([]bool, columns), words: make([]int64, columns), spill: make([]num.Int, columns)}
}

func (s *sum) coef(j linear.Var) num.Int { return s.spill[j].Add(num.NewInt(s.words[j])) }

func (s *sum) clear() {
	for _, j := range s.columns {
		s.listed[j], s.words[j], s.spill[j] = false, 0, num.Int{}
	}
	s.columns, s.terms = s.columns[:0], s.terms[:0]
}

// add adds a multiple of a row, and returns the work done.
func (s *sum) add(r *row, weight num.Int) int64 {
	if weight.IsZero() {
		return 0
	}
	s.terms = append(s.terms, term{r, weight})
	w, small := weight.Int64()
	small = small && math.Abs(float64(w))*r.norm < 1<<61
	for i := range r.form {
		e := &r.form[i]
		j := e.Var
		if !s.listed[j] {
			s.listed[j], s.columns = true, append(s.columns, j)
		}
		if !small {
			s.spill[j] = s.spill[j].Add(e.Coef.Mul(weight))
			continue
		}
		a, _ := e.Coef.Int64()
		total := s.words[j] + a*w
		if total >= 1<<62 || total <= -1<<62 {
			s.spill[j], total = s.spill[j].Add(num.NewInt(total)), 0
		}
		s.words[j] = total
	}
	if !small {
		return 8 * int64(len(r.form))
	}
	return 1 + int64(len(r.form))/2
}

// contradiction reports whether no point within the columns' bounds satisfies
// the sum, and by at least how much it fails. It leaves the bounds in sum.uses.
func (r *Replay) contradiction() (slack float64, ok bool) {
	s := &r.sum
	s.uses = s.uses[:0]
	total, size := 0.0, 0.0
	for _, t := range s.terms {
		side := t.row.side(t.weight.Sign() > 0)
		if side == nil {
			return 0, false
		}
		part := t.weight.Float64() * side.approx
		total, size = total-part, size+math.Abs(part)
	}
	for _, j := range s.columns {
		coef := s.coef(j)
		if coef.IsZero() {
			continue
		}
		bound := r.bounds[slot(j, coef.Sign() < 0)]
		if bound == nil {
			return 0, false
		}
		s.uses = append(s.uses, use{fact: bound, weight: coef.Abs()})
		part := coef.Float64() * bound.approx
		total, size = total+part, size+math.Abs(part)
	}
	r.env.Work += int64(len(s.columns))
	// Each part is off by a few roundings, and each addition by one.
	doubt := size*float64(len(s.terms)+len(s.uses)+8)*0x1p-52 + 1e-200
	s.tied = s.tied || math.Abs(total) < 1e-13*size
	switch {
	case total > doubt:
		return total - doubt, true
	case total < -doubt:
		return 0, false
	}
	return 0, r.exactContradiction()
}

func (r *Replay) exactContradiction() bool {
	var total num.Rat
	strict := false
	include := func(f *fact, weight num.Int) {
		strict = strict || f.strict
		if f.upper {
			weight = weight.Neg()
		}
		total = total.Add(f.value.MulInt(weight))
	}
	for _, t := range r.sum.terms {
		include(t.row.side(t.weight.Sign() > 0), t.weight.Abs())
	}
	for _, u := range r.sum.uses {
		include(u.fact, u.weight)
	}
	r.env.Work += 5 * int64(len(r.sum.uses))
	return total.Sign() > 0 || total.IsZero() && strict
}

// commit turns a sum that is a contradiction into a proof, and marks what it needs.
func (r *Replay) commit(slack float64) *proof {
	s := &r.sum
	local := s.uses[:0]
	for _, u := range s.uses {
		boxed := r.box.bounds[slot(u.fact.column, u.fact.upper)]
		if boxed == u.fact {
			r.box.need(boxed)
			continue
		}
		u.loss = math.Inf(1)
		if boxed != nil {
			a, b := u.fact.approx, boxed.approx
			u.loss = u.weight.Float64() * (math.Abs(a-b) + 1e-12*(math.Abs(a)+math.Abs(b)) + 1e-200)
		}
		local = append(local, u)
	}
	// The fewer local bounds a conflict uses, the more of the tree it makes needless.
	slices.SortFunc(local, func(a, b use) int { return cmp.Compare(a.loss, b.loss) })
	for slack *= 0.999; len(local) > 0 && local[0].loss < slack; local = local[1:] {
		slack -= local[0].loss
		r.box.need(r.box.bounds[slot(local[0].fact.column, local[0].fact.upper)])
	}

	cites := r.cites[:0]
	for _, t := range s.terms {
		cites = append(cites, cite{t.row.side(t.weight.Sign() > 0), t.weight.Abs()})
	}
	r.cites = r.citeBounds(cites, local)
	return r.leaf(slices.Clone(r.cites))
}

// citeBounds appends bounds to cites. A group takes the greatest weight of its
// members; the surplus on the others is cancelled by their opposite bounds.
func (r *Replay) citeBounds(cites []cite, uses []use) []cite {
	for _, u := range uses {
		g := u.fact.group
		if g == nil {
			cites = append(cites, cite{u.fact, u.weight})
			continue
		}
		u.fact.needed = true
		if u.weight.Cmp(g.weight) > 0 {
			g.weight = u.weight
		}
	}
	for _, u := range uses {
		if g := u.fact.group; g != nil && !g.weight.IsZero() {
			cites, g.weight = append(cites, cite{&g.fact, g.weight}), num.Int{}
		}
	}
	return cites
}

func (r *Replay) leaf(cites []cite) *proof {
	for _, c := range cites {
		c.fact.needed, c.fact.cited = true, true
	}
	r.held += proofBytes + citeBytes*len(cites)
	return &proof{cites: cites, box: r.box}
}

// refuteClash refutes a column whose bounds cross.
func (r *Replay) refuteClash() *proof {
	one := num.NewInt(1)
	other := r.bounds[slot(r.clash.column, !r.clash.upper)]
	return r.leaf(r.citeBounds(nil, []use{{fact: r.clash, weight: one}, {fact: other, weight: one}}))
}

func (b *box) need(f *fact) {
	if !f.inBox[b.index] {
		f.inBox[b.index], f.needed = true, true
		b.members = append(b.members, f)
	}
}
