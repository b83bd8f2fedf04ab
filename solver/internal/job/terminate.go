package job

import (
	"os"
	"os/signal"
	"syscall"
	"time"
)

// lastWrite is how long a terminated job may wait for its certificate's reader or disk.
const lastWrite = 10 * time.Second

// Terminated is the error of a job that a signal has ended.
type Terminated struct{ os.Signal }

func (t Terminated) Error() string { return t.String() }

// die ends the process as the signal would have, for a parent that looks at how it went.
func (t Terminated) die() {
	signal.Reset(t.Signal)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(t.Signal) == nil {
		time.Sleep(time.Second)
	}
	os.Exit(1)
}

// awaitTermination ends the certificate of the answers so far when the client ends its solver.
func (j *Job) awaitTermination() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	go func() {
		cause := Terminated{<-signals}
		time.AfterFunc(lastWrite, cause.die)
		j.end(cause)
		cause.die()
	}()
}
