package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
)

// expectation lists the answers that --expect names: one for each question, or one for all.
type expectation []expected

type expected struct {
	answer format.Answer
	optima []format.Number // one for each objective, or none if any will do
}

func (e *expectation) parse(text string) error {
	*e = nil
	answers := []format.Answer{format.Sat, format.Unsat, format.Infeasible, format.Optimal, format.Unbounded, format.Bounds}
	words := strings.Fields(strings.ReplaceAll(text, ",", " "))
	for _, word := range words {
		if i := slices.IndexFunc(answers, func(a format.Answer) bool { return a.String() == word }); i >= 0 {
			*e = append(*e, expected{answer: answers[i]})
			continue
		}
		value, err := format.ParseNumber([]byte(word))
		if err != nil || len(*e) == 0 || (*e)[len(*e)-1].answer != format.Optimal {
			return errors.New("want sat, unsat, infeasible, unbounded, bounds, or optimal with or without a value")
		}
		last := &(*e)[len(*e)-1]
		last.optima = append(last.optima, value)
	}
	if len(words) == 0 {
		return errors.New("the value is empty")
	}
	return nil
}

func (e expectation) match(claims *claimList) error {
	if len(e) > 1 && len(e) != len(claims.order) {
		return fmt.Errorf("expected %d answers, but the certificate has %d", len(e), len(claims.order))
	}
	for i, claim := range claims.all {
		if want := e[min(i, len(e)-1)]; !want.admits(claim) {
			return fmt.Errorf("the answer to question %d is %s, not the expected %s", i+1, claim, want)
		}
	}
	return nil
}

// admits reports whether the claim about each objective has the expected answer.
func (e expected) admits(claim checker.Claim) bool {
	refutes := func(a format.Answer) bool { return a == format.Unsat || a == format.Infeasible }
	var optima []format.Number
	for part := &claim; part != nil; part = part.Next {
		if part.Answer != e.answer && !(refutes(part.Answer) && refutes(e.answer)) {
			return false
		}
		optima = append(optima, part.Value)
	}
	return e.optima == nil || slices.EqualFunc(optima, e.optima, format.Number.Equal)
}

func (e expected) String() string {
	text := e.answer.String()
	for _, value := range e.optima {
		text += " " + value.String()
	}
	return text
}
