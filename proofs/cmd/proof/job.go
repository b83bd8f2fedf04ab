package main

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// A job is one run of the command, with the files that it has open.
type job struct {
	stdin                 io.Reader
	stdout, stderr        io.Writer
	inputPath, outputPath string
	reading               format.Reading

	mutex    sync.Mutex // an interrupt cleans up from another goroutine
	cleanups []func()
}

// atExit has cleanUp call f, before all that were added earlier.
func (j *job) atExit(f func()) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.cleanups = append(j.cleanups, f)
}

func (j *job) cleanUp() {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	for _, f := range slices.Backward(j.cleanups) {
		f()
	}
	j.cleanups = nil
}

// scratchFolder makes a folder that goes when the job ends.
func (j *job) scratchFolder() (string, error) {
	folder, err := os.MkdirTemp("", "linproof-")
	if err == nil {
		j.atExit(func() { os.RemoveAll(folder) })
	}
	return folder, err
}

func (j *job) scratchFile() (*os.File, error) {
	folder, err := j.scratchFolder()
	if err != nil {
		return nil, err
	}
	file, err := os.Create(filepath.Join(folder, "spool"))
	if err == nil {
		j.atExit(func() { file.Close() })
	}
	return file, err
}

// An input counts the bytes read for the progress line, and marks its errors as unreadable.
type input struct {
	io.Reader
	bytes atomic.Int64
}

func (in *input) Read(p []byte) (int, error) {
	n, err := in.Reader.Read(p)
	in.bytes.Add(int64(n))
	if err != nil && err != io.EOF {
		err = unreadable{err}
	}
	return n, err
}

// read passes the certificate's bytes to use.
func (j *job) read(use func(io.Reader) error) error {
	in, path := &input{Reader: j.stdin}, "/dev/stdin"
	if j.inputPath != files.Standard {
		path = j.inputPath
		file, err := files.Open(path)
		if err != nil {
			return unreadable{err}
		}
		defer file.Close()
		in.Reader = file
	}
	if files.Same(path, j.outputPath) {
		return wrongCall{fmt.Errorf("the output would overwrite the certificate %s", j.outputPath)}
	}
	progress := cli.StartProgress(j.stderr, func() string { return fmt.Sprintf("verified %d MB", in.bytes.Load()/1e6) })
	defer progress.Stop()
	return use(in)
}

// load reads the certificate, for a command whose output is no certificate.
func (j *job) load() (c *derivation.Certificate, err error) {
	if files.Kind(j.outputPath) == "pf" {
		return nil, wrongCall{fmt.Errorf("the output %s is named like a certificate, and would not be one", j.outputPath)}
	}
	err = j.read(func(in io.Reader) error {
		c, err = derivation.Load(in, j.reading)
		return err
	})
	if err == nil && hasDigest(j.outputPath, c.Digest) {
		return nil, wrongCall{fmt.Errorf("the output would overwrite the problem %s", j.outputPath)}
	}
	return c, err
}

func hasDigest(path, digest string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := files.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return err == nil && hex.EncodeToString(hash.Sum(nil)) == digest
}

// write has produce write the output file, or standard output if none is named.
func (j *job) write(produce func(io.Writer) error) error {
	if j.outputPath == "" || j.outputPath == files.Standard {
		return produce(j.stdout)
	}
	out, err := files.Create(j.outputPath)
	if err != nil {
		return err
	}
	j.atExit(out.Discard)
	if err := produce(out); err != nil {
		return err
	}
	return out.Commit()
}

// choose returns the claims about the question with the given number, or all if that is 0.
func choose(c *derivation.Certificate, number int) ([]*derivation.Claim, error) {
	questions := 0
	if len(c.Claims) > 0 {
		questions = c.Claims[len(c.Claims)-1].Number
	}
	if number > questions {
		return nil, wrongCall{fmt.Errorf("there is no claim %d: the certificate has %d", number, questions)}
	}
	var claims []*derivation.Claim
	for i := range c.Claims {
		if number == 0 || number == c.Claims[i].Number {
			claims = append(claims, &c.Claims[i])
		}
	}
	if claims == nil {
		return nil, errors.New("the certificate claims nothing: its problem asks no question")
	}
	return claims, nil
}
