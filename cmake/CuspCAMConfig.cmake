# find_package(CuspCAM) gives the target CuspCAM::cusp.
if(NOT TARGET CuspCAM::cusp)
  include(${CMAKE_CURRENT_LIST_DIR}/libraries.cmake)
  include(${CMAKE_CURRENT_LIST_DIR}/CuspCAMTargets.cmake)
endif()
