package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/proofs/internal/trim"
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
