# Each installs the Debian packages that a job lacks. A target that needs one names it as its only
# prerequisite and compiles in its recipe, with $(MAKE), so that -j cannot compile first.

.PHONY: packages-build packages-demo packages-test packages-lint
packages-build:
	@scripts/install-packages build
packages-demo:
	@scripts/install-packages build demo
packages-test:
	@scripts/install-packages build demo test
packages-lint:
	@scripts/install-packages build lint
