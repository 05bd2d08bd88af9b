//go:build !unix

package memory

import "os"

// Peak returns 0, for unknown: only Unix reports it for a finished process.
func Peak(*os.ProcessState) int64 { return 0 }
