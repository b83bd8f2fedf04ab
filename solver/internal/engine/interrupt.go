package engine

import "context"

// StopWith sets the stop flag once ctx ends. The function that it returns ends that, and clears the flag.
func (e *Env) StopWith(ctx context.Context) (disarm func()) {
	if ctx.Err() != nil {
		e.Stop.Store(true)
	}
	stopped := make(chan struct{})
	cancel := context.AfterFunc(ctx, func() {
		e.Stop.Store(true)
		close(stopped)
	})
	return func() {
		if !cancel() {
			<-stopped
			e.Stop.Store(false)
		}
	}
}

// interruption is what Poll panics with.
type interruption struct{}

// Interruptible runs work, and reports whether that came to its end and was not abandoned by Poll.
func (e *Env) Interruptible(work func()) (finished bool) {
	e.interruptible++
	defer func() {
		e.interruptible--
		if cause := recover(); cause != nil && cause != (interruption{}) {
			panic(cause)
		}
	}()
	work()
	return true
}

// Poll is for work that cannot stop halfway and go on later, such as encoding. If Stop is set, it
// abandons the innermost Interruptible, and whatever that was building must be thrown away.
func (e *Env) Poll() {
	if e.interruptible > 0 && e.Stop.Load() {
		e.Interruptions++
		panic(interruption{})
	}
}
