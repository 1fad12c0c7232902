cmake_minimum_required(VERSION 3.25)
project(example CXX)

if(POLMESH_URL)
  include(FetchContent)
  FetchContent_Declare(polmesh GIT_REPOSITORY ${POLMESH_URL} GIT_TAG main)
  FetchContent_MakeAvailable(polmesh)
else()
  find_package(polmesh 1.0 REQUIRED)
endif()

add_executable(example example.cpp)
target_link_libraries(example PRIVATE polmesh::polmesh)
