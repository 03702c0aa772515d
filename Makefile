# make         build/bin/cuspcam, optimised
# make demo    finish an example part
# make test    run the tests
# make lint    clang-format and clang-tidy
# make bench   kernel speed, and the time and memory of each stage
# Each installs the Debian packages that it lacks.

BUILD_PACKAGES = g++ cmake ninja-build ccache libcli11-dev libeigen3-dev libfmt-dev libhwy-dev libpng-dev libtbb-dev \
  libtomlplusplus-dev nlohmann-json3-dev libocct-foundation-dev libocct-modeling-data-dev \
  libocct-modeling-algorithms-dev libocct-data-exchange-dev libjs-three libpolyclipping-dev libboost-dev \
  libgtest-dev libgmock-dev
TEST_PACKAGES = linuxcnc-uspace chromium
LINT_PACKAGES = clang-format clang-tidy
SOURCES = $(shell find occt_core postprocessors cli examples tests benchmarks -name '*.[ch]pp')

.PHONY: all demo test lint format bench configure clean
.NOTPARALLEL:

all: configure
	cmake --build build --target cuspcam

demo: all
	cmake --build build --target make_examples
	build/bin/make_examples build/examples
	build/bin/cuspcam finish build/examples/soap_dish.step --tool ball:6 --scallop 0.02 --tolerance 0.005 \
	  --machine haas-umc750 -o build/examples/soap_dish.nc --picture build/examples/soap_dish.png

test: configure
	tools/install-packages $(TEST_PACKAGES)
	cmake --build build
	build/bin/cusp_tests --gtest_brief=1

lint: configure
	tools/install-packages $(LINT_PACKAGES)
	clang-format --dry-run --Werror $(SOURCES)
	printf '%s\n' $(filter %.cpp,$(SOURCES)) | xargs -P "$$(nproc)" -n 1 clang-tidy -p build --quiet

format:
	clang-format -i $(SOURCES)

bench: configure
	cmake --build build --target benchmarks
	set -e; for source in benchmarks/*.cpp; do build/bin/cusp_$$(basename $$source .cpp); done

configure:
	@tools/install-packages $(BUILD_PACKAGES)
	@test -f build/build.ninja || cmake -B build -G Ninja

clean:
	rm -rf build
