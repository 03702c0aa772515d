# The target `occt`. OCCT's own CMake package demands its viewer's libraries as well, so the few toolkits that we use
# are found directly. Version 7.8 renamed the STEP and IGES ones.
find_path(OCCT_INCLUDE_DIR Standard_Version.hxx PATH_SUFFIXES opencascade REQUIRED)
add_library(occt INTERFACE IMPORTED)
target_include_directories(occt SYSTEM INTERFACE ${OCCT_INCLUDE_DIR})
foreach(toolkit TKDESTEP|TKSTEP TKDEIGES|TKIGES TKXSBase TKMesh TKShHealing TKTopAlgo TKBRep TKGeomAlgo TKGeomBase TKG3d
                TKG2d TKMath TKernel)
  string(REPLACE "|" ";" names ${toolkit})
  list(GET names 0 name)
  find_library(OCCT_${name} NAMES ${names} REQUIRED)
  target_link_libraries(occt INTERFACE ${OCCT_${name}})
endforeach()
