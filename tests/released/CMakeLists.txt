# Code that is written against the first release's headers, built against an installed CuspCAM.
# With RELEASED, which `make test-released` fills, that is also the release's own code and the probes of its headers.
cmake_minimum_required(VERSION 3.25)
project(Released LANGUAGES CXX)

set(CMAKE_CXX_EXTENSIONS OFF)
find_package(CuspCAM 0.1 REQUIRED)

add_executable(released_names released_names.cpp)
target_link_libraries(released_names PRIVATE CuspCAM::cusp)
if(NOT RELEASED)
  return()
endif()

# The release's own build files are used as they stand, so they get the targets that they name.
find_package(nlohmann_json REQUIRED)
add_library(cusp ALIAS CuspCAM::cusp)
add_executable(cuspcam IMPORTED)
set_target_properties(cuspcam PROPERTIES IMPORTED_LOCATION ${RELEASED}/../bin/cuspcam)
foreach(folder examples examples/library tests benchmarks)
  add_subdirectory(${RELEASED}/callers/${folder} ${folder})
endforeach()
set_target_properties(cusp_tests PROPERTIES COMPILE_OPTIONS -O0)
target_include_directories(cusp_shapes PUBLIC ${RELEASED}/callers)

file(GLOB probes ${RELEASED}/probes/*.cpp)
add_executable(probes ${probes})
target_link_libraries(probes PRIVATE cusp occt fmt::fmt hwy::hwy nlohmann_json::nlohmann_json TBB::tbb
                                     tomlplusplus::tomlplusplus)
target_precompile_headers(probes PRIVATE <algorithm> <cmath> <filesystem> <functional> <map> <optional> <span> <string>
                                         <vector>)
