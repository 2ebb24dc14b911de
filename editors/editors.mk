# The VS Code extension, and the tests in which real clients drive the two servers. The top-level Makefile includes this.

.PHONY: vscode editors-tools editors-test editors-lint

EXTENSION_MODULES = editors/vscode/node_modules/.package-lock.json

editors-tools:
	@scripts/packages editors

# package.json holds vsce's cheerio at 1.0.0, the last that runs on Debian 12's Node.js 18.
$(EXTENSION_MODULES): editors/vscode/package.json editors/vscode/package-lock.json | editors-tools
	cd editors/vscode && npm ci --ignore-scripts --no-audit --no-fund

vscode: $(EXTENSION_MODULES)
	mkdir -p $(BUILD)
	cd editors/vscode && npm run --silent build && npm run --silent package -- --out $(abspath $(BUILD))/bitloom.vsix

editors-test: all vscode
	cd editors/vscode && BITLOOM_BUILD=$(abspath $(BUILD)) npm run --silent test

editors-lint: $(EXTENSION_MODULES)
	cd editors/vscode && npm run --silent lint
