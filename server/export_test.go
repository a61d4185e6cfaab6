package server

import "time"

// WithPatience shortens the time that a stalled caller is given.
func (c Config) WithPatience(patience time.Duration) Config {
	c.patience = patience
	return c
}
