package generate

import "strings"

// Family is a kind of problem that can be made at any size.
type Family struct {
	Name   string
	Ending string // of a file that holds one
	Logic  string // for a script that does not set its own
	Small  int    // a size that is solved at once
	Medium int    // a size that takes long enough to profile
	Make   func(seed uint64, size int) string
}

// File is the name of a file that holds a problem of the family.
func (f Family) File() string { return f.Name + "." + f.Ending }

// Problem is Make with the logic set, without which Yices and OpenSMT refuse a script.
func (f Family) Problem(seed uint64, size int) string {
	text, options := f.Make(seed, size), 0
	if f.Logic == "" {
		return text
	}
	for strings.HasPrefix(text[options:], "(set-option ") { // some must come first
		options += strings.IndexByte(text[options:], '\n') + 1
	}
	return text[:options] + "(set-logic " + f.Logic + ")\n" + text[options:]
}

// Families lists every family.
func Families() []Family {
	over := func(sort string, generator func(uint64, int, string) string) func(uint64, int) string {
		return func(seed uint64, size int) string { return generator(seed, size, sort) }
	}
	return []Family{
		{"job-shop-real", "smt2", "QF_RDL", 4, 11, over("Real", JobShop)},
		{"job-shop-int", "smt2", "QF_IDL", 4, 11, over("Int", JobShop)},
		{"clauses-real", "smt2", "QF_LRA", 6, 27, over("Real", Clauses)},
		{"clauses-int", "smt2", "QF_LIA", 5, 24, over("Int", Clauses)},
		{"bounded-model-real", "smt2", "QF_LRA", 4, 15, over("Real", BoundedModel)},
		{"bounded-model-int", "smt2", "QF_LIA", 4, 15, over("Int", BoundedModel)},
		{"program-counter", "smt2", "QF_LIA", 12, 90, ProgramCounter},
		{"circuit", "smt2", "QF_LIA", 12, 80, Circuit},
		{"dense-real", "smt2", "QF_LRA", 12, 80, over("Real", Dense)},
		{"dense-int", "smt2", "QF_LIA", 5, 20, over("Int", Dense)},
		{"slabs", "smt2", "QF_LIA", 3, 14, Slabs},
		{"rhombus-int", "smt2", "QF_LIA", 2, 6, over("Int", Rhombus)},
		{"rhombus-mixed", "smt2", "QF_LIRA", 2, 6, over("Real", Rhombus)},
		{"pigeons", "smt2", "QF_LIA", 4, 15, func(_ uint64, holes int) string { return Pigeons(holes) }},
		{"diamonds", "smt2", "QF_UF", 20, 200, func(seed uint64, links int) string { return Diamonds(links, 2+int(seed%2)) }},
		{"quasigroup", "smt2", "QF_UF", 4, 7, Quasigroup},
		{"stores", "smt2", "QF_UFLIA", 5, 14, Stores},
		{"k-induction", "smt2", "", 40, 1000, KInduction},
		{"rounds", "smt2", "QF_LIA", 40, 1000, Rounds},
		{"dialogue", "smt2", "QF_LIRA", 40, 1000, func(seed uint64, size int) string { return NewDialogue(seed, Mixed, size).Text }},
		{"knapsack", "lp", "", 10, 30, Knapsack},
		{"facilities", "mps", "", 3, 16, func(seed uint64, size int) string { return Facilities(seed, size, true) }},
		{"shipping", "mps", "", 4, 80, func(seed uint64, size int) string { return Facilities(seed, size, false) }},
		{"mixed-program", "lp", "", 8, 30, MixedProgram},
		{"cover", "opb", "", 12, 80, Cover},
		{"chain", "smt2", "QF_LRA", 30, 5000, Chain},
		{"timetable", "smt2", "QF_LIA", 5, 12, Timetable},
		{"queens", "smt2", "QF_LIA", 6, 40, Queens},
		{"line-fit", "smt2", "QF_LRA", 6, 40, LineFit},
		{"big-m-job-shop", "lp", "", 4, 8, BigMJobShop},
		{"lot-sizing", "lp", "", 8, 36, LotSizing},
		{"ordered-bins", "lp", "", 6, 14, OrderedBins},
	}
}
