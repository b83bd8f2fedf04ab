//go:build unix

package job

import "golang.org/x/sys/unix"

// nobodyListens reports whether standard output is a pipe or socket whose other end is closed.
func nobodyListens() bool {
	output := []unix.PollFd{{Fd: int32(unix.Stdout), Events: unix.POLLOUT}}
	_, err := unix.Poll(output, 0)
	return err == nil && output[0].Revents&(unix.POLLERR|unix.POLLHUP) != 0
}
