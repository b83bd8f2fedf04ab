package finite

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
)

// Values get literals only where they are few beside the members, since the
// pairs are cheaper otherwise.
const (
	widestWindow    = 64 // or valuesPerMember times the members, if that is more
	valuesPerMember = 4

	// A group that needs up to eagerValues new ones gets them at once, and one that
	// needs up to mostValues when the search has done as much work as they take.
	eagerValues, mostValues = 1 << 12, 1 << 17
	workPerValue            = 100

	// eagerMembers is the size up to which members without a domain get all their pairs at once.
	eagerMembers = 12
)

// group is a distinct that holds if its literal is true.
type group struct {
	term    format.Term
	lit     sat.Lit
	id      int32
	members []format.Term // its arguments; once attached, less their common origin if they have one
	domains []*domain     // by member, nil for those that have none; nil until attached
	due     int64         // the reading of Env.Work at which it is to be attached, or 0

	dirty          bool
	rest, patience int // how many more times the Hall intervals are passed over, and how many next
}

func (g *group) widestWindow() int64 { return int64(max(widestWindow, valuesPerMember*len(g.members))) }

// Distinct makes a distinct of numbers hold whenever l is true. Prepare must follow.
func (t *Theory) Distinct(term format.Term, l sat.Lit) {
	t.groups = append(t.groups, &group{term: term, lit: l, id: int32(len(t.groups)), members: slices.Clone(t.env.Terms.Args(term))})
}

// Prepare gives the new groups their first literals and clauses, once the
// bounds of level 0 are known. It is to be called again, once those have been
// taken in, for as long as it returns true.
func (t *Theory) Prepare() bool {
	if t.counted < len(t.attached) {
		return t.countValues()
	}
	fresh := t.groups[t.prepared:]
	t.prepared = len(t.groups)
	for _, g := range fresh {
		if i, j, ok := repeated(g.members); ok {
			t.separate(g, i, j)
			continue
		}
		t.attach(g)
		for j := 0; j < len(g.members) && len(g.members) <= eagerMembers; j++ {
			for i := range j {
				if g.domains == nil || g.domains[i] == nil || g.domains[j] == nil {
					t.separate(g, i, j)
				}
			}
		}
	}
	return len(fresh) > 0
}

func repeated(terms []format.Term) (i, j int, ok bool) {
	places := make(map[format.Term]int, len(terms))
	for j, term := range terms {
		if i, ok := places[term]; ok {
			return i, j, true
		}
		places[term] = j
	}
	return 0, 0, false
}

// attach gives domains to the members with small windows, if there are two, or sets a time for that.
func (t *Theory) attach(g *group) {
	windows, count, values := make([]Range, len(g.members)), 0, int64(0)
	members, origin := slices.Clone(t.env.Terms.Args(g.term)), t.encoder.Origin(g.members[0])
	for i, term := range members {
		if origin != 0 {
			term = t.env.Apply(format.OpSub, term, origin)
			members[i] = term
		}
		least, most, ok := t.encoder.Window(term)
		if ok && most-least < g.widestWindow() {
			if windows[i], count = (Range{term, least, most}), count+1; t.domainOf[term] == nil {
				values += most - least + 1
			}
		}
	}
	switch {
	case count < 2 || values > mostValues:
		g.due = 0
		return
	case values > eagerValues && g.due == 0:
		g.due = t.env.Work + workPerValue*values
		t.due = min(t.due, g.due)
		return
	}
	g.due = 0
	g.members, g.domains = members, make([]*domain, len(members))
	for i, w := range windows {
		if w.Term != 0 {
			g.domains[i] = t.domain(w.Term, w.Least, w.Most)
			g.domains[i].memberships = append(g.domains[i].memberships, membership{g, int32(i)})
		}
	}
	t.attached = append(t.attached, g)
	t.watch(watch{lit: g.lit, owner: g.id, kind: onGroup})
	t.head = 0
}

// attachDue goes back to level 0, and attaches the groups whose time has come.
func (t *Theory) attachDue() {
	t.sat.Backtrack(0)
	t.due = engine.Unlimited
	for _, g := range t.groups {
		if g.due > t.env.Work {
			t.due = min(t.due, g.due)
		} else if g.due != 0 {
			t.attach(g)
		}
	}
	t.encoder.Resume()
}

