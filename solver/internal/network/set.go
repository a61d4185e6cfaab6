package network

import "slices"

// Set is a payment set: the events, ascending and without the end event, that
// carry a payment. It is never changed once it is shared.
type Set []int32

// Key identifies the set in a map.
func (s Set) Key() string {
	key := make([]byte, 0, 2*len(s))
	for _, event := range s {
		key = append(key, byte(event), byte(event>>8)) // validation keeps events below 65,536
	}
	return string(key)
}

// Has reports whether an event is in the set.
func (s Set) Has(event int32) bool {
	_, found := slices.BinarySearch(s, event)
	return found
}

// With returns a new set with one more event.
func (s Set) With(event int32) Set {
	place, _ := slices.BinarySearch(s, event)
	return slices.Concat(s[:place], Set{event}, s[place:])
}

// Without returns a new set without one of its events.
func (s Set) Without(event int32) Set {
	place, _ := slices.BinarySearch(s, event)
	return slices.Concat(s[:place], s[place+1:])
}

// IsSet reports whether events from outside, such as a checkpoint, are a payment
// set that the terms allow.
func (n *Network) IsSet(s Set) bool {
	for i, event := range s {
		if event == n.End() || !n.IsPayable(event) || (i > 0 && event <= s[i-1]) {
			return false
		}
	}
	return len(s) == n.Payments-1
}
