package finite

import (
	"slices"

	"github.com/linproof/linproof/format"
)

// The search for cliques keeps those of at least smallestClique terms, and looks at so many ends for each link.
const smallestClique, looksPerLink = 4, 64

// Cliques returns sets of terms that the links from the first on, and older
// ones, keep pairwise different at level 0, and that have no values to spare.
// Each is a distinct written out, which the search can count only as a whole.
func (t *Theory) Cliques(first int) (cliques [][]format.Term) {
	covered, budget := map[int32]bool{}, looksPerLink*(len(t.links)-first)
	differs := func(e *end) bool { return e.offset == 0 && t.sat.Value(e.equation) < 0 }
	for id := first; id < len(t.links) && budget > 0; id++ {
		l := &t.links[id]
		if covered[int32(id)] || !differs(&l.sides[0].ends[l.ends[0]]) {
			continue
		}
		var clique []*domain
		neighbours := map[*domain]int{} // how many of the clique each domain differs from
		admit := func(d *domain) {
			for i := range d.ends {
				if e := &d.ends[i]; differs(e) && neighbours[e.other] == len(clique) {
					neighbours[e.other]++
				}
			}
			clique, budget = append(clique, d), budget-len(d.ends)
		}
		admit(l.sides[0])
		admit(l.sides[1])
		for _, e := range l.sides[0].ends {
			if neighbours[e.other] == len(clique) {
				admit(e.other)
			}
		}
		var terms []format.Term
		least, most := clique[0].least, clique[0].most
		for _, d := range clique {
			terms, least, most = append(terms, d.term), min(least, d.least), max(most, d.most)
			for _, e := range d.ends {
				if neighbours[e.other] > 0 && slices.Contains(clique, e.other) {
					covered[e.link] = true
				}
			}
		}
		if len(clique) >= smallestClique && int64(len(clique)) > most-least {
			cliques = append(cliques, terms)
		}
	}
	return cliques
}

// Links returns the number of links.
func (t *Theory) Links() int { return len(t.links) }
