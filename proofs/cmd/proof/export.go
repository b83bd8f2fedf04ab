package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/proofs/internal/vipr"
)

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
