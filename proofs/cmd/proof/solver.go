package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/core"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// A solver runs the solve command, and believes nothing but the certificates that it writes.
type solver struct {
	path    string
	timeout time.Duration
	folder  string
	context context.Context
}

// start finds the command, and makes the folder for its files.
func (s *solver) start(j *job) (err error) {
	candidates := []string{s.path}
	if s.path == "" {
		self, _ := os.Executable()
		candidates = []string{filepath.Join(filepath.Dir(self), "solve"), "solve"}
	}
	for _, candidate := range candidates {
		if s.path, err = exec.LookPath(candidate); err == nil {
			break
		}
	}
	if err != nil {
		return wrongCall{fmt.Errorf("--minimal needs the solve command; name it with --solve: %w", err)}
	}
	s.folder, err = j.scratchFolder()
	var stop func()
	s.context, stop = context.WithCancel(context.Background())
	j.atExit(stop)
	return err
}

func (s *solver) solve(problem []byte, syntax format.Syntax) (*derivation.Certificate, error) {
	source, certificate := filepath.Join(s.folder, "trial."+syntax.String()), filepath.Join(s.folder, "trial.pf")
	os.Remove(certificate)
	if err := os.WriteFile(source, problem, 0o600); err != nil {
		return nil, err
	}
	var complaint strings.Builder
	run := exec.CommandContext(s.context, s.path, "--timeout", s.timeout.String(), "--proof", certificate, source)
	run.Stdout, run.Stderr = &complaint, &complaint
	if err := run.Run(); err != nil {
		return nil, fmt.Errorf("%s failed: %v: %s", s.path, err, strings.TrimSpace(complaint.String()))
	}
	file, err := os.Open(certificate)
	if errors.Is(err, os.ErrNotExist) && strings.HasPrefix(complaint.String(), "unknown") {
		return nil, core.ErrUndecided
	} else if err != nil {
		return nil, fmt.Errorf("%s wrote no certificate", s.path)
	}
	defer file.Close()
	answer, err := derivation.Load(file, format.Reading{})
	if err != nil {
		return nil, fmt.Errorf("the certificate that %s wrote does not verify: %v", s.path, err)
	}
	return answer, nil
}
