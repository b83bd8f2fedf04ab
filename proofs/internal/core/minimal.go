package core

import (
	"bytes"
	"errors"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// A Solver answers a problem, with a certificate that has been verified. If it gives up, it returns a claim of
// Unknown, or ErrUndecided.
type Solver func(problem []byte, syntax format.Syntax) (*derivation.Certificate, error)

// ErrUndecided says that a Solver found no answer.
var ErrUndecided = errors.New("the solver found no answer")

// Minimize shrinks a core until no assertion can be left out. Each is left out in turn; if the rest still
// prove the claim, only the core of that proof goes on. An assertion on which the solver gives up stays in,
// and is counted in undecided. progress is told how many assertions are settled, and how many there are.
func Minimize(p Problem, solve Solver, progress func(settled, size int)) (minimal Problem, undecided int, err error) {
	settled, doubtful := map[*derivation.Assertion]bool{}, map[*derivation.Assertion]bool{}
	for {
		next := slices.IndexFunc(p.Assertions, func(a *derivation.Assertion) bool { return !settled[a] })
		if next < 0 {
			break
		}
		progress(next, len(p.Assertions))
		left, rest := p.Assertions[next], slices.Delete(slices.Clone(p.Assertions), next, next+1)
		smaller, holds, err := try(Problem{p.Certificate, p.Claim, rest}, solve)
		switch {
		case holds:
			p.Assertions = smaller
		case err == nil || errors.Is(err, ErrUndecided):
			settled[left], doubtful[left] = true, err != nil
		default:
			return p, 0, err
		}
	}
	for _, a := range p.Assertions {
		if doubtful[a] {
			undecided++
		}
	}
	return p, undecided, nil
}

// try reports whether the problem's assertions prove its claim, and if so which of them were used.
func try(p Problem, solve Solver) (used []*derivation.Assertion, holds bool, err error) {
	syntax := NativeSyntax(p.Certificate)
	text := p.Text(syntax)
	answer, err := solve(text, syntax)
	if err != nil {
		return nil, false, err
	}
	if !bytes.Equal(answer.Source, text) || len(answer.Claims) != 1 || (answer.Model == nil) != (syntax == format.SMTLIB) {
		return nil, false, errors.New("the solver's certificate is for another problem")
	}
	claim := &answer.Claims[0]
	if claim.Answer == format.Unknown {
		return nil, false, ErrUndecided
	}
	if claim.Step == 0 || claim.Answer == format.Optimal && beats(claim, p.Claim) {
		return nil, false, nil
	}
	// The text states the assertions in their order, and after them at most the cutoff.
	core := Find(answer, claim)
	for i, a := range claim.InForce() {
		if len(core) > 0 && core[0] == a && i < len(p.Assertions) {
			used, core = append(used, p.Assertions[i]), core[1:]
		}
	}
	return used, true, nil
}

// beats reports whether the optimum of a part of a model is better than the whole's claim allows.
func beats(part, whole *derivation.Claim) bool {
	if whole.Unbeaten() == nil {
		return true
	}
	order := part.Value.Cmp(*whole.Unbeaten())
	return order != 0 && order > 0 == whole.Maximize
}
