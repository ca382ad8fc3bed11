# The command, and the Tcl package where Tcl's headers and its stubs library are found.

set(CMAKE_C_STANDARD 11)

file(GLOB sources CONFIGURE_DEPENDS examples-c/polycleave/*.c)
add_executable(polycleave_command ${sources})
polycleave_carry(polycleave_command)

# CMake's search knows no Tcl 9, and may not keep the header and the stubs of one Tcl together.
find_path(TCL_INCLUDE_PATH tcl.h PATH_SUFFIXES tcl8.6 tcl9.0 tcl tcl-tk)
if(TCL_INCLUDE_PATH)
  file(STRINGS "${TCL_INCLUDE_PATH}/tcl.h" tcl_version REGEX "^# *define[ \t]+TCL_VERSION[ \t]")
  string(REGEX MATCH "([0-9]+)\\.([0-9]+)" tcl_version "${tcl_version}")
  set(tcl_major ${CMAKE_MATCH_1})
  find_library(TCL_STUB_LIBRARY NAMES tclstub${tcl_version} tclstub${tcl_major}${CMAKE_MATCH_2} tclstub NAMES_PER_DIR
    HINTS "${TCL_INCLUDE_PATH}/../lib" "${TCL_INCLUDE_PATH}/../../lib")
endif()
if(NOT TCL_STUB_LIBRARY OR tcl_version VERSION_LESS 8.6)
  message(STATUS "The Tcl package is skipped, since no Tcl 8.6 or 9 was found. Set TCL_INCLUDE_PATH and TCL_STUB_LIBRARY.")
  return()
endif()

# The module carries the library and hides it, so it loads into a tool that has another release of its own.
file(GLOB sources CONFIGURE_DEPENDS bindings/tcl/*.c)
add_library(polycleave_module MODULE ${sources})
target_compile_definitions(polycleave_module PRIVATE USE_TCL_STUBS)
target_include_directories(polycleave_module SYSTEM PRIVATE "${TCL_INCLUDE_PATH}")
target_link_libraries(polycleave_module PRIVATE "${TCL_STUB_LIBRARY}")
polycleave_carry(polycleave_module)
polycleave_export(polycleave_module Polycleave_Init Polycleave_SafeInit)
list(APPEND parts tcl tcl${tcl_major})
