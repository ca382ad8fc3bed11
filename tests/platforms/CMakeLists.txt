# The tests that run on any system, against an installed tree. Configure with -Dpolycleave_DIR=PREFIX/lib/cmake/polycleave.

cmake_minimum_required(VERSION 3.21)
project(platforms LANGUAGES C CXX)
enable_testing()

find_package(polycleave 1 REQUIRED)
set(root "${PROJECT_SOURCE_DIR}/../..")
set(prefix "${polycleave_DIR}/../../..")
set(CMAKE_C_STANDARD 11)
if(MSVC)
  add_compile_options(/utf-8)
else()
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-psabi -Werror)
endif()
if(MINGW)
  add_link_options(-static)
endif()

function(add_program name source library)
  add_executable(${name} "${root}/${source}")
  target_link_libraries(${name} PRIVATE polycleave::${library} $<$<BOOL:${UNIX}>:m>)
  if(WIN32 AND library STREQUAL "polycleave")
    add_custom_command(TARGET ${name} POST_BUILD VERBATIM
      COMMAND "${CMAKE_COMMAND}" -E copy_if_different $<TARGET_RUNTIME_DLLS:${name}> $<TARGET_FILE_DIR:${name}>)
  endif()
  add_test(NAME ${name} COMMAND ${name} ${ARGN})
endfunction()

add_program(pinned tests/platforms/pinned.c polycleave "${root}/tests/data")
add_program(abi tests/c/abi.c polycleave)
add_program(layer tests/c/layer.c static)
add_program(wrapper bindings/tests/wrapper.cpp polycleave)
add_program(floats tests/platforms/floats.c static)
add_program(sample-c examples-c/sample.c static)
add_program(sample-cpp examples-c/sample.cpp polycleave)
set_tests_properties(sample-c sample-cpp PROPERTIES PASS_REGULAR_EXPRESSION "2 pieces, lower bound 2")

if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_program(process tests/c/process.c static "${prefix}/lib/libpolycleave.so")
  target_link_options(process PRIVATE LINKER:--wrap=pthread_create,--wrap=pthread_join)
  add_program(guest tests/c/guest.c static)
  target_link_options(guest PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc)
endif()

add_test(NAME command COMMAND "${CMAKE_COMMAND}" "-DEMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}"
  "-DPROGRAM=${prefix}/bin/polycleave${CMAKE_EXECUTABLE_SUFFIX}" -P "${PROJECT_SOURCE_DIR}/command.cmake")
