# Run by `cmake --install`. The public header and those of compat/ go to the top of the destination. The headers that
# they need go under internal/, and no others are installed.
#
# In the source tree "compat/job/setup.hpp" is the released header and "job/setup.hpp" is ours. Once installed they are
# "job/setup.hpp" and "internal/job/setup.hpp", so an internal header never reaches a released one.
cmake_policy(VERSION 3.25)

function(install_headers source staging destination)
  file(GLOB_RECURSE released RELATIVE ${source}/compat ${source}/compat/*.hpp)
  set(due cuspcam.hpp ${released})
  set(done)
  while(due)
    list(POP_FRONT due name)
    if(name IN_LIST done)
      continue()
    endif()
    list(APPEND done ${name})

    if(name IN_LIST released)
      set(path compat/${name})
    elseif(name MATCHES "^internal/(postprocessors/.*)")
      set(path ${CMAKE_MATCH_1})
    else()
      string(REGEX REPLACE "^internal/" "" path ${name})
      set(path occt_core/${path})
    endif()
    file(READ ${source}/${path} text)
    string(REPLACE "#include \"" "#include \"internal/" text "${text}")
    string(REPLACE "#include \"internal/compat/" "#include \"" text "${text}")
    string(REGEX MATCHALL "internal/[^\"\n]+\\.hpp" needed "${text}")
    list(APPEND due ${needed})

    # A header that has not changed keeps its time, so that projects which use it are not rebuilt.
    file(WRITE ${staging}/next "${text}")
    cmake_path(GET name PARENT_PATH folder)
    file(MAKE_DIRECTORY ${staging}/${folder})
    file(COPY_FILE ${staging}/next ${staging}/${name} ONLY_IF_DIFFERENT)
    file(INSTALL ${staging}/${name} DESTINATION ${destination}/${folder})
  endwhile()
  set(CMAKE_INSTALL_MANIFEST_FILES ${CMAKE_INSTALL_MANIFEST_FILES} PARENT_SCOPE)
endfunction()
