# The playground. The top-level Makefile includes this; `make -f web/web.mk TARGET` works too.

.PHONY: web web-tools web-core playground web-test web-lint

web-tools:
	@scripts/packages web

web/node_modules/.package-lock.json: web/package.json web/package-lock.json | web-tools
	cd web && npm ci --ignore-scripts --no-audit --no-fund

# Debian's Emscripten finds its own Node.js modules only by this path, unless Node.js is Debian's too.
web-core: export NODE_PATH := /usr/share/nodejs
web-core: web-tools
	@test -f build/web/build.ninja || emcmake cmake -S web -B build/web -G Ninja
	cmake --build build/web

web: web-core web/node_modules/.package-lock.json
	cd web && npm run --silent build

playground: web
	cd web && npm run --silent serve

web-test: export NODE_PATH := /usr/share/nodejs
web-test: web
	@scripts/packages browser test
	cmake --build build/web --target random_ir
	cd web && npm run --silent test

# The compiler's own warnings about core/ are errors in every build.
web-lint: web/node_modules/.package-lock.json
	cd web && npm run --silent lint
	mkdir -p build/web && printf '#include "%s"\n' $(abspath $(wildcard web/core/*.cpp)) > build/web/lint.cpp
	clang-tidy --quiet build/web/lint.cpp -- -std=c++20 -Wall -Wextra -Wno-unknown-attributes -fno-caret-diagnostics \
		-I $(CURDIR)/include -I $(CURDIR)/src
