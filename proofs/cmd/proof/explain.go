package main

import (
	"errors"
	"io"

	"github.com/linproof/linproof/internal/cli"
	"github.com/linproof/linproof/proofs/internal/explain"
)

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
