package oll

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/num"
)

// A soft is a literal that costs its weight where it holds.
type soft struct {
	lit     format.Lit
	denial  format.Term // its negation, for the search to assume
	weight  num.Rat     // what ladders have granted it, less what cores have taken
	assumed bool        // in the present step
	ladders []*ladder   // those whose next rung opens once this one is in a core

	indicator format.Term // 1 where lit holds and 0 elsewhere; made on first use
}

// A ladder is a term that costs its weight for each unit above its first value. Each rung is a soft
// that holds wherever the term reaches the next value, and stands for that part of the cost:
//
//	term >= values[0] + the sum of (values[j+1] - values[j]) * rungs[j].indicator
//
// The term is a choice, or the count of a core's softs, which is at least 1.
type ladder struct {
	choice
	rungs []*soft

	core    *core // nil for a choice
	counter *counter
}

// A core is a set of softs of which one must hold.
type core struct {
	softs []*soft
	fact  // the clause that says so, with the negations of any hypotheses; its step is kept
}

// softOf returns the one soft for a literal.
func (s *Search) softOf(l format.Lit) *soft {
	if known := s.byLit[l]; known != nil {
		return known
	}
	made := &soft{lit: l, denial: l.Term()}
	if !l.Negated() {
		made.denial = s.env.Apply(format.OpNot, l.Term())
	}
	s.softs, s.byLit[l] = append(s.softs, made), made
	return made
}

func (s *Search) indicatorOf(x *soft) format.Term {
	if x.indicator == 0 {
		then, otherwise := s.number(num.Whole(1)), s.number(num.Rat{})
		if x.lit.Negated() {
			then, otherwise = otherwise, then
		}
		x.indicator = s.env.Apply(format.OpIte, x.lit.Term(), then, otherwise)
	}
	return x.indicator
}

func (s *Search) number(x num.Rat) format.Term { return s.env.Terms.Number(x.Number()) }

// addRung gives a ladder its next rung.
func (s *Search) addRung(l *ladder, lit format.Lit) *soft {
	rung := s.softOf(lit)
	rung.weight = rung.weight.Add(l.weight.Mul(l.rise(len(l.rungs))))
	l.rungs = append(l.rungs, rung)
	return rung
}

// rise is the distance that rung j stands for.
func (l *ladder) rise(j int) num.Rat { return l.values[j+1].Sub(l.values[j]) }

// addChoice makes the ladder of a choice, with all its rungs.
func (s *Search) addChoice(c choice) {
	l := &ladder{choice: c}
	s.ladders, s.bound = append(s.ladders, l), s.bound.Add(c.weight.Mul(c.values[0]))
	if condition := s.dearCondition(c); condition != 0 {
		s.addRung(l, condition)
		return
	}
	for j := range c.values[1:] {
		s.addRung(l, s.reaches(l, j+1))
	}
}

// dearCondition returns the literal under which an ite of two constants takes its dearer value, or 0
// for any other choice.
func (s *Search) dearCondition(c choice) format.Lit {
	terms := s.env.Terms
	if len(c.values) != 2 || terms.Op(c.leaf) != format.OpIte {
		return 0
	}
	args := terms.Args(c.leaf)
	then, thenConstant := terms.Constant(args[1])
	otherwise, otherwiseConstant := terms.Constant(args[2])
	switch {
	case !thenConstant || !otherwiseConstant:
		return 0
	case then.Cmp(otherwise) > 0 != c.negated:
		return terms.Lit(args[0])
	}
	return terms.Lit(args[0]).Not()
}

// reaches returns the comparison that says that a ladder's term is at least its value j.
func (s *Search) reaches(l *ladder, j int) format.Lit {
	if l.negated {
		return s.env.Compare(format.OpLe, l.leaf, l.values[j].Neg())
	}
	return s.env.Compare(format.OpGe, l.leaf, l.values[j])
}

// addCore takes the least weight of a core's softs from each of them, and adds it to the bound.
// The ladder that charges for any further ones has no rung yet.
func (s *Search) addCore(c *core) {
	s.env.Stats.Add("plan.cores.found", 1)
	s.keep(c.step)
	for _, l := range c.clause {
		if x := s.byLit[l]; x == nil || !x.assumed {
			s.noteHypothesis(l.Not())
		}
	}
	weight := c.softs[0].weight
	for _, x := range c.softs {
		if x.weight.Cmp(weight) < 0 {
			weight = x.weight
		}
	}
	l := &ladder{choice: choice{weight: weight, values: []num.Rat{num.Whole(1)}}, core: c}
	s.ladders, s.due, s.bound = append(s.ladders, l), append(s.due, l), s.bound.Add(weight)
	for _, x := range c.softs {
		x.weight, s.due, x.ladders = x.weight.Sub(weight), append(s.due, x.ladders...), nil
	}
}

// climb opens the next rung of a core's ladder, if it has one.
func (s *Search) climb(l *ladder) {
	count := len(l.values) + 1
	if count > len(l.core.softs) {
		return
	}
	s.count(l)
	s.extend(l.counter, count)
	l.values = append(l.values, num.Whole(int64(count)))
	rung := s.addRung(l, l.counter.outputs[count-1])
	rung.ladders = append(rung.ladders, l)
}

// count gives a core's ladder its term.
func (s *Search) count(l *ladder) {
	if l.counter == nil {
		l.counter = s.counterOf(l.core.softs)
		l.leaf = l.counter.sum
	}
}
