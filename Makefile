# make                 build/bin/cuspcam, optimised
# make demo            finish an example part
# make test            run the tests: test-core, test-python, test-freecad and test-packages
# make test-thorough   test-core with `verify` run on every program, and forty random jobs in each axis mode
# make test-freecad-1  the Python and workbench tests on FreeCAD 1.0, in a Debian 13 root of about 3 GB
# make test-released   compile and link the first release's C++ against the installed library, in build/released
# make test-sanitized  test-core under AddressSanitizer and UBSan, in build/sanitized; FILTER='Stl.*' picks tests
# make fuzz            fuzz each of READERS for FUZZ_SECONDS, in build/fuzz
# make lint            flake8, mypy, clang-format, and clang-tidy on what changed since LINT_BASE or .ci/linted
# make lint-all        the same, with clang-tidy on every source
# make lint-record     lint, and then name this commit in .ci/linted
# make bench           kernel speed, the time and memory of each stage, and what the workbench adds
# make package         a .deb and FreeCAD's add-on .zip, in dist/
# make pictures        the tutorial's screenshots
# Each installs the Debian packages that it lacks.

BUILD_PACKAGES = g++ cmake ninja-build ccache libcli11-dev libeigen3-dev libfmt-dev libhwy-dev libpng-dev libtbb-dev \
  libtomlplusplus-dev nlohmann-json3-dev libocct-foundation-dev libocct-modeling-data-dev \
  libocct-modeling-algorithms-dev libocct-data-exchange-dev libjs-three libpolyclipping-dev libboost-dev \
  libpugixml-dev libzip-dev libgtest-dev libgmock-dev pybind11-dev python3-dev python3-numpy
FREECAD_PACKAGES = freecad xvfb xauth libgl1-mesa-dri fonts-dejavu-core python3-pytest
PIP_PACKAGES = git python3-venv python3-pip python3-setuptools python3-wheel
TEST_PACKAGES = linuxcnc-uspace chromium locales
FUZZ_PACKAGES = clang libclang-rt-dev llvm
LINT_PACKAGES = clang-format clang-tidy flake8 git mypy
SOURCES = $(shell find $(filter-out build% dist/,$(wildcard */)) -name '*.[ch]pp')
PYTHON = /usr/bin/python3
PYTEST = $(PYTHON) -B -m pytest
IN_FREECAD = PYTHONPATH=$(CURDIR)/build/python tools/run-in-freecad
SANITIZED = -G Ninja -DCUSP_PYTHON=OFF -DCMAKE_CXX_FLAGS_RELEASE='-O1 -g1 -DNDEBUG' \
  -DCMAKE_CXX_FLAGS='-fsanitize=address,undefined -fno-sanitize=vptr -fno-sanitize-recover=all -fno-omit-frame-pointer'
RELEASE = b40ef15
FILTER = *
READERS = stl points gcode heidenhain 3mf
FUZZ_SECONDS = 20

# With relative paths in its keys, ccache serves pip's copy of the checkout too.
export CCACHE_BASEDIR = $(CURDIR)

.PHONY: all demo test test-core test-thorough test-python test-freecad test-freecad-1 test-packages test-released \
  test-sanitized fuzz lint lint-all lint-record format bench package pictures python examples freecad configure clean
.NOTPARALLEL:

all: configure
	cmake --build build --target cuspcam

python: all
	cmake --build build --target python

examples: configure
	cmake --build build --target make_examples
	build/bin/make_examples build/examples

freecad: python examples
	@tools/install-packages $(FREECAD_PACKAGES)

demo: all examples
	build/bin/cuspcam finish build/examples/soap_dish.step --tool ball:6 --scallop 0.02 --tolerance 0.005 \
	  --machine haas-umc750 -o build/examples/soap_dish.nc --picture build/examples/soap_dish.png

test: test-core test-python test-freecad test-packages

test-core: configure
	tools/install-packages $(TEST_PACKAGES)
	cmake --build build
	tools/run-in-shards 2 build/bin/cusp_tests --gtest_brief=1

test-thorough: export CUSP_VERIFY_ALL = 1
test-thorough: export CUSP_MANY_SEEDS = 1
test-thorough: test-core

