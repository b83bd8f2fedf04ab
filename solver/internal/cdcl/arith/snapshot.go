package arith

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// Snapshot is the conjunction of the bounds that hold at one moment, for the engines.
type Snapshot struct {
	linear.System
	vars  []linear.Var // for each column and then each row
	index []int32      // for each variable, 1 + its place in vars, or 0
	lits  []sat.Lit    // the literal of each bound, by its Order
}

// snapshot returns the bounds of the true literals that have a role. It has every column.
func (t *Theory) snapshot(wanted role) *Snapshot {
	var columns []linear.Var
	for v, state := range t.vars {
		if state.term != 0 {
			columns = append(columns, linear.Var(v))
		}
	}
	s := &Snapshot{vars: columns, index: make([]int32, len(t.vars))}
	s.Columns = make([]linear.Column, len(columns))
	for i, v := range columns {
		s.Columns[i], s.index[v] = linear.Column{Term: t.vars[v].term, Integer: t.vars[v].integer}, int32(i+1)
	}
	for _, l := range t.sat.Trail() {
		if int(l) >= len(t.roles) || t.roles[l]&wanted == 0 {
			continue
		}
		v, side, value := t.boundOf(l)
		if t.tighten(s, v, side, linear.Bound{Value: value.Real(), Strict: value.Strict(), Lit: t.sat.Name(l), Order: int32(len(s.lits))}) {
			s.lits = append(s.lits, l)
		}
	}
	t.env.Work += int64(len(t.vars) + 5*len(s.lits) + 10*len(s.Rows))
	return s
}

// tighten gives v a bound in the snapshot, and reports whether it had none as tight.
func (t *Theory) tighten(s *Snapshot, v linear.Var, side simplex.Side, bound linear.Bound) bool {
	if s.index[v] == 0 {
		s.Rows = grow.Push(s.Rows, linear.Row{Form: s.Translate(t.simplex.Form(v))})
		s.vars = append(s.vars, v)
		s.index[v] = int32(len(s.vars))
	}
	r := s.Range(int(s.index[v] - 1))
	old, tighter := &r.Lower, 1
	if side == simplex.Upper {
		old, tighter = &r.Upper, -1
	}
	if order := bound.Value.Cmp(old.Value); old.Present() && order != tighter && (order != 0 || !bound.Strict) {
		return false
	}
	*old = bound
	return true
}

// Restrict adds a bound that no literal of the search stands for, so the snapshot is not to be refuted.
func (t *Theory) Restrict(s *Snapshot, v linear.Var, side simplex.Side, bound linear.Bound) {
	if t.vars[v].integer {
		most := simplex.NewValue(bound.Value, 0)
		if bound.Strict == (side == simplex.Upper) {
			most = simplex.NewValue(bound.Value, -1)
		}
		bound.Value, bound.Strict = most.Floor().Add(num.NewInt(int64(side.Other()))).Rat(), false
	}
	s.index = grow.To(s.index, len(t.vars))
	t.tighten(s, v, side, bound)
}

// Needed returns the bounds on which the present assignment of the clauses rests.
func (t *Theory) Needed() *Snapshot { return t.snapshot(needed) }

// Variables returns the theory's variable for each column.
func (s *Snapshot) Variables() []linear.Var { return s.vars[:len(s.Columns)] }

// Translate returns a form over the theory's columns as one over the snapshot's.
func (s *Snapshot) Translate(f linear.Form) linear.Form {
	translated := make(linear.Form, len(f))
	for i, e := range f {
		translated[i] = linear.Entry{Var: linear.Var(s.index[e.Var] - 1), Coef: e.Coef}
	}
	return translated
}

// ByVariable returns values of the snapshot's columns, indexed by the theory's variables.
func (s *Snapshot) ByVariable(values []num.Rat) []num.Rat {
	spread := make([]num.Rat, len(s.index))
	for i, value := range values {
		spread[s.vars[i]] = value
	}
	return spread
}

// ByColumn is the inverse of ByVariable.
func (s *Snapshot) ByColumn(point []num.Rat) []num.Rat {
	values := make([]num.Rat, len(s.Columns))
	for i := range values {
		values[i] = point[s.vars[i]]
	}
	return values
}

// Clause returns the negations of the literals that an engine's refutation used.
func (s *Snapshot) Clause(search *sat.Solver, used []format.Lit) []sat.Lit {
	wanted := make(map[format.Lit]bool, len(used))
	for _, name := range used {
		wanted[name] = true
	}
	var clause []sat.Lit
	for _, l := range s.lits {
		if wanted[search.Name(l)] {
			clause = append(clause, l.Not())
		}
	}
	return clause
}
