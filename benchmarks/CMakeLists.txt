# Each file is a program of its own: bench.cpp is cusp_bench.
add_custom_target(benchmarks)
file(GLOB bench_sources CONFIGURE_DEPENDS *.cpp)
foreach(source ${bench_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(cusp_${name} ${source})
  target_link_libraries(cusp_${name} PRIVATE cusp_shapes fmt::fmt)
  add_dependencies(benchmarks cusp_${name})
endforeach()
