package plan

// fairTry is the work in which branch and cut mostly settles a program that is easy for its size.
func (p *program) fairTry() int64 { return 200_000 + 200*p.entries }

// programPolicy shares the work among the engines that take rows.
func (p *problem) programPolicy() allocation {
	program, r := p.program(), indefinitely(shares{rowsEngine: fullShare})
	try := program.fairTry()
	switch {
	case program.kind == continuous:
		return r
	case program.kind == binary && (program.clausal || len(program.form.Form) == 0):
		r = p.clausalPolicy()
	case p.spent < try/8:
	case program.kind == binary && p.spent < try && p.incumbent != nil:
		r.until = try
	case program.kind == binary:
		r.shares[learningEngine] = p.helperShare()
	case program.kind == discrete && p.isPlainModel() && (p.spent >= 20*try || p.spent >= try && p.incumbent == nil):
		r.shares[descentEngine] = p.helperShare()
	case program.kind == discrete && p.isPlainModel():
		r.until = p.spent + max(try, p.spent/2)
	}
	if p.spent < try/8 {
		r.until = min(r.until, try/8)
	} else if p.unordered() != nil {
		r.shares[unorderedRowsEngine] = r.shares[rowsEngine]
		if program.kind == binary {
			r.shares[unorderedLearningEngine] = fullShare / 2
		}
	}
	return r
}

// helperShare is the share of clause learning beside branch and cut, which mostly needs no help
// unless it finds no point.
func (p *problem) helperShare() int64 {
	switch {
	case p.incumbent != nil:
		return fullShare / 32
	case p.schedule[rowsEngine].spent < p.program().fairTry():
		return fullShare / 8
	}
	return fullShare / 2
}

// Cores encode the program once more, with counters over its costs. Beside two other engines, that must leave a run under 1 GiB.
const coresBytesPerCost, maxCoresBytes = 5 << 10, 200 << 20

// clausalPolicy shares the work on 0-1 columns under clauses. Learning is the better at finding a
// point where that is hard, and then mostly ends in a few times that work. Where points are easy,
// the bound counts: that of the relaxation, or else that of cores.
func (p *problem) clausalPolicy() allocation {
	program, learned := p.program(), p.schedule[learningEngine].spent
	if p.incumbent == nil {
		p.workToFirstPoint = learned
	}
	firstLook := 20_000 + 8*program.entries
	if len(program.form.Form) == 0 {
		firstLook *= 8
	}
	if p.spent < firstLook {
		return allocation{shares{learningEngine: fullShare}, firstLook}
	}
	s, try := shares{learningEngine: fullShare / 16, rowsEngine: fullShare}, program.fairTry()
	switch {
	case p.incumbent == nil && len(program.form.Form) == 0:
		s[learningEngine] = fullShare
	case p.incumbent == nil || learned < 3*p.workToFirstPoint:
		s[learningEngine], s[rowsEngine] = fullShare, fullShare/4
	case learned < 30*p.workToFirstPoint:
		s[learningEngine] = fullShare
	case p.workToFirstPoint > 0 || learned < try/4:
		s[learningEngine] = fullShare / 4
	}
	switch {
	case p.incumbent == nil || learned < 30*p.workToFirstPoint || p.schedule[rowsEngine].spent < try/2:
	case len(program.form.Form)*coresBytesPerCost > maxCoresBytes:
	case p.bestBounder == coresEngine:
		s[coresEngine], s[rowsEngine] = fullShare, s[rowsEngine]/2
	case p.schedule[coresEngine].spent < try/2:
		s[coresEngine] = fullShare / 2
	default:
		s[coresEngine] = fullShare / 16
	}
	return indefinitely(s)
}
