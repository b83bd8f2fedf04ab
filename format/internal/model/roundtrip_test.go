package model

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

var (
	plainNames   = strings.Fields("x y2 flow_a größe 运量 x[1,2] y(a.b) ship[north-east] level[-1] e1 E")
	awkwardNames = append(strings.Fields(`bin bound bounds end End st gen int max min semi sos free user cuts subject to such that
		lazy constraints general continuous S1 RHS BOUNDS ENDATA NAME a–b a-b o’k x( y) x; inf`), "a\u00a0b", "x\u200b")
	numericNames = strings.Fields("1 2 1e1")
)

// sample is a random model. Every column is in a row or the objective, with no zero coefficient.
type sample struct {
	*rand.Rand
	names    []string
	integer  []bool
	bounds   [][2]int
	rows     []sampleRow // the first is the objective
	maximize bool
}

type sampleRow struct {
	name, relation string
	coefficients   []int
	side           int
}

func (s *sample) pick(choices ...string) string { return choices[s.IntN(len(choices))] }

func newSample(seed uint64, pool []string) *sample {
	s := &sample{Rand: rand.New(rand.NewPCG(seed, 0))}
	for _, i := range s.Perm(len(pool))[:1+s.IntN(3)] {
		s.names, s.integer = append(s.names, pool[i]), append(s.integer, s.IntN(2) == 0)
		s.bounds = append(s.bounds, [2]int{-s.IntN(3), 1 + s.IntN(3)})
	}
	for _, i := range s.Perm(len(pool))[:2+s.IntN(2)] {
		row := sampleRow{name: pool[i], relation: s.pick("<=", ">=", "="), side: s.IntN(7) - 3}
		for range s.names {
			row.coefficients = append(row.coefficients, []int{0, 1, 1, -1, 2}[s.IntN(5)])
		}
		if len(s.rows) > 0 {
			row.coefficients[s.IntN(len(s.names))] = 1 - 2*s.IntN(2)
		}
		s.rows = append(s.rows, row)
	}
	for j := range s.names {
		s.rows[s.IntN(len(s.rows))].coefficients[j] = 1 + s.IntN(2)
	}
	s.maximize = s.IntN(2) == 0
	return s
}

// meaning describes a model whatever the order of its columns and the names of its rows.
func (s *sample) meaning() (parts []string) {
	for i, row := range s.rows {
		sum := map[string]string{}
		for j, c := range row.coefficients {
			if c != 0 {
				sum[s.names[j]] = fmt.Sprint(c)
			}
		}
		if i == 0 {
			parts = append(parts, fmt.Sprint(s.maximize, sum))
		} else {
			parts = append(parts, fmt.Sprint(sum, row.relation != "<=", row.relation != ">=", row.side))
		}
	}
	columns := map[string]string{}
	for j, name := range s.names {
		columns[name] = fmt.Sprint(s.integer[j], s.bounds[j][0], s.bounds[j][1])
	}
	return append(parts, fmt.Sprint(columns))
}

func meaningOf(m *Model) []string {
	sum := func(t term.Term) map[string]string {
		return maps.Collect(func(yield func(string, string) bool) {
			for pair := range slices.Chunk(m.Terms.Args(t), 2) {
				yield(m.Terms.Name(pair[1]), term.ValueOf(m.Terms, pair[0]).String())
			}
		})
	}
	parts, columns := []string{fmt.Sprint(m.Maximize, sum(m.Objective))}, map[string]string{}
	for _, r := range m.Rows {
		side := map[bool]Bound{true: r.Lower, false: r.Upper}[r.Lower.Finite()]
		parts = append(parts, fmt.Sprint(sum(r.Term), r.Lower.Finite(), r.Upper.Finite(), side.Value))
	}
	for _, c := range m.Columns {
		columns[c.Name] = fmt.Sprint(c.Integer, c.Lower.Value, c.Upper.Value)
	}
	return append(parts, fmt.Sprint(columns))
}

// lp writes keywords at the start of a line, and all else with one indent, which may be none.
func (s *sample) lp(wrap bool) string {
	var out strings.Builder
	indent := s.pick("", " ", "   ")
	line := func(words ...string) {
		out.WriteString("\n" + indent + words[0])
		for _, word := range words[1:] {
			if wrap && s.IntN(4) == 0 {
				out.WriteString("\n" + indent + word)
			} else {
				out.WriteString(" " + word)
			}
		}
	}
	section := func(spellings ...string) { out.WriteString("\n" + s.pick(spellings...)) }
	section(map[bool][]string{true: {"Maximize", "max"}, false: {"Minimize", "min"}}[s.maximize]...)
	for i, row := range s.rows {
		var words []string
		for j, c := range row.coefficients {
			if c < 0 || c > 0 && (len(words) > 0 || s.IntN(4) == 0) {
				words = append(words, map[bool]string{true: "-", false: "+"}[c < 0])
			}
			if c == 2 {
				words = append(words, "2")
			}
			if c != 0 {
				words = append(words, s.names[j])
			}
		}
		if i > 0 {
			words = append(words, row.relation, fmt.Sprint(row.side))
		}
		if len(words) == 0 || s.IntN(2) == 0 {
			words = slices.Insert(words, 0, row.name+":")
		}
		if line(words...); i == 0 {
			section("Subject To", "st", "such that")
		}
	}
	section("Bounds", "bounds", "bound")
	var integers []string
	for j, name := range s.names {
		if s.IntN(2) == 0 {
			line(fmt.Sprint(s.bounds[j][0]), "<=", name, "<=", fmt.Sprint(s.bounds[j][1]))
		} else {
			line(name, ">=", fmt.Sprint(s.bounds[j][0]))
			line(name, "<=", fmt.Sprint(s.bounds[j][1]))
		}
		if s.integer[j] {
			integers = append(integers, name)
		}
	}
	if len(integers) > 0 {
		section("General", "gen", "int")
		line(integers...)
	}
	section("End", "end")
	return out.String()
}

