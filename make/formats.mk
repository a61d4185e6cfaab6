# Schedule files: the comparison with MPXJ, which needs Java, and fuzzing.

PYTHON ?= python3
FORMATS_TOOLS := $(TOOLS)/formats
FUZZ_TIME ?= 30s

.PHONY: test-mpxj fuzz-formats

test: test-mpxj

$(FORMATS_TOOLS)/installed: formats/crosscheck/requirements.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --requirement $<
	touch $@

test-mpxj: build $(FORMATS_TOOLS)/installed
	$(FORMATS_TOOLS)/bin/python formats/crosscheck/test_mpxj.py

fuzz-formats:
	for target in $$(go test -list '^Fuzz' ./formats | grep '^Fuzz'); do \
		go test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZ_TIME) -fuzzminimizetime 2s ./formats || exit; \
	done
