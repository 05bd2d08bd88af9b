package provider

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// gcPercent trades memory for time. The framework makes much garbage and keeps little, so at
	// Go's default of 100 a large plan spends over a third of its CPU collecting.
	gcPercent = 600
	// softLimit stops that trade from multiplying the memory of a large catalog.
	softLimit = 400 << 20
)

// tuneCollector runs until the process ends, unless the user has tuned the collector.
func tuneCollector() {
	if os.Getenv("GOGC")+os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(gcPercent)
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for {
		// Under a limit that the live heap has outgrown, the collector would never rest.
		metrics.Read(live)
		debug.SetMemoryLimit(max(softLimit, 2*int64(live[0].Value.Uint64())))
		time.Sleep(250 * time.Millisecond)
	}
}