func (s *sample) mps(bool) string {
	out := []string{"NAME", "OBJSENSE", map[bool]string{true: " MAX", false: " MIN"}[s.maximize], "ROWS", " N " + s.rows[0].name}
	line := func(fields ...any) { out = append(out, " "+strings.TrimSpace(fmt.Sprintln(fields...))) }
	for _, row := range s.rows[1:] {
		line(map[string]string{"<=": "L", ">=": "G", "=": "E"}[row.relation], row.name)
	}
	out = append(out, "COLUMNS")
	for j, name := range s.names {
		line("M 'MARKER'", map[bool]string{true: "'INTORG'", false: "'INTEND'"}[s.integer[j]])
		for _, row := range s.rows {
			line(name, row.name, row.coefficients[j])
		}
	}
	out = append(out, "RHS")
	vector := s.pick("", "B", s.names[0])
	for _, row := range s.rows[1:] {
		line(vector, row.name, row.side)
	}
	out = append(out, "BOUNDS")
	for j, name := range s.names {
		if s.integer[j] && s.bounds[j] == [2]int{0, 1} {
			line("BV", vector, name, s.pick("", "1"))
			continue
		}
		line("LO", vector, name, s.bounds[j][0])
		line("UP", vector, name, s.bounds[j][1])
	}
	return strings.Join(append(out, "ENDATA"), "\n")
}

func (s *sample) opb(wrap bool) string {
	var words []string
	for j := range s.names {
		s.integer[j], s.bounds[j] = true, [2]int{0, 1}
	}
	for i, row := range s.rows {
		if i == 0 {
			words = append(words, map[bool]string{true: "max:", false: "min:"}[s.maximize])
		}
		for j, c := range row.coefficients {
			if c != 0 {
				words = append(words, fmt.Sprintf("%+d", c), s.names[j])
			}
		}
		if i > 0 && row.relation == ">=" && s.IntN(2) == 0 {
			words = append(words, ">", fmt.Sprint(row.side-1))
		} else if i > 0 {
			words = append(words, row.relation, fmt.Sprint(row.side))
		}
		words = append(words, ";\n")
	}
	return strings.Join(words, map[bool]string{true: "\n", false: " "}[wrap])
}

// A model with plain names is read back. One with awkward names is read back or refused.
func TestModelsAreReadBackOrRefused(t *testing.T) {
	for _, c := range []struct {
		syntax          text.Syntax
		write           func(*sample, bool) string
		plain, awkward  []string
		leastPercentage int // of the awkward ones, that are read
	}{
		{text.LP, (*sample).lp, plainNames, slices.DeleteFunc(slices.Clone(awkwardNames), func(name string) bool { return name == "a-b" }), 50},
		{text.MPS, (*sample).mps, plainNames, append(numericNames, awkwardNames...), 70},
		{text.OPB, (*sample).opb, slices.DeleteFunc(slices.Clone(plainNames), func(name string) bool { return name == "运量" }), slices.Concat(awkwardNames[:28], awkwardNames[len(awkwardNames)-2:]), 70},
	} {
		const seeds = 1500
		read := 0
		for seed := range uint64(2 * seeds) {
			awkward := seed%2 == 0
			s := newSample(seed, map[bool][]string{false: c.plain, true: c.awkward}[awkward])
			written := c.write(s, seed%4 < 2)
			m, err := Reading{}.ReadModel(term.NewTerms(), strings.NewReader(written), c.syntax, "f")
			switch {
			case err != nil && !awkward:
				t.Fatalf("seed %d: %v, in\n%s", seed, err, written)
			case err == nil && !slices.Equal(meaningOf(m), s.meaning()):
				t.Errorf("seed %d: %q is read as\n%q, not\n%q", seed, written, meaningOf(m), s.meaning())
			case err == nil && awkward:
				read++
			}
		}
		if 100*read < c.leastPercentage*seeds {
			t.Errorf("of %d awkward models in %s, only %d are read", seeds, c.syntax, read)
		}
	}
}