test-python: python examples
	tools/install-packages python3-pytest mypy clang-tidy git
	PYTHONPATH=$(CURDIR)/build/python $(PYTEST) tests/python

test-freecad: freecad
	$(IN_FREECAD) tests/freecad/run.py

test-freecad-1:
	tools/in-debian-13 make test-python test-freecad

test-packages: package freecad
	tools/install-packages $(PIP_PACKAGES)
	$(PYTEST) tests/packages

# The release's callers are unpacked apart from its library, so that they can find only the installed headers.
test-released: all
	tools/install-packages clang git
	rm -rf build/released/callers build/released/library build/released/prefix
	mkdir -p build/released
	git archive --prefix=callers/ $(RELEASE) examples tests benchmarks | tar -xC build/released
	git archive --prefix=library/ $(RELEASE) occt_core postprocessors | tar -xC build/released
	cmake --install build --component library --prefix build/released/prefix >/dev/null
	$(PYTHON) tools/released_probes.py build/released/library build/released/prefix/include/cuspcam build/released/probes
	cmake -S tests/released -B build/released/build -G Ninja -DRELEASED=$(CURDIR)/build/released \
	  -DCMAKE_PREFIX_PATH=$(CURDIR)/build/released/prefix -DCMAKE_CXX_FLAGS=-O0
	cmake --build build/released/build

# A fault aborts, so that a test cannot take it for the command's own exit status 1.
test-sanitized:
	tools/install-packages $(BUILD_PACKAGES) $(TEST_PACKAGES)
	cmake -B build/sanitized $(SANITIZED)
	cmake --build build/sanitized --target cusp_tests
	ASAN_OPTIONS=abort_on_error=1 UBSAN_OPTIONS=abort_on_error=1:print_stacktrace=1 \
	  LSAN_OPTIONS=suppressions=$(CURDIR)/tests/leaks.supp:print_suppressions=0 \
	  build/sanitized/bin/cusp_tests --gtest_brief=1 --gtest_filter='$(FILTER)'

# The memory allows for a reader's own limit of moves or triangles.
fuzz:
	tools/install-packages $(BUILD_PACKAGES) $(FUZZ_PACKAGES)
	CXX=clang++ cmake -B build/fuzz $(SANITIZED) -DCUSP_FUZZ=ON
	cmake --build build/fuzz --target cusp_fuzz
	set -e; for reader in $(READERS); do build/fuzz/bin/cusp_fuzz build/fuzz/corpus/$$reader -verbosity=0 -max_len=2048 \
	  -max_total_time=$(FUZZ_SECONDS) -rss_limit_mb=10000 -print_final_stats=1 -artifact_prefix=build/fuzz/$$reader-; done

lint-all: TIDY = --all
lint-record: TIDY = --record
lint lint-all lint-record: configure
	tools/install-packages $(LINT_PACKAGES)
	cmake --build build --target build.ninja
	$(PYTHON) -m flake8
	$(PYTHON) -m mypy
	@clang-format --dry-run --Werror $(SOURCES)
	$(PYTHON) tools/tidy.py $(TIDY)

format:
	clang-format -i $(SOURCES)

bench: freecad
	cmake --build build --target benchmarks
	set -e; for source in benchmarks/*.cpp; do build/bin/cusp_$$(basename $$source .cpp); done
	$(IN_FREECAD) benchmarks/workbench.py

package: python
	tools/install-packages dpkg-dev file
	rm -rf dist build/add-on
	cpack --config build/CPackConfig.cmake -B build/packages
	mkdir dist
	mv build/packages/*.deb dist
	cmake --install build --component workbench --prefix build/add-on >/dev/null
	cd build/add-on/share/freecad/Mod && cmake -E tar cf $(CURDIR)/dist/CuspCAM-workbench.zip --format=zip CuspCAM

pictures: freecad
	$(IN_FREECAD) tools/tutorial_pictures.py build/examples/soap_dish.step docs

configure:
	@tools/install-packages $(BUILD_PACKAGES)
	@test -f build/build.ninja || cmake -B build -G Ninja

clean:
	rm -rf build dist
