package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// release is set by the linker when a release archive is built.
var release string

// Release names this build: its release, or else the module version that Go recorded.
func Release() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

// Version is what a command prints for --version.
func Version(command string) string {
	return fmt.Sprintf("linproof %s %s (%s, %s/%s), certificate format 1\nand format 2 where a problem needs it",
		command, Release(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
