find_package(Armadillo 10.5 REQUIRED)  # Earlier ones do not fill a new matrix with zeros.
include(../packaging/dependencies.cmake)
# Only the build needs these headers. They are looked for beside their libraries first.
cmake_path(GET POLMESH_qd_LIBRARY PARENT_PATH qd_folder)
cmake_path(GET POLMESH_muparser_LIBRARY PARENT_PATH muparser_folder)
find_path(POLMESH_qd_INCLUDE_DIR qd/dd_real.h HINTS ${qd_folder}/../include REQUIRED)
find_path(POLMESH_muparser_INCLUDE_DIR muParser.h HINTS ${muparser_folder}/../include
          PATH_SUFFIXES muParser muparser REQUIRED)
set(dependency_headers
    ${ARMADILLO_INCLUDE_DIRS} ${POLMESH_qd_INCLUDE_DIR} ${POLMESH_muparser_INCLUDE_DIR})

# What all code that sees the internal headers is compiled with.
add_library(polmesh_internal INTERFACE)
target_include_directories(polmesh_internal SYSTEM INTERFACE ${dependency_headers})
# Armadillo calls LAPACK directly: its wrapper library would load ARPACK, SuperLU and HDF5.
target_compile_definitions(polmesh_internal INTERFACE
  ARMA_DONT_USE_WRAPPER ARMA_DONT_USE_HDF5 ARMA_DONT_USE_ARPACK ARMA_DONT_USE_SUPERLU
  ARMA_WARN_LEVEL=0)
# Its own aligned allocations pass by the quick path of malloc, which a scan's small matrices need.
target_compile_definitions(polmesh_internal INTERFACE
  ARMA_ALIEN_MEM_ALLOC_FUNCTION=std::malloc ARMA_ALIEN_MEM_FREE_FUNCTION=std::free)
# Extended arithmetic relies on each rounding, so the compiler must not fuse operations by itself.
target_compile_options(polmesh_internal INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off -fno-fast-math -fno-math-errno -Wno-psabi
  # A parent project that sets no build type would otherwise get a library 30 times slower.
  $<$<CONFIG:>:-O3>
  $<$<BOOL:${POLMESH_WERROR}>:-Werror> $<$<NOT:$<BOOL:${POLMESH_PORTABLE}>>:-march=native>)
# Virtual machines often report an early AMD processor, for which GCC would split each vector in two.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  target_compile_options(polmesh_internal INTERFACE
    -mprefer-vector-width=256 -mno-avx256-split-unaligned-store)
endif()
target_link_libraries(polmesh_internal INTERFACE polmesh::fmt Threads::Threads)

