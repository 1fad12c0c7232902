# What the static library links to. Both the build and find_package(polmesh) read this file.
find_package(fmt REQUIRED)
find_package(LAPACK REQUIRED)
find_package(Threads REQUIRED)

foreach(polmesh_dependency qd muparser)
  if(NOT TARGET polmesh::${polmesh_dependency})
    find_library(POLMESH_${polmesh_dependency}_LIBRARY ${polmesh_dependency} REQUIRED)
    add_library(polmesh::${polmesh_dependency} UNKNOWN IMPORTED)
    set_target_properties(polmesh::${polmesh_dependency} PROPERTIES
      IMPORTED_LOCATION "${POLMESH_${polmesh_dependency}_LIBRARY}")
  endif()
endforeach()
