package session

import (
	"crypto/sha256"
	"io"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
)

// Recall, in place of Run, gives the answers of an earlier certificate. It does nothing, and
// reports false, unless that verifies, is about this very problem, and has no mere bounds.
func (s *Session) Recall(certificate, problem io.Reader) bool {
	result, err := checker.Verify(certificate, checker.Options{Reading: s.config.Reading})
	if err != nil || result.Format != s.config.Syntax.String() {
		return false
	}
	digest := sha256.New()
	if _, err := io.Copy(digest, problem); err != nil || [sha256.Size]byte(digest.Sum(nil)) != result.Digest {
		return false
	}
	answers := make([]Answer, len(result.Claims))
	for i := range answers {
		for part := &result.Claims[i]; part != nil; part = part.Next {
			if answers[i].add(*part); part.Answer == format.Bounds {
				return false
			}
		}
	}
	if !s.out.end() {
		return false
	}
	for _, answer := range answers {
		s.out.answer(answer, answer.String())
	}
	return s.out.close() == nil
}
