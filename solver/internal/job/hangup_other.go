//go:build !unix

package job

// nobodyListens cannot tell here, so a closed output shows only at the next write.
func nobodyListens() bool { return false }
