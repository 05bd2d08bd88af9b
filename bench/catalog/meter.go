package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/rateplan/terraform-provider-rateplan/bench/memory"
)

// Terraform's own resource usage includes its plugins'. To tell them apart, Terraform starts this
// program as the provider, and it runs the real one and logs what that used.
const (
	realProviderVar = "BENCH_REAL_PROVIDER"
	usageLogVar     = "BENCH_USAGE_LOG"
)

func meterProvider(path string) {
	cmd := exec.Command(path)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := cmd.Run(); err != nil {
		log.Fatal(err)
	}
	file, err := os.OpenFile(os.Getenv(usageLogVar), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600)
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	fmt.Fprintln(file, int64(cpuOf(cmd.ProcessState)), memory.Peak(cmd.ProcessState))
}

// readUsage adds up the provider processes of one Terraform command, and empties the log.
func readUsage(path string) (cpu time.Duration, peak int64, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return 0, 0, err
	}
	for line := range strings.Lines(string(data)) {
		var nanoseconds, bytes int64
		if _, err := fmt.Sscan(line, &nanoseconds, &bytes); err != nil {
			return 0, 0, err
		}
		cpu, peak = cpu+time.Duration(nanoseconds), max(peak, bytes)
	}
	return cpu, peak, os.Remove(path)
}

func cpuOf(state *os.ProcessState) time.Duration { return state.UserTime() + state.SystemTime() }