# The .cpp files of some folders, without their subfolders.
function(polmesh_sources_in variable)
  list(TRANSFORM ARGN APPEND /*.cpp)
  file(GLOB found CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${ARGN})
  set(${variable} ${found} PARENT_SCOPE)
endfunction()

# The installed library cannot link polmesh_internal, so its settings are copied.
function(polmesh_compile_as_internal target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE
    $<TARGET_PROPERTY:polmesh_internal,INTERFACE_COMPILE_OPTIONS>)
  target_compile_definitions(${target} PRIVATE
    $<TARGET_PROPERTY:polmesh_internal,INTERFACE_COMPILE_DEFINITIONS>)
  target_include_directories(${target} SYSTEM PRIVATE ${dependency_headers})
  target_include_directories(${target} PRIVATE .. ${CMAKE_CURRENT_BINARY_DIR}/generated)
  target_link_libraries(${target} PRIVATE polmesh::fmt)
endfunction()

function(polmesh_part target)
  add_library(${target} OBJECT ${ARGN})
  polmesh_compile_as_internal(${target})
endfunction()

# Only the loops over a mesh gain from -O3, which is slow to compile.
set(quick_to_compile $<$<CONFIG:Release>:-O2>)
polmesh_sources_in(process_sources numeric/process)
polmesh_sources_in(basic_sources numeric physics)
polmesh_sources_in(paper_sources paper)
polmesh_sources_in(kernel_sources radial systems/core)
polmesh_sources_in(data_sources systems/data)
polmesh_sources_in(calculator_sources numeric/convergence operators systems one_electron
                   one_electron/stark two_electron fields fields/second_order fields/terms fields/thermal
                   response response/decays response/lines response/pairs
                   response/sublevels)

# This smallest part also carries the headers that most others take ready-made.
polmesh_part(polmesh_process ${process_sources})
target_precompile_headers(polmesh_process PRIVATE
  <algorithm> <array> <complex> <deque> <filesystem> <functional> <map> <memory> <mutex> <numbers>
  <optional> <span> <string> <vector> <fmt/format.h> numeric/precision.hpp)
polmesh_part(polmesh_basics ${basic_sources})
polmesh_part(polmesh_paper_route ${paper_sources})
polmesh_part(polmesh_kernels ${kernel_sources})
set_target_properties(polmesh_kernels PROPERTIES UNITY_BUILD_BATCH_SIZE 5)
set(paper_objects $<TARGET_OBJECTS:polmesh_process> $<TARGET_OBJECTS:polmesh_basics>
                  $<TARGET_OBJECTS:polmesh_paper_route>)
set(system_libraries LAPACK::LAPACK Threads::Threads polmesh::qd polmesh::muparser)

add_library(polmesh STATIC ${calculator_sources} ${data_sources} ${paper_objects}
                           $<TARGET_OBJECTS:polmesh_kernels>)
add_library(polmesh::polmesh ALIAS polmesh)
polmesh_compile_as_internal(polmesh)
target_link_libraries(polmesh PRIVATE ${system_libraries})
foreach(part polmesh polmesh_basics)
  target_compile_options(${part} PRIVATE ${quick_to_compile})
endforeach()
target_compile_options(polmesh_paper_route PRIVATE $<$<CONFIG:Release>:-O1>)  # LAPACK does the work
# The scan of a user's potential is such a loop, and so are those over the matrices of sublevels.
if(CMAKE_BUILD_TYPE STREQUAL Release)
  set_source_files_properties(physics/potential_scan.cpp fields/eigenstates.cpp
                              one_electron/stark/stark_solution.cpp response/sublevels.cpp
                              numeric/convergence/tridiagonal_form.cpp two_electron/pair_hamiltonian.cpp
                              PROPERTIES COMPILE_OPTIONS -O3)
endif()
# The paper's route is left out, since GCC 14 refuses these headers at -O1.
foreach(part polmesh polmesh_basics polmesh_kernels)
  target_precompile_headers(${part} REUSE_FROM polmesh_process)
endforeach()

# See response/entry_points.cpp. The process's state, the atoms' tables and the paper's route are shared.
if(POLMESH_PORTABLE AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  polmesh_part(polmesh_tuned ${basic_sources} ${kernel_sources} ${calculator_sources})
  # Link-time optimization would undo -fwhole-program, and the two copies' symbols would clash.
  set_target_properties(polmesh_tuned PROPERTIES
    UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 INTERPROCEDURAL_OPTIMIZATION OFF)
  target_compile_options(polmesh_tuned PRIVATE -march=x86-64-v3 -fwhole-program -fno-lto)
  target_compile_definitions(polmesh_tuned PRIVATE POLMESH_IS_TUNED_COPY)
  target_compile_definitions(polmesh PRIVATE POLMESH_HAS_TUNED_COPY)
  target_sources(polmesh PRIVATE $<TARGET_OBJECTS:polmesh_tuned>)
endif()

target_sources(polmesh PUBLIC FILE_SET HEADERS BASE_DIRS .. FILES
  polmesh.hpp
  numeric/decimal.hpp numeric/error.hpp numeric/estimate.hpp
  physics/case.hpp physics/constants.hpp physics/hyperfine_constants.hpp
  physics/measured_levels.hpp physics/measured_lines.hpp physics/potential.hpp physics/state.hpp
  response/calculator.hpp response/dispersion.hpp response/magic.hpp response/moments.hpp
  response/result.hpp response/spectral_line.hpp response/sublevels.hpp response/transition.hpp
  response/susceptibility.hpp response/wavefunction.hpp response/zeros.hpp)

# The atoms' tables are compiled in, so that an installed program needs no file.
foreach(name Calibration Cores Defects Hyperfine IsotopeLevels Isotopes LandeG Levels Lines
             NuclearMoments PortalLines Sources)
  string(REGEX REPLACE "([a-z])([A-Z])" "\\1_\\2" table ${name})
  string(TOLOWER systems/data/${table}.csv table)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
  file(READ ${table} text)
  string(APPEND tables "inline constexpr std::string_view k${name} = R\"table(${text})table\";\n")
endforeach()
configure_file(systems/data/data_tables.hpp.in generated/polmesh/systems/data/data_tables.hpp @ONLY)

if(NOT POLMESH_APPS)
  return()
endif()

# Files and formats serve the executables. They are not part of the installed interface.
find_package(nlohmann_json REQUIRED)
# With the paper's route, this is all that its five executables link of the library.
polmesh_sources_in(file_sources input output)
add_library(polmesh_files STATIC ${file_sources} ${paper_objects})
target_include_directories(polmesh_files PUBLIC ..)
target_compile_features(polmesh_files PUBLIC cxx_std_20)
target_link_libraries(polmesh_files PUBLIC polmesh_internal
                      PRIVATE nlohmann_json::nlohmann_json ${system_libraries})

polmesh_sources_in(command_sources input/calculator commands)
add_library(polmesh_commands STATIC ${command_sources})
target_link_libraries(polmesh_commands PUBLIC polmesh polmesh_files)
foreach(part polmesh_files polmesh_commands)
  target_compile_options(${part} PRIVATE ${quick_to_compile})
  target_precompile_headers(${part} REUSE_FROM polmesh_process)
endforeach()

if(SKBUILD)
  return()  # pip installs the calculator alone
endif()

# Apart, so that the calculator starts without loading HDF5.
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(ZLIB REQUIRED)
polmesh_sources_in(pipeline_sources pipeline)
add_library(polmesh_pipeline STATIC ${pipeline_sources})
target_compile_definitions(polmesh_pipeline PRIVATE POLMESH_VERSION="${PROJECT_VERSION}")
target_link_libraries(polmesh_pipeline PUBLIC polmesh_files PRIVATE HDF5::HDF5 ZLIB::ZLIB)
target_compile_options(polmesh_pipeline PRIVATE $<$<CONFIG:Release>:-O1>)
