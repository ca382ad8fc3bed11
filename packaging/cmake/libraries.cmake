# Cargo builds an archive, and the C toolchain makes both libraries of it.

find_program(POLYCLEAVE_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin"
  NO_CMAKE_FIND_ROOT_PATH)
if(NOT POLYCLEAVE_CARGO)
  message(FATAL_ERROR "polycleave is built with Rust, and cargo was not found. Install it, or set POLYCLEAVE_CARGO.")
endif()
set(POLYCLEAVE_TARGET_DIR "${PROJECT_BINARY_DIR}/target" CACHE PATH "Where cargo builds polycleave")

set(cargo "${POLYCLEAVE_CARGO}" rustc --release --locked --lib --crate-type staticlib --target-dir "${POLYCLEAVE_TARGET_DIR}")
set(archive "${POLYCLEAVE_TARGET_DIR}")
if(rust_target)
  list(APPEND cargo --target ${rust_target})
  string(APPEND archive "/${rust_target}")
endif()
if("msvc" IN_LIST systems)
  string(APPEND archive "/release/polycleave.lib")
else()
  string(APPEND archive "/release/libpolycleave.a")
endif()
if(APPLE AND CMAKE_OSX_DEPLOYMENT_TARGET)
  list(PREPEND cargo "${CMAKE_COMMAND}" -E env "MACOSX_DEPLOYMENT_TARGET=${CMAKE_OSX_DEPLOYMENT_TARGET}")
endif()

# It always runs: cargo knows what is stale.
add_custom_target(polycleave_cargo COMMAND ${cargo} BYPRODUCTS "${archive}" WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

# The static library is sealed where the tools for that are at hand.
set(header "${PROJECT_SOURCE_DIR}/include/polycleave.h")
set(linker_version "")
if("elf" IN_LIST systems AND CMAKE_OBJCOPY AND CMAKE_HOST_UNIX)
  execute_process(COMMAND "${CMAKE_LINKER}" --version OUTPUT_VARIABLE linker_version ERROR_QUIET)
endif()
if(linker_version MATCHES "^GNU ld")
  add_custom_command(OUTPUT "${stage}/${STATIC}"
    COMMAND "${CMAKE_COMMAND}" -E env "LD=${CMAKE_LINKER}" "OBJCOPY=${CMAKE_OBJCOPY}"
            sh "${PROJECT_SOURCE_DIR}/packaging/seal.sh" "${header}" "${archive}" polycleave.o
    COMMAND "${CMAKE_AR}" rcsD "${stage}/${STATIC}" polycleave.o
    DEPENDS "${archive}" "${header}" packaging/seal.sh VERBATIM)
else()
  add_custom_command(OUTPUT "${stage}/${STATIC}"
    COMMAND "${CMAKE_COMMAND}" -E copy "${archive}" "${stage}/${STATIC}" DEPENDS "${archive}" VERBATIM)
endif()
add_custom_target(polycleave_static ALL DEPENDS "${stage}/${STATIC}")
add_dependencies(polycleave_static polycleave_cargo)

# Lets `target` export the functions that follow and nothing else, and takes them out of any archive that it links.
function(polycleave_export target)
  set(list "${PROJECT_BINARY_DIR}/${target}")
  if(WIN32)
    list(JOIN ARGN "\n" names)
    file(GENERATE OUTPUT "${list}.def" CONTENT "EXPORTS\n${names}\n")
    target_sources(${target} PRIVATE "${list}.def")
  elseif(APPLE)
    list(JOIN ARGN "\n_" names)
    file(GENERATE OUTPUT "${list}.txt" CONTENT "_${names}\n")
    target_link_options(${target} PRIVATE "LINKER:-exported_symbols_list,${list}.txt")
  else()
    list(JOIN ARGN ";\n" names)
    file(GENERATE OUTPUT "${list}.map" CONTENT "{\nglobal:\n${names};\nlocal: *;\n};\n")
    list(TRANSFORM ARGN PREPEND "LINKER:--undefined=" OUTPUT_VARIABLE roots)
    target_link_options(${target} PRIVATE "LINKER:--version-script=${list}.map" ${roots})
  endif()
endfunction()

# Links the static library into `target`, less what that does not use.
function(polycleave_carry target)
  target_link_libraries(${target} PRIVATE polycleave::static)
  if(APPLE)
    target_link_options(${target} PRIVATE LINKER:-dead_strip)
  elseif("msvc" IN_LIST systems)
    target_link_options(${target} PRIVATE LINKER:/OPT:REF LINKER:/INCREMENTAL:NO)
  else()
    target_link_options(${target} PRIVATE LINKER:--gc-sections)
  endif()
  if(MINGW)
    target_link_options(${target} PRIVATE -static)
  endif()
endfunction()

# The targets are those of the installed package, so that a project can use and export either kind alike.
include("${stage}/lib/cmake/polycleave/polycleave-config.cmake")
set_target_properties(polycleave::polycleave polycleave::static PROPERTIES
  IMPORTED_GLOBAL TRUE INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include")
add_dependencies(polycleave::static polycleave_static)

# A target needs a source, though all the code of this one is in the archive.
file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/shared.c" CONTENT "#include <polycleave.h>\n")
add_library(polycleave_shared SHARED "${PROJECT_BINARY_DIR}/shared.c")
polycleave_carry(polycleave_shared)
file(READ "${header}" functions)
string(REGEX MATCHALL "\nPCV_API[^(]+" functions "${functions}")
list(TRANSFORM functions REPLACE ".*[ *]" "")
polycleave_export(polycleave_shared ${functions})
set_target_properties(polycleave_shared PROPERTIES OUTPUT_NAME polycleave INSTALL_NAME_DIR "@rpath" BUILD_WITH_INSTALL_NAME_DIR TRUE)
if(WIN32)
  set_target_properties(polycleave_shared PROPERTIES PREFIX "")
else()
  set_target_properties(polycleave_shared PROPERTIES VERSION ${VERSION} SOVERSION ${MAJOR})
endif()
# The names and folders are the tree's in every configuration, whatever an enclosing project has chosen for its own.
string(TOUPPER "${CMAKE_BUILD_TYPE};${CMAKE_CONFIGURATION_TYPES}" configurations)
foreach(configuration ${configurations})
  set_target_properties(polycleave_shared PROPERTIES ${configuration}_POSTFIX ""
    RUNTIME_OUTPUT_DIRECTORY_${configuration} "${stage}/bin"
    LIBRARY_OUTPUT_DIRECTORY_${configuration} "${stage}/lib"
    ARCHIVE_OUTPUT_DIRECTORY_${configuration} "${stage}/lib")
endforeach()
set_target_properties(polycleave_shared PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY "${stage}/bin" LIBRARY_OUTPUT_DIRECTORY "${stage}/lib" ARCHIVE_OUTPUT_DIRECTORY "${stage}/lib")
add_dependencies(polycleave::polycleave polycleave_shared)
