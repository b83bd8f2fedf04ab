package shrink

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// transpose returns each column of p as a form over the rows.
func transpose(p *derive.Problem) []linear.Form {
	counts, size := make([]int, len(p.Columns)), 0
	for r := range p.Rows {
		for _, e := range p.Rows[r].Form {
			counts[e.Var]++
		}
		size += len(p.Rows[r].Form)
	}
	columns, entries := make([]linear.Form, len(p.Columns)), make(linear.Form, size)
	for v, count := range counts {
		columns[v], entries = entries[:0:count], entries[count:]
	}
	for r := range p.Rows {
		for _, e := range p.Rows[r].Form {
			columns[e.Var] = append(columns[e.Var], linear.Entry{Var: linear.Var(r), Coef: e.Coef})
		}
	}
	p.Env.Work += int64(2*size + p.Len())
	return columns
}

// Columns takes out unbounded directions that show in the matrix: a column
// that can satisfy all its rows by itself, or a pair that only occurs as its
// difference. It reports false if there is none.
func Columns(p *derive.Problem) (Reduction, bool) {
	columns := transpose(p)
	if reduction, found := dropEscaping(p, columns); found {
		return reduction, true
	}
	return mergePairs(p, columns)
}

// escape is a column that is moved until rows hold.
type escape struct {
	column linear.Var
	rows   linear.Form
}

func dropEscaping(p *derive.Problem, columns []linear.Form) (Reduction, bool) {
	var escapes []escape
	dropped := make([]bool, p.Len())
	live := func(v linear.Var) linear.Form {
		return slices.DeleteFunc(columns[v], func(e linear.Entry) bool { return dropped[len(p.Columns)+int(e.Var)] })
	}
	var pending []linear.Var
	queued := make([]bool, len(p.Columns))
	consider := func(v linear.Var) {
		if c := &p.Columns[v]; !queued[v] && !dropped[v] && !(c.Lower.Present() && c.Upper.Present()) {
			queued[v], pending = true, append(pending, v)
		}
	}
	for v := range columns {
		consider(linear.Var(v))
	}
	for ; len(pending) > 0; pending = pending[1:] {
		v := pending[0]
		queued[v], columns[v] = false, live(v)
		p.Env.Work += int64(len(columns[v]))
		if !canEscape(p, v, columns[v]) {
			continue
		}
		dropped[v], escapes = true, append(escapes, escape{v, columns[v]})
		for _, in := range columns[v] {
			dropped[len(p.Columns)+int(in.Var)] = true
			for _, e := range p.Rows[in.Var].Form {
				consider(e.Var)
			}
		}
	}
	if len(escapes) == 0 {
		return Reduction{}, false
	}
	kept, rows := survivors(p, dropped)
	return Reduction{Problem: restrict(p, kept, rows), Lift: func(small []num.Rat) []num.Rat {
		point := make([]num.Rat, len(p.Columns))
		for i, v := range kept {
			point[v] = small[i]
		}
		for _, e := range slices.Backward(escapes) {
			e.settle(p, point)
		}
		return point
	}}, true
}

func survivors(p *derive.Problem, dropped []bool) (columns []linear.Var, rows []int) {
	for i, gone := range dropped {
		switch {
		case gone:
		case i < len(p.Columns):
			columns = append(columns, linear.Var(i))
		default:
			rows = append(rows, i-len(p.Columns))
		}
	}
	return columns, rows
}

// canEscape reports whether v has a value that satisfies its rows whatever the
// other columns are: nothing stops it in one direction, or it is free and its
// one row is wide enough to be hit.
func canEscape(p *derive.Problem, v linear.Var, column linear.Form) bool {
	c := &p.Columns[v]
	if len(column) == 1 && !bounded(&c.Range) {
		if r := &p.Rows[column[0].Var]; r.Lower.Present() && r.Upper.Present() {
			width := r.Upper.Value.Sub(r.Lower.Value)
			if p.Integral(r.Form) {
				width = width.Add(num.Whole(1))
			} else if r.Lower.Strict || r.Upper.Strict {
				return false
			}
			return width.Cmp(column[0].Coef.Abs().Rat()) >= 0
		}
	}
	up, down := !c.Upper.Present(), !c.Lower.Present()
	for _, e := range column {
		r := &p.Rows[e.Var]
		stopsUp, stopsDown := r.Upper.Present(), r.Lower.Present()
		if e.Coef.Sign() < 0 {
			stopsUp, stopsDown = stopsDown, stopsUp
		}
		up, down = up && !stopsUp, down && !stopsDown
	}
	return up || down
}

