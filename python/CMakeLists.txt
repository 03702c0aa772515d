# The package is laid out in the build folder, so that PYTHONPATH=build/python finds it.
if(NOT Python_EXECUTABLE AND EXISTS /usr/bin/python3)
  set(Python_EXECUTABLE /usr/bin/python3) # the one that the system's FreeCAD uses
endif()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF) # one small file has nothing to gain
find_package(pybind11 REQUIRED CONFIG)

set(package ${CMAKE_CURRENT_BINARY_DIR}/cuspcam)
pybind11_add_module(_core module.cpp)
target_link_libraries(_core PRIVATE cusp)
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL) # so that it cannot clash with its host's libraries
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})

file(GLOB sources CONFIGURE_DEPENDS cuspcam/*.py cuspcam/*.pyi cuspcam/py.typed)
add_custom_command(
  OUTPUT ${package}/operations.pyi
  COMMAND ${CMAKE_COMMAND} -E copy ${sources} ${package}
  COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR} ${Python_EXECUTABLE} -B
          ${PROJECT_SOURCE_DIR}/tools/write_stub.py ${package}/operations.pyi
  DEPENDS _core ${PROJECT_SOURCE_DIR}/tools/write_stub.py ${sources})
add_custom_target(python ALL DEPENDS ${package}/operations.pyi)

set(CUSP_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the package is installed, under the prefix")
install(DIRECTORY ${package} DESTINATION ${CUSP_PYTHON_DIR} COMPONENT python PATTERN __pycache__ EXCLUDE)
