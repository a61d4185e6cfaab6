// Package version holds the product's version. The builds of the wheel and the jar read
// the same file.
package version

import (
	_ "embed"
	"strings"
)

//go:embed VERSION
var file string

// Number is the version, such as "1.2.0".
var Number = strings.TrimSpace(file)
