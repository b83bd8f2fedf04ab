package checker

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"testing"
)

var certificates = flag.String("certificates", "../corpus/certificates/big-m.pf", "a pattern for the files that BenchmarkVerify checks")

func BenchmarkVerify(b *testing.B) {
	paths, _ := filepath.Glob(*certificates)
	for _, path := range paths {
		b.Run(filepath.Base(path), func(b *testing.B) {
			certificate, err := os.ReadFile(path)
			b.SetBytes(int64(len(certificate)))
			b.ReportAllocs()
			for err == nil && b.Loop() {
				_, err = Verify(bytes.NewReader(certificate), Options{})
			}
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}
