# What the library links with. It is static, so a project that finds it installed runs this too.
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(PNG REQUIRED)
find_package(pugixml REQUIRED)
find_package(TBB REQUIRED)
find_package(tomlplusplus REQUIRED)
include(${CMAKE_CURRENT_LIST_DIR}/occt.cmake)

find_library(CLIPPER polyclipping REQUIRED)
add_library(clipper INTERFACE IMPORTED)
target_link_libraries(clipper INTERFACE ${CLIPPER})

# libzip's own CMake package demands its command-line tools as well.
find_library(ZIP zip REQUIRED)
add_library(libzip INTERFACE IMPORTED)
target_link_libraries(libzip INTERFACE ${ZIP})
