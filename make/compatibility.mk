# What was released keeps working: these fail on a change that breaks the protobuf
# files or the exported Go API of the latest release. They need its commit in the clone.
# That release passed them against the one before, so it stands for both.

RELEASE := 03ef383
RELEASE_TREE := $(TOOLS)/release-$(RELEASE)
MODULE := github.com/paysched/paysched

.PHONY: lint-proto-api lint-go-api

lint: lint-proto-api lint-go-api

lint-proto-api: $(BIN)/buf $(RELEASE_TREE)/unpacked
	buf breaking --against $(RELEASE_TREE)

# apidiff exits with 0 whatever it finds. Every new RPC adds a method to the generated
# client interface, which gRPC does not count as a break.
lint-go-api: $(BIN)/apidiff $(RELEASE_TREE)/api
	@breaks=$$(apidiff -m -incompatible $(RELEASE_TREE)/api $(MODULE) 2>&1) || { echo "$$breaks"; exit 1; }; \
	! echo "$$breaks" | grep -vE '^$$|^Ignoring internal package|/v1\.SolverServiceClient\.[A-Za-z]+: added$$'

$(RELEASE_TREE)/api: $(BIN)/apidiff $(RELEASE_TREE)/unpacked
	cd $(@D) && GOFLAGS=-buildvcs=false apidiff -m -w api.new $(MODULE) && mv api.new api

$(RELEASE_TREE)/unpacked:
	mkdir -p $(@D)
	git archive --output $(@D)/tree.tar $(RELEASE)
	cd $(@D) && tar -xf tree.tar && rm tree.tar
	touch $@
