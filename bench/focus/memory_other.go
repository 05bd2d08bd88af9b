//go:build !unix

package main

import "os"

// peakBytes returns 0, for unknown: only Unix reports it for a finished process.
func peakBytes(*os.ProcessState) int64 { return 0 }
