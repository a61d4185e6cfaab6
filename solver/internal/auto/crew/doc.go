// Package crew runs a search's tasks on threads, without letting their timing change the outcome.
//
// It works like a processor's reorder buffer: tasks start in order, end in any order, and are
// merged in the order that they were issued. A new one is issued only right after a merge, so
// each task sees the same state on every run. Only [Task.Run] is ever concurrent: issuing and
// merging take turns, and so need no locks of their own.
package crew
