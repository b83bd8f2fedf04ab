package pb

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A summand counts for coef, which is positive, if lit is true.
type summand struct {
	lit  sat.Lit
	coef int64
}

// A row says that its summands add up to at least its degree.
//
// It is the normal form of its atom, apart from fixed columns and from multiples of the columns'
// bounds. So a multiplier for the row is that of the atom in a farkas step within the box.
type row struct {
	summands []summand
	degree   int64

	// guard is the cutoff that the row rests on, or sat.True. Each cutoff implies the older ones.
	guard sat.Lit
	atom  format.Lit
	step  proofs.Step // kept once made: the guard implies the atom
	given bool        // the atom is a fact, and step is made on demand

	settled  settled
	lastUsed int64 // in conflicts
}

func (r *row) total() int64 {
	var sum int64
	for _, m := range r.summands {
		sum += m.coef
	}
	return sum
}

func (r *row) coefOf(l sat.Lit) int64 {
	return r.summands[slices.IndexFunc(r.summands, func(m summand) bool { return m.lit == l })].coef
}

// sort puts the heaviest summands first.
func (r *row) sort() {
	heavier := func(a, b summand) int { return cmp.Compare(b.coef, a.coef) }
	if !slices.IsSortedFunc(r.summands, heavier) {
		slices.SortStableFunc(r.summands, heavier)
	}
}

// asClause returns the first summands of a sorted row, if all that it says is that one of these counts.
func (r *row) asClause() (heavy []summand, ok bool) {
	var light int64
	n := len(r.summands)
	for ; n > 0 && r.summands[n-1].coef < r.degree; n-- {
		if light += r.summands[n-1].coef; light >= r.degree {
			return nil, false
		}
	}
	return r.summands[:n], true
}

// maxTotal bounds the sum of the coefficients of a row, so that no slack overflows.
const maxTotal = 1 << 60

// Suits reports whether every column has one or two whole values, and whether the rows and the
// objective fit in machine words.
func Suits(sys *linear.System, objective linear.Form) bool {
	reach := make([]float64, len(sys.Columns))
	for j := range sys.Columns {
		c := &sys.Columns[j]
		if !c.Integer || !c.Lower.Present() || !c.Upper.Present() {
			return false
		}
		if width := c.Upper.Value.Sub(c.Lower.Value).Num(); !width.IsZero() && !width.IsOne() {
			return false
		}
		reach[j] = c.Lower.Value.Abs().Float64() + 1
	}
	fits := func(f linear.Form) bool {
		total := 0.0
		for _, e := range f {
			total += e.Coef.Abs().Float64() * reach[e.Var]
		}
		return total < maxTotal/2
	}
	return fits(objective) && !slices.ContainsFunc(sys.Rows, func(r linear.Row) bool { return !fits(r.Form) })
}

// Clauses counts the rows of a system that Suits which only forbid one choice of their columns.
func Clauses(sys *linear.System) (count int) {
	for i := range sys.Rows {
		r := &sys.Rows[i]
		var least int64
		if r.Lower.Present() == r.Upper.Present() || slices.ContainsFunc(r.Form, func(e linear.Entry) bool {
			low, _ := sys.Columns[e.Var].Lower.Value.Num().Int64()
			if e.Coef.Sign() < 0 {
				low = -low - 1
			}
			least += low
			return !e.Coef.IsUnit()
		}) {
			continue
		}
		if r.Lower.Present() && r.Lower.Value.Cmp(num.Whole(least+1)) == 0 || r.Upper.Present() && r.Upper.Value.Cmp(num.Whole(least+int64(len(r.Form))-1)) == 0 {
			count++
		}
	}
	return count
}

// A column is its least value, plus one if its literal is true.
type column struct {
	least int64
	lit   sat.Lit // sat.False if the column is fixed
}

// addColumns gives each column with two values a variable, which is true at the dearer one.
func (s *Solver) addColumns() {
	s.search.Expect(len(s.sys.Columns))
	s.columns, s.columnOf = make([]column, len(s.sys.Columns)), make([]linear.Var, 1, len(s.sys.Columns)+1)
	costs := s.objective.Form
	for j := range s.sys.Columns {
		c, own := &s.sys.Columns[j], &s.columns[j]
		var sign sat.Lit
		if len(costs) > 0 && int(costs[0].Var) == j {
			if costs[0].Coef.Sign() < 0 {
				sign = 1
			}
			costs = costs[1:]
		}
		own.least, _ = c.Lower.Value.Num().Int64()
		if own.lit = sat.False; !c.Fixed() {
			own.lit = s.search.NewVar(s.env.Compare(format.OpGe, c.Term, c.Upper.Value)^format.Lit(sign), false) ^ sign
			s.search.Want(own.lit)
			s.columnOf = append(s.columnOf, linear.Var(j))
		}
	}
}

// rowOf returns the sorted row that states a bound on f: the lower one if sign is 1, the upper one
// if it is -1. Its summands go to the start of room.
func (s *Solver) rowOf(f linear.Form, bound linear.Bound, sign int64, room []summand) row {
	limit, fits := bound.Value.Num().Int64()
	if !fits || limit > maxTotal || limit < -maxTotal {
		limit = int64(bound.Value.Sign()) * maxTotal // it is out of reach either way
	}
	r := row{summands: room[:0], degree: sign * limit, atom: bound.Lit}
	for _, e := range f {
		coef, _ := e.Coef.Int64()
		coef *= sign
		c := s.columns[e.Var]
		switch r.degree -= coef * c.least; {
		case c.lit == sat.False:
		case coef > 0:
			r.summands = append(r.summands, summand{c.lit, coef})
		default:
			r.summands = append(r.summands, summand{c.lit.Not(), -coef})
			r.degree -= coef
		}
	}
	r.sort()
	return r
}

// addRows gives the rows that are clauses to the search, and the others counters.
func (s *Solver) addRows() {
	var room []summand
	for i := range s.sys.Rows {
		for side := range 2 {
			r, ok := s.givenRow(sat.Origin(2*i+side), room)
			if !ok {
				continue
			}
			s.env.Work += int64(2*len(r.summands) + 8)
			if room = r.summands; r.degree <= 0 {
				continue
			}
			heavy, isClause := r.asClause()
			if !isClause {
				s.watch(&row{summands: slices.Clone(r.summands), degree: r.degree, atom: r.atom, given: true})
				continue
			}
			s.search.Add(s.clauseOf(heavy, sat.True), sat.Origin(2*i+side))
		}
	}
}

// givenRow returns a side of a row of the system, if it has that side. The origin is twice the
// row's index, plus one for the upper side.
func (s *Solver) givenRow(origin sat.Origin, room []summand) (r row, ok bool) {
	source := &s.sys.Rows[origin/2]
	bound, sign := source.Lower, int64(1)
	if origin%2 == 1 {
		bound, sign = source.Upper, -1
	}
	if !bound.Present() {
		return row{}, false
	}
	r = s.rowOf(source.Form, bound, sign, room)
	r.given = true
	return r, true
}

// clauseOf returns the literals of summands, and then the negation of a guard. It is valid until the next call.
func (s *Solver) clauseOf(summands []summand, guard sat.Lit) []sat.Lit {
	s.clause = s.clause[:0]
	for _, m := range summands {
		s.clause = append(s.clause, m.lit)
	}
	if guard != sat.True {
		s.clause = append(s.clause, guard.Not())
	}
	return s.clause
}
