package plan

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/pb"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// learning takes a program of 0-1 columns by clause learning, and optimises it from above.
type learning struct {
	*problem
	program  *program
	solver   *pb.Solver
	demanded *level // what the solver's points must be below, or nil
}

func startLearning(p *problem, program *program) contender {
	return &learning{problem: p, program: program, solver: pb.New(p.env, program.sys, program.form, program.Prove)}
}

func (l *learning) turn(budget int64) state {
	for deadline := l.env.Deadline(budget); !l.settled(); {
		switch out := l.search(deadline); {
		case out.Status == linear.Unknown:
			return running
		case out.Status == linear.Feasible:
			if l.postRowPoint(l.program, out); l.improves(level{cost: l.goal.costOf(l.program.form, out.Value)}) {
				return retired // it would only find the same point again
			}
		case l.demanded == nil:
			l.postInfeasible(l.program.refutationOf(out))
		default:
			l.postFloor(*l.demanded, l.program.refutationOf(out))
		}
	}
	return retired
}

// search looks for a point that is below the board's target, if there is one.
func (l *learning) search(deadline int64) linear.Outcome {
	form := l.program.form
	if aim := l.target(); l.incumbent != nil && (l.demanded == nil || aim.below(*l.demanded)) {
		value := l.goal.formAt(form, aim.cost)
		if l.demanded = &aim; len(form.Form) == 0 {
			return l.env.Refuted([]format.Lit{l.env.Better(l.program.sys, form, value).Lit}, []num.Int{num.NewInt(1)})
		}
		l.solver.Demand(value)
	}
	return l.solver.Search(deadline - l.env.Work)
}

func (l *learning) release() { l.solver.Close() }