func (t *Theory) detachFrom(first int) {
	for _, g := range slices.Backward(t.attached[first:]) {
		for _, d := range g.domains {
			if d != nil {
				d.memberships = d.memberships[:len(d.memberships)-1]
			}
		}
		g.members, g.domains = slices.Clone(t.env.Terms.Args(g.term)), nil
	}
	t.attached, t.counted = t.attached[:first], min(t.counted, first)
}

// wakeGroup catches up with the values that were taken before the group held.
func (t *Theory) wakeGroup(g *group) {
	for i, d := range g.domains {
		if d == nil {
			continue
		}
		if k, ok := t.fixed(d); ok {
			t.takeValue(g, int32(i), k)
		}
	}
	t.markDirty(g)
}

// takeValue denies the value of a member to the others.
func (t *Theory) takeValue(g *group, member int32, k int64) {
	if t.sat.Value(g.lit) <= 0 {
		return
	}
	for i, d := range g.domains {
		if d != nil && int32(i) != member && d.holds(k) && t.sat.Value(d.is(k)) >= 0 {
			t.conclude(d.is(k).Not(), cause{kind: valueTaken, owner: g.id, first: int32(i), second: member, value: k})
		}
	}
	t.charge(len(g.domains) / 2)
}

func (t *Theory) explainTaken(why cause) proofs.Step {
	g, i, j := t.groups[why.owner], int(why.first), int(why.second)
	t.clause = append(t.clause[:0], equals(t.env, g.members[i], why.value).Not(), equals(t.env, g.members[j], why.value).Not(), format.Pos(g.term).Not())
	if t.env.Log == nil {
		return 0
	}
	return t.notBoth(g, t.valued(g, i, why.value), t.valued(g, j, why.value))
}

// lemma is a clause of a group that is proved when it is first used.
type lemma struct {
	group *group
	pair  [2]int // two members differ; or else
	value *crowd // some member has a value
}

func (t *Theory) addLemma(l lemma) {
	t.lemmas = append(t.lemmas, l)
	t.spell(l)
	t.encoder.AddLazily(t.clause, uint32(len(t.lemmas)-1))
}

func (t *Theory) spell(l lemma) {
	t.clause = append(t.clause[:0], format.Pos(l.group.term).Not())
	if l.value != nil {
		t.spellCrowd(l.value)
	} else {
		t.clause = append(t.clause, l.group.equation(t.env, l.pair[0], l.pair[1]).Not())
	}
}

// Lemma returns a clause that was given to AddLazily, and its proof.
func (t *Theory) Lemma(id uint32) ([]format.Lit, proofs.Step) {
	l := t.lemmas[id]
	if t.spell(l); l.value != nil {
		return t.clause, t.refuteCrowd(l.value, t.clause)
	}
	return t.clause, t.differ(l.group, l.pair[0], l.pair[1]).step
}

// separate adds the clause by which two members differ.
func (t *Theory) separate(g *group, i, j int) {
	t.addLemma(lemma{group: g, pair: [2]int{i, j}})
	t.counts.pairs++
	t.charge(200)
}

// countValues looks at the groups that have just been attached.
func (t *Theory) countValues() bool {
	for ; t.counted < len(t.attached); t.counted++ {
		g := t.attached[t.counted]
		for _, d := range g.domains {
			if d != nil {
				t.probe(d)
			}
		}
		if !slices.Contains(g.domains, nil) && !t.sat.Refuted() {
			t.requireEveryValue(g)
		}
	}
	return true
}

// requireEveryValue adds a clause for each value that is left to a group, if there are no more than members.
func (t *Theory) requireEveryValue(g *group) {
	all := crowd{group: g, least: g.domains[0].least, most: g.domains[0].most}
	for i, d := range g.domains {
		all.least, all.most, all.members = min(all.least, d.least), max(all.most, d.most), append(all.members, int32(i))
	}
	if all.most-all.least >= g.widestWindow() {
		return
	}
	var left []int64
	for k := all.least; k <= all.most; k++ {
		if slices.ContainsFunc(g.domains, func(d *domain) bool { return d.holds(k) && t.sat.Value(d.is(k)) >= 0 }) {
			left = append(left, k)
		} else {
			all.missing = append(all.missing, k)
		}
	}
	if len(left) < len(g.members) {
		t.addLemma(lemma{group: g, value: &all})
	}
	for i := 0; i < len(left) && len(left) == len(g.members); i++ {
		without := all
		without.missing = append(slices.Clip(all.missing), left[i])
		t.addLemma(lemma{group: g, value: &without})
	}
}
