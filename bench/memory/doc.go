// Package memory measures the processes that the benchmarks run.
package memory
