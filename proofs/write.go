package proofs

import "github.com/linproof/linproof/format"

// deletionsPerLine keeps delete records few, at little cost to the checker's memory.
const deletionsPerLine = 128

// A visit is a step on plan's stack, with the number of its premises already dealt with.
type visit struct {
	step Step
	next uint32
}

// write writes the given steps and every unwritten step that they need. They must be held.
func (l *Log) write(roots ...Step) {
	l.order = l.order[:0]
	for _, root := range roots {
		l.plan(root)
	}
	l.names.catchUp()
	l.bundleCited()
	l.collect()
	for _, s := range l.order {
		if sl := l.slot(s); sl.state == planned {
			l.writeStep(sl)
		}
	}
}

// spill writes every step that is stored in full. The store must be settled.
func (l *Log) spill() {
	var roots []Step
	for r := range l.records(position{}) {
		if !r.is(isDeferred) {
			roots = append(roots, r.step())
		}
	}
	l.write(roots...)
	l.collect()
}

// plan appends to order the unwritten steps that root needs, premises first, deriving the deferred ones.
func (l *Log) plan(root Step) {
	stack := l.pending[:0]
	if root = l.unplanned(root); root != 0 {
		stack = append(stack, visit{step: root})
	}
	for len(stack) > 0 {
		top := &stack[len(stack)-1]
		premises := l.record(l.slot(top.step)).premises()
		var next Step
		for next == 0 && int(top.next) < len(premises) {
			if p := Step(premises[top.next]); l.slot(p).state != planned {
				next = l.unplanned(p)
			}
			top.next++
		}
		if next != 0 {
			stack = append(stack, visit{step: next})
		} else {
			l.order = append(l.order, top.step)
			stack = stack[:len(stack)-1]
		}
	}
	l.pending = stack
}

// unplanned follows s to the step that it stands for. If that has yet to be planned, it is marked and returned.
func (l *Log) unplanned(s Step) Step {
	for {
		switch sl := l.slot(s); sl.state {
		case free:
			l.lost = true
			return 0
		case alias:
			s = Step(sl.at)
		case stored:
			if !l.record(sl).is(isDeferred) {
				sl.state = planned
				return s
			}
			l.derive(s)
		default:
			return 0
		}
	}
}

// id is the number under which s was written.
func (l *Log) id(s Step) uint32 { return l.final(s).id }

// writeStep puts a planned step on the tape: its record, with names for literals and ids for premises.
func (l *Log) writeStep(sl *slot) {
	r := l.record(sl)
	spelled := l.spelled[:0]
	for _, lit := range r.lits() {
		spelled = append(spelled, l.names.literal(lit, l.out.batch))
	}
	l.spelled = spelled

	if r.rule() >= format.RuleCongruence {
		l.Extend()
	}
	l.written++
	b := l.out.batch
	start := len(b.words) + 1
	b.words = append(append(b.words, tapeStep), r...)
	copied := record(b.words[start:])
	copied[atStep] = l.written
	copy(copied.lits(), spelled)
	premises := copied.premises()
	for i, p := range premises {
		premises[i] = l.id(Step(p))
	}

	sl.state, sl.id, sl.at = written, l.written, 0
	if s := l.supposition(sl); s != nil {
		sl.at = s.addHypotheses(r, start)
	}
	l.retire(r)
	l.freeUnheld()
	if len(l.deleted) >= deletionsPerLine || l.stressed {
		l.writeDeletions()
	}
	l.out.shipIfFull()
}

func (l *Log) writeDeletions() {
	for ids := l.deleted; len(ids) > 0; {
		n := min(len(ids), 2*deletionsPerLine)
		b := l.out.batch
		b.words = append(append(b.words, tapeDelete, uint32(n)), ids[:n]...)
		l.out.shipIfFull()
		ids = ids[n:]
	}
	l.deleted = l.deleted[:0]
}