// settle moves the column by whole steps, each time no further than one bound asks.
func (e escape) settle(p *derive.Problem, point []num.Rat) {
	x := &point[e.column]
	move := func(r linear.Range, value num.Rat, coef num.Int) {
		if r.Contains(value) {
			return
		}
		bound, inward := r.Lower, int64(coef.Sign())
		if (linear.Range{Lower: r.Lower}).Contains(value) {
			bound, inward = r.Upper, -inward
		}
		distance := bound.Value.Sub(value).Quo(coef.Rat()).Abs()
		steps := distance.Ceil()
		if bound.Strict && distance.IsInt() {
			steps = steps.Add(num.NewInt(1))
		}
		*x = x.Add(num.Whole(inward).MulInt(steps))
	}
	move(p.Columns[e.column].Range, *x, num.NewInt(1))
	for _, in := range e.rows {
		row := &p.Rows[in.Var]
		move(row.Range, row.Form.Eval(point), in.Coef)
	}
}

// pair says that two columns occur only as first + sign*second. That sum is
// free, since the bounds of the two never stop it on the same side.
type pair struct {
	second linear.Var
	sign   num.Int
}

func mergePairs(p *derive.Problem, columns []linear.Form) (Reduction, bool) {
	pairs, dropped := make([]pair, len(p.Columns)), make([]bool, p.Len())
	waiting, found := make(map[uint64]linear.Var), false
	for i, column := range columns {
		v, c := linear.Var(i), &p.Columns[i]
		if len(column) == 0 || c.Lower.Present() && c.Upper.Present() {
			continue
		}
		sign := num.NewInt(int64(column[0].Coef.Sign()))
		hash := column.Scale(sign).Hash()
		if first, met := waiting[hash]; met {
			sign = sign.Mul(num.NewInt(int64(columns[first][0].Coef.Sign())))
			if columns[first].Scale(sign).Equal(column) && mergeFreely(&p.Columns[first], c, sign) {
				pairs[first], dropped[v], found = pair{v, sign}, true, true
				delete(waiting, hash)
				continue
			}
		}
		waiting[hash] = v
	}
	if !found {
		return Reduction{}, false
	}
	kept, rows := survivors(p, dropped)
	form := func(i linear.Var) linear.Form {
		f := linear.Unit(kept[i])
		if other := pairs[kept[i]]; !other.sign.IsZero() {
			f = append(f, linear.Entry{Var: other.second, Coef: other.sign})
		}
		return f
	}
	q := p.Child(form)
	fill(q, p, kept, rows)
	for i, v := range kept {
		if !pairs[v].sign.IsZero() {
			q.Columns[i], q.Start[i] = linear.Column{Integer: p.Columns[v].Integer}, form(linear.Var(i)).Eval(p.Start)
		}
	}
	return Reduction{Problem: q, Lift: func(small []num.Rat) []num.Rat {
		point := make([]num.Rat, len(p.Columns))
		for i, v := range kept {
			if point[v] = small[i]; !pairs[v].sign.IsZero() {
				pairs[v].share(p, v, point)
			}
		}
		return point
	}}, true
}

func mergeFreely(first, second *linear.Column, sign num.Int) bool {
	low, high := second.Lower.Present(), second.Upper.Present()
	if sign.Sign() < 0 {
		low, high = high, low
	}
	return first.Integer == second.Integer && !(first.Lower.Present() && low) && !(first.Upper.Present() && high)
}

// share divides the sum, which point holds in the place of first, between the two columns.
func (other pair) share(p *derive.Problem, first linear.Var, point []num.Rat) {
	sum := point[first]
	escape{column: other.second}.settle(p, point)
	point[first] = sum.Sub(point[other.second].MulInt(other.sign))
	escape{column: first}.settle(p, point)
	point[other.second] = sum.Sub(point[first]).MulInt(other.sign)
}
