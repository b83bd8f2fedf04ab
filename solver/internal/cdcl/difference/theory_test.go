package difference

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
)

// idle is a base theory with nothing to say.
type idle struct{ sat.Base }

func (idle) Propagate() sat.Verdict { return sat.Consistent }
func (idle) NewLevel()              {}
func (idle) Backtrack(int)          {}

// distances is Floyd and Warshall's algorithm. It returns nil if there is a negative cycle.
func distances(n int, edges []Edge) [][]int64 {
	d := make([][]int64, n)
	for i := range d {
		d[i] = slices.Repeat([]int64{Unreachable}, n)
		d[i][i] = 0
	}
	for _, e := range edges {
		d[e.From][e.To] = min(d[e.From][e.To], e.Weight)
	}
	for k := range n {
		for i := range n {
			for j := range n {
				if d[i][k] != Unreachable && d[k][j] != Unreachable {
					d[i][j] = min(d[i][j], d[i][k]+d[k][j])
				}
			}
			if d[i][i] < 0 {
				return nil
			}
		}
	}
	return d
}

func randomEdge(r *rand.Rand, nodes int) Edge {
	from := r.IntN(nodes)
	return Edge{Node(from), Node((from + 1 + r.IntN(nodes-1)) % nodes), r.Int64N(12) - 4}
}

// checkCycle checks that the edges, each once, sum to 0 < 0.
func checkCycle(t *testing.T, edges []Edge) {
	t.Helper()
	var weight int64
	leaves, enters := map[Node]int{}, map[Node]int{}
	for _, e := range edges {
		weight += e.Weight
		leaves[e.From]++
		enters[e.To]++
	}
	for x, n := range leaves {
		if n != 1 || enters[x] != 1 || weight >= 0 {
			t.Fatalf("%v is no simple negative cycle", edges)
		}
	}
}

func checkPotentials(t *testing.T, g *graph, edges []Edge) {
	t.Helper()
	for _, e := range edges {
		if g.reducedCost(e) < 0 {
			t.Fatalf("%v violates %v", g.potential, e)
		}
	}
}

func TestEachPropagationAgreesWithFloydWarshall(t *testing.T) {
	const nodes = 8
	for _, mode := range []propagation{never, nearby, byMatrix} {
		var implied, cycles int
		for seed := range uint64(300) {
			r, env := rand.New(rand.NewPCG(seed, 1)), &engine.Env{}
			search := sat.New(env, idle{}, nil)
			theory := New(env, search)
			for range nodes {
				theory.AddNode()
			}
			var lits []sat.Lit
			pairs := map[[2]Node]bool{} // atoms on one pair would need clauses between them
			for range 40 {
				if e := randomEdge(r, nodes); !pairs[[2]Node{min(e.From, e.To), max(e.From, e.To)}] {
					pairs[[2]Node{min(e.From, e.To), max(e.From, e.To)}] = true
					l := search.NewVar(format.Pos(format.True), false)
					theory.Define(l, e, -e.Weight-1)
					theory.Enforce(l, true)
					theory.Enforce(l.Not(), true)
					lits = append(lits, l, l.Not())
				}
			}
			edgesOf := func(lits []sat.Lit, sign sat.Lit) (edges []Edge) {
				for _, l := range lits {
					edges = append(edges, theory.candidates[l^sign].Edge)
				}
				return edges
			}
			theory.setMode(mode)
			for !search.Refuted() {
				l := lits[r.IntN(len(lits))]
				if search.Value(l) != 0 {
					search.Backtrack(r.IntN(3*search.Level() + 1))
					if mode != never && r.IntN(30) == 0 {
						break
					}
					continue
				}
				before := len(search.Trail())
				search.Decide(l)
				search.Settle()
				trail := search.Trail()
				d := distances(nodes, edgesOf(trail[1:], 0))
				if search.Refuted() != (d == nil) {
					t.Fatalf("mode %d, seed %d: refuted is %v", mode, seed, search.Refuted())
				} else if d == nil {
					checkCycle(t, edgesOf(theory.lemma, 1))
					cycles++
					break
				}
				checkPotentials(t, &theory.graph, edgesOf(trail[1:], 0))
				for i := before + 1; i < len(trail); i++ {
					clause, _ := theory.Explain(trail[i])
					checkCycle(t, edgesOf(clause, 1))
					if slices.ContainsFunc(clause[1:], func(l sat.Lit) bool { return !slices.Contains(trail[:i], l.Not()) }) {
						t.Fatalf("mode %d, seed %d: a reason is younger than its literal", mode, seed)
					}
					implied++
				}
				for _, l := range lits {
					if e := theory.candidates[l]; mode != never && d[e.From][e.To] <= e.Weight && search.Value(l) <= 0 {
						t.Fatalf("mode %d, seed %d: %v is entailed and not implied", mode, seed, e)
					}
				}
			}
		}
		if (mode == never) != (implied == 0) || (mode == never) != (cycles > 0) {
			t.Errorf("mode %d implied %d literals and found %d cycles", mode, implied, cycles)
		}
	}
}

