package term

// Size counts the terms before index n, and their arguments.
func Size(ts *Terms, n int) int { return n + int(ts.nodes[n-1].end) }

// Compact forgets the terms from index keep on, but for some roots and their subterms, which move
// down. It calls roots twice, and roots must replace each of them by what move returns.
func Compact(ts *Terms, keep int, roots func(move func(Term) Term)) {
	places := make([]Term, ts.Len()-keep) // not 0 for a term that stays; in the end, where it is
	mark := func(t Term) Term {
		if int(t) >= keep {
			places[int(t)-keep] = t
		}
		return t
	}
	roots(mark)
	for i := len(places) - 1; i >= 0; i-- {
		for _, arg := range ts.Args(places[i]) {
			mark(arg)
		}
	}
	move := func(t Term) Term {
		if int(t) >= keep {
			return places[int(t)-keep]
		}
		return t
	}
	// Each list is rewritten in place, behind the point at which it is read.
	old := *ts
	ts.Truncate(keep)
	start := len(ts.args)
	for i, n := range old.nodes[keep:] {
		args := old.args[start:n.end]
		switch start = int(n.end); {
		case places[i] == 0:
		case n.op == OpSymbol:
			places[i] = ts.Symbol(old.names[n.extra], n.sort)
		case n.op == OpNumber:
			places[i] = NumberOfSort(ts, old.values[n.extra], n.sort)
		default:
			for k, arg := range args {
				args[k] = move(arg)
			}
			if n.constant {
				n.extra, ts.values = uint32(len(ts.values)), append(ts.values, old.values[n.extra])
			} else if n.op == OpNot {
				n.extra = uint32(ts.Lit(args[0]).Not())
			}
			places[i] = ts.relink(n, args)
		}
	}
	ts.account = old.account
	roots(move)
}

// relink adds an application that is known to be sound and new, where Apply will find it.
func (ts *Terms) relink(n node, args []Term) Term {
	hash, link := ts.hashApplication(n.op, args), &ts.nodes[greatest(args)].firstUser
	n.firstUser, n.nextUser, ts.args = 0, 0, append(ts.args, args...)
	for range listedUsers {
		if *link == 0 {
			*link = Term(len(ts.nodes))
			return ts.add(n)
		}
		link = &ts.nodes[*link].nextUser
	}
	at, id := ts.index.Probe(ts.index.Home(hash), hash)
	for id != 0 {
		at, id = ts.index.Probe(ts.index.After(at), hash)
	}
	return ts.addToIndex(at, hash, n)
}
