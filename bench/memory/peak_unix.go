//go:build unix

package memory

import (
	"os"
	"runtime"
	"syscall"
)

// Peak returns the most resident memory that a finished process had.
func Peak(state *os.ProcessState) int64 {
	usage, ok := state.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	unit := int64(1024)
	if runtime.GOOS == "darwin" {
		unit = 1
	}
	return unit * int64(usage.Maxrss) //nolint:unconvert // It is an int32 on 32-bit systems.
}
