package cli

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestFlags(t *testing.T) {
	for args, want := range map[string]string{
		"a --on b --name=x -count 2":  "[a b] true x 2 0s 0",
		"--on=false - -- --on":        "[- --on] false  0 0s 0",
		"--time 1.5 --size 4GiB":      "[] false  0 1.5s 4294967296",
		"--time=1m30s --size=1.5mb":   "[] false  0 1m30s 1500000",
		"--size 2g":                   "[] false  0 0s 2147483648",
		"--off":                       "unknown flag --off",
		"--name":                      "--name needs a value",
		"--name z":                    `--name "z": want one of x, y`,
		"--on=maybe":                  `--on "maybe": want true or false`,
		"--count 0":                   `--count "0": want a whole number from 1 up`,
		"--time -1s":                  `--time "-1s": want a time such as 500ms, 10s or 2h`,
		"--size 500":                  `--size "500": want a size such as 500MiB or 4GiB`,
		"--size 99999999999999999TiB": `--size "99999999999999999TiB": want a size such as 500MiB or 4GiB`,
	} {
		var (
			flags    Flags
			on       bool
			name     string
			count    int
			duration time.Duration
			size     int64
		)
		flags.Bool(&on, "on")
		flags.String(&name, "name", "x", "y")
		flags.Count(&count, "count")
		flags.Duration(&duration, "time")
		flags.Size(&size, "size")
		operands, err := flags.Parse(strings.Fields(args))
		got := fmt.Sprintf("%v %v %v %v %v %v", operands, on, name, count, duration, size)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", args, got, want)
		}
	}
}

func TestJSONHasNoControlCharacter(t *testing.T) {
	var out strings.Builder
	PrintJSON(&out, "a\x1b\n\x7f\u009bé")
	if want := `"a\u001b\n\u007f\u009bé"` + "\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestNoProgressOffATerminal(t *testing.T) {
	var out strings.Builder
	progress := StartProgress(&out, func() string { return "working" })
	fmt.Fprint(progress.Around(&out), "result")
	if progress.Stop(); progress != nil || out.String() != "result" {
		t.Errorf("got %v and the output %q", progress, out.String())
	}
}
