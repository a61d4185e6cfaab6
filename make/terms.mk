# The page and the Python client read the catalogue of contract terms as JSON.

.PHONY: generate-terms

generate: generate-terms

generate-terms: generate-go
	go run ./internal/terms/describe server/internal/web/page/lib/terms.json client/python/src/paysched/terms.json
