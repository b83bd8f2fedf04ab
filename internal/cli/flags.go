// Package cli holds what the commands share: flags, the version line, and writing to a terminal.
package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/linproof/linproof/format"
)

// Flags parses GNU-style command lines: --name value or --name=value, before or after the
// operands, until "--". One dash will do for two. The zero value has no flags.
//
// It stands in for spf13/pflag, whose import of net links the C library and so adds half again
// to the time that a command takes to start.
type Flags struct{ flags []flag }

type flag struct {
	name     string
	isSwitch bool
	set      func(string) error
}

// Func adds a flag whose value is passed to set.
func (f *Flags) Func(name string, set func(value string) error) {
	f.flags = append(f.flags, flag{name: name, set: set})
}

// Bool adds a flag that needs no value.
func (f *Flags) Bool(into *bool, name string) {
	f.flags = append(f.flags, flag{name: name, isSwitch: true, set: func(value string) (err error) {
		if *into, err = strconv.ParseBool(value); err != nil {
			return errors.New("want true or false")
		}
		return nil
	}})
}

// String adds a flag that takes any text but the empty one, or if choices are given, one of them.
func (f *Flags) String(into *string, name string, choices ...string) {
	f.Func(name, func(value string) error {
		if len(choices) > 0 && !slices.Contains(choices, value) {
			return errors.New("want one of " + strings.Join(choices, ", "))
		}
		if value == "" {
			return errors.New("the value is empty")
		}
		*into = value
		return nil
	})
}

// Count adds a flag that takes a whole number from 1 up.
func (f *Flags) Count(into *int, name string) {
	f.Func(name, func(value string) (err error) {
		if *into, err = strconv.Atoi(value); err != nil || *into < 1 {
			return errors.New("want a whole number from 1 up")
		}
		return nil
	})
}

// Duration adds a flag that takes a positive time such as 1m30s; a bare number is in seconds.
func (f *Flags) Duration(into *time.Duration, name string) {
	f.Func(name, func(value string) (err error) {
		if _, err := strconv.ParseFloat(value, 64); err == nil {
			value += "s"
		}
		if *into, err = time.ParseDuration(value); err != nil || *into <= 0 {
			return errors.New("want a time such as 500ms, 10s or 2h")
		}
		return nil
	})
}

// Size adds a flag that takes a positive number of bytes with a unit, such as 4GiB, 500MB or 2g.
func (f *Flags) Size(into *int64, name string) {
	f.Func(name, func(value string) error {
		digits := strings.TrimRightFunc(value, unicode.IsLetter)
		scale := map[string]float64{
			"b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
			"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40,
		}[strings.TrimSuffix(strings.ToLower(value[len(digits):]), "ib")]
		count, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
		if size := count * scale; err == nil && size >= 1 && size < 1<<62 {
			*into = int64(size)
			return nil
		}
		return errors.New("want a size such as 500MiB or 4GiB")
	})
}

// Parse sets the flags among args and returns the rest. A lone "-" is an operand.
func (f *Flags) Parse(args []string) (operands []string, err error) {
	for i := 0; i < len(args); i++ {
		arg := args[i]
		if arg == "--" {
			return append(operands, args[i+1:]...), nil
		}
		if len(arg) < 2 || arg[0] != '-' {
			operands = append(operands, arg)
			continue
		}
		spelled, value, hasValue := strings.Cut(arg, "=")
		name := strings.TrimPrefix(spelled[1:], "-")
		at := slices.IndexFunc(f.flags, func(f flag) bool { return f.name == name })
		switch {
		case at < 0:
			return nil, fmt.Errorf("unknown flag %s", format.Printable(spelled))
		case hasValue:
		case f.flags[at].isSwitch:
			value = "true"
		case i+1 == len(args):
			return nil, fmt.Errorf("%s needs a value", spelled)
		default:
			i++
			value = args[i]
		}
		if err := f.flags[at].set(value); err != nil {
			return nil, fmt.Errorf("%s %q: %w", spelled, value, err)
		}
	}
	return operands, nil
}
