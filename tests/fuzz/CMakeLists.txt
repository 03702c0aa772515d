if(NOT CUSP_FUZZ)
  add_library(cusp_fuzz OBJECT fuzz.cpp) # so that it is compiled and linted with the rest
  target_link_libraries(cusp_fuzz PRIVATE cusp fmt::fmt)
  return()
endif()

# Only the readers and what they call are compiled for the fuzzer.
set(core ${PROJECT_SOURCE_DIR}/occt_core)
file(GLOB sources ${core}/readback/*.cpp)
foreach(name base/files base/monotone_spline base/text base/toml_file geometry/height_mesh geometry/package_reader
             geometry/point_reader geometry/sections geometry/stl_reader machine/kinematics machine/printer
             machine/profile machine/swivel toolpath/toolpath)
  list(APPEND sources ${core}/${name}.cpp)
endforeach()
add_executable(cusp_fuzz fuzz.cpp ${sources})
target_include_directories(cusp_fuzz PRIVATE ${core} ${PROJECT_BINARY_DIR}/generated)
target_compile_definitions(cusp_fuzz PRIVATE _GLIBCXX_ASSERTIONS)
target_compile_options(cusp_fuzz PRIVATE -fsanitize=fuzzer)
target_link_options(cusp_fuzz PRIVATE -fsanitize=fuzzer)
target_link_libraries(cusp_fuzz PRIVATE Eigen3::Eigen fmt::fmt tomlplusplus::tomlplusplus libzip pugixml::pugixml)
