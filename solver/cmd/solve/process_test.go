//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A client holds solve at the end of two pipes, as a verifier would.
type client struct {
	*testing.T
	*exec.Cmd
	in      io.WriteCloser
	out     io.ReadCloser
	replies *bufio.Scanner
}

func startClient(t *testing.T, args ...string) *client {
	c := &client{T: t, Cmd: exec.CommandContext(t.Context(), "solve", args...)}
	c.Dir = t.TempDir()
	c.in, _ = c.StdinPipe()
	c.out, _ = c.StdoutPipe()
	c.replies = bufio.NewScanner(c.out)
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	return c
}

func (c *client) say(commands string, want ...string) {
	c.Helper()
	io.WriteString(c.in, commands)
	for _, line := range want {
		if c.replies.Scan(); c.replies.Text() != line {
			c.Fatalf("got the reply %q, want %q", c.replies.Text(), line)
		}
	}
}

// ends waits for the exit status, and demands that solve has left just the files named.
func (c *client) ends(status int, files ...string) {
	c.Helper()
	c.Wait()
	var left []string
	entries, _ := os.ReadDir(c.Dir)
	for _, entry := range entries {
		left = append(left, entry.Name())
	}
	if got := c.ProcessState.ExitCode(); got != status || strings.Join(left, " ") != strings.Join(files, " ") {
		c.Errorf("got the status %d and the files %q, want %d and %q", got, left, status, files)
	}
}

func TestInterruptEndsOnlyTheQuestion(t *testing.T) {
	c := startClient(t, "-in", "-smt2", "--check")
	// The echo is flushed as the search starts.
	c.say("(push)" + strings.Replace(endless(), "(check-sat)\n", "", 1))
	c.say(`(echo "ready")`, `"ready"`)
	c.say(`(echo "go")(check-sat)`, `"go"`)
	c.Process.Signal(os.Interrupt)
	c.say("(get-info :reason-unknown)(pop)(check-sat)", "unknown", "(:reason-unknown interrupted)", "sat")
	c.in.Close()
	c.ends(exitDone)
}

func TestInterruptBetweenQuestionsEndsTheRun(t *testing.T) {
	c := startClient(t, "--proof", "out.pf")
	c.say("(check-sat)", "sat")
	c.Process.Signal(os.Interrupt)
	c.ends(exitInterrupted)
}

func TestExitDoesNotWaitForThePipeToClose(t *testing.T) {
	c := startClient(t, "--proof", "out.pf")
	c.say("(check-sat)(exit)\n", "sat")
	c.ends(exitDone, "out.pf")
	c.certifies("[sat]")
}

func (c *client) certifies(want string, names ...string) {
	c.Helper()
	path := filepath.Join(c.Dir, append(names, "out.pf")[0])
	if claims, err := exec.Command("verify", path).CombinedOutput(); string(claims) != want+"\n" {
		c.Errorf("got %q and the error %v", claims, err)
	}
}

func TestClosedOutputIsAFailedWrite(t *testing.T) {
	c := startClient(t, "--proof", "out.pf")
	c.out.Close()
	c.say(`(echo "anyone?")`)
	c.ends(exitFailed)
}

// However a client ends its solver, the answers that it got are certified.
func TestEndedDialogueIsCertified(t *testing.T) {
	const bySignal = -1
	for name, end := range map[string]struct {
		do     func(*client)
		status int
	}{
		"SIGTERM": {func(c *client) { c.Process.Signal(syscall.SIGTERM) }, bySignal},
		"SIGHUP":  {func(c *client) { c.Process.Signal(syscall.SIGHUP) }, bySignal},
		"pipes":   {func(c *client) { c.out.Close(); c.say("(assert (and"); c.in.Close() }, exitFailed},
	} {
		for _, busy := range []bool{false, true} {
			for _, file := range []string{"out.pf", "out.pf.zst"} {
				t.Run(fmt.Sprint(name, busy, file), func(t *testing.T) {
					c := startClient(t, "--proof", file)
					c.say("(push)(assert false)(check-sat)(pop)(check-sat)", "unsat", "sat")
					if busy {
						c.say(strings.Replace(endless(), "(check-sat)\n", `(echo "go")(check-sat)`, 1), `"go"`)
					}
					end.do(c)
					c.ends(end.status, file)
					c.certifies("[unsat sat]", file)
				})
			}
		}
	}
}

func TestTerminationBeforeAnyAnswerLeavesNothing(t *testing.T) {
	c := startClient(t, "--proof", "out.pf")
	c.say(`(echo "ready")`, `"ready"`)
	c.Process.Signal(syscall.SIGTERM)
	c.ends(-1)
}

func TestTimeoutHoldsWhileWaitingForInput(t *testing.T) {
	c := startClient(t, "--timeout", "50ms", "--proof", "out.pf")
	c.say("(assert (and ", "unknown")
	c.ends(exitDone)
}

func TestTimeoutHoldsWhileWaitingForAReader(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, flag := range []string{"--proof", "--solution"} {
		startClient(t, "--timeout", "10ms", flag, pipe).ends(exitFailed)
	}
}

func TestMemoryLimitHoldsWhileReading(t *testing.T) {
	c := startClient(t, "--memory", "60MiB")
	c.say("(declare-const p Bool)(assert (and ")
	for chunk, sent := strings.Repeat("p ", 1<<19), 0; sent < 200; sent++ {
		if _, err := io.WriteString(c.in, chunk); err != nil {
			break
		}
	}
	c.in.Close()
	c.say("", "unknown")
	c.ends(exitDone)
}

func TestWorkerEndsWithItsBatch(t *testing.T) {
	problem := filepath.Join(t.TempDir(), "hard.smt2")
	os.WriteFile(problem, []byte(endless()), 0o666)
	c := startClient(t, "--worker", "--proof", "out.pf", problem)
	time.AfterFunc(50*time.Millisecond, func() { c.in.Close() })
	c.ends(exitInterrupted)
}
