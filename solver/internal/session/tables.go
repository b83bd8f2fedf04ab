package session

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/rules"
)

// A table is a function in a model. Its value is the default wherever no entry says otherwise.
type table struct {
	entries   []entry
	byArgs    map[string]rules.Point
	otherwise format.Number
}

// An entry is the arguments and then the result.
type entry []rules.Point

func (e entry) args() []rules.Point { return e[:len(e)-1] }
func (e entry) result() rules.Point { return e[len(e)-1] }

// tables holds the functions that a model constrains, by their symbols. Any other is 0 everywhere.
type tables map[format.Term]*table

func keyOf(points []rules.Point) (key []byte) {
	for _, p := range points {
		key = append(p.Slope.Append(append(p.Value.Append(key), ' ')), ' ')
	}
	return key
}

// tabulate makes the tables from applications, given a point for each and for its arguments. If
// the points have slopes, the tables serve both along the ray and at its start.
func tabulate(terms *format.Terms, applications []format.Term, at func(format.Term) rules.Point) tables {
	all := tables{}
	var moving []format.Term
	enter := func(t format.Term, at func(format.Term) rules.Point) (moves bool) {
		args := terms.Args(t)
		e := make(entry, len(args))
		for i, arg := range args[1:] {
			e[i] = at(arg)
			moves = moves || !e[i].Slope.IsZero()
		}
		if e[len(e)-1] = at(t); all[args[0]] == nil {
			all[args[0]] = &table{byArgs: map[string]rules.Point{}}
		}
		all[args[0]].add(e)
		return moves
	}
	for _, t := range applications {
		if enter(t, at) {
			moving = append(moving, t)
		}
	}
	for _, t := range moving {
		enter(t, func(t format.Term) rules.Point { return rules.Point{Value: at(t).Value} })
	}
	for _, table := range all {
		table.chooseDefault()
	}
	return all
}

// add adds an entry, unless there is one for its arguments.
func (t *table) add(e entry) {
	key := string(keyOf(e.args()))
	if _, known := t.byArgs[key]; !known {
		t.byArgs[key], t.entries = e.result(), append(t.entries, e)
	}
}

// chooseDefault makes the commonest result the default, and drops the entries that this makes needless.
func (t *table) chooseDefault() {
	counts, most := map[string]int{}, 0
	for _, e := range t.entries {
		key := e.result().Value.String()
		if counts[key]++; counts[key] > most {
			most, t.otherwise = counts[key], e.result().Value
		}
	}
	t.entries = slices.DeleteFunc(t.entries, func(e entry) bool {
		return e.result().Slope.IsZero() && e.result().Value.Equal(t.otherwise)
	})
}

func (all tables) of(function format.Term) *table {
	if t := all[function]; t != nil {
		return t
	}
	return &table{}
}

// apply is rules.Evaluator.Functions.
func (all tables) apply(function format.Term, args []rules.Point) (rules.Point, bool) {
	t := all.of(function)
	if p, ok := t.byArgs[string(keyOf(args))]; ok {
		return p, true
	}
	return rules.Point{Value: t.otherwise}, true
}

// write gives the log a function's table, for the next claim.
func (all tables) write(log *proofs.Log, function format.Term) {
	t := all.of(function)
	log.Default(function, t.otherwise)
	for _, e := range t.entries {
		values, slopes := make([]format.Number, len(e)), make([]format.Number, len(e))
		for i, p := range e {
			values[i], slopes[i] = p.Value, p.Slope
		}
		if !slices.ContainsFunc(slopes, func(x format.Number) bool { return !x.IsZero() }) {
			slopes = nil
		}
		log.Entry(function, values, slopes)
	}
}
