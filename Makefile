# The short ways to do everything. CMake does the building, and works by itself too.

BUILD ?= build
FUZZ_SECONDS ?= 600
SOAK_PROGRAMS ?= 1000000
SOAK_SEED ?= $(shell date +%s)
COMMA := ,

# $(call build,FOLDER,SETTINGS,TARGETS). A folder that is configured already keeps its own generator.
define build
@CMAKE_GENERATOR=Ninja cmake -S . -B $1 --log-level=WARNING $2 > /dev/null
cmake --build $1 -j $$(nproc) $(addprefix --target ,$3)
endef
CTEST = ctest --output-on-failure --no-tests=error -j $$(nproc)
CHECKED = -DBITLOOM_TESTS=ON -DBITLOOM_WERROR=ON -DCMAKE_BUILD_TYPE=Checked
CLANG = -DCMAKE_CXX_COMPILER=clang++

.PHONY: all demo test build-sanitizers test-sanitizers build-aarch64 test-aarch64 test-install test-windows
.PHONY: lint bench fuzz soak package clean

all:
	$(call build,$(BUILD),,commands)

demo:
	@scripts/packages build
	$(call build,$(BUILD),,commands)
	$(BUILD)/bin/bitloom run examples/boolx/hello.bx

test:
	@scripts/packages build test
	$(call build,$(BUILD),-DBITLOOM_TESTS=ON,all)
	$(CTEST) --test-dir $(BUILD)

build-sanitizers:
	@scripts/packages build test clang
	$(call build,$(BUILD)/asan,$(CHECKED) $(CLANG) -DBITLOOM_SANITIZE=address$(COMMA)undefined,all)
	$(call build,$(BUILD)/tsan,$(CHECKED) $(CLANG) -DCMAKE_BUILD_TYPE=None -DBITLOOM_SANITIZE=thread,api_test)

test-sanitizers: build-sanitizers
	$(CTEST) --test-dir $(BUILD)/asan
	$(CTEST) --test-dir $(BUILD)/tsan -R '^api$$'

build-aarch64:
	@scripts/packages build test aarch64
	@scripts/aarch64-libraries $(BUILD)/aarch64/root
	$(call build,$(BUILD)/aarch64,$(CHECKED) --toolchain $(CURDIR)/cmake/aarch64.cmake \
		-DAARCH64_ROOT=$(abspath $(BUILD))/aarch64/root,bitloom_command ir_test bologna_test boolx_test)

test-aarch64: build-aarch64
	$(CTEST) --test-dir $(BUILD)/aarch64 -L emulated

test-install: package
	@scripts/packages install-test clang
	tests/install/run $(BUILD)/bitloom_*.deb

test-windows: all
	@scripts/packages test windows
	cd tests/cli && BITLOOM_BIN=$(abspath $(BUILD))/bin BITLOOM_WINE=1 python3 -B -m unittest -k wine test_export_c

lint:
	@scripts/packages build test lint
	scripts/lint

# BOOLX_PEER, and CORPUS with BRAINFUCK_PEERS, add the comparisons that need programs from elsewhere.
bench:
	@scripts/packages build bench
	$(call build,$(BUILD),,commands)
	bench/run $(BUILD)/bin/bitloom

fuzz:
	@scripts/packages build test clang
	$(call build,$(BUILD)/fuzz,$(CHECKED) $(CLANG) -DCMAKE_CXX_FLAGS=-g1 -DBITLOOM_FUZZ=ON \
		-DBITLOOM_SANITIZE=address$(COMMA)undefined,fuzzer)
	scripts/fuzz $(BUILD)/fuzz/tests/fuzzer $(FUZZ_SECONDS) $(FUZZ_TARGETS)

soak:
	@scripts/packages build test
	$(call build,$(BUILD)/soak,-DBITLOOM_TESTS=ON -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS=-O2,soak bologna_c_test)
	scripts/soak $(BUILD)/soak/tests $(SOAK_PROGRAMS) $(SOAK_SEED)

package:
	@scripts/packages build package
	$(call build,$(BUILD),,commands)
	cd $(BUILD) && cpack

clean:
	rm -rf $(BUILD) web/dist editors/vscode/dist

include web/web.mk
include editors/editors.mk
