package search

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/cuts"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A link is a column that each value of a binary one fixes. An equation then joins the two, by which the host
// can substitute it. A flow that is all or nothing becomes its switch, and its rows become knapsacks.
type link struct {
	binary, column int32
	values         [2]float64 // where each literal of the binary column is true
}

// linkYield is the number of columns of which one must be linked, for starting again to pay.
const linkYield = 20

// links are those that probing has found, by their binary columns. No column is linked twice.
type links struct {
	list   []link
	linked []bool
}

func (ls *links) add(l link) {
	if !ls.linked[l.column] && !ls.linked[l.binary] && l.values[0] != l.values[1] {
		ls.list, ls.linked[l.column] = append(ls.list, l), true
	}
}

// restate offers the host the equations of some links, and ends the search if it takes them.
func (s *search) restate(list []link) {
	list = slices.DeleteFunc(list, func(l link) bool { return s.dom.fixed(int(l.binary)) })
	if len(list) == 0 || len(list)*linkYield < len(s.m.Lower) {
		return
	}
	taken := s.host.Restate(func() (equations []guide.Equation) {
		for len(list) > 0 && s.spend(0) {
			count := 1
			for count < len(list) && list[count].binary == list[0].binary {
				count++
			}
			equations, list = append(equations, s.proveLinks(list[:count])...), list[count:]
		}
		return equations
	})
	s.stopped = s.stopped || taken
}

// proveLinks has the host accept both halves of the equations of some links with one binary column.
func (s *search) proveLinks(list []link) (equations []guide.Equation) {
	d, j := s.dom, list[0].binary
	mark := len(d.trail)
	reasons := make([][2][2]guide.Node, len(list)) // for each link, half and literal
	failed := make([]bool, len(list))              // whether propagation has taken another course
	for l := 2 * j; l <= 2*j+1; l++ {
		consistent := d.assume(l)
		for k, link := range list {
			failed[k] = failed[k] || !consistent || !d.fixed(int(link.column)) || d.lower[link.column] != link.values[l&1]
			for half := 0; half < 2 && !failed[k]; half++ {
				reason := &reasons[k][half][l&1]
				reason.Weights = []guide.Weight{violation}
				s.explainBounds(reason, mark, []int32{slotOf(link.column, half == 0)})
			}
		}
		d.undo(mark)
	}
	for k, link := range list {
		var halves [2]guide.Cut
		for half := 0; half < 2 && !failed[k]; half++ {
			why := s.branchOn(2*j, &reasons[k][half][0], &reasons[k][half][1])
			halves[half] = guide.Cut{Row: d.linkRow(link, float64(1-2*half)), Why: &why}
			failed[k] = !s.admit(&halves[half])
		}
		if !failed[k] {
			equations = append(equations, guide.Equation{AtMost: halves[0].ID, AtLeast: halves[1].ID})
		}
	}
	return equations
}

// linkRow returns a link's equation, times sign, as an upper bound.
func (d *domain) linkRow(l link, sign float64) guide.Row {
	grid := sign * guide.RealGrid
	low, high := math.Round(grid*l.values[1]), math.Round(grid*l.values[0])
	row := guide.Row{Index: []int32{l.column, l.binary}, Value: []float64{grid, low - high}, Upper: low + (low-high)*d.lower[l.binary]}
	return cuts.Normal(row, d.integer[l.column])
}
