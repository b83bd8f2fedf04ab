package main

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/internal/files"
	"github.com/linproof/linproof/solver/internal/job"
	"github.com/linproof/linproof/solver/internal/session"
)

// A call is z3's command line, parsed.
type call struct {
	job.Settings
	lifetime                  time.Duration
	statistics, help, version bool
}

func parse(args []string) (c *call, err error) {
	c = new(call)
	if c.Settings, err = job.ForStandIn("z3"); err != nil {
		return nil, err
	}
	c.Syntax, c.Z3, c.Salvage = format.SMTLIB, new(session.Z3), true
	for i, arg := range args {
		if arg == "--" {
			return c, c.setPath(strings.Join(args[i+1:], " "))
		}
		name, value, assigns := strings.Cut(arg, "=")
		switch option, isOption := optionOf(arg); {
		case isOption:
			err = c.setOption(option)
		case assigns && !strings.ContainsAny(name, `/\`):
			err = c.Z3.Set(name, value)
		default:
			err = c.setPath(arg)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", arg, err)
		}
	}
	if c.Path == "" && !c.help && !c.version {
		return nil, errors.New("name a file, or give -in")
	}
	return c, nil
}

// optionOf strips the dashes of an option, or the slash that z3 takes on Windows.
func optionOf(arg string) (string, bool) {
	if runtime.GOOS == "windows" && strings.HasPrefix(arg, "/") {
		return arg[1:], true
	}
	return strings.TrimLeft(arg, "-"), strings.HasPrefix(arg, "-")
}

func (c *call) setPath(path string) error {
	if c.Path != "" && c.Path != path {
		return errors.New("there can be only one input")
	}
	c.Path = path
	return nil
}

func (c *call) setOption(option string) error {
	name, value, _ := strings.Cut(option, ":")
	n, err := strconv.ParseUint(value, 10, 32)
	if err != nil && slices.Contains([]string{"T", "t", "memory", "v"}, name) {
		return errors.New("a whole number must follow the colon")
	}
	switch name {
	case "in":
		return c.setPath(files.Standard)
	case "file":
		return c.setPath(value)
	case "T":
		c.lifetime = time.Duration(n) * time.Second
	case "t":
		return c.Z3.Set("timeout", value)
	case "memory":
		c.Memory = int64(n) << 20
	case "model":
		return c.Z3.Set("dump_models", "true")
	case "st":
		c.statistics = true
	case "nw":
		c.NoWarnings = true
	case "smt2", "v":
	case "version":
		c.version = true
	case "h", "?", "help":
		c.help = true
	default:
		return errors.New("this option is not supported")
	}
	return nil
}
