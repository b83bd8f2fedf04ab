package smtlib

import (
	"strings"

	"github.com/linproof/linproof/format/internal/term"
)

// Objective is a term to minimise or maximise.
type Objective struct {
	Term     term.Term
	Maximize bool
	Soft     bool   // Term is the sum of the penalties of one group of soft assertions
	Text     string // Term as written, or the group's :id
}

func (r *Reader) objective(kind CommandKind) (err error) {
	r.cmd.Kind = kind
	if r.cmd.Term, r.cmd.Text, err = r.termAndText(r.lex.next()); err != nil {
		return err
	}
	if sort := r.sortOf(r.cmd.Term); !fits(sort, realSort) {
		return r.fail(r.cmd.Pos, "sort error: an objective must be Int or Real, not %s", r.sortText(sort))
	}
	r.extended = r.extended || len(r.goals) > 0
	r.goals = append(r.goals, Objective{Term: r.cmd.Term, Maximize: kind == CommandMaximize, Text: r.cmd.Text})
	return nil
}

// assertSoft reads z3's assert-soft as the penalty (ite assertion 0 weight).
func (r *Reader) assertSoft() error {
	wish, err := r.formula(r.lex.next(), "a soft assertion")
	weight, stated := r.integer(1), map[string]bool{}
	for err == nil {
		token := r.lex.next()
		if token == closeToken {
			break
		}
		keyword := strings.Replace(string(r.lex.text()), ":dweight", ":weight", 1)
		switch {
		case stated[keyword]:
			err = r.fail(r.lex.at, "%s is stated twice", keyword)
		case keyword == ":weight":
			if weight, err = r.term(r.lex.next()); err == nil && (weight&wrappedTerm != 0 || !r.terms.IsConstant(weight)) {
				err = r.fail(r.lex.at, "a weight must be a constant")
			}
		case keyword == ":id":
			if err = r.expectSymbol("the name of a group"); err == nil {
				r.cmd.Name = string(r.lex.symbol())
			}
		default:
			err = r.unexpected(token, ":weight or :id")
		}
		stated[keyword] = true
	}
	if err != nil {
		return err
	}
	if r.cmd.Term, err = r.terms.Apply(term.OpIte, wish, r.integer(0), weight); err != nil {
		return r.fail(r.cmd.Pos, "%v", err)
	}
	r.cmd.Kind, r.extended = CommandAssertSoft, true
	r.goals = append(r.goals, Objective{Term: r.cmd.Term, Soft: true, Text: r.cmd.Name})
	return nil
}

// listObjectives gives a question the objectives in force. A group of soft assertions stands where its first does.
func (r *Reader) listObjectives() (err error) {
	if len(r.goals) == 0 {
		return nil
	}
	groups := map[string][]term.Term{}
	for _, goal := range r.goals {
		if !goal.Soft || groups[goal.Text] == nil {
			r.cmd.Objectives = append(r.cmd.Objectives, goal)
		}
		if goal.Soft {
			groups[goal.Text] = append(groups[goal.Text], goal.Term)
		}
	}
	err = r.charge(len(r.goals))
	for i := 0; i < len(r.cmd.Objectives) && err == nil; i++ {
		if goal := &r.cmd.Objectives[i]; goal.Soft {
			goal.Term, err = r.applyToAny(term.OpAdd, groups[goal.Text])
		}
	}
	if err != nil {
		return r.fail(r.cmd.Pos, "%v", err)
	}
	if r.cmd.Box = r.priority == "box"; r.priority == "pareto" && len(r.cmd.Objectives) > 1 {
		return r.fail(r.cmd.Pos, "Pareto fronts are not supported: :opt.priority must be lex or box")
	}
	return nil
}
