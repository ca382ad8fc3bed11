# Builds and installs the tree of packaging/tree.txt on any system. Under FetchContent or add_subdirectory it defines
# the same targets as the installed package, and installs only what a program needs to run.

cmake_minimum_required(VERSION 3.16)
file(STRINGS Cargo.toml VERSION REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" VERSION "${VERSION}")
project(polycleave VERSION ${VERSION} LANGUAGES C)

include(packaging/cmake/system.cmake)
include(packaging/cmake/tree.cmake)
include(packaging/cmake/libraries.cmake)

set(parts runtime)
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  list(APPEND parts develop tools)
  include(packaging/cmake/programs.cmake)
else()
  include(packaging/cmake/embedded.cmake)
endif()
polycleave_install(${parts})
