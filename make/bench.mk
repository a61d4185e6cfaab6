# The benchmarks, and the tests that compare the solver with general solvers.
#
#   make bench                   everything, into docs/benchmarks.md
#   make bench-quick             small samples, printed only
#   make bench ONLY="tabu real"  some sections, in either mode

BENCH_VENV := $(TOOLS)/bench-venv
BENCH_PYTHON := $(BENCH_VENV)/bin/python
SHARED ?= ../shared

.PHONY: bench bench-quick bench-programs bench-release test-bench lint-bench

test: test-bench
lint: lint-bench

bench bench-quick: $(BENCH_VENV)/installed bench-programs bench-release
	$(BENCH_PYTHON) -m bench --shared "$(SHARED)" $(if $(filter bench-quick,$@),--quick) $(ONLY)

test-bench: $(BENCH_VENV)/installed bench-programs
	$(BENCH_PYTHON) -m pytest -q bench/tests

lint-bench: $(BENCH_VENV)/installed
	$(BENCH_PYTHON) -m mypy --strict --exclude bench/tests bench

bench-programs:
	go build -o build/bench/ ./cmd/paysched ./bench/probe ./solver/internal/auto/ablate
	go build -o build/bench/risk-probe ./solver/internal/risk/probe

# Today's probe around the release's solver, so that both builds are measured alike. Without
# the release's commit in the clone, the section that needs it says so.
bench-release:
	-$(MAKE) -s $(RELEASE_TREE)/unpacked && \
	rm -rf $(RELEASE_TREE)/_probe && cp -R bench/probe $(RELEASE_TREE)/_probe && \
	go build -C $(RELEASE_TREE) -buildvcs=false -o $(CURDIR)/build/bench/release-probe ./_probe

$(BENCH_VENV)/installed: bench/requirements.txt
	python3 -m venv $(BENCH_VENV)
	$(BENCH_PYTHON) -m pip install --quiet --disable-pip-version-check -r $<
	touch $@
