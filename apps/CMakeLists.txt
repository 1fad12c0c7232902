find_package(CLI11 REQUIRED)
find_package(Armadillo REQUIRED)
find_package(fmt REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(LAPACK REQUIRED)

list(GET LAPACK_LIBRARIES 0 lapack)
get_filename_component(lapack ${lapack} NAME)
set(built_with "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
               "Armadillo ${ARMADILLO_VERSION_STRING} on ${lapack}" "fmt ${fmt_VERSION}"
               "HDF5 ${HDF5_VERSION}" "CLI11 ${CLI11_VERSION}" "QD" "muParser")
list(JOIN built_with ", " built_with)

add_library(polmesh_command_line STATIC support/blas_threads.cpp support/command_line.cpp)
# CLI11 is slow to compile, and runs once.
target_compile_options(polmesh_command_line PRIVATE $<$<CONFIG:Release>:-O1>)
target_precompile_headers(polmesh_command_line REUSE_FROM polmesh_headers)
target_include_directories(polmesh_command_line PUBLIC .)
target_compile_definitions(polmesh_command_line PRIVATE
  POLMESH_VERSION="${PROJECT_VERSION}" POLMESH_BUILT_WITH="${built_with}")
target_link_libraries(polmesh_command_line PUBLIC polmesh_io PRIVATE CLI11::CLI11)

add_custom_target(apps)
foreach(name mesh hamiltonian pseudostates polarizability degenerate-corrections polmesh)
  add_executable(${name}_app ${name}.cpp)
  set_target_properties(${name}_app PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(${name}_app PRIVATE polmesh_command_line)
  target_compile_options(${name}_app PRIVATE $<$<CONFIG:Release>:-O1>)
  if(name STREQUAL polmesh)
    target_sources(polmesh_app PRIVATE support/array_cache.cpp)
    set_target_properties(polmesh_app PROPERTIES UNITY_BUILD OFF)
  else()
    target_link_libraries(${name}_app PRIVATE polmesh_pipeline)
  endif()
  add_dependencies(apps ${name}_app)
  install(TARGETS ${name}_app)
endforeach()
