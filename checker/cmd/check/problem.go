package main

import (
	"crypto/sha256"
	"fmt"
	"io"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/files"
)

// problem is the file that --problem names. Its digest and err are set once hashed is closed.
type problem struct {
	path   string
	hashed chan struct{}
	digest [sha256.Size]byte
	err    error
}

// openProblem starts to hash a problem, which goes on beside the checking.
func openProblem(path string) (*problem, error) {
	in, err := files.Open(path)
	if err != nil {
		return nil, err
	}
	p := &problem{path: path, hashed: make(chan struct{})}
	go func() {
		defer close(p.hashed)
		defer in.Close()
		hash := sha256.New()
		_, p.err = io.Copy(hash, in)
		hash.Sum(p.digest[:0])
	}()
	return p, nil
}

// await returns the error from reading the problem, if there is a problem.
func (p *problem) await() error {
	if p == nil {
		return nil
	}
	<-p.hashed
	return p.err
}

// match compares the format too, since one text could be valid in two and mean different things.
func (p *problem) match(result *checker.Result) error {
	if err := p.await(); err != nil {
		return err
	}
	if result.Digest != p.digest {
		return fmt.Errorf("the certificate is for another problem: its SHA-256 is %x, and that of %s is %x",
			result.Digest, p.path, p.digest)
	}
	if syntax, known := format.SyntaxOf(p.path); known && syntax.String() != result.Format {
		return fmt.Errorf("the certificate reads %s as %s, not as %s", p.path, result.Format, syntax)
	}
	return nil
}
