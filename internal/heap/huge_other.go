//go:build !linux

package heap

func skipSmallPages() {}

func addHugePages[T any]() {}
