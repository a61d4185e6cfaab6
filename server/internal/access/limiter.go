package access

import (
	"fmt"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// RateError means that an owner calls too often.
type RateError struct {
	Rate float64
	// Wait is how long it is until the next call would pass.
	Wait time.Duration
}

func (e *RateError) Error() string {
	return fmt.Sprintf("the rate limit of %g calls a second is reached", e.Rate)
}

// limiter has a token bucket for each owner. Owners are made by the operator, so
// their number is bounded.
type limiter struct {
	rate  float64
	burst int

	mu      sync.Mutex
	buckets map[string]*rate.Limiter
}

func newLimiter(perSecond float64, burst int) *limiter {
	return &limiter{rate: perSecond, burst: burst, buckets: map[string]*rate.Limiter{}}
}

func (l *limiter) allow(owner string) error {
	if l.rate == 0 {
		return nil
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	bucket := l.buckets[owner]
	if bucket == nil {
		bucket = rate.NewLimiter(rate.Limit(l.rate), l.burst)
		l.buckets[owner] = bucket
	}
	now := time.Now()
	if bucket.AllowN(now, 1) {
		return nil
	}
	seconds := (1 - bucket.TokensAt(now)) / l.rate
	return &RateError{Rate: l.rate, Wait: time.Duration(seconds*float64(time.Second)) + time.Millisecond}
}
