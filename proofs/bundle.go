package proofs

import (
	"slices"

	"github.com/linproof/linproof/format"
)

// A bundle is the conjunction of the supposed facts that one batch of written steps was the first to cite. It
// is the hypothesis that stands for them. Its first conjunct is a seal that no other term has, so a step
// that gains it cannot have assumed or derived it already.
type bundle struct {
	anchors []int32
	alone   []uint32 // the set of just this bundle
	name    uint32
	intro   Step // its members imply it
}

// firstMember is the position after the seal.
const firstMember = 2

// bundleCited gives a bundle to each supposed fact that the planned steps cite and that has none.
func (l *Log) bundleCited() {
	outer := l.tag
	for _, s := range l.suppositions {
		if s == nil || len(s.waiting)+len(s.places) == 0 {
			continue
		}
		var anchors []int32
		var path []uint32
		for _, step := range l.order {
			if sl := l.slot(step); sl.tag == s.tag {
				if at := s.cited(l.record(sl)); at != 0 {
					if at, path = s.descent(at, path[:0]); s.places[at].bundle == 0 {
						s.places[at].bundle, s.places[at].member = uint32(len(s.bundles)), uint32(firstMember+len(anchors))
						anchors = append(anchors, at)
					}
				}
			}
		}
		if len(anchors) > 0 {
			s.Enter()
			s.addBundle(anchors)
		}
	}
	l.tag = outer
}

func (s *Supposition) addBundle(anchors []int32) {
	l := s.log
	members := make([]format.Lit, len(anchors))
	for i, at := range anchors {
		members[i] = s.memberFor(at)
	}
	whole := s.seal(members...)
	b := bundle{anchors, []uint32{uint32(len(s.bundles))}, l.names.literal(uint32(whole), l.out.batch), s.introduce(whole, members...)}
	l.Keep(b.intro)
	s.bundles = append(s.bundles, b)
}

// seal returns the conjunction of members after (and true), which no reader makes.
func (s *Supposition) seal(members ...format.Lit) format.Lit {
	apply := func(op format.Op, args ...format.Term) format.Term {
		t, err := s.log.names.terms.Apply(op, args...)
		if err != nil {
			s.log.lost = true
		}
		return t
	}
	args := append(make([]format.Term, 0, 1+len(members)), apply(format.OpAnd, format.True))
	for _, m := range members {
		if m.Negated() {
			args = append(args, apply(format.OpNot, m.Term()))
		} else {
			args = append(args, m.Term())
		}
	}
	return format.Pos(apply(format.OpAnd, args...))
}

func (s *Supposition) introduce(whole format.Lit, members ...format.Lit) Step {
	return s.log.Add(members, []format.Lit{whole}, Reason{Rule: format.RuleAndIntro, Terms: []format.Lit{whole}})
}

// wrapped reports whether an anchor is derived, and not itself an assertion. It then stands in its bundle
// under a seal of its own, so that deriving it cannot clash with an assertion.
func (s *Supposition) wrapped(anchor int32) bool {
	return s.places[anchor].parent != 0 || s.causes[anchor] != nil
}

func (s *Supposition) memberFor(anchor int32) format.Lit {
	if s.wrapped(anchor) {
		return s.seal(s.places[anchor].lit)
	}
	return s.places[anchor].lit
}

// wrap returns the step that derives a wrapped anchor's member from its causes or from the member above it.
func (s *Supposition) wrap(anchor int32) Step {
	p, terms := &s.places[anchor], s.log.names.terms
	if p.wrapping != 0 {
		return p.wrapping
	}
	member := s.memberFor(anchor)
	why := Reason{From: []Step{s.introduce(member, p.lit)}}
	var hyps []format.Lit
	if p.parent == 0 {
		for _, t := range s.causes[anchor] {
			hyps = append(hyps, terms.Lit(t))
		}
		why.Rule = implicationRule(terms.Op(hyps[0].Term()))
	} else {
		above, path := s.descent(p.parent, nil)
		if hyps = []format.Lit{s.memberFor(above)}; s.wrapped(above) {
			path = slices.Insert(path, 0, firstMember)
		}
		why.Rule = conjunctRule(terms.Op(hyps[0].Term()))
		for _, position := range append(path, p.position) {
			why.Numbers = append(why.Numbers, format.Integer(int64(position)))
		}
	}
	why.Terms = []format.Lit{format.Pos(hyps[0].Term())}
	p.wrapping = s.log.Add(hyps, []format.Lit{member}, why)
	s.log.Keep(p.wrapping)
	return p.wrapping
}

func implicationRule(op format.Op) format.Rule {
	switch op {
	case format.OpOr:
		return format.RuleOrElim
	case format.OpImplies:
		return format.RuleImpliesElim
	}
	return format.RuleIff
}

// grounds returns the assertions behind some bundles, and the wrapped anchors between, those above first.
func (s *Supposition) grounds(bundles []uint32) (assertions []format.Lit, wrapped []int32) {
	met, listed := map[int32]bool{}, map[format.Lit]bool{}
	list := func(lit format.Lit) {
		if !listed[lit] {
			listed[lit], assertions = true, append(assertions, lit)
		}
	}
	for _, b := range bundles {
		for _, at := range s.bundles[b].anchors {
			for ; s.places[at].parent != 0 && !met[at]; at, _ = s.descent(s.places[at].parent, nil) {
				met[at], wrapped = true, append(wrapped, at)
			}
			if !s.wrapped(at) {
				list(s.places[at].lit)
			} else if !met[at] {
				met[at], wrapped = true, append(wrapped, at)
				for _, t := range s.causes[at] {
					list(s.log.names.terms.Lit(t))
				}
			}
		}
	}
	slices.Sort(wrapped)
	return assertions, wrapped
}

// discharge returns a step with the hypotheses of a written one, but with assertions in place of its bundles.
func (l *Log) discharge(step Step) Step {
	support := l.supportOf(step)
	if support.bundles == nil {
		return step
	}
	s, outer := l.supposition(l.final(step)), l.tag
	hyps, wrapped := s.grounds(support.bundles)
	for _, lit := range support.clause {
		hyps = append(hyps, format.Lit(lit).Not())
	}
	s.Enter()
	var from []Step
	for _, at := range wrapped {
		from = append(from, s.wrap(at))
	}
	for _, b := range support.bundles {
		from = append(from, s.bundles[b].intro)
	}
	l.tag = 0
	step = l.Add(hyps, nil, Reason{Rule: format.RuleResolve, From: append(from, step)})
	l.tag = outer
	return step
}
