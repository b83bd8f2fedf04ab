package corpus

import (
	"bytes"
	"crypto/sha256"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/corpus/internal/generate"
	"github.com/linproof/linproof/solver"
)

// ragged cuts reads at random, as a pipe may.
type ragged struct {
	io.Reader
	chance *rand.Rand
}

func (r ragged) Read(p []byte) (int, error) { return r.Reader.Read(p[:1+r.chance.IntN(len(p))]) }

func TestCertificateDoesNotDependOnHowReadsAreCut(t *testing.T) {
	longComment := "; " + strings.Repeat("é€", 20_000) + "\n"
	problems := map[string]string{
		"long.smt2": generate.Rounds(1, 300) + longComment + generate.JobShop(1, 3, "Real") + "(exit)\n; the rest\n",
		"long.mps":  strings.Repeat("* a comment\n", 9000) + generate.Facilities(1, 3, true) + "* the rest\n",
	}
	for _, family := range generate.Families() {
		problems[family.File()] = family.Make(1, family.Small)
	}
	for name, text := range problems {
		certificate := func(in io.Reader) []byte {
			var out bytes.Buffer
			if err := solver.Run(t.Context(), name, in, nil, solver.Options{Certificate: &out}); err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			return out.Bytes()
		}
		whole := certificate(strings.NewReader(text))
		if result, err := checker.Verify(bytes.NewReader(whole), checker.Options{}); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if result.Digest != sha256.Sum256([]byte(text)) {
			t.Errorf("%s: the certificate holds another text", name)
		}
		for _, cut := range []io.Reader{
			iotest.OneByteReader(strings.NewReader(text)),
			iotest.DataErrReader(strings.NewReader(text)),
			ragged{strings.NewReader(text), rand.New(rand.NewPCG(1, 1))},
		} {
			if !bytes.Equal(certificate(cut), whole) {
				t.Errorf("%s: the certificate differs when read through a %T", name, cut)
			}
		}
	}
}
