package session

import (
	"errors"
	"fmt"
	"io"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
)

// A verifier is the checker, reading the certificate as it is written. So verifying an answer
// costs only what has been written since the last one. A nil *verifier confirms everything.
type verifier struct {
	*io.PipeWriter
	claims chan checker.Claim // closed when the checker has returned
	err    error              // what it returned, once claims is closed
}

func startVerifier(reading format.Reading) *verifier {
	in, out := io.Pipe()
	v := &verifier{PipeWriter: out, claims: make(chan checker.Claim, 1)}
	go func() {
		defer close(v.claims)
		defer func() { in.CloseWithError(v.err) }()
		defer catch(&v.err)
		_, err := checker.Verify(in, checker.Options{Reading: reading, OmitClaims: true, OnClaim: func(claim checker.Claim) { v.claims <- claim }})
		if err != nil && !errors.Is(err, checker.ErrUnanswered) {
			v.err = fmt.Errorf("the checker rejects the certificate: %w", err)
		}
	}()
	return v
}

// confirm waits for the verdict on the claim that has just been flushed.
func (v *verifier) confirm(answer Answer) error {
	if v == nil {
		return nil
	}
	claim, ok := <-v.claims
	if !ok {
		return v.err
	}
	if claim.String() != answer.String() {
		return fmt.Errorf("internal error: the answer is %s, but the checker has verified %s", answer, claim)
	}
	return nil
}

// stop ends the checker's input, and returns its verdict on the whole.
func (v *verifier) stop() error {
	if v == nil {
		return nil
	}
	v.Close()
	for range v.claims {
	}
	return v.err
}
