package plan

// seats is the policy: which engines suit the problem, and their shares of the work. Only the
// problem's structure decides it.
func (p *problem) seats() []seat {
	switch {
	case p.model != nil && len(p.model.Conditions) == 0:
		return []seat{{counter: "plan.rows.work", share: 1, start: startRows}}
	case p.goal.term == 0:
		return []seat{{counter: "plan.search.work", share: 1, start: startSearch}}
	}
	return []seat{
		{counter: "plan.cores.work", share: 1, start: startCores},
		{counter: "plan.descent.work", share: 1, start: startDescent},
	}
}