func TestBatchesAgreeWithFloydWarshall(t *testing.T) {
	const nodes = 12
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 2))
		var g graph
		g.resize(nodes)
		var edges []Edge
		for first := 0; ; first = len(edges) {
			for range 1 + r.IntN(10) {
				edges = append(edges, randomEdge(r, nodes))
				g.push(edges[len(edges)-1], sat.Lit(len(edges)-1))
			}
			ok := g.admit(first)
			if ok != (distances(nodes, edges) != nil) {
				t.Fatalf("seed %d: admit gave %v", seed, ok)
			}
			if checkPotentials(t, &g, edges[:len(g.active)]); !ok {
				var cycle []Edge
				for _, l := range g.path {
					cycle = append(cycle, edges[l])
				}
				checkCycle(t, cycle)
				break
			}
		}
	}
}

func TestPotentialsDoNotDriftAway(t *testing.T) {
	var g graph
	g.resize(2)
	for i := range Node(1000) {
		e := Edge{i % 2, 1 - i%2, -PathLimit / 2}
		g.insert(e, 0)
		checkPotentials(t, &g, []Edge{e})
		if slices.Min(g.potential) < -driftLimit || slices.Max(g.potential) > driftLimit {
			t.Fatalf("round %d: %v", i, g.potential)
		}
		g.truncate(0)
	}
}

func TestChainsTakeNearlyLinearWorkInAnyOrder(t *testing.T) {
	const n = 20_000
	ascending := make([]int, n)
	for i := range ascending {
		ascending[i] = i
	}
	descending := slices.Clone(ascending)
	slices.Reverse(descending)
	for name, order := range map[string][]int{"ascending": ascending, "descending": descending, "random": rand.New(rand.NewPCG(1, 1)).Perm(n)} {
		var single, batch graph
		single.resize(n + 1)
		batch.resize(n + 1)
		for _, i := range order {
			single.insert(Edge{Node(i), Node(i + 1), -1}, 0)
			batch.push(Edge{Node(i), Node(i + 1), -1}, 0)
		}
		var bounded graph // with a zero, and some edges that are slack at first
		bounded.resize(n + 2)
		for _, i := range order {
			bounded.push(Edge{Node(i), Node(i + 1), int64(i%7 - 5)}, 0)
			bounded.push(Edge{Node(i), n + 1, 0}, 0)
			bounded.push(Edge{n + 1, Node(i), 10 * n}, 0)
		}
		if !bounded.admit(0) || bounded.scanned > 150*n {
			t.Errorf("%s: %d arcs scanned with bounds", name, bounded.scanned)
		}
		if !batch.admit(0) || single.scanned > 150*n || batch.scanned > 30*n {
			t.Errorf("%s: %d arcs scanned one edge at a time, and %d in a batch", name, single.scanned, batch.scanned)
		}
	}
}

func TestTheMatrixLeavesOutNodesWithOneNeighbour(t *testing.T) {
	env := &engine.Env{}
	search := sat.New(env, idle{}, nil)
	theory := New(env, search)
	define := func(e Edge) sat.Lit {
		l := search.NewVar(format.Pos(format.True), false)
		theory.Define(l, e, -e.Weight-1)
		theory.Enforce(l, true)
		return l
	}
	a, b, c, leaf := theory.AddNode(), theory.AddNode(), theory.AddNode(), theory.AddNode()
	ab, bc, ac := define(Edge{a, b, 1}), define(Edge{b, c, 1}), define(Edge{a, c, 2})
	out, back := define(Edge{a, leaf, 1}), define(Edge{leaf, a, -2})
	theory.setMode(byMatrix)
	for _, l := range []sat.Lit{out, ab, bc} {
		search.Decide(l)
		search.Settle()
	}
	if theory.matrix.size != 3 || search.Value(ac) <= 0 {
		t.Errorf("the matrix has %d rows, and the entailed literal the value %d", theory.matrix.size, search.Value(ac))
	}
	search.Decide(back)
	if search.Settle(); !search.Refuted() {
		t.Error("the cycle through the leaf was missed")
	}
}
