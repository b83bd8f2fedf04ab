package corpus

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// logicalModel is a small integer model with one condition of each kind. Column 0 is binary and
// guards the row; column 1 is semi-integer; the others lie in [-1, 2].
type logicalModel struct {
	cost, row, weight [logicalColumns]int
	side, guard       int
	least, most       int // of column 1
	setType           int // of the set of all the columns but 0
}

const logicalColumns = 5

func newLogicalModel(seed uint64) (m logicalModel) {
	r := rand.New(rand.NewPCG(seed, 0))
	for j, place := range r.Perm(logicalColumns) {
		m.cost[j], m.row[j], m.weight[j] = r.IntN(9)-4, r.IntN(5)-2, place-2
	}
	m.side, m.guard, m.least, m.setType = r.IntN(7)-4, r.IntN(2), r.IntN(7)-4, 1+r.IntN(2)
	if m.most = m.least + r.IntN(2); m.most == 0 {
		m.most = 1 // MPS has no way to write 0 here
	}
	return m
}

func (m logicalModel) admits(x [logicalColumns]int) bool {
	activity, members := 0, []int{1, 2, 3, 4}
	for j := range x {
		activity += m.row[j] * x[j]
	}
	slices.SortFunc(members, func(a, b int) int { return m.weight[a] - m.weight[b] })
	var used []int
	for place, j := range members {
		if x[j] != 0 {
			used = append(used, place)
		}
	}
	return (x[0] != m.guard || activity <= m.side) && (x[1] == 0 || m.least <= x[1] && x[1] <= m.most) &&
		(len(used) == 0 || used[len(used)-1]-used[0] < m.setType)
}

func (m logicalModel) optimum() int {
	var values []int
	for n := range 2 * 9 * 64 {
		x := [...]int{n / 576, n/64%9 - 4, n/16%4 - 1, n/4%4 - 1, n%4 - 1}
		if value := 0; m.admits(x) {
			for j := range x {
				value += m.cost[j] * x[j]
			}
			values = append(values, value)
		}
	}
	return slices.Min(values)
}

// columnsFrom formats each column from the first on, with its number, cost, coefficient and weight.
func (m logicalModel) columnsFrom(first int, pattern string) string {
	var out strings.Builder
	for j := first; j < logicalColumns; j++ {
		out.WriteString(strings.NewReplacer("J", fmt.Sprint(j), "C", fmt.Sprintf("%+d", m.cost[j]),
			"A", fmt.Sprintf("%+d", m.row[j]), "W", fmt.Sprint(m.weight[j])).Replace(pattern))
	}
	return out.String()
}

func (m logicalModel) lp() string {
	return fmt.Sprintf("Minimize\n%s\nSubject To\n r: x0 = %d ->%s <= %d\nBounds\n %d <= x1 <= %d\n%sBinaries\n x0\nGenerals\n%s\n"+
		"Semi-Continuous\n x1\nSOS\n s: S%d ::%s\nEnd\n", m.columnsFrom(0, " C xJ"), m.guard, m.columnsFrom(0, " A xJ"), m.side,
		m.least, m.most, m.columnsFrom(2, " -1 <= xJ <= 2\n"), m.columnsFrom(1, " xJ"), m.setType, m.columnsFrom(1, " xJ:W"))
}

func (m logicalModel) mps() string {
	return fmt.Sprintf("ROWS\n N c\n L r\nCOLUMNS\n%sRHS\n b r %d\nBOUNDS\n BV b x0\n LO b x1 %d\n SI b x1 %d\n%sSOS\n S%d s\n%s"+
		"INDICATORS\n IF r x0 %d\nENDATA\n", m.columnsFrom(0, " xJ c C r A\n"), m.side, m.least, m.most,
		m.columnsFrom(2, " li b xJ -1\n ui b xJ 2\n"), m.setType, m.columnsFrom(1, "    xJ W\n"), m.guard)
}

func TestRandomConditionsAgainstBruteForce(t *testing.T) {
	for _, seed := range seeds(1) {
		m := newLogicalModel(seed)
		want := fmt.Sprint("optimal ", m.optimum())
		for name, text := range map[string]string{"logical.lp": m.lp(), "logical.mps": m.mps()} {
			if got := answer(t, seed, name, text, ""); got != want {
				t.Fatalf("seed %d: got %s, want %s, for\n%s", seed, got, want, text)
			}
		}
	}
}
