# The service's load benchmark on its own; "make bench" includes it.

.PHONY: bench-load bench-load-quick

bench-load:
	go run ./bench/load

bench-load-quick:
	go run ./bench/load -quick
