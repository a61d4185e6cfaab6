//go:build !unix

package main

import "time"

// cpuTime is not measured here. The benchmarks need Linux, but the module builds anywhere.
func cpuTime() time.Duration { return 0 }
