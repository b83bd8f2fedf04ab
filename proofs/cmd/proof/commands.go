package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/proofs/internal/explain"
	"github.com/linproof/linproof/proofs/internal/trim"
	"github.com/linproof/linproof/proofs/internal/vipr"
)

type trimCommand struct{}

func (trimCommand) addFlags(*cli.Flags) {}

func (trimCommand) run(j *job) error {
	if j.outputPath == "" {
		return wrongCall{errors.New("trim needs -o FILE, or -o - for standard output")}
	}
	spool, err := j.scratchFile()
	if err != nil {
		return err
	}
	var plan *trim.Plan
	err = j.read(func(in io.Reader) (err error) {
		plan, err = trim.Read(in, j.reading, spool)
		return err
	})
	if err != nil {
		return err
	}
	var before, after trim.Size
	err = j.write(func(out io.Writer) (err error) {
		before, after, err = plan.Write(out)
		return err
	})
	if err == nil {
		fmt.Fprintf(j.stderr, "kept %d of %d steps and %d of %d terms; %d bytes, from %d\n",
			after.Steps, before.Steps, after.Terms, before.Terms, after.Bytes, before.Bytes)
	}
	return err
}

type explainCommand struct {
	page  string
	claim int
}

func (e *explainCommand) addFlags(flags *cli.Flags) {
	flags.String(&e.page, "html")
	flags.Count(&e.claim, "claim")
}

func (e *explainCommand) run(j *job) error {
	tell := explain.Text
	if e.page != "" {
		if j.outputPath != "" {
			return wrongCall{errors.New("--html names the output, so -o cannot")}
		}
		tell, j.outputPath = explain.Page, e.page
	}
	c, err := j.load()
	if err != nil {
		return err
	}
	claims, err := choose(c, e.claim)
	if err != nil {
		return err
	}
	return j.write(func(out io.Writer) error { return tell(out, c, claims) })
}

type exportCommand struct{ vipr bool }

func (e *exportCommand) addFlags(flags *cli.Flags) { flags.Bool(&e.vipr, "vipr") }

func (e *exportCommand) run(j *job) error {
	if !e.vipr {
		return wrongCall{errors.New("export needs a format: --vipr")}
	}
	c, err := j.load()
	if err != nil {
		return err
	}
	spool, err := j.scratchFile()
	if err != nil {
		return err
	}
	return j.write(func(out io.Writer) error {
		notes, err := vipr.Export(out, c, spool)
		for _, note := range notes {
			if err == nil {
				fmt.Fprintf(j.stderr, "proof: %s\n", note)
			}
		}
		return err
	})
}
