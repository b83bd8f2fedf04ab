package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/glpk"
	"github.com/linproof/linproof/solver/internal/job"
)

// settings is a command line, parsed and found consistent.
type settings struct {
	paths []string // at least one; "-" is standard input
	batch bool

	job.Settings
	json, stats        bool
	format, engine, lp string

	proofDir      string
	jobs          int
	shard, shards int // from 1; 0 without --shard

	help, version bool

	profile string // for developers; --help leaves it out, as it does --worker
}

func parseSettings(args []string) (s settings, err error) {
	s = settings{engine: "auto", lp: "builtin", jobs: 1}
	var in, smt2 bool
	var flags cli.Flags
	flags.String(&s.Proof, "proof")
	flags.String(&s.Solution, "solution")
	flags.Bool(&s.Check, "check")
	flags.Bool(&s.json, "json")
	flags.Bool(&s.stats, "stats")
	flags.Duration(&s.Timeout, "timeout")
	flags.Size(&s.Memory, "memory")
	flags.Bool(&s.Bounds, "bounds")
	flags.Func("gap", s.setGap)
	flags.Bool(&s.Competition, "competition")
	flags.Reading(&s.Reading)
	flags.String(&s.format, "format", "smt2", "mps", "lp", "opb")
	flags.String(&s.engine, "engine", engine.Names()...)
	flags.String(&s.lp, "lp", engine.GuideNames()...)
	flags.Bool(&in, "in")
	flags.Bool(&smt2, "smt2")
	flags.String(&s.proofDir, "proof-dir")
	flags.Count(&s.jobs, "jobs")
	flags.Func("shard", s.setShard)
	flags.Bool(&s.help, "help")
	flags.Bool(&s.help, "h")
	flags.Bool(&s.version, "version")
	flags.String(&s.profile, "cpuprofile")
	flags.Bool(&s.Worker, "worker")
	if s.paths, err = flags.Parse(args); err != nil || s.help || s.version {
		return s, err
	}
	if smt2 {
		s.format = "smt2"
	}
	if in || len(s.paths) == 0 {
		s.paths = append(s.paths, files.Standard)
	}
	s.batch = len(s.paths) > 1 || s.proofDir != "" || s.shards > 0 || s.paths[0] != files.Standard && files.IsFolder(s.paths[0])
	return s, s.validate()
}

func (s *settings) setShard(value string) error {
	index, count, _ := strings.Cut(value, "/")
	s.shard, _ = strconv.Atoi(index)
	s.shards, _ = strconv.Atoi(count)
	if s.shard < 1 || s.shard > s.shards {
		return errors.New("want I/N, with I from 1 to N")
	}
	return nil
}

func (s *settings) setGap(value string) (err error) {
	if s.Gap, err = strconv.ParseFloat(value, 64); err != nil || !(s.Gap >= 0) || math.IsInf(s.Gap, 0) {
		return errors.New("want a share such as 1e-4 or 0.05")
	}
	s.Bounds = true
	return nil
}

func (s *settings) validate() error {
	if s.lp == "glpk" && !glpk.Available {
		return errors.New("this build has no GLPK: install libglpk-dev, and build with -tags glpk")
	}
	if s.batch {
		switch {
		case slices.Contains(s.paths, files.Standard):
			return errors.New("a batch is made of files and folders, not of standard input")
		case s.Proof != "":
			return errors.New("--proof is for one problem, and a batch takes --proof-dir")
		case s.Solution != "" || s.Competition:
			return errors.New("--solution and --competition are for one problem, not for a batch")
		}
		return nil
	}
	if s.Proof != "" && s.Solution != "" && (filepath.Clean(s.Proof) == filepath.Clean(s.Solution) || files.Same(s.Proof, s.Solution)) {
		return errors.New("--proof and --solution name the same file")
	}
	if s.Proof == files.Standard && s.json {
		return errors.New("--proof - and --json would both write to standard output")
	}
	for _, output := range []string{s.Proof, s.Solution, s.profile} {
		if job.IsInput(s.paths[0], output) {
			return fmt.Errorf("%s is the input, and would be overwritten", output)
		}
	}
	syntax, err := s.syntaxOf(s.paths[0])
	switch {
	case err == nil && s.Competition && (syntax != format.OPB || s.json):
		return errors.New("--competition is for an OPB problem, and excludes --json")
	case err == nil && syntax == format.SMTLIB && !s.Reading.IsZero():
		return errors.New("--maximize, --tolerance and --relax are for MPS, LP and OPB models")
	}
	return err
}

// syntaxOf tells how to read a file. One with no ending, such as a pipe, is taken for SMT-LIB.
func (s *settings) syntaxOf(path string) (format.Syntax, error) {
	name := cmp.Or(s.format, files.Kind(path), "smt2")
	if name == "smt" {
		name = "smt2"
	}
	syntax, ok := format.LookupSyntax(name)
	if !ok {
		return syntax, fmt.Errorf("the name %s does not tell its format, so give --format", path)
	}
	return syntax, nil
}

func (s *settings) options() engine.Options {
	return engine.Options{
		Engine: engine.Kind(slices.Index(engine.Names(), s.engine)),
		LP:     engine.Guide(slices.Index(engine.GuideNames(), s.lp)),
	}
}
