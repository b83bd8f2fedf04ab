package model

import (
	"io"
	"strings"
	"testing"

	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

type endless byte

func (c endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(c)
	}
	return len(p), nil
}

func TestModelLimits(t *testing.T) {
	for refusal, in := range map[string]io.Reader{
		"exponent":              strings.NewReader("min\n 1e99999999999999999999 x\nend"),
		"longer than the limit": endless('x'),
		"limit on arithmetic":   strings.NewReader("min\n" + numbered("+ 1/1000000000000000%d x\n", 20_000) + "end"),
	} {
		t.Run(refusal, func(t *testing.T) {
			if _, err := (Reading{}).ReadModel(term.NewTerms(), in, text.LP, "f"); err == nil || !strings.Contains(err.Error(), refusal) {
				t.Errorf("got %v, want %q", err, refusal)
			}
		})
	}
}
