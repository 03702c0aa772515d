cmake_minimum_required(VERSION 3.25)
project(CuspCAM VERSION 0.1.0 LANGUAGES CXX)

option(CUSP_TESTS "Build the tests, the benchmark and the example parts" ON)
option(CUSP_PYTHON "Build the Python module" ON)
option(CUSP_FUZZ "Build the fuzzer, which needs Clang" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()
add_compile_options(-Wall -Wextra -fno-math-errno)
add_compile_options(-fno-semantic-interposition) # or position-independent code would inline no public function
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict) # GCC 12 warns wrongly of a literal plus a std::string
endif()

find_path(BOOST_DIR boost/polygon/voronoi.hpp REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(nlohmann_json REQUIRED)
include(cmake/libraries.cmake)
include(cmake/embed.cmake)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS occt_core/*.cpp postprocessors/*.cpp compat/*.cpp)
add_library(cusp STATIC ${core_sources})
target_include_directories(
  cusp
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/occt_core> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/.>
  PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_include_directories(cusp SYSTEM PRIVATE ${BOOST_DIR})
target_compile_definitions(cusp PUBLIC CUSP_VERSION="${PROJECT_VERSION}")
target_compile_features(cusp INTERFACE cxx_std_20)
target_link_libraries(
  cusp PRIVATE occt $<BUILD_INTERFACE:Eigen3::Eigen> fmt::fmt hwy::hwy $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
               PNG::PNG TBB::tbb tomlplusplus::tomlplusplus clipper libzip pugixml::pugixml)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(cuspcam ${cli_sources})
target_link_libraries(cuspcam PRIVATE cusp CLI11::CLI11 fmt::fmt)

if(CUSP_PYTHON)
  add_subdirectory(python)
endif()
include(cmake/install.cmake)

if(CUSP_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
endif()
