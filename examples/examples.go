// Package examples holds the instances that come with paysched.
package examples

import "embed"

// Files has one instance in each of its *.json files, as protobuf JSON.
//
//go:embed *.json
var Files embed.FS
